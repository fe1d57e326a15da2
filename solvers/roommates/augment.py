"""Growing a matching to the largest size along short paths, so that few pairs are disturbed."""

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.core.run import Run
from solvers.roommates.pair_graph import ALONE, PairGraph


def pair_the_rest(graph: PairGraph, mates: Ints) -> Ints:
    """Pair those left alone who list each other, the keenest first. No new pair comes to block."""
    mates = mates.copy()
    ends, alone = graph.owner.reshape(-1, 2), mates[graph.owner] == ALONE
    free = np.flatnonzero(alone[::2] & alone[1::2])
    keenness = graph.rank.reshape(-1, 2)[free].sum(axis=1)
    for first, second in ends[free[np.argsort(keenness, kind="stable")]].tolist():
        if mates[first] == mates[second] == ALONE:
            mates[first], mates[second] = second, first
    return mates


def enlarged(graph: PairGraph, mates: Ints, run: Run) -> Ints:
    """A largest matching in which nobody loses their pairing, by Edmonds' blossom algorithm."""
    alone = np.flatnonzero(mates == ALONE).tolist()
    if len(alone) < 2:
        return mates
    grown, hopeless = mates.tolist(), set[int]()
    neighbours = np.split(graph.other[graph.order], graph.starts[1:-1])
    for done, root in enumerate(alone):
        if run.should_stop():
            break
        run.report(done / len(alone), "finding roommates for those left alone")
        if grown[root] == ALONE:
            tree = _Tree(root, grown)
            if not tree.augment(neighbours, hopeless, run):
                hopeless.update(tree.outer)  # No later path can cross a tree that failed.
    return ints(grown)


class _Tree:
    """An alternating tree. `outer` has all its nodes, and says which are at an even distance."""

    def __init__(self, root: int, mates: list[int]) -> None:
        self.mates = mates
        self.outer = {root: True}
        self._queue = [root]
        self._link: dict[int, int] = {}
        self._merged: dict[int, int] = {}

    def augment(self, neighbours: list[Ints], hopeless: set[int], run: Run) -> bool:
        for node in self._queue:
            if run.should_stop():
                break
            for other in neighbours[node].tolist():
                if other in self.outer:
                    if self.outer[other] and self._base(node) != self._base(other):
                        base = self._common_base(node, other)
                        self._shrink(node, other, base)
                        self._shrink(other, node, base)
                elif other not in hopeless:
                    self.outer[other], self._link[other] = False, node
                    if self.mates[other] == ALONE:
                        self._flip(other)
                        return True
                    self._make_outer(self.mates[other])
        return False

    def _make_outer(self, node: int) -> None:
        if not self.outer.get(node):
            self.outer[node] = True
            self._queue.append(node)

    def _base(self, node: int) -> int:
        while node in self._merged:
            above = self._merged[node]
            self._merged[node] = node = self._merged.get(above, above)
        return node

    def _common_base(self, node: int, other: int) -> int:
        seen = set()
        while True:
            if node != ALONE:
                node = self._base(node)
                if node in seen:
                    return node
                seen.add(node)
                node = self._link.get(self.mates[node], ALONE)
            node, other = other, node

    def _shrink(self, node: int, across: int, base: int) -> None:
        while self._base(node) != base:
            self._link[node], across = across, self.mates[node]
            self._make_outer(across)
            for member in (node, across):
                self._merged.setdefault(member, base)
            node = self._link[across]

    def _flip(self, node: int) -> None:
        while node != ALONE:
            above = self._link[node]
            following = self.mates[above]
            self.mates[node], self.mates[above] = above, node
            node = following
