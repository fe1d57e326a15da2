"""The acceptable pairs as a graph, numbered by lottery so that row order favours nobody."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.core.arrays import Flags, Ints, group_starts, ints, sorted_by
from solvers.core.run import Run
from solvers.roommates.instance import Group, Pairing

ALONE = -1
_NO_RANK = np.iinfo(np.int64).max


@dataclass(frozen=True)
class PairGraph:
    """Pair k has two ends, 2k and 2k + 1. End e belongs to `owner[e]`, who gives it `rank[e]`.

    Node i is person `people[i]` of the group. A matching is an array `mates` of each node's
    roommate, or ALONE.
    """

    people: Ints
    owner: Ints
    rank: Ints

    @classmethod
    def of(cls, group: Group, run: Run) -> "PairGraph":
        tickets, lists = run.lottery(group.names), group.lists
        first, second = tickets[lists.owners], tickets[lists.options]
        once = np.flatnonzero(first < second)
        once = once[sorted_by(first[once], second[once])]
        return cls(
            sorted_by(tickets),
            np.column_stack([first[once], second[once]]).ravel(),
            np.column_stack([lists.ranks[once], group.ranks_back[once]]).ravel(),
        )

    def __len__(self) -> int:
        return len(self.people)

    @property
    def pair_count(self) -> int:
        return len(self.owner) // 2

    @cached_property
    def other(self) -> Ints:
        """Whom each end is about."""
        return self.owner.reshape(-1, 2)[:, ::-1].ravel()

    @cached_property
    def starts(self) -> Ints:
        return group_starts(self.owner, len(self))

    @cached_property
    def order(self) -> Ints:
        """Node i's ends are `order[starts[i]:starts[i + 1]]`, best first."""
        return sorted_by(self.owner, self.rank)

    @cached_property
    def has_ties(self) -> bool:
        same_rank, same_owner = (np.diff(a[self.order]) == 0 for a in (self.rank, self.owner))
        return bool((same_rank & same_owner).any())

    def strict_order(self, rng: np.random.Generator) -> Ints:
        """`order` with its ties broken by one lottery over the pairs, which makes few cycles."""
        if not self.has_ties:
            return self.order
        return sorted_by(self.owner, self.rank, np.repeat(rng.permutation(self.pair_count), 2))

    def tempted(self, mates: Ints) -> Flags:
        """The ends whose owner would gain from that pair."""
        held = mates[self.owner] == self.other
        has = np.full(len(self), _NO_RANK)
        has[self.owner[held]] = self.rank[held]
        return self.rank < has[self.owner]

    def blocking(self, mates: Ints) -> Flags:
        tempted = self.tempted(mates)
        return tempted[::2] & tempted[1::2]

    def parts_with(self, nodes: Ints) -> Iterator[tuple[Ints, "PairGraph"]]:
        """The connected parts that hold any of these nodes, smallest first, with their nodes."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        ends = (self.owner[::2], self.owner[1::2])
        links = coo_array((np.ones(self.pair_count, bool), ends), (len(self), len(self)))
        count, labels = connected_components(links, directed=False)
        part_of = ints(labels)
        members, member_starts = sorted_by(part_of), group_starts(part_of, count)
        by_part, starts = sorted_by(part_of[self.owner]), group_starts(part_of[self.owner], count)
        number = np.empty_like(members)
        number[members] = np.arange(len(self)) - member_starts[part_of[members]]
        wanted = np.unique(part_of[nodes])
        for part in wanted[np.argsort(np.diff(starts)[wanted], kind="stable")]:
            own = members[member_starts[part] : member_starts[part + 1]]
            kept = by_part[starts[part] : starts[part + 1]]
            yield own, PairGraph(self.people[own], number[self.owner[kept]], self.rank[kept])

    def pairing(self, mates: Ints) -> Pairing:
        paired = np.flatnonzero(mates > np.arange(len(self)))
        pairs = np.sort([self.people[paired], self.people[mates[paired]]], axis=0)
        return Pairing(*map(ints, pairs[:, np.argsort(pairs[0])]))
