"""Who is away, and which rooms are closed, between two dates."""

import datetime as dt
import re
from collections.abc import Iterator, Sequence

from solvers.core.table import Column
from solvers.rota.read.roles import AWAY, UNAVAILABLE
from solvers.rota.read.seats import Known
from solvers.rota.term import Absence
from solvers.rules import Selection
from solvers.rules.reading import Directory, names_in
from solvers.tables.avoid_tables import JOINED
from solvers.tables.days import DateOrder, Day, likely_order, parse_day
from solvers.tables.direction import direction_of
from solvers.tables.headers import closeness
from solvers.tables.names import NameIndex
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

_AWAY = Column(
    AWAY,
    synonyms=("absent", "absence", "absences", "leave", "on leave", "urlaub", "abwesend"),
    question=r"\b(away|absent|absences?|holidays?|vacations?|on leave)\b",
)
_RANGE = re.compile(r"\s*(?:[-–—]|\.\.|\b(?:to|through|until|till|bis|au)\b)\s*", re.IGNORECASE)
_LONGEST = 80
_LEAP_YEAR = 2000

Span = tuple[str, str]
"""The first and the last day, as they were written."""


def claim_away(sheet: Sheet, repeats: bool) -> None:
    """Dates under "away" are absences. So are any that rule days out of a week that `repeats`."""
    joined = [i for i, title in enumerate(sheet.table.header) if title.startswith(JOINED)]
    for index in sheet.spare() + [
        i for i in joined if repeats and sheet.meanings[i] == UNAVAILABLE
    ]:
        title, cells = sheet.table.header[index], set(sheet.texts(index))
        against = repeats and direction_of(title, of_days=True) == "against"
        if against or closeness(title, _AWAY) is not None:
            ends = (end for cell in cells for span in _spans(cell) for end in span)
            if any(sheet.number(end) is None and (d := _any_day(end)) and d.month for end in ends):
                sheet.claim(index, AWAY)


def read_absences(
    reading: Reading, known: Known, directory: Directory, order: DateOrder | None
) -> tuple[Absence, ...]:
    people, found = reading.sheets["people"], []
    if (sheet := reading.sheets.get("absences")) is not None:
        spans = list(zip(sheet.texts("from"), sheet.texts("to"), strict=True))
        spans = [(first, last) if last else _span(first) for first, last in spans]
        dates = _Dates(reading, sheet, known, spans, order)
        for row, (text, span) in enumerate(zip(sheet.texts("who"), spans, strict=True)):
            named, days = _named(sheet, known, directory, text, row), dates.days(span, row, None)
            found += [Absence(named[0], named[1], *days)] if named and days else []
    for index in [index for index, meaning in enumerate(people.meanings) if meaning == AWAY]:
        cells = [list(_spans(cell)) for cell in people.texts(index)][: len(known.people)]
        dates = _Dates(reading, people, known, [span for own in cells for span in own], order)
        for row, own in enumerate(cells):
            who = Selection((known.people.names[row],), (row,))
            spells = (dates.days(span, row, index) for span in own)
            found += [Absence(who, Selection(), *days) for days in spells if days]
    return tuple(found)


class _Dates:
    """The dates of one table, which are all in one order."""

    def __init__(
        self,
        reading: Reading,
        sheet: Sheet,
        known: Known,
        spans: Sequence[Span],
        order: DateOrder | None,
    ) -> None:
        self._reading, self._sheet, self._week = reading, sheet, known.week
        texts = [text for span in spans for text in span]
        unclear = [t for t in texts if _any_day(t) and parse_day(t) != parse_day(t, "month-first")]
        unclear = [text for text in unclear if parse_day(text) and parse_day(text, "month-first")]
        own = [day.name for day in known.week.days if day.month]
        found = order or likely_order([*texts, *own])
        if unclear and found is None:
            message = f'It is not clear whether "{unclear[0]}" has the day or the month first.'
            sheet.fault(message, parameter="dates", choices=("day-first", "month-first"))
        elif unclear and order is None:
            reading.warn(f'Dates such as "{unclear[0]}" were read {found}.')
        self._order: DateOrder = found or "day-first"

    def days(
        self, span: Span, row: int, column: int | None
    ) -> tuple[str, str, tuple[int, ...]] | None:
        """Its ends and the rota's days between them, or None after a fault."""
        first, last = (parse_day(text, self._order) for text in span)
        places = [own if column is None else column for own in ("from", "to")]
        if first is None or last is None:
            text, place = (span[0], places[0]) if first is None else (span[1], places[1])
            message = f'"{text}" is not a date.' if text else "The date is missing."
            self._sheet.fault(f"{message} Write it as in 2026-03-02.", row, place)
            return None
        if not (first.month and last.month):
            text = first.name if first == last else f"{first.name} to {last.name}"
            if (listed := self._week.find(text)) is None:
                self._sheet.fault("Give two dates, or two weekdays.", row, places[1])
            return None if listed is None else (*span, tuple(sorted(listed)))
        begins, ends = self._ordinal(first), self._ordinal(last)
        if ends < begins and not last.year and (last.month or 0) < (first.month or 0) - 6:
            ends += 366
        if ends < begins:
            message = f"This absence ends on {span[1]}, before it starts on {span[0]}."
            self._sheet.fault(message, row, places[1], suggestion=f"{span[1]} to {span[0]}")
            return None
        dated = [(n, day) for n, day in enumerate(self._week.days) if day.month]
        if not dated:
            self._reading.warn(
                "The absences are not used, since this rota has weekdays and no dates. "
                "Give it a start and a number of weeks."
            )
        parts = {first.part, last.part}
        own = [
            number
            for number, day in dated
            if begins <= self._ordinal(day, first) <= ends
            and (begins < ends or "" in parts or not day.part or day.part in parts)
        ]
        ends_shown = (
            f"{day.date or day.name}" if not day.part else day.name for day in (first, last)
        )
        return next(ends_shown), next(ends_shown), tuple(own)

    def _ordinal(self, day: Day, beside: Day | None = None) -> int:
        """A date without a year gets the one that brings it nearest to the rota, or to `beside`."""
        if day.date:
            return day.date.toordinal()
        known = [d.date for d in (*self._week.days, beside) if d is not None and d.date]
        near = known[0] if known else dt.date(_LEAP_YEAR, self._week.days[0].month or 1, 1)
        firsts = (dt.date(near.year + step, day.month or 1, 1).toordinal() for step in (-1, 0, 1))
        # Most absences lie ahead.
        ahead = near.toordinal() + 90
        return min(firsts, key=lambda first: abs(first - ahead)) + (day.number or 1) - 1


def _named(
    sheet: Sheet, known: Known, directory: Directory, text: str, row: int
) -> tuple[Selection, Selection] | None:
    """The people and the rooms that a cell names."""
    names = names_in(text, lambda name: name in directory or name in known.rooms)
    if not names:
        sheet.fault('Say who is away: a person, a team, "everyone" or a room.', row, "who")
    for name in names:
        if name in directory and name in known.rooms:
            sheet.fault(f'"{name}" names both people and a room. Rename one of them.', row, "who")
        elif name not in directory and name not in known.rooms:
            every = NameIndex([*directory.names, *known.rooms.names])
            sheet.unknown_name(name, every, "person, team or room", row, "who")
    rooms = sorted({room for name in names if (room := known.rooms.find(name)) is not None})
    people = directory.select(sheet, "; ".join(n for n in names if n in directory), row, "who")
    closed = Selection(tuple(known.rooms.names[room] for room in rooms), tuple(rooms))
    return None if people is None else (people, closed)


def _any_day(text: str) -> Day | None:
    return parse_day(text) or parse_day(text, "month-first")


def _spans(cell: str) -> Iterator[Span]:
    for part in names_in(cell, lambda text: all(map(_any_day, _span(text)))):
        yield _span(part)


def _span(text: str) -> Span:
    """The ends of "2 March to 13 March" or "2-13 March"; those of a single day are the same."""
    text = re.sub(r"^from\s+", "", text.strip(), flags=re.IGNORECASE)
    if len(text) > _LONGEST:
        return text, text
    if short := re.fullmatch(r"(\d\d?)\.?\s*(?:[-–]|to)\s*(\d\d?\.?(\s+[^\W\d].*))", text):
        return short[1] + short[3], short[2]
    for dash in () if _any_day(text) else _RANGE.finditer(text):
        ends = text[: dash.start()], text[dash.end() :]
        if all(map(_any_day, ends)):
            return ends
    return text, text
