"""Top trading cycles: applicants trade their priorities."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.instance import ONE_PLACE_EACH, PLAIN, Market
from solvers.two_sided.sides import without_ties


class Pointing(NamedTuple):
    """The applicant points to their best place with a seat, and it to its best applicant left."""

    applicant: int
    place: int
    favourite: int


class Cycle(NamedTuple):
    """Each of these applicants gets the place that they point to."""

    pairs: list[tuple[int, int]]


class Leaving(NamedTuple):
    """No place on this applicant's list has a seat left."""

    applicant: int


@algorithm(
    "top-trading-cycles",
    title="Trade priorities",
    when="When the applicants' wishes outweigh priorities, and honesty must still be safe.",
    method="Top trading cycles",
    source="Abdulkadiroğlu and Sönmez, 2003",
    guarantees=("pareto-optimal", "strategy-proof", "secure"),
    requires=(*PLAIN, ONE_PLACE_EACH),
    order=52,
)
def top_trading_cycles(market: Market, run: Run) -> Outcome[Matching]:
    """Let applicants trade their priorities, so that none can gain unless another loses.

    Each applicant points to their best place with a free seat, and each place to its best
    applicant. Everyone on a cycle of pointers gets the place that they point to, and leaves.
    Without ties the result is efficient and no lie pays, but it need not be stable. Pointers only
    move down the lists, so after sorting the time is linear in the lists' length.
    """
    cycles = [event for event in trades(market, run) if isinstance(event, Cycle)]
    written = market.survey.place_lists
    if written is not None and len(written.options) > len(market.place):
        run.warn("An applicant's priority at a place that they did not list could still be traded.")
    return Outcome(Matching.from_pairs(sorted(pair for cycle in cycles for pair in cycle.pairs)))


def trades(market: Market, run: Run) -> Iterator[Pointing | Cycle | Leaving]:
    """Follow the pointers until they close a cycle, in time linear in the lists."""
    pool = _Pool(without_ties(market, run))
    path: list[int] = []
    depth_of: dict[int, int] = {}
    for first in range(len(pool.gone)):
        while path or not pool.gone[first]:
            if not path:
                path, depth_of = [first], {first: 0}
            applicant = path[-1]
            if (place := pool.best_place(applicant)) is None:
                pool.gone[path.pop()] = True
                yield Leaving(applicant)
                continue
            favourite = pool.best_applicant(place)
            yield Pointing(applicant, place, favourite)
            if favourite not in depth_of:
                depth_of[favourite] = len(path)
                path.append(favourite)
                continue
            path, ring = path[: depth_of[favourite]], path[depth_of[favourite] :]
            yield Cycle([pool.seat(member) for member in ring])


class _Pool:
    """Who and what is left.

    A place points by its list as written, even to an applicant who did not list it. Otherwise it
    would pay to list a place only to have a priority to trade.
    """

    def __init__(self, strict: Market) -> None:
        survey, written = strict.survey, strict.survey.place_lists
        self.gone = [False] * len(survey.applicants)
        self._room = survey.capacities.tolist()
        self._choices, self._starts = strict.place.tolist(), strict.lists.starts.tolist()
        self._cursor = self._starts[:-1]
        # Places without lists share one order, and so one cursor.
        self._common = written is None
        ranked = np.argsort(np.asarray(survey.priorities)) if written is None else written.options
        self._ranked = ranked.tolist()
        self._place_cursor = [0] if written is None else written.starts[:-1].tolist()

    def best_place(self, applicant: int) -> int | None:
        while self._cursor[applicant] < self._starts[applicant + 1]:
            if self._room[place := self._choices[self._cursor[applicant]]]:
                return int(place)
            self._cursor[applicant] += 1
        return None

    def best_applicant(self, place: int) -> int:
        own = 0 if self._common else place
        while self.gone[applicant := self._ranked[self._place_cursor[own]]]:
            self._place_cursor[own] += 1
        return int(applicant)

    def seat(self, applicant: int) -> tuple[int, int]:
        place = self._choices[self._cursor[applicant]]
        self.gone[applicant] = True
        self._room[place] -= 1
        return applicant, place
