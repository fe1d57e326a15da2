"""Exchanges as the columns of a packing problem, with a row for each member.

A cycle is one column. A chain is built from one column for each link at each position, so long
chains need not be listed. Whole chains are listed only when a link's value depends on which links
came before it.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints, ints
from solvers.core.run import Run
from solvers.engines.packing import best_packing
from solvers.exchange.graph import MOST_LISTED, Graph, Routes, TooManyError


class Columns(NamedTuple):
    """`matrix` has a row for each member, and then for each patient at each position in a chain."""

    matrix: Any
    gains: Floats
    links_of: Callable[[int], Ints]


class Packed(NamedTuple):
    links: Ints
    value: float
    proved: bool
    bound: float | None


def packed(run: Run, cycles: Columns, chains: Columns) -> Packed:
    from scipy.sparse import hstack

    run.report(None, "choosing among the exchanges")
    (members, first_chain), rows = cycles.matrix.shape, chains.matrix.shape[0]
    padded = cycles.matrix.copy()
    padded.resize(rows, first_chain)
    matrix, gains = hstack([padded, chains.matrix], "csc"), np.r_[cycles.gains, chains.gains]
    packing = best_packing(matrix, gains, (np.arange(rows) < members).astype(float), run)
    links = [
        link
        for column in packing.chosen.tolist()
        for link in (
            cycles.links_of(column)
            if column < first_chain
            else chains.links_of(column - first_chain)
        )
    ]
    return Packed(ints(links), float(gains[packing.chosen].sum()), packing.proved, packing.bound)


def whole_cycles(graph: Graph, cycles: Routes, gains: Floats) -> Columns:
    return Columns(_incidence(graph, graph.heads[cycles.links], cycles.starts), gains, cycles.of)


def whole_chains(graph: Graph, chains: Routes, gains: Floats) -> Columns:
    firsts = chains.starts[:-1]
    nodes = np.insert(graph.heads[chains.links], firsts, graph.tails[chains.links[firsts]])
    starts = chains.starts + np.arange(len(chains.starts))
    return Columns(_incidence(graph, nodes, starts), gains, chains.of)


def _incidence(graph: Graph, nodes: Ints, starts: Ints) -> Any:
    from scipy.sparse import csc_array

    places = nodes.astype(np.int32), starts.astype(np.int32)
    return csc_array((np.ones(len(nodes)), *places), (graph.size, len(starts) - 1))


def chains_by_position(graph: Graph, longest: int, gain: Callable[[Ints, Ints], Floats]) -> Columns:
    """A patient's donor gives at one position only if the patient received at the one before."""
    from scipy.sparse import csc_array

    reached = np.arange(graph.size) >= graph.patients
    usable, count = [ints([])], 0
    for _ in range(longest):
        usable.append(np.flatnonzero(reached[graph.tails]))
        reached = np.bincount(graph.heads[usable[-1]], minlength=graph.size) > 0
        if (count := count + len(usable[-1])) > MOST_LISTED:
            raise TooManyError("steps of chains", MOST_LISTED, "max_chain")
    links, columns = np.concatenate(usable), np.arange(count)
    positions = np.repeat(np.arange(len(usable)), list(map(len, usable)))
    tails, heads, onward = graph.tails[links], graph.heads[links], positions < longest

    def received(patients: Ints, position: Ints) -> Ints:
        return graph.size + (position - 1) * graph.patients + patients

    sources = np.where(positions == 1, tails, received(tails, positions - 1))
    rows = np.concatenate([heads, sources, received(heads, positions)[onward]])
    places = rows.astype(np.int32), np.r_[columns, columns, columns[onward]].astype(np.int32)
    signs = np.where(np.arange(len(rows)) < 2 * count, 1.0, -1.0)
    shape = graph.size + max(longest - 1, 0) * graph.patients, count
    matrix = csc_array((signs, places), shape)
    return Columns(matrix, gain(links, positions), lambda column: links[column : column + 1])
