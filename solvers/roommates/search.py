"""Few blocking pairs in one connected part, found by giving up pairs that hold odd cycles together.

A matching with blocking pairs B is stable once B is struck from the lists. So the search strikes
pairs until no odd cycle is left, and draws the ties afresh at each restart.
"""

import math
from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.run import Run
from solvers.roommates.augment import pair_the_rest
from solvers.roommates.instance import Group
from solvers.roommates.pair_graph import PairGraph
from solvers.roommates.partition import Partition, stable_partition

_TIE_BREAKS = 200
_SPARE_STRIKES = 20
_STRIKES_TRIED = 12
_LONERS_TRIED = 60
_STRIKES_A_LONER = 2


@dataclass
class Part:
    """The best matching so far of a connected part, and a proved floor on its blocking pairs."""

    nodes: Ints
    graph: PairGraph
    mates: Ints
    floor: int = 0

    @property
    def blocking(self) -> int:
        return int(self.graph.blocking(self.mates).sum())

    def offer(self, mates: Ints) -> None:
        mates = pair_the_rest(self.graph, mates)
        if self.graph.blocking(mates).sum() < self.blocking:
            self.mates = mates


def first_partition(group: Group, run: Run) -> Partition:
    graph = PairGraph.of(group, run)
    if graph.has_ties:
        run.name_lottery()
    return stable_partition(graph, graph.strict_order(run.rng))


def parts_of(partition: Partition, mates: Ints, nodes: Ints) -> list[Part]:
    """The connected parts around these nodes, each with its share of the matching."""
    if not len(nodes):
        return []
    cycles_at = np.zeros(len(mates), np.int64)
    cycles_at[[cycle[0] for cycle in partition.cycles]] = 1
    parts = []
    for own, graph in partition.graph.parts_with(nodes):
        own_mates = np.where(mates[own] < 0, mates[own], np.searchsorted(own, mates[own]))
        # Striking a pair removes at most two odd cycles. With ties there is no such floor, since
        # another tie-break may remove them all.
        floor = 0 if graph.has_ties else (int(cycles_at[own].sum()) + 1) // 2
        parts.append(Part(own, graph, own_mates, floor))
    return parts


def merged(mates: Ints, parts: list[Part]) -> Ints:
    mates = mates.copy()
    for part in parts:
        mates[part.nodes] = np.where(part.mates < 0, part.mates, part.nodes[part.mates])
    return mates


def redraw_ties(part: Part, run: Run) -> None:
    """Look for a way of breaking the ties that leaves no odd cycle."""
    for _ in range(min(_TIE_BREAKS, part.graph.pair_count) if part.graph.has_ties else 0):
        if not part.blocking or run.should_stop():
            return
        part.offer(stable_partition(part.graph, part.graph.strict_order(run.rng)).mates())


def strike_pairs(part: Part, run: Run) -> None:
    graph = part.graph
    strikes_left = part.blocking + min(_SPARE_STRIKES, len(graph))
    while strikes_left > 0 and part.blocking > part.floor and not run.should_stop():
        strikes_left -= max(_descend(part, np.zeros(graph.pair_count, bool), run), 1)


def leave_one_alone(part: Part, run: Run) -> None:
    """Try doing without each of those whom the fewest would leave their roommate for.

    With an odd number and long lists, striking a pair only moves the odd cycle elsewhere.
    """
    graph = part.graph
    suitors = np.bincount(graph.other[graph.tempted(part.mates)], minlength=len(graph))
    for node in np.argsort(suitors, kind="stable")[:_LONERS_TRIED]:
        if part.blocking == part.floor or run.should_stop():
            return
        _descend(part, (graph.owner == node).reshape(-1, 2).any(axis=1), run, _STRIKES_A_LONER)


def _descend(part: Part, struck: Flags, run: Run, most: float = math.inf) -> int:
    """Strike more pairs while odd cycles are left, and say how many."""
    order, strikes = part.graph.strict_order(run.rng), 0
    partition, most = stable_partition(part.graph, order, struck), min(most, part.blocking)
    while partition.cycles and strikes < most and not run.should_stop():
        struck, partition = _best_strike(partition, order, struck, run)
        strikes += 1
    part.offer(partition.mates())
    return strikes


def _best_strike(
    partition: Partition, order: Ints, struck: Flags, run: Run
) -> tuple[Flags, Partition]:
    trials = []
    for pair in run.rng.permutation(partition.ends[partition.in_cycles] // 2)[:_STRIKES_TRIED]:
        without = struck.copy()
        without[pair] = True
        trials.append((without, stable_partition(partition.graph, order, without)))
        if len(trials[-1][1].cycles) <= max(len(partition.cycles) - 2, 0) or run.should_stop():
            break
    return min(trials, key=lambda trial: len(trial[1].cycles))
