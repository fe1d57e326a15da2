"""Tables that name people and rooms: restrictions, the previous rota, and a rota to check."""

import math
from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Floats, Ints, ints
from solvers.core.words import counted, joined
from solvers.rota.access import Rota
from solvers.rota.instance import Office
from solvers.rota.read.roles import GIVES_UP
from solvers.rota.read.week import Week
from solvers.rota.survey import Earlier, Restrictions
from solvers.rota.term import is_weekly, week_numbers
from solvers.tables.days import likely_order, parse_day
from solvers.tables.limits import LARGEST_NUMBER
from solvers.tables.names import NameIndex, fold, tidy
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet


@dataclass(frozen=True)
class Known:
    people: NameIndex
    rooms: NameIndex
    week: Week


def filled(sheet: Sheet, column: str, names: NameIndex) -> Ints:
    """The number of the name in each cell. A blank is a fault too."""
    for row, text in enumerate(sheet.texts(column)):
        if not text:
            sheet.fault(f"The {column} is missing.", row, column)
    return sheet.lookup(column, names, column)


def read_restrictions(reading: Reading, known: Known) -> Restrictions | None:
    sheet = reading.sheets.get("restrictions")
    if sheet is None:
        return None
    if not len(sheet):
        reading.warn("The table of restrictions is empty, so it was left out.")
        return None
    people, rooms = filled(sheet, "person", known.people), filled(sheet, "room", known.rooms)
    texts = sheet.texts("label")
    spellings = NameIndex(filter(None, dict.fromkeys(texts)))
    labels = NameIndex(sorted(spellings.names))
    numbers = ints([labels.add(text) if text else -1 for text in texts])
    costs = np.where(numbers < 0, 0, _costs(sheet))
    if not reading.faults:
        _refuse_conflicts(sheet, people, rooms, numbers, costs)
    keys = (people * (len(known.rooms) + 1) + rooms) * (len(labels) + 1) + numbers
    kept = np.unique(keys, return_index=True)[1]
    rows = (people[kept], rooms[kept], numbers[kept], costs[kept])
    return Restrictions.of(tuple(labels.names), *rows)


def _costs(sheet: Sheet) -> Floats:
    texts = sheet.texts("cost")
    known = {text: math.inf if fold(text) == "must" else sheet.number(text) for text in set(texts)}
    known[""] = 1
    for row, text in enumerate(texts):
        cost = known[text]
        if cost is None or not (0 <= cost <= LARGEST_NUMBER or cost == math.inf):
            sheet.fault(f'"{text}" is not must or a cost of 0 or more.', row, "cost")
    return np.array([known[text] for text in texts], np.float64)


def _refuse_conflicts(sheet: Sheet, people: Ints, rooms: Ints, labels: Ints, costs: Floats) -> None:
    pairs = people * (rooms.max() + 1) + rooms
    for row in np.flatnonzero((labels < 0) & np.isin(pairs, pairs[labels >= 0])).tolist():
        sheet.fault("This row says that the pair fits, but another gives it a label.", row, "label")
    keys = people * (labels.max() + 2) + labels
    _, firsts, groups = np.unique(keys, return_index=True, return_inverse=True)
    for row in np.flatnonzero(costs != costs[firsts[groups]]).tolist():
        line = sheet.table.line(int(firsts[groups[row]]))
        sheet.fault(f"This person's label has another cost in row {line}.", row, "cost")


def read_previous(reading: Reading, known: Known) -> tuple[tuple[Earlier, ...] | None, bool]:
    """Its seats, and whether it is of other dates.

    People, rooms and days may have changed since, so none that is unknown is a fault.
    """
    sheet = reading.sheets.get("previous")
    if sheet is None:
        return None, False
    for index in sheet.spare():
        if fold(sheet.table.header[index]) == GIVES_UP:
            sheet.claim(index, GIVES_UP)
    seats: dict[tuple[int, int], str] = {}
    gone: dict[str, None] = {}
    rows = zip(*map(sheet.texts, ("person", "day", "room")), strict=True)
    days, other_dates = _earlier_days(sheet, known.week)
    for row, (name, text, room) in enumerate(rows):
        if not (name and text and room):
            continue
        person, own, number = known.people.find(name), days[text], known.rooms.find(room)
        if person is None or own is None or number is None:
            gone[name if person is None else text if own is None else room] = None
        if person is None:
            continue
        room = tidy(room) if number is None else known.rooms.names[number]
        for day in own or ():
            if seats.setdefault((person, day), room) != room:
                sheet.fault(f"{name} already has another room on {text}.", row, "room")
    if gone:
        reading.warn(f"The previous rota names what this one lacks: {joined(list(gone))}.")
    if not seats:
        return None, False
    if not sheet.table.role and "previous" not in fold(sheet.table.name):
        reading.warn(f"{sheet.table.name} was taken for the previous rota.")
    return tuple(Earlier(*visit, room) for visit, room in sorted(seats.items())), other_dates


def _earlier_days(sheet: Sheet, week: Week) -> tuple[dict[str, list[int] | None], bool]:
    """Each day of the previous rota as days of this one, and whether it is of other dates.

    Those go by their weekday, and only the last week of them counts.
    """
    texts = list(dict.fromkeys(filter(None, sheet.texts("day"))))
    order = likely_order(texts) or week.order or "day-first"
    earlier = {text: day for text in texts if (day := parse_day(text, order))}
    found = {text: week.find(text) or [] for text in texts}
    dated = [day.position for day in earlier.values() if day.month]
    other_dates = bool(dated) and (is_weekly(week.days) or not any(found.values()))
    for text, day in earlier.items() if other_dates else ():
        same = [
            n for n, d in enumerate(week.days) if (d.weekday, d.part) == (day.weekday, day.part)
        ]
        found[text] = found[text] or same * (day.weekday is not None)
    superseded = {t for t, d in earlier.items() if other_dates and d.position <= max(dated) - 7}
    weeks = week_numbers(week.days)
    once_a_week = {t: d for t, d in found.items() if 0 < len(d) == len(set(weeks[d].tolist()))}
    return {t: [] if t in superseded else once_a_week.get(t) for t in texts}, other_dates


def read_rota(office: Office, sheet: Sheet) -> Rota:
    """A row without a day and a room lists someone who has no seat."""
    survey = office.survey
    order = likely_order([day.name for day in survey.days]) or "day-first"
    week = Week(survey.days, order)
    people = filled(sheet, "person", NameIndex(survey.people))
    rooms = sheet.lookup("room", NameIndex(survey.rooms), "room")
    seats = []
    for row, (text, room) in enumerate(zip(sheet.texts("day"), sheet.texts("room"), strict=True)):
        if not room:
            continue
        if (days := week.find(text)) is None:
            week.fault(sheet, text, row, "day")
        elif not days:
            names = joined([day.name for day in survey.days], 7)
            message = f'"{text}" is not among the {counted(len(survey.days), "day")}: {names}.'
            sheet.fault(message if text else "The day is missing.", row, "day")
        else:
            seats += [(people[row], day, rooms[row]) for day in days]
    return Rota(*map(ints, ints(sorted(seats)).reshape(-1, 3).T))
