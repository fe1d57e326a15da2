"""A bipartite graph to draw, and the parts of it that are small enough to read."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from solvers.core import Ints, ints

MOST_NAMES = 60
_MOST_RIVALS = 30

Kind = Literal["matched", "blocking", "marked", "faint"]


class Node(NamedTuple):
    """`side` is 0 on the left and 1 on the right."""

    side: int
    number: int


@dataclass(frozen=True)
class Layer:
    """Edges of one kind. `hover(left, right)` gives an edge's plain text, when it is drawn."""

    kind: Kind
    title: str
    left: Ints
    right: Ints
    hover: Callable[[int, int], str]

    def ends(self, side: int) -> Ints:
        return self.right if side else self.left


@dataclass(frozen=True)
class Graph:
    """`title` says what to read. `marked` nodes get a ring, explained by `marked_title`.

    `shown` limits the drawing to some nodes of each side. Edges to the others still count, so a
    name is hollow only if it is really unmatched.
    """

    title: str
    titles: tuple[str, str]
    names: tuple[Sequence[str], Sequence[str]]
    layers: Sequence[Layer]
    marked: Collection[Node] = ()
    marked_title: str = ""
    shown: tuple[Ints, Ints] | None = None
    focus: Node | None = None
    hollow_title: str = "Gets nothing"

    @property
    def is_large(self) -> bool:
        return max(map(len, self.names)) > MOST_NAMES

    def nodes(self, side: int) -> Ints:
        return np.arange(len(self.names[side])) if self.shown is None else self.shown[side]

    def busiest(self) -> Node:
        """Where a look at a large graph should begin: at the worst trouble, if there is any."""
        for kind in ("blocking", "marked", "matched", "faint"):
            for layer in self.layers:
                if layer.kind == kind and len(layer.left):
                    return Node(0, int(np.bincount(layer.left).argmax()))
        return Node(0 if self.names[0] else 1, 0)

    def around(self, focus: Node) -> "Graph":
        """The focus, its neighbours, and whom they are matched with."""
        here, there = focus.side, 1 - focus.side
        layers = sorted(self.layers, key=lambda layer: layer.kind == "faint")
        neighbours = _first_few([e.ends(there)[e.ends(here) == focus.number] for e in layers])
        matched = [layer for layer in layers if layer.kind == "matched"]
        rivals = [_in_turns(e.ends(there), e.ends(here), neighbours) for e in matched]
        own_side = _first_few([ints([focus.number]), *rivals])[: max(_MOST_RIVALS, len(neighbours))]
        return replace(
            self,
            focus=focus,
            shown=(neighbours, own_side) if here else (own_side, neighbours),
            layers=[e if e.kind == "matched" else _touching(e, focus) for e in self.layers],
        )


def _first_few(groups: Sequence[Ints]) -> Ints:
    return ints(list(dict.fromkeys(n for group in groups for n in group.tolist()))[:MOST_NAMES])


def _in_turns(owners: Ints, partners: Ints, among: Ints) -> Ints:
    """One partner of each owner, then a second of each, so that none takes all the room."""
    own = [partners[owners == owner][:MOST_NAMES].tolist() for owner in among]
    return ints([each[turn] for turn in range(MOST_NAMES) for each in own if turn < len(each)])


def _touching(layer: Layer, node: Node) -> Layer:
    if layer.kind == "marked":
        return layer
    kept = layer.ends(node.side) == node.number
    return replace(layer, left=layer.left[kept], right=layer.right[kept])
