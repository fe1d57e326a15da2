"""Columns that only this problem reads from the two sides' tables, such as `stickiness`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from solvers.core.survey import Survey
from solvers.core.table import Column, Table, cell_text
from solvers.tables.columns import has_numbers
from solvers.tables.headers import closeness
from solvers.tables.names import NameIndex, fold
from solvers.tables.preferences.roles import TURNED_GRID
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

STICKINESS = Column("stickiness", synonyms=("stickiness degree",), numbers=True)
SYSTEM = Column("system", synonyms=("admission system", "admissions system"))
NEIGHBOUR = Column("neighbour", synonyms=("neighbor",))
TERMS = Column("terms", synonyms=("term", "contract"))


def claim(sheet: Sheet, column: Column) -> bool:
    """Whether the sheet has this column. One that has no meaning yet is given this one."""
    for index in () if sheet.has(column.name) else sheet.spare():
        headed = closeness(sheet.table.header[index], column) is not None
        if headed and (not column.numbers or has_numbers(sheet, index, 0)):
            sheet.claim(index, column.name)
            break
    return sheet.has(column.name)


def claim_before_lists(reading: Reading) -> None:
    """Otherwise these columns could be taken for choices."""
    sheet = reading.sheets["applicants"]
    claim(sheet, STICKINESS)
    for table, column in (("blocks", TERMS), ("neighbours", NEIGHBOUR)):
        if table in reading.sheets:
            claim(sheet, column)


def may_have_further(reading: Reading) -> bool:
    """Whether there is one of these columns, or a table that only supplements the others."""
    return any(
        sheet.role.supplement
        or sheet.has(column.name)
        or any(closeness(sheet.table.header[index], column) is not None for index in sheet.spare())
        for sheet in reading.sheets.values()
        for column in (STICKINESS, SYSTEM, NEIGHBOUR, TERMS)
    )


def rows_by_name(sheet: Sheet, column: Column, names: Sequence[str]) -> dict[int, int]:
    """For each name's number, the row that has its cell. A name may have several rows."""
    known, texts, rows = NameIndex(names), sheet.texts(column.name), dict[int, int]()
    for row, (name, text) in enumerate(zip(sheet.texts("name"), texts, strict=True)):
        if text and (number := known.find(name)) is not None:
            earlier = texts[rows.setdefault(number, row)]
            if fold(earlier) != fold(text):
                sheet.fault(f'An earlier row of this name has "{earlier}" here.', row, column.name)
    return rows


def read_stickiness(sheet: Sheet, survey: Survey) -> tuple[int, ...]:
    if not claim(sheet, STICKINESS):
        return ()
    degrees = sheet.counts(STICKINESS.name, 1, minimum=1).tolist()
    rows = rows_by_name(sheet, STICKINESS, survey.applicants)
    return tuple(degrees[rows[a]] if a in rows else 1 for a in range(len(survey.applicants)))


def read_systems(reading: Reading, survey: Survey) -> tuple[str, ...]:
    """Claimed once the lists are known, since a grid may have a column of that name."""
    for sheet in map(reading.sheets.get, ("places", "capacities")):
        if sheet is None or sheet.layout == TURNED_GRID or not claim(sheet, SYSTEM):
            continue
        names, texts = NameIndex(), sheet.texts(SYSTEM.name)
        if rows := rows_by_name(sheet, SYSTEM, survey.places):
            own = {place: names.add(texts[row]) for place, row in rows.items()}
            return tuple(names.names[own[p]] if p in own else "" for p in range(len(survey.places)))
    return ()


def with_column(table: Table, column: Column, cells: Mapping[str, Any]) -> Table:
    """`cells` go by the name in each row's first cell. Without any, the table stays as it is."""
    if not cells:
        return table
    rows = [[*row, cell_text(cells.get(row[0]))] for row in table.rows]
    return replace(table, header=(*table.header, column.name), rows=rows)


def ranks_in(sheet: Sheet, owners: Sequence[int]) -> list[int]:
    """Each row's tier among its owner's rows, by the column `rank` or else by their order."""
    texts, numbers = sheet.texts("rank"), sheet.numbers("rank", 0, minimum=1).tolist()
    if not any(texts):
        numbers = list(range(len(sheet)))
    for row, text in enumerate(texts if any(texts) else ()):
        if not text and owners[row] >= 0:
            sheet.fault("The rank is missing.", row, "rank")
    tiers: dict[int, dict[float, int]] = {owner: {} for owner in owners}
    for number, owner in sorted(zip(numbers, owners, strict=True)):
        tiers[owner].setdefault(number, len(tiers[owner]) + 1)
    return [tiers[owner][number] for number, owner in zip(numbers, owners, strict=True)]
