"""Allocations that are best by a total: of value, or of people placed."""

import math
from fractions import Fraction
from typing import Annotated

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Ints, levels_of
from solvers.core.parameters import Option
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.one_sided.dense import heaviest_in_grid, suits_a_grid
from solvers.one_sided.instance import Pool
from solvers.one_sided.search import shortlist_for
from solvers.one_sided.values import rank_values

_POWER = Option(
    "Power k",
    "Among n places, rank j is worth (n − j + 1)^k: a higher power favours top choices. "
    "If blank, people's own scores count, or else the power is 1.",
    minimum=0,
    maximum=100,
)


@algorithm(
    "max-weight",
    title="Highest total value",
    when="When one person's loss may be traded against another's gain.",
    method="Maximum-weight matching",
    source="Abraham, Chen, Kumar and Mirrokni, 2006",
    guarantees=("heaviest", "pareto-optimal"),
    order=40,
)
def max_weight(
    pool: Pool, run: Run, *, k: Annotated[int | None, _POWER] = None
) -> Outcome[Matching]:
    """Find the allocation with the highest total value, exactly, however large the values are.

    The values enter three bits at a time, with one minimum-cost flow for each step, so the number
    of flows grows with their digits. A large, dense case with one seat a place goes to SciPy's
    assignment method instead, which is at worst cubic in the people and places.

    Rules and optional places call for an exact search, which can take exponential time.
    """
    classes, weights = _weights(pool, k)
    if k != 0 and suits_a_grid(pool, weights):
        return Outcome(heaviest_in_grid(pool, run, classes, weights), "optimal")
    shortlist = shortlist_for(pool, run)
    shortlist.heaviest(classes, weights)
    if k == 0:
        shortlist.lowest_ranks()
    return shortlist.outcome()


@algorithm(
    "max-size",
    title="Most applicants placed",
    when="When placing applicants matters most; the mean rank is then as good as it can be.",
    method="Pareto-optimal maximum matching",
    source="Abraham, Cechlárová, Manlove and Mehlhorn, 2004",
    guarantees=("largest", "pareto-optimal"),
    order=50,
)
def max_size(pool: Pool, run: Run) -> Outcome[Matching]:
    """Place the most people, and then make the sum of their ranks as low as can be.

    Nobody can gain unless someone loses. It takes one minimum-cost flow for the size and one for
    the ranks, each with an arc for each listed pair. Rules and optional places call for an exact
    search, which can take exponential time.
    """
    shortlist = shortlist_for(pool, run)
    shortlist.largest()
    shortlist.lowest_ranks()
    return shortlist.outcome()


def _weights(pool: Pool, k: int | None) -> tuple[Ints, list[int]]:
    """Each pair's class, and each class's weight. Scores count as the decimals that were typed."""
    lists = pool.lists
    if k is None and lists.scores is not None:
        distinct, classes = levels_of(lists.scores)
        scores = [Fraction(repr(score)) for score in distinct.tolist()]
        unit = math.lcm(*(score.denominator for score in scores))
        return classes, [int(score * unit) for score in scores]
    ranks, classes = levels_of(lists.ranks)
    return classes, rank_values(pool.items, ranks, 1 if k is None else k)
