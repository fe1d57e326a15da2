"""The acceptable trios as the algorithms take them: people numbered by lottery, and indexed."""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Ints, group_starts, ints, sorted_by
from solvers.core.compiling import kernel
from solvers.core.run import Run
from solvers.trios.instance import Cohort, Trios, trio_keys

ALONE = 2**40
"""The rank of being in no trio."""


class Board(NamedTuple):
    """Seat 3t + i is member i of trio t, and indexes `members` and `ranks`.

    Person p's seats are `seats[starts[p]:starts[p + 1]]`, best first. `keys` ascend, one a trio.
    `people` gives each person's number in the cohort. Nothing else depends on the order of rows.
    """

    members: Ints
    ranks: Ints
    starts: Ints
    seats: Ints
    keys: Ints
    people: Ints

    @classmethod
    def of(cls, cohort: Cohort, run: Run) -> "Board":
        tickets = run.lottery(cohort.names)
        drawn = tickets[cohort.members]
        within = np.argsort(drawn, axis=1)
        drawn, ranks = (np.take_along_axis(each, within, 1) for each in (drawn, cohort.ranks))
        keys = trio_keys(drawn, len(tickets))
        order = np.argsort(keys)
        members, ranks = ints(drawn[order].ravel()), ints(ranks[order].ravel())
        starts, people = group_starts(members, len(tickets)), ints(np.argsort(tickets))
        return cls(members, ranks, starts, sorted_by(members, ranks), ints(keys[order]), people)

    @property
    def triples(self) -> Ints:
        return self.members.reshape(-1, 3)

    def trios(self, chosen: Ints) -> Trios:
        return self.people[self.triples[chosen]]

    def held(self, chosen: Ints) -> Ints:
        """The rank that each person has in these trios."""
        held = np.full(len(self.people), ALONE)
        held[self.triples[chosen]] = self.ranks.reshape(-1, 3)[chosen]
        return held

    def blocking(self, chosen: Ints) -> Flags:
        gains = self.ranks < self.held(chosen)[self.members]
        return gains[0::3] & gains[1::3] & gains[2::3]

    def free(self, chosen: Ints) -> Ints:
        """The trios of people who are in none of these, the best liked first."""
        free = np.flatnonzero((self.held(chosen)[self.triples] == ALONE).all(axis=1))
        return free[np.argsort(self.ranks.reshape(-1, 3)[free].sum(axis=1), kind="stable")]

    def filled(self, chosen: Ints) -> Ints:
        """These trios, and more until none can be added. Adding one never makes another block."""
        free = self.free(chosen)
        return np.concatenate([chosen, free[_disjoint(self.triples[free], len(self.people))]])


@kernel
def _disjoint(triples: Ints, people: int) -> Flags:
    taken, kept = np.zeros(people, np.bool_), np.zeros(len(triples), np.bool_)
    for index in range(len(triples)):
        a, b, c = triples[index, 0], triples[index, 1], triples[index, 2]
        if not (taken[a] or taken[b] or taken[c]):
            taken[a] = taken[b] = taken[c] = kept[index] = True
    return kept
