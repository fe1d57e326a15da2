"""Columns that no solver uses, such as an e-mail address, on their way into the exports."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial

from solvers.core.errors import Fault, nearest
from solvers.core.result import Carried
from solvers.core.table import Role
from solvers.tables.corrections import CARRY, IGNORED
from solvers.tables.names import fold
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

_ALL = "all"
_ABOUT_A_PERSON = (None, IGNORED, "group", "priority", "capacity", "holds", "stickiness")

CellOf = Callable[[str], str | None]


def unused_columns(reading: Reading, assignment: Role) -> list[str]:
    """The headers of the columns that are worth offering."""
    found = (
        sheet.table.header[index]
        for sheet in _sheets_by_key(reading, assignment).values()
        for index, meaning in enumerate(sheet.meanings)
        if meaning in (None, IGNORED, "group", "team", "system", "stickiness")
        and any(sheet.texts(index))
    )
    return list(dict.fromkeys(found))


def carried_headers(setting: str | None, known: Iterable[str]) -> list[str]:
    """The headers in the parameter `carry`. One that is known is not split at its own commas."""
    rest, found = (setting or "").strip(" \"'"), []
    by_length = sorted(known, key=len, reverse=True)
    while rest:
        starts = (h for h in by_length if re.match(rf"{re.escape(h)}\s*([;,]|$)", rest, re.I))
        found.append(next(starts, None) or re.split("[;,]", rest)[0].strip())
        rest = rest[len(found[-1]) :].lstrip(" ;,")
    return list(filter(None, found))


def carried_columns(reading: Reading, assignment: Role) -> tuple[Carried, ...]:
    if not reading.settings.get(CARRY):
        return ()
    sheets = _sheets_by_key(reading, assignment)
    known = [header for sheet in sheets.values() for header in sheet.table.header]
    wanted = carried_headers(reading.settings[CARRY], known)
    if wanted == [_ALL] and _ALL not in known:
        wanted = unused_columns(reading, assignment)
    for header in wanted:
        if header not in known:
            message = f'There is no column "{header}" to carry into the exports.'
            reading.faults.append(
                Fault(message, suggestion=nearest(header, known), parameter=CARRY)
            )
    carried, taken = [], {fold(column.name) for column in assignment.columns}
    for key, sheet in sheets.items():
        for header in [header for header in wanted if header in sheet.table.header]:
            index = sheet.table.header.index(header)
            title = f"{key} {header}" if fold(header) in taken else header
            taken.add(fold(title))
            carried.append(Carried(key, title, _cells_by_name(sheet, index)))
            if sheet.meanings[index] in (None, IGNORED):
                sheet.carried.add(index)
    return tuple(carried)


def columns_about_people(reading: Reading, assignment: Role) -> dict[str, Callable[[], CellOf]]:
    """By header, the columns of the people's table that are not their names or their lists."""
    sheet = _sheets_by_key(reading, assignment).get(assignment.required_columns[0])
    if sheet is None:
        return {}
    return {
        sheet.table.header[index]: partial(_cells_by_name, sheet, index)
        for index, meaning in enumerate(sheet.meanings)
        if meaning in _ABOUT_A_PERSON and any(sheet.texts(index))
    }


def _cells_by_name(sheet: Sheet, index: int) -> CellOf:
    cells: dict[str, str] = {}
    for name, cell in zip(sheet.texts(sheet.role.columns[0].name), sheet.texts(index), strict=True):
        cells[fold(name)] = cells.get(fold(name)) or cell
    return partial(_cell_of, cells)


def _cell_of(cells: Mapping[str, str], name: str) -> str | None:
    return cells.get(fold(name)) or None


def _sheets_by_key(reading: Reading, assignment: Role) -> dict[str, Sheet]:
    """For each column of names in a result's rows, the table that has a row for each of them."""
    keys, found = assignment.required_columns, {}
    for key in keys:
        sheet = reading.sheets.get(f"{key}s")
        if (
            sheet is None
            and key not in ("day", "period")
            and (key == keys[0] or len(reading.roles) == 1)
        ):
            sheet = reading.sheets.get(reading.roles[0].name)
        if sheet is not None:
            found[key] = sheet
    return found
