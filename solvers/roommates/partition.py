"""Irving's algorithm, carried on past its dead ends to Tan's stable partition.

Each person points at a successor, and likes them at least as much as their own predecessor. No
two people prefer each other to their predecessors. The cycles are singles, pairs and odd cycles,
and with strict lists a stable matching exists exactly when there is no odd cycle.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.compiling import kernel
from solvers.roommates.pair_graph import ALONE, PairGraph


@dataclass(frozen=True)
class Partition:
    """`ends[i]` is the end by which node i points at its successor, or ALONE."""

    graph: PairGraph
    ends: Ints

    @cached_property
    def successors(self) -> Ints:
        return np.append(self.graph.other, ALONE)[self.ends]

    @cached_property
    def in_cycles(self) -> Ints:
        nodes = np.flatnonzero(self.ends != ALONE)
        return nodes[self.successors[self.successors[nodes]] != nodes]

    @cached_property
    def cycles(self) -> list[list[int]]:
        """The odd cycles, each person followed by their successor."""
        left = dict(
            zip(self.in_cycles.tolist(), self.successors[self.in_cycles].tolist(), strict=True)
        )
        cycles = []
        while left:
            start, following = left.popitem()
            cycles.append([start])
            while following != start:
                cycles[-1].append(following)
                following = left.pop(following)
        return cycles

    def mates(self) -> Ints:
        """Its pairs, and each odd cycle paired up but for one person."""
        mates = self.successors.copy()
        for cycle in self.cycles:
            mates[cycle[0]], mates[cycle[1::2]], mates[cycle[2::2]] = (
                ALONE,
                cycle[2::2],
                cycle[1::2],
            )
        return mates


def stable_partition(graph: PairGraph, order: Ints, struck: Flags | None = None) -> Partition:
    """The partition for the strict lists `order`, less the `struck` pairs. Linear in the pairs."""
    starts = graph.starts
    if struck is not None:
        kept = ~struck[order // 2]
        starts, order = np.append(0, np.cumsum(kept))[starts], order[kept]
    position = np.empty_like(graph.owner)
    position[order] = np.arange(len(order))
    target, twin = graph.other[order], position[order ^ 1]
    first, last = _propose(starts, target, twin)
    _rotate(target, twin, first, last)
    return Partition(graph, np.append(order, ALONE)[np.where(first <= last, first, -1)])


# In the kernels, entry e of a list names `target[e]`, on whose list its twin is `twin[e]`. Person
# p holds the proposal of `last[p]` and refuses everyone after it, so a pair is never deleted: it
# is dead once either of its entries lies past its owner's `last`.


@kernel
def _live_from(entry: int, end: int, target: Ints, twin: Ints, last: Ints) -> int:
    while entry <= end and twin[entry] > last[target[entry]]:
        entry += 1
    return entry


@kernel
def _propose(starts: Ints, target: Ints, twin: Ints) -> tuple[Ints, Ints]:
    first, last = starts[:-1].copy(), starts[1:] - 1
    holds = np.zeros(len(first), np.bool_)
    for newcomer in range(len(first)):
        person = newcomer
        while person != ALONE:
            entry = first[person] = _live_from(first[person], last[person], target, twin, last)
            if entry > last[person]:
                break
            asked = target[entry]
            person = target[last[asked]] if holds[asked] else ALONE
            holds[asked], last[asked] = True, twin[entry]
    return first, last


@kernel
def _rotate(target: Ints, twin: Ints, first: Ints, last: Ints) -> None:
    """Eliminate rotations until every list has one name, or two in an odd cycle."""
    second, settled = first + 1, np.zeros(len(first), np.bool_)
    # The path that leads to a rotation is kept for the next one, hence linear time.
    path, place, length = np.empty_like(first), np.full(len(first), -1), 0
    for start in range(len(first)):
        while length or (first[start] < last[start] and not settled[start]):
            if not length:
                path[0], place[start], length = start, 0, 1
            person = path[length - 1]
            if first[person] == last[person]:
                place[person], length = -1, length - 1
                continue
            second[person] = _live_from(second[person], last[person], target, twin, last)
            rival = target[last[target[second[person]]]]
            if place[rival] < 0:
                path[length], place[rival], length = rival, length, length + 1
                continue
            begin, odd_cycle = place[rival], True
            for member in path[begin:length]:
                odd_cycle &= second[member] == last[member]
                odd_cycle &= place[target[first[member]]] >= begin
            for member in path[begin:length]:
                place[member], settled[member] = -1, odd_cycle
                if not odd_cycle:
                    entry = first[member] = second[member]
                    second[member], last[target[entry]] = entry + 1, twin[entry]
            length = begin
