"""The matchings that keep every limit, as a CP-SAT model, and what they can be measured by."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from solvers.core.algorithm import Status
from solvers.core.arrays import Flags, Ints
from solvers.core.run import Run
from solvers.engines.constraints import new_model, solve_model, total, weighted_sum
from solvers.two_sided.instance import Market
from solvers.two_sided.rules.kinds import pairs_named

Literal = Any
Sum = Any


class MatchingModel:
    """`chosen[k]` is pair k, `taken[c][i]` the i-th choice of couple c, and `runs[p]` a place.

    Each of the `checks` is shown every solution. It may add a constraint that the solution breaks,
    and then says so.
    """

    def __init__(self, market: Market) -> None:
        survey = market.survey
        self.market, self.model = market, new_model()
        self.checks: list[Callable[[Ints], bool]] = []
        self.chosen = [self.flag() for _ in range(len(market.place))]
        self.true = self.model.new_constant(1)
        # With several places each, one more person placed outweighs any number of pairs.
        self.worth_of_a_person = (len(self.chosen) + 1) * int(
            (market.written.survey.applicant_capacities > 1).any()
        )
        self.runs = {int(place): self.flag() for place in np.flatnonzero(survey.may_close)}
        self.taken = [[self.flag() for _ in choices] for choices in market.joint_pairs]
        self._tie_couples()
        for applicant, wanted in enumerate(survey.applicant_capacities.tolist()):
            self.model.add(total(self.chosen[market.lists.entries(applicant)]) <= wanted)
        for place in range(len(survey.places)):
            self._limit_place(place)
        for one, limit in enumerate(survey.supervisors.capacities if survey.supervisors else ()):
            self.model.add(self.count(np.flatnonzero(market.supervisor == one)) <= int(limit))

    def flag(self) -> Literal:
        return self.model.new_bool_var("")

    def count(self, pairs: Ints) -> Sum:
        return total([self.chosen[pair] for pair in pairs.tolist()])

    def size(self) -> Sum:
        market, pairs = self.market, total(self.chosen)
        if not self.worth_of_a_person:
            return pairs
        own = (
            self.chosen[market.lists.entries(a)] for a in np.flatnonzero(~market.has_a_pin).tolist()
        )
        return pairs + self.worth_of_a_person * total([~self.all([~x for x in xs]) for xs in own])

    def rank_sum(self) -> Sum:
        return weighted_sum(self.chosen, self.market.applicant_rank.tolist())

    def leanings(self) -> Sum:
        """The importance of the wishes kept, and then the number of people who are not moved."""
        policy, stays = self.market.policy, defaultdict(list)
        previous = policy.previous.pairs() if policy.previous else []
        for (applicant, _), held in zip(previous, self._literals(previous), strict=True):
            stays[applicant].append(held)
        wishes = [
            rule.importance
            * self.all(
                list(map(rule.kind.constrain, self._literals(pairs_named(rule, self.market))))
            )
            for rule in policy.wishes
        ]
        return (len(stays) + 1) * total(wishes) + total([self.all(own) for own in stays.values()])

    def all(self, literals: Sequence[Literal]) -> Literal:
        """True exactly when all of these are."""
        every = self.flag()
        self.model.add_bool_and(literals).only_enforce_if(every)
        self.model.add_bool_or([every, *(~literal for literal in literals)])
        return every

    def solve(
        self, run: Run, best: Sum = None, given: Any = None, hint: Flags | None = None
    ) -> tuple[Status, Flags | None, float | None]:
        """Maximise `best`, with the constraint `given` for this solve alone; and its bound."""
        while True:
            model = self.model.clone()
            if given is not None:
                model.add(given)
            if best is not None:
                model.maximize(best)
            if hint is not None:
                model.proto.solution_hint.vars.extend(range(len(hint)))
                model.proto.solution_hint.values.extend(hint.astype(int).tolist())
            solved = solve_model(model, run, options=_OPTIONS)
            if solved.status not in ("optimal", "feasible"):
                return solved.status, None, None
            if not [check for check in self.checks if check(solved.values)]:
                return solved.status, solved.values[: len(self.chosen)] > 0, solved.bound

    def _literals(self, pairs: Sequence[tuple[int, int]]) -> Iterator[Literal]:
        """For pairs by applicant and place, which may be pinned or not acceptable."""
        pinned = set(self.market.pinned.pairs())
        for named, pair in zip(pairs, self.market.numbers(pairs).tolist(), strict=True):
            yield self.true if named in pinned else self.chosen[pair] if pair >= 0 else ~self.true

    def _tie_couples(self) -> None:
        through = defaultdict(list)
        for choices, taken in zip(self.market.joint_pairs, self.taken, strict=True):
            self.model.add_at_most_one(taken)
            for pairs, literal in zip(choices, taken, strict=True):
                for pair in pairs:
                    through[pair].append(literal)
                if not pairs:
                    self.model.add(literal == 0)
        for pair in np.flatnonzero(self.market.in_couple[self.market.applicant]).tolist():
            self.model.add(self.chosen[pair] == total(through[pair]))

    def _limit_place(self, place: int) -> None:
        market, runs = self.market, self.runs.get(place, 1)
        pairs, survey = market.pairs_at(place), market.survey
        self.model.add(self.count(pairs) <= int(survey.capacities[place]) * runs)
        if minimum := int(survey.minimums[place]):
            self.model.add(self.count(pairs) >= minimum * runs)
        for bit, most in enumerate(market.ceilings.at(place).tolist()):
            self.model.add(self.count(pairs[market.ceilings.masks[pairs] >> bit & 1 > 0]) <= most)


_OPTIONS: dict[str, Any] = {}
