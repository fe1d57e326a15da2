"""A calendar file for each person."""

import datetime as dt
import io
import re
import uuid
import zipfile
from collections.abc import Sequence

import numpy as np

from solvers.rota.access import Rota
from solvers.rota.instance import Office
from solvers.tables.days import Day

_LONGEST_STEM = 80
_DAYS_BETWEEN_LEAP_DAYS = 8 * 366


def is_weekly(days: Sequence[Day]) -> bool:
    """Whether the rota is of weekdays, and so can repeat."""
    return all(day.weekday is not None and not day.month for day in days)


def dates_of(days: Sequence[Day], start: dt.date) -> list[dt.date]:
    """Each day's own date, or else the first from `start` on that fits it."""

    def date_of(place: int, day: Day) -> dt.date:
        if day.month:
            later = (start + dt.timedelta(n) for n in range(_DAYS_BETWEEN_LEAP_DAYS))
            return day.date or next(d for d in later if (d.month, d.day) == (day.month, day.number))
        ahead = place if day.weekday is None else (day.weekday - start.weekday()) % 7
        return start + dt.timedelta(ahead)

    return [date_of(place, day) for place, day in enumerate(days)]


def calendar_file(office: Office, rota: Rota, person: int, start: dt.date, weeks: int = 1) -> bytes:
    """All-day events. They keep their ids from one rota to the next, so that they are replaced."""
    from icalendar import Calendar, Event

    survey = office.survey
    dates, name = dates_of(survey.days, start), survey.people[person]
    calendar = Calendar()
    calendar.add("prodid", "-//Matchboard//Office rota//EN")
    calendar.add("version", "2.0")
    for seat in np.flatnonzero(rota.people == person).tolist():
        day, room = survey.days[rota.days[seat]], survey.rooms[rota.rooms[seat]]
        date, event = dates[rota.days[seat]], Event()
        event.add("uid", str(uuid.uuid5(uuid.NAMESPACE_OID, f"{name}\n{date}\n{day.part}")))
        event.add("dtstamp", dt.datetime.now(dt.UTC))
        event.add("dtstart", date)
        event.add("dtend", date + dt.timedelta(1))
        event.add("summary", f"{name} in {room}" + (f" ({day.name})" if day.part else ""))
        event.add("location", room)
        event.add("transp", "TRANSPARENT")
        if weeks > 1 and is_weekly(survey.days):
            event.add("rrule", {"freq": "weekly", "count": weeks})
        calendar.add_component(event)
    return calendar.to_ical()


def calendar_archive(office: Office, rota: Rota, start: dt.date, weeks: int = 1) -> bytes:
    """A zip file with a calendar for everyone who has a day."""
    data = io.BytesIO()
    taken: set[str] = set()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for person in np.unique(rota.people).tolist():
            stem = re.sub(r"[^\w -]", "_", office.survey.people[person])[:_LONGEST_STEM]
            while stem.casefold() in taken:
                stem += f" {person + 1}"
            taken.add(stem.casefold())
            archive.writestr(f"rota {stem}.ics", calendar_file(office, rota, person, start, weeks))
    return data.getvalue()
