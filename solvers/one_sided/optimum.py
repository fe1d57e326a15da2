"""The best size and values that any allocation reaches, found apart from the algorithms."""

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.engines.flows import Network
from solvers.one_sided.instance import Pool
from solvers.one_sided.values import total_value

MOST_PAIRS_FOR_OPTIMUM = 300_000
_COST_BUDGET = 2**57


def best_value(pool: Pool, k: int) -> int | None:
    """The most value at the power k; None if no allocation is valid, or no quick flow finds it.

    Values too long for the flow engine are rounded first, which can lose about one part in 10^9.
    """
    known = pool.best_values
    if k not in known:
        quick = pool.is_plain and pool.pair_count <= MOST_PAIRS_FOR_OPTIMUM
        ranks = _best_ranks(pool, k) if quick else None
        known[k] = None if ranks is None else total_value(pool.items, ranks, k)
    return known[k]


def _best_ranks(pool: Pool, k: int) -> Ints | None:
    """Every wanted place flows to the sink: through a minimum, or else through the spare node."""
    lists, minimums, supervised = pool.lists, pool.survey.minimums, pool.supervisor >= 0
    if (minimums > pool.seats).any():
        return None
    bound = np.bincount(pool.supervisor[supervised], minimums[supervised], len(pool.limits))
    supply = int(pool.wants.sum())
    if (bound > pool.limits).any() or minimums.sum() > supply:
        return None
    network = Network()
    applicants, places = network.add_nodes(len(lists)), network.add_nodes(len(minimums))
    onward = network.add_nodes(len(pool.limits) + 1)
    spare = onward[-1]
    scale = min(pool.items**k, _COST_BUDGET // network.node_count)
    if scale == pool.items**k:
        values = (pool.items + 1 - lists.ranks) ** k
    else:
        values = ints(np.rint(((pool.items + 1 - lists.ranks) / pool.items) ** k * scale))
    pairs = network.add_arcs(applicants[lists.owners], places[lists.options], 1, -values)
    network.add_arcs(network.source, applicants, pool.wants)
    network.add_arcs(applicants, spare, pool.wants)
    network.add_arcs(places, network.sink, minimums)
    network.add_arcs(places, onward[pool.supervisor], pool.seats - minimums)
    network.add_arcs(onward[:-1], spare, pool.limits - ints(bound))
    network.add_arcs(spare, network.sink, supply - minimums.sum())
    flow = network.cheapest_maximum_flow()
    return lists.ranks[flow.on_arcs[pairs] > 0] if flow.value == supply else None
