"""Every hand-out of a result, as files."""

import datetime as dt
from collections.abc import Callable

from solvers.core.result import Result
from solvers.core.table import Table
from solvers.rota.access import Rota
from solvers.rota.audit import HISTORY, TO_TELL
from solvers.rota.handouts import grids
from solvers.rota.handouts.calendars import calendar_archive
from solvers.rota.handouts.page import week_page
from solvers.rota.instance import Office
from solvers.tables.export import csv_bytes

GridMaker = Callable[[Office, Rota, grids.Days], Table]


def grid_makers(office: Office) -> dict[str, GridMaker]:
    """The grids that suit this office, by their names."""
    teams: dict[str, GridMaker] = {"By team": grids.grid_by_team} if office.survey.teams else {}
    return {"By person": grids.grid_by_person, **teams, "By room": grids.grid_by_room}


def page_to_print(office: Office, rota: Rota, name: str) -> bytes:
    """One of `grid_makers`, with each week on its own sheets."""
    make = grid_makers(office)[name]
    return week_page([make(office, rota, days) for days in grids.stretches(office)]).encode()


def page_name(name: str) -> str:
    return f"rota-{name.lower().replace(' ', '-')}.html"


def history_table(result: Result) -> Table:
    """The history of the rota that follows a term."""
    return Table.from_records("history", result.audit.tables[HISTORY], ("person", "wanted", "got"))


def next_monday() -> dt.date:
    today = dt.date.today()
    return today + dt.timedelta(-today.weekday() % 7)


def all_files(result: Result, start: dt.date, weeks: int = 1) -> dict[str, bytes]:
    """`start` and `weeks` place the calendars of a rota that has no dates."""
    office, rota, tables = result.dataset.instance, result.solution, result.audit.tables
    files = {page_name(name): page_to_print(office, rota, name) for name in grid_makers(office)}
    files["rota-week.xlsx"] = grids.week_workbook(office, rota)
    files["rota-calendars.zip"] = calendar_archive(office, rota, start, weeks)
    files["rota.csv"] = csv_bytes(result.listing())
    if HISTORY in tables:
        files["history.csv"] = csv_bytes(history_table(result))
    if TO_TELL in tables:
        files["whom-to-tell.txt"] = "".join(f"{r['reason']}\n" for r in tables[TO_TELL]).encode()
    return files
