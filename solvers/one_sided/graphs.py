"""Reachability, cycles and cheapest ways in directed graphs given as arrays of arcs."""

from typing import Any

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, ints

# Up to this many steps, searching here is faster than importing SciPy's graph routines.
_STEPS_BEFORE_SCIPY, _STEPS_A_ROUND = 500_000, 1000


def reached_from(nodes: int, tails: Ints, heads: Ints, sources: Ints) -> Flags:
    from scipy.sparse.csgraph import breadth_first_order

    root = np.full(len(sources), nodes)
    graph = _graph(nodes + 1, np.append(tails, root), np.append(heads, sources))
    reached = np.zeros(nodes + 1, bool)
    reached[breadth_first_order(graph, nodes, return_predecessors=False)] = True
    return reached[:nodes]


def on_cycles(nodes: int, tails: Ints, heads: Ints) -> Flags:
    from scipy.sparse.csgraph import connected_components

    _, components = connected_components(_graph(nodes, tails, heads), connection="strong")
    return components[tails] == components[heads]


def cycle_through(nodes: int, tails: Ints, heads: Ints, marked: Flags) -> list[int]:
    """The nodes of a cycle that begins with one of the marked arcs, or none."""
    if _longest_ways_settle(nodes, tails, heads, marked):
        return []
    from scipy.sparse.csgraph import breadth_first_order

    on_cycle = np.flatnonzero(marked & on_cycles(nodes, tails, heads))
    if not len(on_cycle):
        return []
    tail, head = int(tails[on_cycle[0]]), int(heads[on_cycle[0]])
    _, before = breadth_first_order(_graph(nodes, tails, heads), head)
    way_back = [tail]
    while way_back[-1] != head:
        way_back.append(int(before[way_back[-1]]))
    return [tail, *way_back[:0:-1]]


def next_steps(nodes: int, tails: Ints, heads: Ints, prices: Floats, ends: Ints) -> Ints:
    """Each node's next on a cheapest way to an end: itself at an end, negative if there is none."""
    from scipy.sparse.csgraph import dijkstra

    backwards = _graph(nodes, heads, tails, prices)
    steps = ints(dijkstra(backwards, indices=ends, return_predecessors=True, min_only=True)[1])
    steps[ends] = ends
    return steps


def _longest_ways_settle(nodes: int, tails: Ints, heads: Ints, marked: Flags) -> bool:
    """A quick proof that no marked arc is on a cycle: the most of them on any way is finite."""
    most = np.zeros(nodes, np.int64)
    for _ in range(min(nodes + 1, _STEPS_BEFORE_SCIPY // (len(tails) + _STEPS_A_ROUND))):
        reached = most[tails] + marked
        if (reached <= most[heads]).all():
            return True
        np.maximum.at(most, heads, reached)
    return False


def _graph(nodes: int, tails: Ints, heads: Ints, prices: Floats | None = None) -> Any:
    from scipy.sparse import csr_array

    positions = tails.astype(np.int32), heads.astype(np.int32)
    return csr_array((np.ones(len(tails)) if prices is None else prices, positions), (nodes, nodes))
