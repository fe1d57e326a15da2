"""Allocations that are best by their profile: how many get their first choice, their second, …"""

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import ints
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.one_sided.instance import Pool
from solvers.one_sided.search import shortlist_for

_FIRST_CUT = 16


@algorithm(
    "fair",
    title="Fewest poor choices",
    when="When nobody should go without, or end far down their list, if that can be helped.",
    method="Fair matching",
    source="Mehlhorn and Michail, 2005",
    guarantees=("largest", "fair", "pareto-optimal"),
    order=10,
)
def fair(pool: Pool, run: Run) -> Outcome[Matching]:
    """Place the most people, with the fewest at the last rank, then at the one before, and so on.

    Nobody can gain unless someone loses. One minimum-cost flow finds the largest allocations. One
    more for each rank then keeps only those with the fewest people at that rank, so each flow works
    on fewer pairs than the last.

    Rules and optional places call for an exact search, which can take exponential time.
    """
    shortlist, ranks = shortlist_for(pool, run), pool.lists.ranks
    shortlist.largest()
    # The tails of long lists are seldom needed, and can then be dropped in one step.
    cut, last = _FIRST_CUT, int(ranks.max(initial=0))
    while cut < last and not shortlist.avoid(ranks > cut):
        cut *= 2
    shortlist.by_levels(last - ranks, sign=1)
    return shortlist.outcome()


@algorithm(
    "rank-maximal",
    title="Most first choices",
    when="When first choices matter most, even if a few people then do badly or get nothing.",
    method="Rank-maximal matching",
    source="Irving, Kavitha, Mehlhorn, Michail and Paluch, 2006",
    guarantees=("rank-maximal", "pareto-optimal"),
    order=20,
)
def rank_maximal(pool: Pool, run: Run) -> Outcome[Matching]:
    """Give the most first choices, then the most second choices, and so on.

    Nobody can gain unless someone loses, but more people may go without than need to. It solves one
    minimum-cost flow for each rank, and each keeps only the allocations that were best so far.

    Rules and optional places call for an exact search, which can take exponential time.
    """
    shortlist = shortlist_for(pool, run)
    shortlist.by_levels(pool.lists.ranks, sign=-1)
    return shortlist.outcome()


@algorithm(
    "greedy",
    title="Most placed, then most first choices",
    when="When placing applicants comes first, and first choices next.",
    method="Greedy maximum matching",
    source="Kwanashie, Irving, Manlove and Sng, 2014",
    guarantees=("largest", "greedy", "pareto-optimal"),
    order=30,
)
def greedy(pool: Pool, run: Run) -> Outcome[Matching]:
    """Place the most people, then give the most first choices, then second choices, and so on.

    Nobody can gain unless someone loses. It is `rank_maximal` among the largest allocations, and
    costs one more flow than that does.
    """
    shortlist = shortlist_for(pool, run)
    shortlist.largest()
    shortlist.by_levels(pool.lists.ranks, sign=-1)
    return shortlist.outcome()


@algorithm(
    "weighted-rank-maximal",
    title="Highest scores first",
    when="When people gave scores, and one top score outweighs any number of lower ones.",
    method="Weighted rank-maximal matching",
    source="Abraham, Chen, Kumar and Mirrokni, 2006",
    guarantees=("weighted-rank-maximal", "pareto-optimal"),
    order=60,
)
def weighted_rank_maximal(pool: Pool, run: Run) -> Outcome[Matching]:
    """Give the most pairs of the highest score, then of the next highest, and so on.

    Nobody can gain unless someone loses. It works as `rank_maximal` does, with one minimum-cost
    flow for each distinct score in place of each rank. Without scores the two are the same.
    """
    shortlist, lists = shortlist_for(pool, run), pool.lists
    levels = (
        lists.ranks if lists.scores is None else np.unique(-lists.scores, return_inverse=True)[1]
    )
    shortlist.by_levels(ints(levels), sign=-1)
    return shortlist.outcome()
