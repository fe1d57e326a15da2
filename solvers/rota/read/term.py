"""A term's dates, the history before it, and the part of it that is past."""

import datetime as dt
from collections.abc import Sequence

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.errors import Fault, InputError
from solvers.core.words import joined
from solvers.rota.read.seats import Known
from solvers.rota.read.week import Week
from solvers.rota.survey import Earlier
from solvers.rota.term import Record, is_weekly, repeated, week_numbers
from solvers.tables.days import MOST_DAYS, WEEKDAYS, DateOrder, Day, parse_day
from solvers.tables.reading import Reading


def read_date(name: str, text: str | None, order: DateOrder | None) -> dt.date | None:
    """A parameter that is a date with its year."""
    if text is None:
        return None
    orders: Sequence[DateOrder] = [order] if order else ["day-first", "month-first"]
    dates = {day.date for each in orders if (day := parse_day(text, each)) and day.date}
    if len(dates) != 1:
        message = f'The setting {name} must be a date such as 2026-03-02, not "{text}".'
        raise InputError(Fault(message, parameter=name))
    return dates.pop()


def over_the_term(
    reading: Reading, week: Week, start: dt.date | None, weeks: int | None
) -> tuple[Week, Ints]:
    """The rota's days, and for each of them the day of `week` whose answers hold."""
    same = week, np.arange(len(week.days))
    if start is None and weeks is None:
        return same
    if not is_weekly(week.days):
        reading.warn("The days are not plain weekdays, so start and weeks do not repeat them.")
        return same
    if start is None:
        message = "Say on which date the weeks begin, as in start=2026-03-02."
        raise InputError(Fault(message, parameter="start"))
    days, repeats = repeated(week.days, start, weeks or 1)
    if len(days) > MOST_DAYS:
        message = f"{weeks} weeks have {len(days):,} days; the limit is {MOST_DAYS}."
        raise InputError(Fault(message, parameter="weeks"))
    return Week(days, week.order), repeats


def first_weekday(reading: Reading, days: Sequence[Day], start: dt.date | None) -> int | None:
    """The weekday on which weeks begin, where `start` makes that differ from the calendar's."""
    if start is None or np.array_equal(week_numbers(days), week_numbers(days, start.weekday())):
        return None
    first, last = WEEKDAYS[start.weekday()], WEEKDAYS[start.weekday() - 1]
    reading.warn(f"The start is a {first}, so each week runs from {first} to {last}.")
    return start.weekday()


def read_history(reading: Reading, known: Known) -> tuple[Record, ...]:
    """People may have left since, so an unknown name is no fault. A person's rows are added up."""
    sheet = reading.sheets.get("history")
    if sheet is None or not len(sheet):
        return ()
    days, gone = np.zeros((len(known.people), 2), np.int64), []
    # A number that cannot be read has its own fault, and is not compared.
    unread = [bool(text) and sheet.number(text) is None for text in sheet.texts("wanted")]
    counts = np.stack([sheet.counts("wanted", 0), sheet.counts("got", 0)], axis=1)
    for row, name in enumerate(sheet.texts("person")):
        if counts[row, 1] > counts[row, 0] and not unread[row]:
            message = f"{name} cannot have got {counts[row, 1]} of {counts[row, 0]} wanted days."
            sheet.fault(message, row, "got", suggestion=str(counts[row, 0]))
        if not name:
            sheet.fault("The person is missing.", row, "person")
        elif (person := known.people.find(name)) is None:
            gone.append(name)
        else:
            days[person] += counts[row]
    if gone:
        reading.warn(f"The history names people whom this rota lacks: {joined(gone)}.")
    return tuple(Record(*own) for own in days.tolist())


def past_days(
    reading: Reading, known: Known, since: dt.date | None, previous: Sequence[Earlier] | None
) -> tuple[int, ...]:
    """The days before `since`. `previous` must be a rota of these same dates."""
    if since is None:
        return ()
    days = known.week.days
    if previous is None or not all(day.date for day in days):
        reading.warn("Without dates and a previous rota of them, replan_from is not used.")
        return ()
    past = tuple(number for number, day in enumerate(days) if day.date and day.date < since)
    if gone := sorted({s.room for s in previous if s.day in past and s.room not in known.rooms}):
        reading.sheets["previous"].fault(
            f"People sat in {joined(gone)} before {since}, and the past is left alone. Keep the "
            "row in the table of rooms, and close it in the absences."
        )
    return past
