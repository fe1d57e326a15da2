"""Everything that the rota tables say, before any threshold is applied."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from solvers.core.arrays import ArrayEquality, Flags, Floats, Ints, group_starts, ints, sorted_by
from solvers.rota.term import Term
from solvers.rules import Group, Rule
from solvers.tables.days import Day

TOP = 5
"""The top of the scale on which days and features are rated. A plain yes counts as this."""
MUST = TOP + 1

Kind = Literal["flag", "minimum", "ranked", "listed"]


class FeatureAnswer(NamedTuple):
    """What one person says about one feature. The default says nothing."""

    importance: int = 0
    minimum: float | None = None
    tiers: tuple[tuple[str, ...], ...] = ()


@dataclass(frozen=True)
class Feature:
    """`values` has one entry a room and `answers` one a person.

    A `flag` is yes or no, a `minimum` is a number, and the others are text: `ranked` values are
    given up one after another, and `listed` ones all at once.
    """

    name: str
    kind: Kind
    values: tuple[Any, ...]
    answers: tuple[FeatureAnswer, ...]

    @cached_property
    def codes(self) -> dict[str, int]:
        return {value: code for code, value in enumerate(dict.fromkeys(self.values))}

    @cached_property
    def numbers(self) -> Floats:
        """The rooms' values as numbers: text by its code, and a blank as NaN."""
        if self.kind in ("flag", "minimum"):
            return np.array(self.values, np.float64)
        return np.array([self.codes[value] for value in self.values], np.float64)


@dataclass(frozen=True, eq=False)
class Restrictions(ArrayEquality):
    """Rows in order of person, room and label. `label` is -1 for a pair that fits as it is."""

    labels: tuple[str, ...]
    person: Ints
    room: Ints
    label: Ints
    cost: Floats

    @classmethod
    def of(
        cls, labels: tuple[str, ...], person: Ints, room: Ints, label: Ints, cost: Floats
    ) -> "Restrictions":
        order = sorted_by(person, room, label + 1)
        return cls(labels, person[order], room[order], label[order], cost[order])

    @cached_property
    def _starts(self) -> list[int]:
        return group_starts(self.person, int(self.person.max(initial=-1)) + 1).tolist()

    def rows(self, person: int) -> slice:
        if person + 1 >= len(self._starts):
            return slice(0, 0)
        return slice(self._starts[person], self._starts[person + 1])


class Pin(NamedTuple):
    """A decision made in advance. None stands for any day, or any room."""

    person: int
    day: int | None
    room: int | None
    forbids: bool


class Earlier(NamedTuple):
    """A seat in the previous rota. The room is a name, since it may have gone."""

    person: int
    day: int
    room: str


@dataclass(frozen=True, eq=False)
class Questionnaire(ArrayEquality):
    """`ratings` is by person and day, with 0 for a no; `closed` is by room and day.

    A budget of NaN is left to the parameter. In a `term`, `wanted` may be for each week.
    With `carried_over`, the previous rota is of earlier dates, and was matched by weekday.
    """

    people: tuple[str, ...]
    rooms: tuple[str, ...]
    days: tuple[Day, ...]
    wanted: Ints
    ratings: Ints
    seats: Ints
    closed: Flags
    budgets: Floats
    weights: Floats
    features: tuple[Feature, ...] = ()
    restrictions: Restrictions | None = None
    previous: tuple[Earlier, ...] | None = None
    pins: tuple[Pin, ...] = ()
    teams: tuple[Group, ...] = ()
    rules: tuple[Rule, ...] = ()
    term: Term | None = None
    carried_over: bool = field(default=False, compare=False)

    def reordered(self, people: Ints, rooms: Ints) -> "Questionnaire":
        """The same survey with its rows in these orders."""
        person_at, room_at = ints(np.argsort(people)), ints(np.argsort(rooms))

        def picked(values: tuple[Any, ...], order: Ints) -> tuple[Any, ...]:
            return tuple(values[index] for index in order.tolist())

        def moved(pin: Pin) -> Pin:
            room = None if pin.room is None else int(room_at[pin.room])
            return pin._replace(person=int(person_at[pin.person]), room=room)

        rows, numbers = self.restrictions, person_at.tolist()
        return Questionnaire(
            picked(self.people, people),
            picked(self.rooms, rooms),
            self.days,
            self.wanted[people],
            self.ratings[people],
            self.seats[rooms],
            self.closed[rooms],
            self.budgets[people],
            self.weights[people],
            tuple(
                replace(f, values=picked(f.values, rooms), answers=picked(f.answers, people))
                for f in self.features
            ),
            rows
            and Restrictions.of(
                rows.labels, person_at[rows.person], room_at[rows.room], rows.label, rows.cost
            ),
            self.previous
            and tuple(seat._replace(person=int(person_at[seat.person])) for seat in self.previous),
            tuple(map(moved, self.pins)),
            tuple(Group(name, tuple(sorted(numbers[p] for p in own))) for name, own in self.teams),
            tuple(rule.renumbered(numbers) for rule in self.rules),
            self.term and self.term.reordered(people, rooms),
            self.carried_over,
        )
