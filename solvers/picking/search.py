"""Exact search over a class of policies, for the questions that are NP-hard."""

import math
from collections.abc import Iterator
from itertools import accumulate
from operator import or_
from typing import NamedTuple

from solvers.core.run import Run
from solvers.picking.draft import Policies, Policy, Question
from solvers.picking.profile import Profile, Stopped

_MOST_REMEMBERED = 500_000
_POLL_EVERY = 200
_PROBES = 200
_MANY_PEOPLE = 4


class _State(NamedTuple):
    """`left` has a bit for each item still there; `used` counts each person's turns."""

    left: int
    used: tuple[int, ...]


class Search:
    """Depth-first search for a policy under which the question's answer is `wanted`.

    The class is not "any". A draft is followed only until the answer is certain. Of people with
    the same list and turns only one is tried, and a state that failed is not entered again.
    """

    def __init__(
        self, profile: Profile, policies: Policies, question: Question, wanted: bool
    ) -> None:
        self.profile, self.policies, self.question, self.wanted = (
            profile,
            policies,
            question,
            wanted,
        )
        self.person, self.share = question.applicant, profile.share
        self.needed = sum(1 << item for item in question.items)
        everything = (1 << len(profile.items)) - 1
        self.banned = everything & ~self.needed if question.kind == "set" else 0
        self.start = _State(everything, (0,) * len(profile.people))
        self.alternating = policies.endswith("alternation")
        kinds: dict[tuple[int, ...], int] = {}
        self.kinds = [kinds.setdefault(tuple(own), a) for a, own in enumerate(profile.lists)]
        self.kinds[self.person] = -1
        # For each person and needed item, the items that the person puts above it.
        self.above = [self._above(own) for own in profile.lists]

    def policy(self, run: Run) -> Policy | None:
        if found := self._probe(run):
            return found
        return None if self._ruled_out_in_rounds(run) else self._exhaust(run)

    def _ruled_out_in_rounds(self, run: Run) -> bool:
        """Alternations are rounds too, whose states merge: often a far shorter way to a no."""
        if not self.alternating or len(self.profile.people) < _MANY_PEOPLE:
            return False
        wider = Search(self.profile, "recursively-balanced", self.question, self.wanted)
        try:
            return wider._exhaust(run, math.factorial(len(self.profile.people)) * 4) is None
        except Stopped:
            return False

    def _probe(self, run: Run) -> Policy | None:
        """A few random policies, which find an easy example at once however large the class."""
        people = list(self.profile.people)
        for _ in range(_PROBES):
            if run.should_stop():
                raise Stopped
            start = run.rng.permutation(people * (self.share if self.policies == "balanced" else 1))
            turns = start.tolist()
            while self.policies == "recursively-balanced" and len(turns) < len(self.profile.items):
                turns += run.rng.permutation(people).tolist()
            policy = self.profile.completed(self.policies, turns)
            if self.question.holds(self.profile.shelf(policy).picks) == self.wanted:
                return policy
        return None

    def _exhaust(self, run: Run, most_steps: float = math.inf) -> Policy | None:
        turns: Policy = []
        stack, seen, steps = [(self.start, self._movers(self.start, turns))], set[_State](), 0
        while stack:
            if (steps := steps + 1) % _POLL_EVERY == 0:
                run.report(None, f"{steps:,} turns tried")
                if steps > most_steps or run.should_stop():
                    raise Stopped
            state, movers = stack[-1]
            del turns[len(stack) - 1 :]
            if (mover := next(movers, None)) is None:
                stack.pop()
                continue
            turns.append(mover)
            state, answer = self._after(state, mover)
            if answer == self.wanted:
                return self.profile.completed(self.policies, turns)
            if answer is None and state not in seen:
                # In an alternation the order so far matters too, so states cannot be merged.
                if not self.alternating and len(seen) < _MOST_REMEMBERED:
                    seen.add(state)
                stack.append((state, self._movers(state, turns)))
        return None

    def _movers(self, state: _State, turns: Policy) -> Iterator[int]:
        count = len(state.used)
        number, place = divmod(len(turns), count)
        if self.alternating and number:
            backwards = self.policies == "balanced-alternation" and number % 2
            return iter([turns[count - 1 - place if backwards else place]])
        limit = self.share if self.policies == "balanced" else number + 1
        able = {(self.kinds[a], used): a for a, used in enumerate(state.used) if used < limit}
        movers = sorted(able.values(), key=lambda a: (a == self.person) != self.wanted)
        # Taking a needed item now rather than later changes nobody else's pick.
        eager = self.wanted and not self.alternating and movers[0] == self.person
        return iter(
            movers[:1] if eager and self._best(state, self.person) & self.needed else movers
        )

    def _best(self, state: _State, applicant: int) -> int:
        return 1 << next(item for item in self.profile.lists[applicant] if state.left >> item & 1)

    def _after(self, state: _State, mover: int) -> tuple[_State, bool | None]:
        """The next state, and the question's answer if that is now certain."""
        item, used = self._best(state, mover), list(state.used)
        used[mover] += 1
        state = _State(state.left & ~item, tuple(used))
        if item & (self.banned if mover == self.person else self.needed):
            return state, False
        turns_left = self.share - used[self.person]
        if not state.left & self.needed:
            return state, None if turns_left and state.left & self.banned else True
        return state, False if self._out_of_reach(state, turns_left) else None

    def _out_of_reach(self, state: _State, turns_left: int) -> bool:
        """Before taking an item, one must take every better one that no rival would take first."""
        rivals = [a for a, used in enumerate(state.used) if used < self.share and a != self.person]
        for item, better in self.above[self.person].items():
            if state.left >> item & 1:
                own = better & state.left
                for rival in rivals:
                    own &= ~self.above[rival][item]
                own |= self.needed & state.left
                if own.bit_count() > turns_left or own & self.banned:
                    return True
        return False

    def _above(self, wishes: list[int]) -> dict[int, int]:
        better = accumulate((1 << item for item in wishes), or_, initial=0)
        return {i: bits for i, bits in zip(wishes, better, strict=False) if self.needed >> i & 1}
