"""Who may sit where and when, in arrays; and a rota."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solvers.core.arrays import ArrayEquality, Flags, Floats, Ints, ints

Grid = Ints
"""A rota as the room of each person on each day, or `AWAY`."""
AWAY = -1


@dataclass(frozen=True, eq=False)
class Rota(ArrayEquality):
    """Seat k has `people[k]` in `rooms[k]` on `days[k]`. One made by hand may break any rule."""

    people: Ints
    days: Ints
    rooms: Ints

    @classmethod
    def of(cls, grid: Grid) -> "Rota":
        people, days = np.nonzero(grid != AWAY)
        return cls(ints(people), ints(days), grid[people, days])

    def grid(self, people: int, days: int) -> Grid:
        grid = np.full((people, days), AWAY, np.int64)
        grid[self.people, self.days] = self.rooms
        return grid


@dataclass(frozen=True, eq=False)
class Hubs:
    """A hub is a list of rooms on one day. The people who share it are interchangeable there.

    `of` is by person and day, and -1 where they cannot come. Link k joins hub `link_hub[k]` to the
    room-day `link_seat[k]`, numbered room × days + day.
    """

    count: int
    of: Ints
    link_hub: Ints
    link_seat: Ints


@dataclass(frozen=True, eq=False)
class Access:
    """`lists[person, day]` numbers the rooms that they may use then, or is -1.

    List k is `rooms[starts[k] : starts[k + 1]]`. People with the same needs share a list, so that
    memory follows the kinds of people. `seats` is by room and day, and `pinned` by person and day.
    `allowance` is the days wanted by person and period, and `periods` has each day's period.
    `history` has a row of the days wanted before this rota, and a row of those got.
    """

    allowance: Ints
    periods: Ints
    history: Ints
    pinned: Flags
    seats: Ints
    lists: Ints
    starts: Ints
    rooms: Ints

    @property
    def days(self) -> int:
        return self.lists.shape[1]

    @cached_property
    def wanted(self) -> Ints:
        return ints(self.allowance.sum(axis=1))

    @property
    def has_periods(self) -> bool:
        return self.allowance.shape[1] > 1

    @property
    def reachable(self) -> Ints:
        """The days that each person wants and can come."""
        return self.most_of(self.lists >= 0)

    def most_of(self, days: Flags) -> Ints:
        """How many of these days, which are by person, each person wants."""
        return ints(np.minimum(self.allowance, by_period(days, self.periods)).sum(axis=1))

    def shares(self, given: Ints, people: Ints | slice = slice(None)) -> Floats:
        """Of all days wanted, history included. Someone who wants none has all that they want."""
        wanted, got = self.history[0, people] + self.wanted[people], self.history[1, people] + given
        return np.where(wanted > 0, got / np.maximum(wanted, 1), 1.0)

    @cached_property
    def usable(self) -> Flags:
        """The days on which each person can come, and some room of theirs is open."""
        hubs = self.hubs
        return np.append(np.bincount(hubs.link_hub, minlength=hubs.count) > 0, False)[hubs.of]

    def rooms_for(self, person: int, day: int) -> Ints:
        """The rooms that are open to the person on that day."""
        number = self.lists[person, day]
        rooms = (
            self.rooms[self.starts[number] : self.starts[number + 1]] if number >= 0 else ints([])
        )
        return rooms[self.seats[rooms, day] > 0]

    def with_rooms(self, person: int, by_day: Mapping[int, Ints]) -> "Access":
        """The same access, but with these rooms for one person on these days."""
        return self.with_lists({(person, day): rooms for day, rooms in by_day.items()})

    def with_lists(self, by_visit: Mapping[tuple[int, int], Ints]) -> "Access":
        """The same access, but with these rooms for each of these people and days."""
        lists, sizes = self.lists.copy(), ints(list(map(len, by_visit.values())))
        people, days = ints(list(by_visit)).reshape(-1, 2).T
        lists[people, days] = len(self.starts) - 1 + np.arange(len(by_visit))
        starts = np.append(self.starts, self.starts[-1] + np.cumsum(sizes))
        rooms = np.concatenate([self.rooms, *by_visit.values()])
        return replace(self, lists=lists, starts=starts, rooms=rooms)

    def spread(self, lists: Ints) -> tuple[Ints, Ints]:
        """Every room of these lists, and the position of its list among them."""
        owners, offsets = groups_and_offsets(np.diff(self.starts)[lists])
        return owners, self.rooms[self.starts[lists][owners] + offsets]

    @cached_property
    def hubs(self) -> Hubs:
        people, days = np.nonzero(self.lists >= 0)
        keys, numbers = np.unique(self.lists[people, days] * self.days + days, return_inverse=True)
        of = np.full(self.lists.shape, -1, np.int64)
        of[people, days] = numbers
        lists, hub_days = np.divmod(keys, max(self.days, 1))
        hubs, rooms = self.spread(lists)
        seats = rooms * self.days + hub_days[hubs]
        is_open = self.seats.ravel()[seats] > 0
        return Hubs(len(keys), of, hubs[is_open], seats[is_open])


def groups_and_offsets(sizes: Ints) -> tuple[Ints, Ints]:
    """For groups of these sizes laid end to end, each item's group and its place in it."""
    owners = np.repeat(np.arange(len(sizes), dtype=np.int64), sizes)
    return owners, np.arange(len(owners)) - (np.cumsum(sizes) - sizes)[owners]


def by_period(days: Flags, periods: Ints) -> Ints:
    """How many of these days, which are by person, fall in each period."""
    return ints(days @ np.eye(int(periods.max(initial=0)) + 1)[periods])


def days_given(grid: Grid) -> Ints:
    return ints((grid != AWAY).sum(axis=1))
