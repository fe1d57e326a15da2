"""Pins, and naming those that cannot all be kept."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from solvers.core.arrays import ints
from solvers.core.errors import nearest
from solvers.core.words import counted, joined
from solvers.rota.access import AWAY, Grid, by_period
from solvers.rota.flows import pinned_grid
from solvers.rota.instance import Office
from solvers.rota.read.cells import day_name
from solvers.rota.read.roles import FORBIDS
from solvers.rota.read.seats import Known, filled
from solvers.rota.survey import Pin
from solvers.tables.day_tables import says_who_can_come
from solvers.tables.names import fold
from solvers.tables.reading import Reading
from solvers.tables.roles import is_named
from solvers.tables.sheet import Sheet

Contradiction = tuple[list[Pin], str]


def read_pins(reading: Reading, known: Known) -> dict[Pin, int]:
    """Each pin with its row."""
    sheet = reading.sheets.get("pins")
    if sheet is None:
        return {}
    if _says_who_can_come(sheet):
        sheet.fault(
            "This seems to have the days on which people can come. Move them into "
            f'{reading.sheets["people"].table.name}, as a column "available" or a column for each '
            'day. If they are days that must be given, name the file "pins".'
        )
        return {}
    people = filled(sheet, "person", known.people).tolist()
    rooms = sheet.lookup("room", known.rooms, "room").tolist()
    pins: dict[Pin, int] = {}
    cells = zip(*map(sheet.texts, ("day", "room", "rule")), strict=True)
    for row, (day, room, rule) in enumerate(cells):
        forbids = _forbids(sheet, rule)
        days = known.week.find(day)
        if forbids is None:
            near = nearest(rule, ("pin", "forbid"))
            sheet.fault(f'"{rule}" is neither pin nor forbid.', row, "rule", suggestion=near)
        elif days is None:
            known.week.fault(sheet, day, row, "day")
        elif day and not days:
            sheet.fault(f'"{day}" is not a day of this rota.', row, "day")
        elif not day and not room:
            sheet.fault("Name a day, a room, or both.", row)
        else:
            for each in days if days else (None,):
                pins.setdefault(Pin(people[row], each, rooms[row] if room else None, forbids), row)
    return pins


def _says_who_can_come(sheet: Sheet) -> bool:
    """Names beside days look like pins, but a day that will do need not be given."""
    table = sheet.table
    if table.role or is_named(sheet.role, table) or sheet.has("room") or sheet.has("rule"):
        return False
    grid = not sheet.has("day") and any(map(day_name, table.header[:60]))
    return grid or says_who_can_come(table)


def standing_pins(office: Office, rows: Mapping[Pin, int]) -> tuple[Pin, ...]:
    """A pin for every Monday yields to an absence, or to a closure, on some of them."""
    days_in_row = Counter(rows.values())

    def yields(pin: Pin) -> bool:
        if pin.forbids or pin.day is None or days_in_row[rows[pin]] == 1:
            return False
        shut = office.closed[:, pin.day] if pin.room is None else office.closed[[pin.room], pin.day]
        return bool(office.absent[pin.person, pin.day] or (office.weeks.any() and shut.all()))

    return tuple(pin for pin in rows if office.survey.term is None or not yields(pin))


def refuse_contradictions(reading: Reading, office: Office, rows: Mapping[Pin, int]) -> None:
    for pins, cause in contradictions(office):
        sheet = reading.sheets["pins"]
        named = [f"{pin_in_words(office, p)} (row {sheet.table.line(rows[p])})" for p in pins]
        opening = f"These pins contradict each other: {joined(named, 12)}."
        if len(pins) == 1:
            opening = f"This pin cannot be kept: {pin_in_words(office, pins[0])}."
        sheet.fault(f"{opening} {cause}", rows[pins[-1]])


def pin_in_words(office: Office, pin: Pin) -> str:
    survey = office.survey
    room = "" if pin.room is None else survey.rooms[pin.room]
    day = "" if pin.day is None else survey.days[pin.day].name
    return _wording(survey.people[pin.person], day, room, pin.forbids)


def pins_as_written(sheet: Sheet) -> dict[int, str]:
    """Each row of a table of pins in words, by its line."""
    rows = zip(*map(sheet.texts, ("person", "day", "room", "rule")), strict=True)
    return {
        sheet.table.line(row): _wording(person, day, room, bool(_forbids(sheet, rule)))
        for row, (person, day, room, rule) in enumerate(rows)
    }


def dated_lines(sheet: Sheet) -> set[int]:
    """The lines of the pins that name dates, and so end with their term."""
    texts = enumerate(sheet.texts("day"))
    return {sheet.table.line(row) for row, text in texts if any(map(str.isdigit, text))}


def _wording(person: str, day: str, room: str, forbids: bool) -> str:
    return person + " never" * forbids + (room and f" in {room}") + (day and f" on {day}")


def _forbids(sheet: Sheet, rule: str) -> bool | None:
    flag = sheet.flag(rule)
    return FORBIDS.get(fold(rule), None if flag is None else not flag)


def contradictions(office: Office) -> list[Contradiction]:
    """Each group of pins that no rota keeps, with the cause."""
    own = [found for person in office.pins for found in _within_a_person(office, person)]
    return own or (list(_between_people(office)) if office.pinned.any() else [])


def _within_a_person(office: Office, person: int) -> Iterator[Contradiction]:
    survey, pins = office.survey, office.pins[person]
    name, days = (
        survey.people[person],
        np.flatnonzero(office.pinned[person] & ~office.past).tolist(),
    )
    had = by_period(office.attended[[person]] != AWAY, office.periods)[0]
    counts = by_period(office.pinned[[person]], office.periods)[0]
    if over := np.flatnonzero(counts > np.maximum(survey.wanted[person], had)).tolist():
        then = np.flatnonzero(office.periods == over[0])
        fixing = [pin for pin in pins if not pin.forbids and pin.day in then]
        wanted = counted(int(survey.wanted[person]), "day") + " a week" * office.term.per_week
        yield fixing, f"{name} wants only {wanted}."
    for pin in pins:
        if not pin.forbids and pin.room is not None and pin.room not in office.fitting(person):
            unmet = [n.wording for n in office.needs(person) if n.steps(ints([pin.room]))[0]]
            cause = (
                f"lacks what {name} needs: {joined(unmet)}" if unmet else f"is not one for {name}"
            )
            yield [pin], f"{survey.rooms[pin.room]} {cause}."
            return
    weekly = [pin for pin in pins if pin.day is None]
    homes = {pin.room for pin in weekly if not pin.forbids}
    if len(homes) > 1 or homes & {pin.room for pin in weekly if pin.forbids}:
        yield weekly, f"They leave {name} no room."
        return
    for day in days:
        if obstacle := _without_a_seat(office, person, day):
            yield [pin for pin in pins if pin.day in (None, day)], obstacle


def _without_a_seat(office: Office, person: int, day: int) -> str | None:
    name, when = office.survey.people[person], office.survey.days[day].name
    if office.absent[person, day]:
        return f"{name} is away on {when}."
    if not office.available[person, day]:
        return f"{name} cannot come on {when}."
    if not len(office.fitting(person)):
        return f"No room meets all of {name}'s needs."
    rooms = office.allowed(person, day, office.fitting(person))
    if not len(rooms):
        return f"They leave {name} no room on {when}."
    if not office.seats[rooms, day].any():
        return f"There is no seat in {joined([office.survey.rooms[r] for r in rooms])} on {when}."
    return None


def _between_people(office: Office) -> Iterator[Contradiction]:
    grid, survey = pinned_grid(office.access), office.survey
    named: set[tuple[int, int]] = set()
    for person, day in np.argwhere(office.pinned & (grid == AWAY)).tolist():
        if (person, day) in named:
            continue
        rivals, rooms = _rivals(office, grid, person, day)
        named.update((rival, day) for rival in rivals)
        pins = [pin for r in sorted(rivals) for pin in office.pins[r] if pin.day in (None, day)]
        seats = counted(int(office.seats[rooms, day].sum()), "seat")
        where = joined([survey.rooms[room] for room in rooms])
        yield pins, f"{len(rivals)} people would share {seats} in {where}."


def _rivals(office: Office, grid: Grid, person: int, day: int) -> tuple[list[int], list[int]]:
    """The pinned people who fill every room that this one could have, or they could move to."""
    occupants = defaultdict(list)
    for other in np.flatnonzero(grid[:, day] != AWAY).tolist():
        occupants[int(grid[other, day])].append(other)
    rivals: list[int] = [person]
    rooms: set[int] = set()
    for rival in rivals:
        for room in set(office.access.rooms_for(rival, day).tolist()) - rooms:
            rooms.add(room)
            rivals += occupants[room]
    return rivals, sorted(rooms)
