"""The week as a grid of text, by person and by room."""

from collections import defaultdict
from collections.abc import Iterator

from solvers.core.table import Table
from solvers.rota.access import Rota
from solvers.rota.instance import Office
from solvers.tables.export import workbook_bytes

CLOSED = "(closed)"


def grid_by_person(office: Office, rota: Rota) -> Table:
    """Several names in a cell have a line each."""
    survey = office.survey
    cells = defaultdict(list)
    for person, day, room in _seats(rota):
        cells[person, day].append(survey.rooms[room])
    rows = []
    for person, name in enumerate(survey.people):
        week = ["\n".join(cells.get((person, day), ())) for day in range(len(survey.days))]
        rows.append([name, *week, f"{sum(map(bool, week))} of {survey.wanted[person]}"])
    return Table("By person", ("Person", *(day.name for day in survey.days), "Days"), rows)


def grid_by_room(office: Office, rota: Rota) -> Table:
    survey = office.survey
    cells = defaultdict(list)
    for person, day, room in _seats(rota):
        cells[room, day].append(survey.people[person])
    rows = []
    for room, name in enumerate(survey.rooms):
        week = [
            "\n".join(cells.get((room, day), [CLOSED] * closed))
            for day, closed in enumerate(survey.closed[room].tolist())
        ]
        rows.append([name, *week, str(survey.seats[room])])
    return Table("By room", ("Room", *(day.name for day in survey.days), "Seats"), rows)


def week_workbook(office: Office, rota: Rota) -> bytes:
    return workbook_bytes([grid_by_person(office, rota), grid_by_room(office, rota)])


def _seats(rota: Rota) -> Iterator[tuple[int, int, int]]:
    return zip(rota.people.tolist(), rota.days.tolist(), rota.rooms.tolist(), strict=True)
