"""The days of a rota: which there are, who can come, and which rooms are closed."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import get_args

import numpy as np

from solvers.core.arrays import Flags, Ints, ints
from solvers.core.errors import nearest
from solvers.rota.read.cells import DAY_WORDS, ones_as_yes, rating, ratings, subjects, words_of
from solvers.rota.read.roles import DAY
from solvers.rota.survey import TOP
from solvers.tables.days import (
    MOST_DAYS,
    WEEKDAYS,
    DateOrder,
    Day,
    likely_order,
    parse_day,
    weekday,
)
from solvers.tables.limits import LARGEST_NUMBER
from solvers.tables.names import fold, tidy
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

_SEPARATOR = re.compile(r"[;|&+\n]|\band\b|\bor\b|(?<=[^\W\d])\.?\s*/\s*(?=[^\W\d])", re.I)
_RANGE = re.compile(r"\s*(?:[-–—]|\.\.|\b(?:to|through|until|bis)\b)\s*", re.I)
_EVERY_DAY = {"all", "any", "any day", "every day", "everyday", "all week", "all days", "daily"}
_NO_DAY = {"", "-", "–", "no", "none", "never", "n/a"}
_RUNS = {"weekdays": range(5), "weekend": range(5, 7), "weekends": range(5, 7)}
_NUMBERS = ("none", "one", "two", "three", "four", "five", "six", "seven")
_UNIT = re.compile(r" ?(x|d|days?|times?)?( ?(a|per|each|/) ?(week|wk))?$")
_LONGEST_DAY = 60
_WORKING_WEEK = tuple(weekday(number) for number in range(5))


@dataclass(frozen=True)
class Week:
    """Without an `order`, a date is read in the one way that makes it a day of the rota."""

    days: tuple[Day, ...]
    order: DateOrder | None = None
    _found: dict[str, list[int] | None] = field(default_factory=dict)

    def find(self, text: str) -> list[int] | None:
        """The days of the rota that a cell names, or None if it does not spell days."""
        if text not in self._found:
            self._found[text] = self._find(text)
        return self._found[text]

    def fault(self, sheet: Sheet, text: str, row: int, column: str | int) -> None:
        names = [*(day.name for day in self.days), *WEEKDAYS]
        parts = [part.strip() for part in re.split(r"[;,]", text[:1000])]
        word = next((part for part in parts if self.find(part) is None), text)
        sheet.fault(f'"{word}" is not a day.', row, column, suggestion=nearest(word, names))

    def _find(self, text: str) -> list[int] | None:
        if own := [n for n, day in enumerate(self.days) if fold(day.name) == fold(text)]:
            return own
        if fold(text) in _EVERY_DAY:
            return list(range(len(self.days)))
        readings = {
            tuple(n for n, day in enumerate(self.days) if any(d.covers(day) for d in named))
            for order in ([self.order] if self.order else get_args(DateOrder))
            if (named := _days_in(text, order)) is not None
        }
        if readings:
            return [day for days in readings for day in days] if len(readings - {()}) < 2 else None
        parts = [self.find(part.strip()) for part in text.split(";")] if ";" in text else [None]
        return None if None in parts else sorted({day for part in parts for day in part or ()})


def read_week(reading: Reading, order: DateOrder | None) -> tuple[Week, Ints]:
    """The days, and each person's rating of each."""
    sheet = reading.sheets["people"]
    _release_misread_columns(sheet)
    features = {fold(text) for text in reading.sheets["rooms"].table.header}
    columns = _day_columns(sheet)
    if len(columns) == 1:  # A lone "Sun" is more likely the rooms' feature.
        columns = {
            index: name
            for index, name in columns.items()
            if fold(name) not in features or sheet.meanings[index] == DAY
        }
    if columns:
        week, values = _from_columns(reading, sheet, columns, order)
    elif sheet.has("available"):
        week, values = _from_lists(reading, sheet, order)
    else:
        week, values = Week(_WORKING_WEEK), np.full((len(sheet), 5), TOP)
    if columns and sheet.has("available"):
        sheet.fault("The days are given both here and in a column each.", column="available")
    if not order and all(parse_day(d.name) == parse_day(d.name, "month-first") for d in week.days):
        week = Week(week.days)
    return week, values


def read_wanted(reading: Reading, can_come: Ints) -> Ints:
    sheet = reading.sheets["people"]
    wanted, texts = can_come.copy(), sheet.texts("days")
    for row, text in enumerate(texts):
        bare = _UNIT.sub("", fold(text))
        number = float(_NUMBERS.index(bare)) if bare in _NUMBERS else sheet.number(bare)
        if number is not None and number.is_integer() and 0 <= number <= LARGEST_NUMBER:
            wanted[row] = number
        elif text and fold(text) not in _EVERY_DAY:
            sheet.fault(f'"{text}" is not a whole number of days.', row, "days")
    if not all(texts):
        reading.warn("Those who do not say how many days they want get every day they can come.")
    return wanted


def read_closed(sheet: Sheet, week: Week) -> Flags:
    """From the column `closed`, and from columns that say on which days a room is open."""
    closed = _listed(sheet, "closed", week)
    columns = _day_columns(sheet)
    for index, name in columns.items():
        if (len(columns) > 1 or sheet.meanings[index] == DAY) and (days := week.find(name)):
            sheet.claim(index, DAY)
            closed[:, days] |= ~sheet.flags(index)[:, None]
    return closed


def _release_misread_columns(sheet: Sheet) -> None:
    """A question about days may head one day of a grid, and "days" may hold a list of days."""
    header, corrected = sheet.table.header, sheet.table.meanings
    index = sheet.index("available")
    if index is not None and header[index] not in corrected and _day_name(header[index]):
        texts = set(sheet.texts(index))
        if all(rating(sheet, text, DAY_WORDS) is not None for text in texts):
            sheet.claim(index, DAY)
    index = sheet.index("days")
    if index is not None and header[index] not in corrected and not sheet.has("available"):
        texts = set(sheet.texts(index)) - {""}
        if texts and all(_days_in(t, "day-first") and sheet.number(t) is None for t in texts):
            sheet.claim(index, "available")


def _day_name(header: str) -> str | None:
    """The day that a header is about, as it is spelled there."""
    for text in subjects(header):
        if parse_day(text) or parse_day(text, "month-first"):
            return tidy(text)
    words = words_of(header)
    named = [name for name in WEEKDAYS if name.casefold() in words]
    return named[0] if len(named) == 1 else None


def _day_columns(sheet: Sheet) -> dict[int, str]:
    columns = {}
    for index, header in enumerate(sheet.table.header):
        if sheet.meanings[index] == DAY:
            columns[index] = _day_name(header) or tidy(header)
        elif sheet.meanings[index] is None and (name := _day_name(header)):
            # "Any comments on Friday?" names a day too, so a question is judged by its answers.
            texts = set(sheet.texts(index))
            rated = [rating(sheet, text, DAY_WORDS) is not None for text in texts - {""}]
            if name in map(tidy, subjects(header)) or any(rated):
                columns[index] = name
    return columns


def _from_columns(
    reading: Reading, sheet: Sheet, columns: dict[int, str], order: DateOrder | None
) -> tuple[Week, Ints]:
    _refuse_too_many(reading, sheet, len(columns))
    order = order or _date_order(reading, sheet, list(columns.values()))
    days = [parse_day(name, order) or Day(name, part=fold(name)) for name in columns.values()]
    seen: dict[tuple[object, ...], str] = {}
    for index, day in zip(columns, days, strict=True):
        sheet.claim(index, DAY)
        if day.key in seen:
            sheet.fault(f'This is the same day as "{seen[day.key]}".', column=index)
        seen[day.key] = sheet.table.header[index]
    values = np.stack([ratings(sheet, index, DAY_WORDS) for index in columns], axis=1)
    return Week(tuple(days), order), ones_as_yes(reading, values, "the days")


def _from_lists(reading: Reading, sheet: Sheet, order: DateOrder | None) -> tuple[Week, Ints]:
    cells = list(dict.fromkeys(sheet.texts("available")))
    pieces = [p for cell in cells for p in re.split(r"[;,]| - | to ", cell)]
    order = order or _date_order(reading, sheet, list(dict.fromkeys(pieces)))
    named: dict[tuple[object, ...], Day] = {}
    for cell in cells:
        for day in _days_in(cell, order) or ():
            named.setdefault(day.key, day)
    days = [day for day in named.values() if day.month] or list(named.values())
    if not any(day.weekday is None or day.month or day.part for day in days) and (
        not days or any(fold(cell) in _EVERY_DAY for cell in cells)
    ):
        short = all(len(day.name) <= 4 for day in days)
        days += [weekday(n, short) for n in range(5) if all(day.weekday != n for day in days)]
    _refuse_too_many(reading, sheet, len(days))
    week = Week(tuple(_in_order(days)), order)
    return week, ints(_listed(sheet, "available", week)) * TOP


def _in_order(days: Sequence[Day]) -> list[Day]:
    weekdays = {day.weekday for day in days}
    first = 6 if 6 in weekdays and 5 not in weekdays else 0  # Some weeks start on a Sunday.
    return sorted(
        days,
        key=lambda day: (
            day.position if day.month else ((day.weekday or 0) - first) % 7,
            len(day.part),
            day.part,
        ),
    )


def _listed(sheet: Sheet, column: str, week: Week) -> Flags:
    flags = np.zeros((len(sheet), len(week.days)), bool)
    for row, text in enumerate(sheet.texts(column)):
        if (days := week.find(text)) is None:
            week.fault(sheet, text, row, column)
        else:
            flags[row, days] = True
    return flags


def _date_order(reading: Reading, sheet: Sheet, texts: Sequence[str]) -> DateOrder:
    unclear = [
        text
        for text in texts
        if (one := parse_day(text)) and (other := parse_day(text, "month-first")) and one != other
    ]
    order = likely_order(texts)
    if order is None:
        sheet.fault(
            f'It is not clear whether "{unclear[0].strip()}" has the day or the month first.',
            parameter="dates",
            choices=("day-first", "month-first"),
        )
    elif unclear:
        reading.warn(f'Dates such as "{unclear[0].strip()}" were read {order}.')
    return order or "day-first"


def _refuse_too_many(reading: Reading, sheet: Sheet, days: int) -> None:
    if days > MOST_DAYS:
        sheet.fault(f"There are {days:,} days; the limit is {MOST_DAYS}.")
        reading.raise_faults()


def _days_in(text: str, order: DateOrder) -> list[Day] | None:
    """The days in a list such as "Mon-Wed; Fri", or None if some part is not a day."""
    days: list[Day] = []
    for piece in _SEPARATOR.split(text):
        parts = piece.split(",")
        while parts:
            # A date may hold commas of its own: "Monday, March 2, 2026".
            for length in (3, 2, 1):
                if (found := _run(",".join(parts[:length]).strip(), order)) is not None:
                    break
            else:
                return None
            days += found
            del parts[:length]
    return days


def _run(text: str, order: DateOrder) -> list[Day] | None:
    if fold(text) in _NO_DAY:
        return []
    if fold(text) in _RUNS:
        return [weekday(number) for number in _RUNS[fold(text)]]
    if len(text) > _LONGEST_DAY:
        return None
    if day := parse_day(text.strip(", "), order):
        return [day]
    if "," in text:
        return None
    for dash in _RANGE.finditer(text):
        first, last = parse_day(text[: dash.start()], order), parse_day(text[dash.end() :], order)
        if first and last:
            return _between(first, last)
    days = [day for word in text.split() if (day := parse_day(word, order))]
    return days if len(days) == len(text.split()) else None


def _between(first: Day, last: Day) -> list[Day] | None:
    if first.date and last.date:
        length = (last.date - first.date).days
        dates = (first.date + dt.timedelta(n) for n in range(1, min(length, MOST_DAYS + 1)))
        inner = [Day(d.isoformat(), d.weekday(), d.month, d.day, d.year) for d in dates]
        return [first, *inner, last] if length >= 0 else None
    if first.month or last.month or first.weekday is None or last.weekday is None:
        return None
    numbers = range(first.weekday + 1, first.weekday + (last.weekday - first.weekday) % 7)
    return [first, *(weekday(n % 7, len(first.name) <= 4) for n in numbers), last]
