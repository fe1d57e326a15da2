"""Rooms that nobody tells apart, merged into blocks."""

from dataclasses import dataclass, field

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.rota.access import Access
from solvers.rota.advice.program import room_kinds
from solvers.rota.search.task import Task


@dataclass(frozen=True)
class Blocks:
    """`of` has each room's block. `seats`, `largest` and `open_rooms` are by block and day."""

    access: Access
    of: Ints
    seats: Ints
    largest: Ints
    open_rooms: Ints
    _open: dict[tuple[int, int], tuple[int, ...]] = field(default_factory=dict)

    @classmethod
    def numbered(cls, access: Access, of: Ints) -> "Blocks":
        shape = (int(of.max(initial=-1)) + 1, access.days)
        seats, largest, open_rooms = np.zeros((3, *shape), np.int64)
        np.add.at(seats, of, access.seats)
        np.maximum.at(largest, of, access.seats)
        np.add.at(open_rooms, of, access.seats > 0)
        return cls(access, of, seats, largest, open_rooms)

    @classmethod
    def single(cls, access: Access) -> "Blocks":
        return cls.numbered(access, np.arange(len(access.seats)))

    @classmethod
    def merged(cls, task: Task, days: list[int]) -> "Blocks":
        """The fewest blocks of which everyone, on these days, can use all or nothing."""
        access = task.access
        of = room_kinds(task.offers) if task.offers else np.zeros(len(access.seats), np.int64)
        for number in np.setdiff1d(access.lists[:, days], -1).tolist():
            of = 2 * of
            of[access.rooms[access.starts[number] : access.starts[number + 1]]] += 1
            of = ints(np.unique(of, return_inverse=True)[1])
        return cls.numbered(access, of)

    def open_to(self, person: int, day: int) -> tuple[int, ...]:
        key = int(self.access.lists[person, day]), day
        if key not in self._open:
            self._open[key] = tuple(np.unique(self.of[self.access.rooms_for(person, day)]).tolist())
        return self._open[key]

    def rooms_in(self, block: int) -> Ints:
        return np.flatnonzero(self.of == block)
