"""Scores of pairs within one group, where each pair is given once and stands for both."""

from dataclasses import replace

from solvers.tables.cells import BLANKS
from solvers.tables.columns import has_numbers
from solvers.tables.headers import words
from solvers.tables.names import NameIndex, fold
from solvers.tables.sheet import Sheet

_NOTE = "Each pair is given once, so its number counts for both of them."


def mirror_pairs(sheet: Sheet) -> None:
    """Read one way only, such a table would allow no pair at all."""
    owner = sheet.index("name")
    if owner is not None and sheet.meanings.count("name") == 1:
        if rows := _whole_grid(sheet):
            sheet.table = replace(sheet.table, rows=rows)
            sheet.note(_NOTE)
        elif rows := _both_ways(sheet, owner):
            lines = [sheet.table.line(row) for row in range(len(sheet))]
            sheet.table = replace(sheet.table, rows=rows, lines=lines * 2)
            sheet.note(_NOTE)


def _whole_grid(sheet: Sheet) -> list[list[str]] | None:
    """The rows of a grid that has cells on one side of its diagonal only, with the other filled."""
    table, names = sheet.table, NameIndex(sheet.texts("name"))
    columns = {row: i for i, t in enumerate(table.header) if (row := names.find(t)) is not None}
    if not 2 < len(sheet) == len(names) == len(columns):
        return None
    given: list[tuple[int, int]] = []
    for a in columns:
        for b in columns:
            if a != b and table.rows[a][columns[b]] not in BLANKS:
                if given and (a < b) != (given[0][0] < given[0][1]):
                    return None
                given.append((a, b))
    if 4 * len(given) <= len(sheet) * (len(sheet) - 1):
        return None
    rows = [list(row) for row in table.rows]
    for a, b in given:
        rows[b][columns[a]] = rows[a][columns[b]]
    return rows


def _both_ways(sheet: Sheet, owner: int) -> list[list[str]] | None:
    """The rows under headers such as `Person A, Person B, Score`, and each the other way round."""
    table = sheet.table
    stems = [words(title).split()[:-1] for title in table.header]
    twins = [i for i, stem in enumerate(stems) if stem and stem == stems[owner] and i != owner]
    valued = [i for i in range(len(stems)) if i not in (owner, *twins) and has_numbers(sheet, i)]
    if len(twins) != 1 or not valued or any("rank" in words(table.header[i]) for i in valued):
        return None
    pairs = {(fold(row[owner]), fold(row[twins[0]])) for row in table.rows}
    if any((b, a) in pairs or not (a and b) for a, b in pairs):
        return None
    swapped = [list(row) for row in table.rows]
    for row in swapped:
        row[owner], row[twins[0]] = row[twins[0]], row[owner]
    return [*map(list, table.rows), *swapped]
