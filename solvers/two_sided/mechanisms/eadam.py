"""Efficiency-adjusted deferred acceptance, with every applicant consenting."""

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags, Ints, ints
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.instance import ONE_PLACE_EACH, PLAIN, Market
from solvers.two_sided.proposing import deferred_acceptance
from solvers.two_sided.sides import Side, positions_in, strict_sides


@algorithm(
    "eadam",
    title="Better than stable for applicants",
    when="When applicants will waive a priority that gains them nothing, so that others move up.",
    method="Efficiency-adjusted deferred acceptance",
    source="Kesten, 2010; in linear time after Faenza and Zhang, 2022",
    guarantees=("pareto-optimal", "improves-on-stable"),
    requires=(*PLAIN, ONE_PLACE_EACH),
    order=53,
)
def eadam(market: Market, run: Run) -> Outcome[Matching]:
    """Improve on deferred acceptance for applicants, by waiving priorities that help nobody.

    Nobody does worse than under deferred acceptance, and without ties no applicant can gain unless
    another loses. The result need not be stable. It starts from the stable matching and moves
    applicants round cycles in which all of them gain. Each place goes through its list once, so
    after sorting the time is linear in the listed pairs.
    """
    applicants, places = strict_sides(market, run)
    stable = deferred_acceptance(applicants, places)
    return Outcome(market.matching(_improved(applicants, places, stable)))


def _improved(applicants: Side, places: Side, stable: Flags) -> Ints:
    """Each place points to the best applicant who wants it, and so to that applicant's place.

    Around a cycle everyone moves up. A place that nobody wants is settled, and its applicants,
    like the unplaced, can gain nothing: theirs are the priorities that are waived.
    """
    choice, order = positions_in(applicants).tolist(), places.order.tolist()
    applicant_of, place_of = applicants.owner.tolist(), places.owner.tolist()
    cursor, ends = places.starts[:-1].tolist(), places.starts[1:].tolist()
    held = {applicant_of[pair]: pair for pair in np.flatnonzero(stable).tolist()}
    settled = [False] * len(cursor)

    def points_to(place: int) -> int | None:
        while cursor[place] < ends[place]:
            pair = order[cursor[place]]
            own = held.get(applicant_of[pair])
            if own is not None and choice[pair] < choice[own] and not settled[place_of[own]]:
                return int(place_of[own])
            cursor[place] += 1
        return None

    path: dict[int, None] = {}
    for first in range(len(cursor)):
        while path or not settled[first]:
            top = next(reversed(path), first)
            path[top] = None
            target = points_to(top)
            if target is None:
                settled[path.popitem()[0]] = True
            elif target not in path:
                path[target] = None
            else:
                while target in path:
                    pair = order[cursor[path.popitem()[0]]]
                    held[applicant_of[pair]] = pair
    return ints(sorted(held.values()))
