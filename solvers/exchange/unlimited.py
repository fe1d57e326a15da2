"""The best plan without limits on length, which is an assignment problem and bounds all others."""

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.exchange.graph import Graph

MOST_MEMBERS = 3000


def unlimited_links(graph: Graph, gains: Floats) -> Ints | None:
    """None for a pool too large. Where the limits allow no chain at all, there is none here."""
    from scipy.optimize import linear_sum_assignment

    size = graph.size if graph.longest_chain else graph.patients
    if size > MOST_MEMBERS:
        return None
    links = np.flatnonzero(graph.tails < size)
    worth = np.full((size, size), -np.inf)
    # A pair assigned to itself stays out of the plan. One assigned to an altruist ends a chain.
    np.fill_diagonal(worth, 0)
    worth[:, graph.patients :] = 0
    worth[graph.tails[links], graph.heads[links]] = gains[links]
    receivers = linear_sum_assignment(worth, maximize=True)[1]
    return links[receivers[graph.tails[links]] == graph.heads[links]]


def keeps_limits(graph: Graph, links: Ints) -> bool:
    onward = dict(zip(graph.tails[links].tolist(), graph.heads[links].tolist(), strict=True))
    for first in sorted(onward, reverse=True):  # Altruists come last, and chains begin with them.
        node, length = first, 0
        while node in onward:
            node, length = onward.pop(node), length + 1
        if length > (graph.pool.max_cycle if first < graph.patients else graph.pool.max_chain):
            return False
    return True
