"""A rota over several weeks: its dates, who is away, and what went before."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.core.words import joined
from solvers.rules import EVERYONE, Selection
from solvers.tables.days import MOST_DAYS, Day

MOST_WEEKS = 52


class Absence(NamedTuple):
    """People who are away, or rooms that are closed. `first` and `last` are as they were given."""

    who: Selection
    rooms: Selection
    first: str
    last: str
    days: tuple[int, ...]

    def __str__(self) -> str:
        when = (
            f"on {self.first}" if self.first == self.last else f"from {self.first} to {self.last}"
        )
        parts = [
            f"{joined(names)} {'is' if len(own) == 1 or names == (EVERYONE,) else 'are'} {state}"
            for (names, own), state in ((self.who, "away"), (self.rooms, "closed"))
            if names
        ]
        return f"{' and '.join(parts)} {when}"


class Record(NamedTuple):
    """One person's days before this rota."""

    wanted: int
    got: int


@dataclass(frozen=True)
class Term:
    """With `per_week`, the days wanted are for each week, which begins on `first_weekday`.

    `history` has a record for each person, or none. The `past` days stay as in the previous rota.
    """

    per_week: bool = False
    first_weekday: int | None = None
    absences: tuple[Absence, ...] = ()
    history: tuple[Record, ...] = ()
    past: tuple[int, ...] = ()

    def reordered(self, people: Ints, rooms: Ints) -> "Term":
        person_at, room_at = np.argsort(people).tolist(), np.argsort(rooms).tolist()
        absences = tuple(
            away._replace(who=away.who.renumbered(person_at), rooms=away.rooms.renumbered(room_at))
            for away in self.absences
        )
        history = tuple(self.history[p] for p in people.tolist()) if self.history else ()
        return replace(self, absences=absences, history=history)


def is_weekly(days: Sequence[Day]) -> bool:
    """Whether the rota is of weekdays, and so can repeat."""
    return all(day.weekday is not None and not day.month for day in days)


def repeated(week: Sequence[Day], start: dt.date, weeks: int) -> tuple[tuple[Day, ...], Ints]:
    """The dates of so many weeks from `start`, and the day of `week` that each repeats."""
    dates = (start + dt.timedelta(offset) for offset in range(7 * weeks))
    found = [
        (
            Day(
                f"{date} {day.part}".strip(), day.weekday, date.month, date.day, date.year, day.part
            ),
            n,
        )
        for date in dates
        for n, day in enumerate(week)
        if day.weekday == date.weekday()
    ]
    return tuple(day for day, _ in found), ints([number for _, number in found])


def week_numbers(days: Sequence[Day], first_weekday: int | None = None) -> Ints:
    """The week of each day, from 0. Days that are not dates make one week."""
    if not days or not all(day.month for day in days):
        return np.zeros(len(days), np.int64)
    positions = ints([day.position for day in days])
    positions += MOST_DAYS * (positions < positions[0]) * (days[0].year is None)  # A new year.
    weekdays = [day.weekday for day in days if day.weekday is not None]
    if len(weekdays) == len(days):
        if first_weekday is None:
            first_weekday = 6 if 6 in weekdays and 5 not in weekdays else 0
        starts = positions - (ints(weekdays) - first_weekday) % 7
        # Dates without a year are counted in a leap year, so they may be a day out.
        weeks = (starts - starts.min() + 3) // 7
    else:
        weeks = (positions - positions.min()) // 7
    return ints(np.unique(weeks, return_inverse=True)[1])


def weekday_numbers(days: Sequence[Day]) -> Ints:
    """Equal for days that take the same place in their weeks."""
    places = [(day.position % 7 if day.weekday is None else day.weekday, day.part) for day in days]
    numbers = {place: number for number, place in enumerate(sorted(set(places)))}
    return ints([numbers[place] for place in places])
