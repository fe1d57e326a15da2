"""Small labs in plain Python: their tables, the meaning of each cell, and all their rotas.

A rota here is a tuple of weeks, one a person; a week has a room or None for each day.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import inf

from hypothesis import strategies as st

import solvers
from solvers.core.table import Table

DAYS = ("Mon", "Tue", "Wed")


@dataclass(frozen=True)
class Person:
    wanted: int
    ratings: tuple[int, ...]
    wifi: int | str = 0
    quiet: int | str = 0
    size: int | None = None
    wings: tuple[str, ...] = ()
    budget: int | None = None
    weight: float = 1


@dataclass(frozen=True)
class Room:
    seats: int = 1
    wifi: bool = True
    quiet: bool = True
    size: int = 10
    wing: str = "East"
    closed: tuple[int, ...] = ()


@dataclass(frozen=True)
class Lab:
    """`labels` maps a person and room to their labels, each named after its cost."""

    people: tuple[Person, ...]
    rooms: tuple[Room, ...]
    days: int
    budget: int = 5
    labels: dict | None = None
    previous: tuple | None = None
    pins: tuple = ()

    def load(self):
        return solvers.load("rota", *self.tables(), budget=self.budget, cells="score")

    def tables(self):
        days = DAYS[: self.days]
        header = ("name", "days", *days, "wifi", "quiet", "min size", "wing", "budget", "weight")
        people = [
            (f"p{i}", p.wanted, *(r or "no" for r in p.ratings), p.wifi or None, p.quiet or None,
             p.size, " > ".join(p.wings), p.budget, p.weight)
            for i, p in enumerate(self.people)
        ]  # fmt: skip
        rooms = [
            (
                f"r{j}",
                r.seats,
                r.wifi,
                r.quiet,
                r.size,
                r.wing,
                "; ".join(DAYS[d] for d in r.closed),
            )
            for j, r in enumerate(self.rooms)
        ]
        tables = [
            Table.of("people", header, people),
            Table.of("rooms", ("room", "seats", "wifi", "quiet", "size", "wing", "closed"), rooms),
        ]
        if self.labels:
            rows = [
                (f"p{p}", f"r{r}", cost and f"label {cost}", cost)
                for (p, r), costs in self.labels.items()
                for cost in costs or [None]
            ]
            tables.append(Table.of("restrictions", ("person", "room", "label", "cost"), rows))
        if self.previous:
            tables.append(Table.from_records("previous", rows_of(self.previous)))
        if self.pins:
            rows = [
                (f"p{p}", None if d is None else DAYS[d], None if r is None else f"r{r}", rule)
                for p, d, r, rule in self.pins
            ]
            tables.append(Table.of("pins", ("person", "day", "room", "rule"), rows))
        return tables

    def cost(self, who, week):
        """What it costs a person to accept all the rooms of a week."""
        person, numbers = self.people[who], set(week) - {None}
        rooms, cost = [self.rooms[number] for number in numbers], 0
        for name in ("wifi", "quiet"):
            rating = getattr(person, name)
            if rating in (4, 5, "must") and not all(getattr(room, name) for room in rooms):
                cost += inf if rating == "must" else rating
        size, step = person.size or 0, 0
        while any(room.size < size for room in rooms):
            size, step = size - Fraction(person.size, 10), step + 1
            cost += step
        if person.wings and rooms:
            if any(room.wing not in person.wings for room in rooms):
                return inf
            cost += sum(range(1 + max(person.wings.index(room.wing) for room in rooms)))
        if self.labels:
            cost += sum({c for number in numbers for c in self.labels.get((who, number), [inf])})
        return cost

    def week_is_valid(self, who, week):
        person = self.people[who]
        for day, room in enumerate(week):
            if room is not None and (person.ratings[day] < 3 or day in self.rooms[room].closed):
                return False
        for _, day, room, rule in (pin for pin in self.pins if pin[0] == who):
            then = [r for d, r in enumerate(week) if day in (None, d) and r is not None]
            if rule == "forbid" and (room in then if room is not None else then):
                return False
            if rule == "pin" and day is not None and not then:
                return False
            if rule == "pin" and room is not None and set(then) - {room}:
                return False
        budget = self.budget if person.budget is None else person.budget
        return given(week) <= person.wanted and self.cost(who, week) <= budget

    def has_seats_for(self, rota):
        return all(
            sum(week[day] == number for week in rota) <= room.seats
            for day in range(self.days)
            for number, room in enumerate(self.rooms)
        )

    def all_weeks(self):
        return list(product([None, *range(len(self.rooms))], repeat=self.days))

    def _rotas(self, most_cost):
        rotas = [()]
        for who in range(len(self.people)):
            weeks = [
                week
                for week in self.all_weeks()
                if self.week_is_valid(who, week) and self.cost(who, week) <= most_cost
            ]
            rotas = [(*r, week) for r in rotas for week in weeks if self.has_seats_for((*r, week))]
        return rotas

    @cached_property
    def rotas(self):
        """Those in which nobody gives anything up."""
        return self._rotas(0)

    @cached_property
    def advised_rotas(self):
        return self._rotas(inf)

    def shares(self, rota):
        pairs = zip(self.people, rota, strict=True)
        return sorted(Fraction(given(week), p.wanted) if p.wanted else 1 for p, week in pairs)

    def served(self, rota):
        return self.shares(rota).count(1)

    def total_cost(self, rota):
        return sum(self.cost(who, week) for who, week in enumerate(rota))

    def changes(self, rota):
        pairs = zip(self.previous or rota, rota, strict=True)
        return sum(a != b for before, now in pairs for a, b in zip(before, now, strict=True))

    def comfort(self, rota):
        points = 0
        for person, week in zip(self.people, rota, strict=True):
            for day, room in enumerate(week):
                if room is not None:
                    points += person.ratings[day] - max(person.ratings)
                    for name in ("wifi", "quiet"):
                        if getattr(person, name) in (1, 2, 3) and getattr(self.rooms[room], name):
                            points += getattr(person, name)
        return points

    def rota_of(self, result):
        weeks = [[None] * self.days for _ in self.people]
        for row in result.assignment:
            weeks[int(row["person"][1:])][DAYS.index(row["day"])] = int(row["room"][1:])
        return tuple(map(tuple, weeks))


def given(week):
    return len(week) - week.count(None)


def filled(rota):
    return sum(map(given, rota))


def switches(rota):
    return sum(max(len(set(week) - {None}) - 1, 0) for week in rota)


def rows_of(rota):
    return [
        {"person": f"p{who}", "day": DAYS[day], "room": f"r{room}"}
        for who, week in enumerate(rota)
        for day, room in enumerate(week)
        if room is not None
    ]


def any_rota(lab):
    return st.tuples(*[st.sampled_from(lab.all_weeks())] * len(lab.people))


def _pins(people, days, rooms):
    pin = st.tuples(
        st.integers(0, people - 1),
        st.sampled_from([*range(days), None]),
        st.sampled_from([None, *range(rooms)]),
        st.sampled_from(["pin", "forbid"]),
    ).filter(lambda pin: pin[1:3] != (None, None))
    return st.lists(pin, max_size=3, unique=True).map(tuple)


@st.composite
def labs(draw, pins=True, possible=True):
    """With `possible`, pins that no rota keeps are left out."""
    count, rooms, days = draw(
        st.sampled_from([(4, 2, 2), (3, 2, 3), (3, 3, 2), (5, 1, 3), (1, 2, 3)])
    )

    def one(*values):
        return draw(st.sampled_from(values))

    people = tuple(
        Person(
            one(2, 1, 3, 2, 1, 0),
            tuple(one(5, 4, 3, 5, 2, 0) for _ in range(days)),
            one(0, 2, 4, 5, "must"),
            one(0, 0, 1, 3, 4),
            one(None, None, None, 10),
            one((), (), (), ("East", "West"), ("West", "North", "East"), ("West",)),
            one(None, None, None, 0, 9),
            one(1, 1, 2, 0.5, 0),
        )
        for _ in range(count)
    )
    places = tuple(
        Room(one(1, 1, 1, 1, 2, 0), one(True, False), one(True, False), one(10, 12, 9.5, 8),
             one("East", "West"), one((), (), (), (0,), (1,)))
        for _ in range(rooms)
    )  # fmt: skip
    lab = Lab(people, places, days, one(5, 4, 9, 1))
    if one(False, False, True):
        rows = {
            pair: one((), (), (1,), (2,), (1, 3), None)
            for pair in product(range(count), range(rooms))
        }
        lab = replace(
            lab, labels={pair: costs for pair, costs in rows.items() if costs is not None}
        )
    if one(False, True) and filled(previous := draw(any_rota(lab))):
        lab = replace(lab, previous=previous)
    pinned = replace(lab, pins=draw(_pins(count, days, rooms))) if pins else lab
    return pinned if not possible or can_keep_pins(pinned) else lab


def can_keep_pins(lab):
    """A room for the week must fit, and not clash with another such pin, even if it goes unused."""
    for who in range(len(lab.people)):
        own = [pin[1:] for pin in lab.pins if pin[0] == who]
        if any(rule == "pin" and lab.cost(who, [room]) for _, room, rule in own):
            return False
        homes = {room for day, room, rule in own if day is None and rule == "pin"}
        if len(homes) > 1 or any((None, room, "forbid") in own for room in homes):
            return False
    return bool(lab.rotas)
