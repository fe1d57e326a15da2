"""The audit of what would last in an unstable pairing, for lists without ties.

A set of pairs is internally stable if no two of its members block. It is irreversible if none of
its members is in a blocking pair even when everyone else is alone.
"""

from collections import defaultdict

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.audit import Check
from solvers.core.words import counted
from solvers.roommates.instance import Group

_TITLE = "Q-stable: the most pairs that nobody could break up, and that are stable among themselves"
_MOST_STEPS = 300_000
_NOBODY = -1


def irreversible_pairs(group: Group, mates: Ints) -> int:
    """A pair is at risk if a member blocks, or prefers someone who is alone or at risk."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import breadth_first_order

    lists, count = group.lists, len(mates)
    own = _ranks(group, mates)
    keen = lists.ranks < own[lists.owners]
    loose = np.union1d(np.flatnonzero(mates == _NOBODY), lists.owners[_blocking(group, mates)])
    paired = np.flatnonzero(mates != _NOBODY)
    tails = np.concatenate([np.full(len(loose), count), lists.options[keen], paired])
    heads = np.concatenate([loose, lists.owners[keen], mates[paired]])
    graph = coo_array((np.ones(len(tails)), (tails, heads)), (count + 1, count + 1)).tocsr()
    return (count + 1 - len(breadth_first_order(graph, count, return_predecessors=False))) // 2


def internally_stable_pairs(group: Group, mates: Ints) -> int | None:
    """The most of these pairs among which nobody blocks, or None if that takes too long."""
    lists, blocking = group.lists, _blocking(group, mates)
    pair_of = np.minimum(np.arange(len(mates)), mates)
    ends = np.stack([pair_of[lists.owners[blocking]], pair_of[lists.options[blocking]]])
    if len(clashes := ends[:, (ends != _NOBODY).all(axis=0)].T) > _MOST_STEPS:
        return None
    rivals = defaultdict(set)
    for one, other in clashes.tolist():
        rivals[one].add(other)
    free = int((mates != _NOBODY).sum()) // 2 - len(rivals)
    most = _most_apart(rivals)
    return None if most is None else free + most


def q_stability(group: Group, found: tuple[int, int | None], successors: Ints) -> Check:
    """`successors` is a verified stable partition, from which both maxima follow."""
    people = np.arange(len(successors))
    twos = np.where(successors[successors] == people, successors, _NOBODY)
    irreversible = irreversible_pairs(group, np.where(successors == _NOBODY, _NOBODY, twos))
    stable, seen, following = 0, successors == _NOBODY, successors.tolist()
    for person in people.tolist():
        length = 0
        while not seen[person]:
            seen[person], person, length = True, following[person], length + 1
        stable += length // 2
    kinds = "that nobody could break up", "that are stable among themselves"
    evidence = [
        {"reason": f"It has {counted(has, 'pair')} {kind}, and another pairing has {most:,}."}
        for has, most, kind in zip(found, (irreversible, stable), kinds, strict=True)
        if has is not None and has < most
    ]
    return Check(
        "q-stable", _TITLE, False if evidence else None if None in found else True, evidence
    )


def _ranks(group: Group, mates: Ints) -> Ints:
    ranks = group.lists.rank_of(np.arange(len(mates)), mates)
    return np.where(ranks > 0, ranks, np.iinfo(np.int64).max)


def _blocking(group: Group, mates: Ints) -> Ints:
    lists, own = group.lists, _ranks(group, mates)
    keen = (lists.ranks < own[lists.owners]) & (group.ranks_back < own[lists.options])
    return np.flatnonzero(keen)


def _most_apart(rivals: dict[int, set[int]]) -> int | None:
    """The size of a largest set without two rivals. One with a single rival is always taken."""
    best, steps, stack = 0, 0, [(0, set(rivals))]
    while stack:
        taken, left = stack.pop()
        before = -1
        while taken > before:
            before, steps = taken, steps + len(left)
            for pair in list(left):
                if pair in left and len(near := rivals[pair] & left) <= 1:
                    taken += 1
                    left -= near | {pair}
        best = max(best, taken)
        if steps > _MOST_STEPS:
            return None
        if taken + len(left) > best:
            pair = max(left, key=lambda each: len(rivals[each] & left))
            stack += [(taken + 1, left - rivals[pair] - {pair}), (taken, left - {pair})]
    return best
