"""In a large office, rooms that nobody tells apart are tidied as one, and shared out at the end."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import chain, compress, count, pairwise

import numpy as np

from solvers.core.arrays import Flags, Ints, group_starts, ints, levels_of
from solvers.rota.access import AWAY, Access, Grid
from solvers.rota.instance import Office

_FEWEST_ROOMS_OF_A_KIND = 8


@dataclass(frozen=True)
class KindsOfRoom:
    """Rooms of one kind are on the same lists and meet the same wishes. `examples` has one each."""

    access: Access
    of_room: Ints
    examples: Ints

    @classmethod
    def of(cls, office: Office, access: Access) -> "KindsOfRoom | None":
        """None if the kinds are too many to help. A previous rota tells every room apart."""
        if office.previous is not None:
            return None
        rooms = np.arange(len(access.seats))
        wishes = {wish for person in range(len(access.wanted)) for wish in office.wishes(person)}
        lists = (access.rooms[a:b] for a, b in pairwise(access.starts.tolist()))
        kinds = np.zeros_like(rooms)
        for marked in chain(lists, (wish.steps(rooms) == 0 for wish in wishes)):
            kinds *= 2
            kinds[marked] += 1
            different, kinds = levels_of(kinds)
            if len(different) * _FEWEST_ROOMS_OF_A_KIND > len(rooms):
                return None
        examples = np.sort(np.unique(kinds, return_index=True)[1])
        return cls(access, ints(np.argsort(kinds[examples])[kinds]), ints(examples))

    def merged(self) -> Access:
        """The same access to an office with one room of each kind, which has all their seats."""
        access = self.access
        seats = np.zeros((len(self.examples), access.days), np.int64)
        np.add.at(seats, self.of_room, access.seats)
        lists, rooms = access.spread(np.arange(len(access.starts) - 1))
        kept = self.examples[self.of_room[rooms]] == rooms
        starts = group_starts(lists[kept], len(access.starts) - 1)
        return replace(access, seats=seats, starts=starts, rooms=self.of_room[rooms[kept]])

    def in_kinds(self, grid: Grid) -> Grid:
        return np.append(self.of_room, AWAY)[grid]

    def in_rooms(self, by_kind: Grid) -> Grid:
        """Rooms for these kinds, with each person in as few as a greedy packing manages."""
        grid = np.full_like(by_kind, AWAY)
        for kind in range(len(self.examples)):
            rooms, coming = np.flatnonzero(self.of_room == kind), by_kind == kind
            people = np.flatnonzero(coming.any(axis=1))
            for person, room, days in _packed(coming[people], self.access.seats[rooms]):
                grid[people[person], days] = rooms[room]
        return grid


def _packed(coming: Flags, seats: Ints) -> list[tuple[int, int, list[int]]]:
    """Rows of a person, a room and days. There are enough seats each day, so everyone gets one.

    Those who come most go first, each to the fullest room that is free on all their days. Whoever
    fits nowhere waits for the others, and is then split. One day fits anywhere, so it goes last.
    """
    left, rows = seats.tolist(), []
    free_on: dict[frozenset[int], list[int]] = defaultdict(list)
    for room, own in enumerate(left):
        free_on[frozenset(day for day, free in enumerate(own) if free)].append(room)

    def seat(person: int, days: frozenset[int], free: frozenset[int]) -> None:
        room = free_on[free].pop()
        if not free_on[free]:
            del free_on[free]
        for day in days:
            left[room][day] -= 1
        free_on[frozenset(day for day in free if left[room][day])].append(room)
        rows.append((person, room, list(days)))

    wanted = [frozenset(compress(count(), own)) for own in coming.tolist()]
    waiting = []
    for person in sorted(range(len(wanted)), key=lambda person: -len(wanted[person])):
        days = wanted[person]
        if len(days) > 1 and (fitting := list(filter(days.issubset, free_on))):
            seat(person, days, min(fitting, key=len))
        else:
            waiting.append(person)
    for person in waiting:
        days = wanted[person]
        while days:
            free = _covering_most(days, free_on)
            seat(person, days & free, free)
            days -= free
    return rows


def _covering_most(days: frozenset[int], offers: Iterable[frozenset[int]]) -> frozenset[int]:
    return max(offers, key=lambda free: (len(free & days), -len(free)))
