"""A rota as a grid of text: by person, by team and by room. `days` picks some of its days."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.table import Table
from solvers.rota.access import Rota
from solvers.rota.instance import Office
from solvers.tables.days import WEEKDAYS
from solvers.tables.export import workbook_bytes

CLOSED, ABSENT, NO_TEAM = "(closed)", "(away)", "No team"

Days = Sequence[int] | None

_DAYS_ACROSS = 14


def grid_by_person(office: Office, rota: Rota, days: Days = None) -> Table:
    """Several names in a cell have a line each. The last column counts whole periods."""
    survey, days = office.survey, _chosen(office, days)
    cells = defaultdict(list)
    for person, day, room in _seats(rota):
        cells[person, day].append(survey.rooms[room])
    periods = np.unique(office.periods[days]) if days else [0]
    counted = np.flatnonzero(np.isin(office.periods, periods)).tolist()
    wanted, rows = office.allowance[:, periods].sum(axis=1), []
    for person, name in enumerate(survey.people):
        away = office.absent[person].tolist()
        week = ["\n".join(cells.get((person, day), [ABSENT] * away[day])) for day in days]
        got = sum((person, day) in cells for day in counted)
        rows.append([name, *week, f"{got} of {wanted[person]}"])
    return Table("By person", ("Person", *_headings(office, days), "Days"), rows)


def grid_by_team(office: Office, rota: Rota, days: Days = None) -> Table:
    """Someone in two teams has a row in each."""
    people, teams = grid_by_person(office, rota, days), office.survey.teams
    members = {person for team in teams for person in team.members}
    others = [person for person in range(len(people.rows)) if person not in members]
    rows = [
        [name, *people.rows[person]] for name, own in (*teams, (NO_TEAM, others)) for person in own
    ]
    return Table("By team", ("Team", *people.header), rows)


def grid_by_room(office: Office, rota: Rota, days: Days = None, free: bool = False) -> Table:
    """With `free`, a cell ends with the number of its seats that are empty."""
    survey, days = office.survey, _chosen(office, days)
    cells = defaultdict(list)
    for person, day, room in _seats(rota):
        cells[room, day].append(survey.people[person])
    spare = free_seats(office, rota) * free
    for room, day in np.argwhere(spare).tolist():
        cells[room, day].append(f"({spare[room, day]:,} free)")
    rows = []
    for room, name in enumerate(survey.rooms):
        closed = office.closed[room].tolist()
        week = ["\n".join(cells.get((room, day), [CLOSED] * closed[day])) for day in days]
        rows.append([name, *week, str(survey.seats[room])])
    return Table("By room", ("Room", *_headings(office, days), "Seats"), rows)


def free_seats(office: Office, rota: Rota) -> Ints:
    """By room and day."""
    spare = office.seats.copy()
    np.subtract.at(spare, (rota.rooms, rota.days), 1)
    return np.maximum(spare, 0)


def stretches(office: Office) -> list[list[int]]:
    """The rota's days in lots that fit across a page: week by week, unless they are few."""
    days = list(range(len(office.survey.days)))
    weeks = office.week_days if office.periods.any() or len(days) > _DAYS_ACROSS else [days]
    firsts = ((week, first) for week in weeks for first in range(0, len(week) or 1, _DAYS_ACROSS))
    return [week[first : first + _DAYS_ACROSS] for week, first in firsts]


def week_workbook(office: Office, rota: Rota) -> bytes:
    teams = [grid_by_team(office, rota)] if office.survey.teams else []
    return workbook_bytes([grid_by_person(office, rota), grid_by_room(office, rota), *teams])


def _chosen(office: Office, days: Days) -> list[int]:
    return list(range(len(office.survey.days)) if days is None else days)


def _headings(office: Office, days: Sequence[int]) -> list[str]:
    """In a term, a date that is all digits is headed by its weekday too."""
    own = [office.survey.days[day] for day in days]
    return [
        f"{WEEKDAYS[day.weekday][:3]} {day.name}"
        if office.survey.term and day.weekday is not None and day.name[:4].isdigit()
        else day.name
        for day in own
    ]


def _seats(rota: Rota) -> Iterator[tuple[int, int, int]]:
    return zip(rota.people.tolist(), rota.days.tolist(), rota.rooms.tolist(), strict=True)
