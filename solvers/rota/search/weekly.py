"""Limits for a whole term, from the most that one week can give the worst served.

Where rules hold someone back, the term's linear relaxation can still give them part of an extra day
in every week. Proving that impossible for all the weeks together is slow. Proving it for one week
is quick, and the result is then added to the term's model.
"""

from collections.abc import Hashable, Iterator
from functools import cached_property

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.core.run import Run
from solvers.engines.indexed import Terms
from solvers.rota.access import Access
from solvers.rota.search.model import SeatModel, Stopped

_EFFORT = 0.05
_MOST_DOUBLINGS = 6


def tier_weights(access: Access, level: float, given: Ints) -> Ints:
    """Weights for the days of those up to this share, doubled for each tier further down.

    People are in one tier if a day more would carry one to the share of the next.
    """
    shares, more = access.shares(given), access.shares(given + 1)
    order = np.argsort(shares, kind="stable")
    apart = shares[order][1:] > np.maximum.accumulate(more[order])[:-1]
    tiers = ints(np.cumsum([0, *apart]))[np.argsort(order)]
    below = tiers[shares <= level].max() - tiers
    return ints((below >= 0) * 2 ** np.clip(below, 0, _MOST_DOUBLINGS))


class WeeklyLimits:
    """The limits hold for every rota that keeps the musts, whatever the weights."""

    def __init__(self, model: SeatModel, run: Run) -> None:
        self._model, self._run = model, run
        self._tried: set[bytes] = set()

    def add(self, weights: Ints) -> bool:
        """Limit each week's days, weighted by person. Returns whether any limit is new."""
        week_days = self._model.task.office.week_days
        if len(week_days) == 1 or weights.tobytes() in self._tried:
            return False
        self._tried.add(weights.tobytes())
        for alone, weeks in self._weeks:
            most = alone.solve(
                self._run, _days(alone, weights, week_days[weeks[0]]), effort=_EFFORT
            )
            for week in weeks if most.bound is not None else ():
                terms = _days(self._model, weights, week_days[week])
                self._model.require(terms, 0, round(most.bound or 0))
        return True

    @cached_property
    def _weeks(self) -> list[tuple[SeatModel, list[int]]]:
        """A model for each kind of week, and the weeks of that kind."""
        kinds: dict[Hashable, tuple[SeatModel, list[int]]] = {}
        for week, alone in enumerate(self._alone()):
            rows = tuple((*row.terms.items(), row.least, row.most) for row in alone.rows)
            owners = tuple((person, choice) for (person, _), choice in alone.visits.items())
            kinds.setdefault((tuple(alone.ranges), rows, owners), (alone, []))[1].append(week)
        return list(kinds.values())

    def _alone(self) -> Iterator[SeatModel]:
        task = self._model.task
        try:
            for week in range(len(task.office.week_days)):
                yield SeatModel(task, self._run, merged=self._model.merged, weeks=[week])
        except Stopped:
            return


def _days(model: SeatModel, weights: Ints, days: list[int]) -> Terms:
    return {
        c: int(weights[p]) for (p, day), c in model.visits.items() if weights[p] and day in days
    }
