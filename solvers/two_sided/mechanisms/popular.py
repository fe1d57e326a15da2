"""The largest popular matching."""

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Ints, sorted_by
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.instance import ONE_PLACE_EACH, PLAIN, STRICT, Market
from solvers.two_sided.proposing import deferred_acceptance
from solvers.two_sided.sides import Side, strict_sides


@algorithm(
    "popular",
    title="Largest that loses no vote",
    when="To place more applicants than stability allows, with no majority for any other matching.",
    method="Largest popular matching, by deferred acceptance on two levels",
    source="Kavitha, 2014; Brandl and Kavitha, 2019",
    guarantees=("largest-popular",),
    requires=(STRICT, *PLAIN, ONE_PLACE_EACH),
    order=54,
)
def popular(market: Market, run: Run) -> Outcome[Matching]:
    """Find the largest matching that would not lose a vote to any other.

    It runs deferred acceptance with a second chance: whoever is refused everywhere goes down their
    list again, ahead of everyone who is on their first try. The result need not be stable. It costs
    one run of deferred acceptance on lists of twice the length.
    """
    applicants, places = strict_sides(market, run)
    pairs = len(market.place)
    first, second = np.arange(pairs), np.arange(pairs) + pairs
    held = deferred_acceptance(_twice(applicants, first, second), _twice(places, second, first))
    return Outcome(market.matching(held[first] | held[second]), "optimal")


def _twice(side: Side, better: Ints, worse: Ints) -> Side:
    """Each list with its `better` copies of the pairs, and then its `worse` ones."""
    owner = np.tile(side.owner, 2)
    order = np.concatenate([better[side.order], worse[side.order]])
    return Side(2 * side.starts, order[sorted_by(owner[order])], owner, side.capacities)
