"""A calendar file for each person, which replaces the one issued before (RFC 5545)."""

import datetime as dt
import io
import re
import time
import uuid
import zipfile
from collections.abc import Sequence
from itertools import count

import numpy as np

from solvers.rota.access import Rota
from solvers.rota.instance import Office
from solvers.rota.survey import Earlier
from solvers.rota.term import is_weekly
from solvers.tables.days import Day

_LONGEST_STEM = 80
_DAYS_BETWEEN_LEAP_DAYS = 8 * 366
_FIRST_SECOND = int(dt.datetime(2025, 1, 1, tzinfo=dt.UTC).timestamp())
_issues = count()


def dates_of(days: Sequence[Day], start: dt.date) -> list[dt.date]:
    """Each day's own date, or else the first from `start` on that fits it."""

    def date_of(place: int, day: Day) -> dt.date:
        if day.month:
            later = (start + dt.timedelta(n) for n in range(_DAYS_BETWEEN_LEAP_DAYS))
            return day.date or next(d for d in later if (d.month, d.day) == (day.month, day.number))
        ahead = place if day.weekday is None else (day.weekday - start.weekday()) % 7
        return start + dt.timedelta(ahead)

    return [date_of(place, day) for place, day in enumerate(days)]


def next_sequence() -> int:
    """A revision number above any earlier one. Nothing records those, so it follows the clock.

    The count tells apart two issues within a second.
    """
    return max(int(time.time()) - _FIRST_SECOND, 0) + next(_issues)


def calendar_file(
    office: Office,
    rota: Rota,
    person: int,
    start: dt.date,
    weeks: int = 1,
    sequence: int | None = None,
) -> bytes:
    """All-day events, and a cancellation for each day of the previous rota that is dropped.

    An event's id is that of its person and date, or in a weekly rota its weekday, whatever the
    start. So with its higher `sequence` it replaces the event that was issued before.
    """
    from icalendar import Calendar, Event

    survey, own = office.survey, rota.people == person
    dates, name = dates_of(survey.days, start), survey.people[person]
    seats = zip(rota.days[own].tolist(), rota.rooms[own].tolist(), strict=True)
    rooms = {day: survey.rooms[room] for day, room in seats}
    before = {seat.day: seat.room for seat in _issued(office) if seat.person == person}
    sequence = next_sequence() if sequence is None else sequence
    calendar = Calendar()
    calendar.add("prodid", "-//Matchboard//Office rota//EN")
    calendar.add("version", "2.0")
    for number, room in sorted((before | rooms).items()):
        day, date, event = survey.days[number], dates[number], Event()
        when = date if day.month else day.weekday
        summary = f"{name} in {room}" + (f" ({day.name})" if day.part else "")
        event.add("uid", str(uuid.uuid5(uuid.NAMESPACE_OID, f"{name}\n{when}\n{day.part}")))
        event.add("sequence", sequence)
        event.add("status", "CONFIRMED" if number in rooms else "CANCELLED")
        event.add("dtstamp", dt.datetime.now(dt.UTC))
        event.add("dtstart", date)
        event.add("dtend", date + dt.timedelta(1))
        # Some calendars show a cancelled event like any other.
        event.add("summary", summary if number in rooms else f"Cancelled: {summary}")
        event.add("location", room)
        event.add("transp", "TRANSPARENT")
        if weeks > 1 and is_weekly(survey.days):
            event.add("rrule", {"freq": "weekly", "count": weeks})
        calendar.add_component(event)
    return calendar.to_ical()


def calendar_archive(office: Office, rota: Rota, start: dt.date, weeks: int = 1) -> bytes:
    """A zip file with a calendar for everyone who has a day, or had one in the previous rota."""
    data, sequence = io.BytesIO(), next_sequence()
    taken: set[str] = set()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for person in sorted({*np.unique(rota.people).tolist(), *(s[0] for s in _issued(office))}):
            stem = re.sub(r"[^\w -]", "_", office.survey.people[person])[:_LONGEST_STEM]
            while stem.casefold() in taken:
                stem += f" {person + 1}"
            taken.add(stem.casefold())
            file = calendar_file(office, rota, person, start, weeks, sequence)
            archive.writestr(f"rota {stem}.ics", file)
    return data.getvalue()


def _issued(office: Office) -> Sequence[Earlier]:
    """The previous rota's seats, unless it was of other dates, whose events stand."""
    survey = office.survey
    other_events = survey.carried_over and not is_weekly(survey.days)
    return () if other_events else survey.previous or ()
