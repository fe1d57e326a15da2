"""The table of people in the one layout that takes answers, whatever layout it was uploaded in."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from dashboard.rounds.form import Answer, absences_text
from solvers import Dataset, InputError
from solvers.api import begin_reading, read
from solvers.catalog import find_problem
from solvers.core import Problem, Table
from solvers.rota import Office
from solvers.tables import (
    COLUMNS,
    IGNORED,
    TURNED,
    WORDS,
    Reading,
    Sheet,
    Workspace,
    fold,
    parse_day,
    quoted,
)
from solvers.tables.preferences import list_cells
from solvers.two_sided import Market

NAME, LIST, WANTED, DAY = "name", "preferences", "days", "day"
_AWAY, _ROOM, _ROOM_IMPORTANCE = "away", "room", "room importance"
_EMAIL = "email"
_MEANINGS = {_ROOM: "feature", _ROOM_IMPORTANCE: "importance", _EMAIL: IGNORED}
# Low enough to be a wish, and never a need, at the usual threshold.
_A_WISH = "2"
_YES, _NO, _TOP_RATING = "yes", "no", 5
_ABOUT_THE_PERSON, _BY_PERIOD = (
    {"group", "partner", "stickiness", "neighbour", "subject 1", "subject 2"},
    {"period", "choice in a period"},
)
_ABOUT_DAYS = {
    *(WANTED, DAY, "available", "unavailable", "preferred days", "days away", "can come that day")
}


class PeopleTable:
    """Rows by name, each with its cells by header. Other columns ride along untouched."""

    def __init__(self, table: Table, is_rota: bool) -> None:
        self._table, self._is_rota = table, is_rota
        self._header, self._meanings = list(table.header), dict(table.meanings)
        self._rows = [dict(zip(table.header, row, strict=True)) for row in table.rows]
        self._by_name = {fold(row[NAME]): row for row in self._rows}

    @property
    def names(self) -> list[str]:
        return [row[NAME] for row in self._rows if row[NAME]]

    @property
    def days(self) -> list[str]:
        return [h for h in self._header if self._meanings.get(h, DAY) == DAY and parse_day(h)]

    @property
    def address_column(self) -> str:
        return next((title for title in self._header if "mail" in fold(title)), _EMAIL)

    def row(self, name: str) -> dict[str, str] | None:
        return self._by_name.get(fold(name))

    def is_blank(self, name: str) -> bool:
        """Whether the row is only a name on the roster."""
        row = self.row(name) or {}
        if self._is_rota and row.get(WANTED) == "0":
            return all(row.get(day) == _NO for day in self.days)
        return not row.get(WANTED if self._is_rota else LIST)

    def put(self, name: str, cells: Mapping[str, str]) -> None:
        if (row := self.row(name)) is None:
            row = dict.fromkeys(self.days, _NO) | {WANTED: "0"} if self._is_rota else {}
            self._rows.append(self._by_name.setdefault(fold(name), row | {NAME: name}))
            row = self._rows[-1]
        for title in [title for title, cell in cells.items() if cell and title not in self._header]:
            self._header.append(title)
            self._meanings[title] = DAY if parse_day(title) else _MEANINGS.get(title, title)
        row.update(cells)

    def rename(self, name: str, new_name: str) -> None:
        if row := self._by_name.pop(fold(name), None):
            self._by_name[fold(new_name)], row[NAME] = row, new_name

    def remove(self, name: str) -> None:
        gone = self._by_name.pop(fold(name), None)
        self._rows = [row for row in self._rows if row is not gone]

    def cells_for(
        self, answer: Answer, replaced: Mapping[str, str] | None = None
    ) -> dict[str, str]:
        """Absences in the `replaced` cells still hold, since the form never showed them."""
        if not self._is_rota:
            return {LIST: " > ".join(map(quoted, answer["choices"])) or "()"}
        columns = {_when(title): title for title in self.days}
        cells = dict.fromkeys(self.days, _NO) | {WANTED: str(answer["days"])}
        cells |= {columns.get(_when(day), day): _YES for day in answer["can_come"]}
        absences = (replaced or {}).get(_AWAY), absences_text(answer["away"])
        cells[_AWAY] = "; ".join(filter(None, absences))
        if answer["choices"] or _ROOM_IMPORTANCE in self._header:
            cells[_ROOM] = " > ".join(answer["choices"])
            cells[_ROOM_IMPORTANCE] = _A_WISH if answer["choices"] else ""
        return cells

    def table(self) -> Table:
        rows = [[row.get(title, "") for title in self._header] for row in self._rows]
        return replace(
            self._table, header=tuple(self._header), rows=rows, lines=(), meanings=self._meanings
        )


def blank_table(problem: Problem[Any, Any], days: Sequence[str] = ()) -> Table:
    role = problem.roles[0]
    if problem.id == "rota":
        meanings, layout = {NAME: NAME, WANTED: WANTED} | dict.fromkeys(days, DAY), None
    else:
        meanings, layout = {NAME: NAME, LIST: LIST}, "one list"
    return Table(
        role.title,
        tuple(meanings),
        [],
        role=role.name,
        layout=layout,
        meanings=meanings,
        turned=False,
    )


def takes_answers(table: Table) -> bool:
    """Whether it still has the columns that `blank_table` gave it."""
    pinned = {title for title in table.header if table.meanings.get(title) == title}
    return table.turned is False and NAME in pinned and bool(pinned & {LIST, WANTED})


def as_written(dataset: Dataset) -> Any:
    """The instance with its lists and seats as given: a market's rules take some of them out."""
    instance = dataset.instance
    return instance.written if isinstance(instance, Market) else instance


def reading_of(workspace: Workspace) -> Reading:
    return begin_reading(find_problem(workspace.problem), workspace.tables, workspace.settings)


def people_index(reading: Reading) -> int | None:
    own = (i for i, s in enumerate(reading.placed) if s is not None and s.role is reading.roles[0])
    return next(own, None)


def lists_nothing(error: InputError) -> bool:
    return any("no preferences" in fault.message for fault in error.faults)


def read_with_roster(workspace: Workspace) -> tuple[Reading, Dataset]:
    """The tables read, though the people's may have only names. May raise InputError."""
    problem, reading = find_problem(workspace.problem), reading_of(workspace)
    try:
        return reading, read(problem, reading)
    except InputError as error:
        index = people_index(reading)
        if index is None or not lists_nothing(error):
            raise
    tables = list(workspace.tables)
    names = tables[index]
    tables[index] = replace(
        names, header=(*names.header, LIST), rows=[[*row, ""] for row in names.rows]
    )
    reading = reading_of(replace(workspace, tables=tables))
    return reading, read(problem, reading)


def rewritten(workspace: Workspace, reading: Reading, dataset: Dataset) -> Workspace:
    """The same data, with the people in the layout of `blank_table`. Scores become ranks."""
    problem, sheet = dataset.problem, reading.sheets[reading.roles[0].name]
    settings = {k: v for k, v in workspace.settings.items() if k not in (COLUMNS, WORDS, TURNED)}
    if problem.id == "rota":
        office = one_week_of(reading)
        own, used = _week_columns(sheet, office), {NAME, *_ABOUT_DAYS}
        blank = blank_table(problem, [day.name for day in office.survey.days])
        settings |= {"cells": "score", "days_per": "week" if office.term.per_week else "rota"}
    else:
        if _BY_PERIOD & set(sheet.meanings):
            raise InputError("The form asks for one list, and this data has a list a period.")
        if sheet.has("terms"):
            raise InputError("The form asks for a list of places, and this data has terms too.")
        survey = as_written(dataset).survey
        lists = list_cells(survey.applicant_lists, survey.places)
        own, blank = {NAME: list(survey.applicants), LIST: lists}, blank_table(problem)
        kept = {None, IGNORED, *(column.name for column in sheet.role.columns[2:])}
        kept |= _ABOUT_THE_PERSON
        used = set(filter(None, sheet.meanings)) - kept
    meanings = dict(blank.meanings)
    for index, meaning in enumerate(sheet.meanings):
        if meaning not in used:
            title = _AWAY if meaning == _AWAY else sheet.table.header[index]
            while title in own:
                title += " (uploaded)"
            own[title], meanings[title] = _first_cells(sheet, index, own[NAME]), meaning or IGNORED
    people = replace(
        blank,
        name=sheet.table.name,
        header=tuple(own),
        rows=list(map(list, zip(*own.values(), strict=True))),
        meanings=meanings,
        decimal=sheet.decimal,
        words=sheet.table.words if problem.id == "rota" else {},
    )
    tables = [
        people if placed is sheet else _settled(table, placed)
        for table, placed in zip(reading.tables, reading.placed, strict=True)
    ]
    # A row of capacities in the people's grid has no place in the new layout.
    if problem.id not in ("rota", "roommates") and len(reading.sheets) == 1:
        tables.append(replace(dataset.tables()[1], role=problem.roles[1].name))
    return replace(workspace, tables=tables, settings=settings)


def one_week_of(reading: Reading) -> Office:
    """The people's own days, before a term repeats them."""
    sheet, problem = reading.sheets["people"], find_problem("rota")
    meanings = {
        title: meaning if meaning and meaning in (NAME, *_ABOUT_DAYS) else IGNORED
        for title, meaning in zip(sheet.table.header, sheet.meanings, strict=True)
    }
    given = reading.tables[reading.placed.index(sheet)]
    own = replace(sheet.table if sheet.given else given, role="people", turned=False)
    own = replace(own, meanings=meanings, words=sheet.table.words)
    kept = {k: reading.settings[k] for k in ("day_threshold", "dates", "cells", "days_per")}
    return read(problem, begin_reading(problem, [own], kept | {"desks": 1})).instance


def _week_columns(sheet: Sheet, office: Office) -> dict[str, list[str]]:
    survey, answered = office.survey, bool(_ABOUT_DAYS & set(sheet.meanings))
    words = {0: _NO, _TOP_RATING: _YES}
    return {
        NAME: list(survey.people),
        WANTED: [str(days) if answered else "" for days in survey.wanted.tolist()],
        **{
            day.name: [words.get(rating, str(rating)) for rating in ratings]
            for day, ratings in zip(survey.days, survey.ratings.T.tolist(), strict=True)
        },
    }


def _first_cells(sheet: Sheet, index: int, names: Sequence[str]) -> list[str]:
    cells: dict[str, str] = {}
    for name, cell in zip(sheet.texts(NAME), sheet.texts(index), strict=True):
        cells[fold(name)] = cells.get(fold(name)) or cell
    return [cells.get(fold(name), "") for name in names]


def _settled(table: Table, sheet: Sheet | None) -> Table:
    """Its role and corrections kept on the table, so that they no longer rest on the others."""
    if sheet is None:
        return replace(table, role=IGNORED)
    table = replace(table, meanings=sheet.table.meanings, words=sheet.table.words)
    return replace(table, role=sheet.role.name, turned=sheet.given is not None)


def _when(title: str) -> Any:
    """Equal for "Mon" and "Monday"."""
    day = parse_day(title)
    return day.key if day else title
