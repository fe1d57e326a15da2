"""Giving the other people enough items that they want, and the turns that would do it."""

from collections.abc import Mapping, Sequence

import numpy as np

from solvers.core.arrays import ints
from solvers.engines.flows import Network
from solvers.picking.draft import Policy

Lists = Mapping[int, Sequence[int]]


def shared_out(wanted: Lists, each: int) -> dict[int, int] | None:
    """An owner for enough items that everyone has `each` of those they want, if there is a way."""
    if any(len(items) < each for items in wanted.values()):
        return None
    people = ints([a for a, items in wanted.items() for _ in items])
    items = ints([item for own in wanted.values() for item in own])
    network = Network()
    left, right = (network.add_nodes(int(side.max(initial=0)) + 1) for side in (people, items))
    network.add_arcs(network.source, left, each)
    network.add_arcs(right, network.sink)
    arcs = network.add_arcs(left[people], right[items])
    flow = network.maximum_flow()
    if flow.value < each * len(wanted):
        return None
    used = np.flatnonzero(flow.on_arcs[arcs])
    return dict(zip(items[used].tolist(), people[used].tolist(), strict=True))


def turns_within(wanted: Lists, owners: Mapping[int, int]) -> Policy:
    """Turns in which everyone picks as many items as they own, and only ones that they want.

    `wanted` are the tops of their true lists. This is top trading cycles; someone whose best item
    has no owner takes it, and gives up their worst.
    """
    owner, gone = dict(owners), set[int]()
    wishes = {a: list(reversed(items)) for a, items in wanted.items()}
    turns: Policy = []

    def best(applicant: int) -> int:
        while wishes[applicant][-1] in gone:
            wishes[applicant].pop()
        return wishes[applicant][-1]

    while owner:
        path, a = list[int](), next(iter(owner.values()))
        while a not in path and best(a) in owner:
            path.append(a)
            a = owner[best(a)]
        cycle = path[path.index(a) :] if a in path else [a]
        if a not in path:
            del owner[next(item for item in wishes[a] if owner.get(item) == a)]
        for item in [best(member) for member in cycle]:
            owner.pop(item, None)
            gone.add(item)
        turns += cycle
    return turns
