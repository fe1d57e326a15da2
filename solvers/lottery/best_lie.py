"""The list that serves one applicant best under probabilistic serial, if the others are honest."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from solvers.core.audit import Check, Row
from solvers.core.words import joined
from solvers.lottery.chances import Chances
from solvers.lottery.fairness import percent
from solvers.lottery.misreport import with_list
from solvers.one_sided import Pool

_MOST_STEPS = 1_000_000
_NEEDS = "it is worked out only for probabilistic serial, on lists without ties"

Shares = dict[int, Fraction]


class _Moment(NamedTuple):
    """What is `left` of each place at a `time`, and what the liar has eaten, in order."""

    time: Fraction
    left: Shares
    eaten: Shares


class BestList(NamedTuple):
    """The chances that the best list found gives, in its order. `proved` if none is better."""

    shares: Shares
    is_a_lie: bool
    proved: bool


def can_find_lies(pool: Pool, chances: Chances) -> bool:
    return bool(chances.rule and chances.rule.eats) and not pool.lists.has_ties


def best_list(pool: Pool, liar: int) -> BestList:
    """For the highest expected score or, without scores, for the top choices first.

    The second is always the truth: with one place each, any delay in eating a place leaves more
    of it to the others (Schulman and Vazirani, 2012).
    """
    span, scores = pool.lists.entries(liar), pool.lists.scores
    truth, meal = pool.lists.options[span].tolist(), _Eating(pool, liar)
    honest = meal.by_list(truth)
    if scores is None:
        return BestList(honest, is_a_lie=False, proved=True)
    worth = {p: Fraction(repr(s)) for p, s in zip(truth, scores[span].tolist(), strict=True)}

    def value(shares: Shares) -> Fraction:
        return sum((worth.get(place, 0) * share for place, share in shares.items()), Fraction(0))

    best = max(honest, meal.by_insertion(truth, value), key=value)
    best = max(chain([best], meal.every_way()), key=value)
    return BestList(best, best is not honest, meal.steps <= _MOST_STEPS)


def lie_check(pool: Pool, chances: Chances, liar: int) -> tuple[Check, list[Row]]:
    """The check, and a row for each of their places. The mechanism itself confirms a lie."""
    name, places = pool.survey.applicants[liar], pool.survey.places
    if chances.rule is None or not can_find_lies(pool, chances):
        return Check("best-lie", f"No other list serves {name} better: {_NEEDS}", None), []
    title = f"No other list raises {name}'s score on average"
    if pool.lists.scores is None:
        title = f"No other list serves {name} better, if higher choices always matter more"
    if not (best := best_list(pool, liar)).is_a_lie:
        return Check("best-lie", title, best.proved or None), []
    truth, honest = pool.lists.options[pool.lists.entries(liar)].tolist(), _own(chances, liar)
    told = (*best.shares, *(place for place in truth if place not in best.shares))
    if _own(chances.rule.run(with_list(pool, liar, told)), liar) != best.shares:
        raise AssertionError("The mechanism does not give the lie what was worked out")
    own = [(places[p], float(honest.get(p, 0)), float(best.shares.get(p, 0))) for p in truth]
    changes = [f"{p} from {percent(a)} to {percent(b)}" for p, a, b in own if a != b]
    names = [places[place] for place in told]
    reason = (
        f"The best list{'' if best.proved else ' found'} for {name} is {' > '.join(names)}. "
        f"It takes the chance of {joined(changes)}."
    )
    check = Check("best-lie", title, False, [{"applicant": name, "list": names, "reason": reason}])
    return check, [{"place": p, "honest": a, "lying": b} for p, a, b in own]


def _own(chances: Chances, applicant: int) -> Shares:
    pairs = zip(chances.pairs.pairs(), chances.exact, strict=True)
    return {place: chance for (owner, place), chance in pairs if owner == applicant}


class _Eating:
    """Probabilistic serial for strict lists, stopped whenever the liar has a choice to make."""

    def __init__(self, pool: Pool, liar: int) -> None:
        lists, count = pool.lists, len(pool.lists)
        others = (lists.options[lists.entries(a)].tolist() for a in range(count) if a != liar)
        self._others = Counter(map(tuple, others))
        seats = enumerate(pool.survey.capacities.tolist())
        self._start = _Moment(Fraction(0), {p: Fraction(n) for p, n in seats if n}, {})
        self.steps = 0

    def by_list(self, places: Sequence[int]) -> Shares:
        now = self._start
        for place in places:
            if place in now.left and now.time < 1:
                now = self._after(now, place)
        return now.eaten

    def by_insertion(self, truth: Sequence[int], value: Callable[[Shares], Fraction]) -> Shares:
        """Each place in true order goes where it does most good, as late as can be, or nowhere."""
        best: Shares = {}
        for place in truth:
            told, tried = list(best), [best]
            for position in range(len(told), -1, -1):
                if self.steps <= _MOST_STEPS:
                    tried.append(self.by_list([*told[:position], place, *told[position:]]))
            best = max(tried, key=value)
        return best

    def every_way(self) -> Iterator[Shares]:
        """A list matters only through the places that are still there when their turn comes."""
        stack = [self._start]
        while stack and self.steps <= _MOST_STEPS:
            now = stack.pop()
            if now.time == 1 or not now.left:
                yield now.eaten
            else:
                stack += [self._after(now, place) for place in now.left]

    def _after(self, now: _Moment, place: int) -> _Moment:
        """The liar eats this place until it is gone, or time is up."""
        time, left = now.time, dict(now.left)
        while place in left and time < 1:
            eaters = Counter({place: 1})
            for wishes, people in self._others.items():
                if (favourite := next((p for p in wishes if p in left), None)) is not None:
                    eaters[favourite] += people
            span = min(1 - time, *(left[p] / people for p, people in eaters.items()))
            for eaten, people in eaters.items():
                left[eaten] -= span * people
                if not left[eaten]:
                    del left[eaten]
            time += span
            self.steps += len(self._others) + 5 * len(eaters)
        return _Moment(time, left, now.eaten | {place: time - now.time})
