"""Whether a place would get better applicants from deferred acceptance by giving a false list.

Two facts keep this quick. First, whatever a place can get by lying, it can get by only dropping
names from its true list (Kojima and Pathak, 2009). Second, if it can do better at all, it can do
better by changing a single seat.

To see the second, take the worst holder that the lie gives up. Drop that holder, and everyone below
them whom the place does not hold. Each refusal brings at most one newcomer, so that seat must go to
someone better. One run of deferred acceptance for each holder therefore decides it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.audit import Row
from solvers.core.run import Run
from solvers.core.words import joined
from solvers.two_sided.instance import ONE_PLACE_EACH, PLAIN, STRICT, Market
from solvers.two_sided.policy import Proposing
from solvers.two_sided.proposing import deferred_acceptance_among
from solvers.two_sided.sides import strict_sides

NEEDS = (STRICT, *PLAIN, ONE_PLACE_EACH)
_WORK = 500_000_000
"""Counted in the pairs of all runs and not in seconds, so that every machine gives one answer."""


class Lies(NamedTuple):
    """`paying` has a row for each place with a lie that pays."""

    paying: list[Row]
    undecided: list[str]


def place_lies(
    market: Market, places: Sequence[int], proposing: Proposing, run: Run | None = None
) -> Lies:
    """A lie pays if the intake, best first, is as good in every seat and better in one."""
    run, names = run or Run(), market.survey.places
    trials, found = _Trials(market, proposing, run), Lies([], [])
    for done, place in enumerate(sorted(places, key=names.__getitem__)):
        run.report(done / len(places), names[place])
        try:
            found.paying.extend(filter(None, [trials.paying_lie(place)]))
        except TimeoutError:
            found.undecided.append(names[place])
    return found


class _Trials:
    """Runs with one place's list cut down. Lists and intakes are flags along its true list."""

    def __init__(self, market: Market, proposing: Proposing, run: Run) -> None:
        sides = strict_sides(market, Run())
        self._market, self._sides = market, sides if proposing == "applicants" else sides[::-1]
        self._run, self._work = run, 0
        self._truthful = deferred_acceptance_among(*self._sides, np.ones_like(market.place, bool))

    def paying_lie(self, place: int) -> Row | None:
        pairs = self._market.pairs_at(place)
        now, positions = self._truthful[pairs], np.arange(len(pairs))
        for holder in np.flatnonzero(now)[::-1].tolist():
            if now[:holder].all():
                break
            others = positions != holder
            told = others & (now | (positions < holder))
            if (then := self._intake(pairs, told)).sum() == now.sum():
                plainer = (self._intake(pairs, others) == then).all()
                return self._row(pairs, now, then, others if plainer else told)
        return None

    def _intake(self, pairs: Ints, listed: Flags) -> Flags:
        self._work += len(self._truthful)
        if self._work > _WORK or self._run.should_stop():
            raise TimeoutError
        kept = np.ones_like(self._truthful)
        kept[pairs] = listed
        return deferred_acceptance_among(*self._sides, kept)[pairs]

    def _row(self, pairs: Ints, now: Flags, then: Flags, told: Flags) -> Row:
        market, where = self._market, self._market.survey.places[self._market.place[pairs[0]]]

        def named(flags: Flags) -> list[str]:
            return [market.survey.applicants[a] for a in market.applicant[pairs[flags]].tolist()]

        reason = (
            f"By leaving {joined(named(~told), 4)} off its list, {where} would get "
            f"{joined(named(then & ~now))} instead of {joined(named(now & ~then))}."
        )
        lists = {"gets": named(now), "would_get": named(then), "list": named(told)}
        return {"place": where, **lists, "reason": reason}
