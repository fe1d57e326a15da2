"""The stable matchings that are best for both sides together."""

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags, Ints
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.engines.flows import Network
from solvers.two_sided.instance import CLASSIC, NO_SUPERVISORS, STRICT, Market
from solvers.two_sided.lattice.rotations import Rotations
from solvers.two_sided.limits.shortfall import unless_short


@algorithm(
    "egalitarian",
    title="Stable, best for everyone together",
    when="When both sides count alike: the lowest sum of all ranks among the stable matchings.",
    method="Minimum cut in the poset of rotations",
    source="Irving, Leather and Gusfield, 1987",
    guarantees=("stable", "egalitarian"),
    requires=(STRICT, NO_SUPERVISORS, *CLASSIC),
    order=30,
)
def egalitarian(market: Market, run: Run) -> Outcome[Matching]:
    """Find the stable matching with the lowest sum of both sides' ranks.

    Each stable matching is a set of rotations, and each rotation changes the sum by a fixed amount.
    One minimum cut chooses the best set. Among equals, it takes the one that is best for
    applicants.

    Finding the rotations is linear in the listed pairs, and the cut has one node for each rotation.
    """
    rotations = Rotations.of(market, run)
    return unless_short(market, rotations.held(least_rank_sum(rotations)), "optimal")


@algorithm(
    "min-regret",
    title="Stable, kindest to the worst off",
    when="When nobody, on either side, should end far down their list.",
    method="Minimum regret, from the poset of rotations",
    source="Gusfield, 1987",
    guarantees=("stable", "min-regret"),
    requires=(STRICT, NO_SUPERVISORS, *CLASSIC),
    order=31,
)
def min_regret(market: Market, run: Run) -> Outcome[Matching]:
    """Find the stable matching whose worst rank, on either side, is as good as can be.

    Taking a rotation hurts some applicants, and skipping it hurts some places. Two passes over the
    rotations find the best worst rank, and which rotations that forces or rules out. A minimum cut
    chooses among the others for the lowest sum of ranks, so it costs about what `egalitarian` does.
    """
    rotations = Rotations.of(market, run)
    return unless_short(market, rotations.held(least_regret(rotations)), "optimal")


def least_rank_sum(rotations: Rotations, free: Flags | None = None) -> Flags:
    """The smallest closed set among the `free` rotations that lowers the sum of ranks most."""
    market = rotations.market
    free = np.ones(len(rotations), bool) if free is None else free
    costs = rotations.changes(market.applicant_rank + market.place_rank) * free
    if not (costs < 0).any():
        return np.zeros_like(free)
    network = Network()
    nodes = network.add_nodes(len(rotations))
    network.add_arcs(network.source, nodes[costs < 0], -costs[costs < 0])
    network.add_arcs(nodes[costs > 0], network.sink, costs[costs > 0])
    inside = free[rotations.earlier] & free[rotations.later]
    uncuttable = 1 - costs[costs < 0].sum()
    network.add_arcs(nodes[rotations.later[inside]], nodes[rotations.earlier[inside]], uncuttable)
    return network.source_side(network.maximum_flow())[nodes]


def least_regret(rotations: Rotations) -> Flags:
    market = rotations.market

    def worst(ranks: Ints) -> Ints:
        return np.maximum.reduceat(ranks, rotations.starts[:-1])

    # Skipping a rotation leaves some place with one rank; taking it gives some applicant another.
    if_skipped = rotations.highest_after(worst(market.place_rank[rotations.lost]))
    if_taken = rotations.highest_before(worst(market.applicant_rank[rotations.gained]))
    last = rotations.held(np.ones(len(rotations), bool))
    regret = max(
        market.applicant_rank[rotations.first].max(initial=0),
        market.place_rank[last].max(initial=0),
        np.minimum(if_skipped, if_taken).max(initial=0),
    )
    needed = if_skipped > regret
    return needed | least_rank_sum(rotations, ~needed & (if_taken <= regret))
