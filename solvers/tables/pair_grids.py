"""A grid beside the applicants' table, with a mark or a figure for each applicant and place."""

from collections.abc import Sequence
from dataclasses import replace

from solvers.core.table import Role, Table
from solvers.tables.cells import BLANKS, number_of
from solvers.tables.columns import mostly
from solvers.tables.names import fold
from solvers.tables.roles import has_columns, is_named, names_of_applicants

_PAIR = ("applicant", "place")
_SAMPLED = 200


def cells_by_person(grid: Table, others: Sequence[Table]) -> list[tuple[str, str, str, int]]:
    """Each cell's applicant, place, text and line, if one edge of the grid has the applicants."""
    people = names_of_applicants(others)
    down, along = (
        mostly([fold(name) in people for name in names[:_SAMPLED]])
        for names in ([row[0] for row in grid.rows], grid.header[1:])
    )
    return [
        (row[0], title, cell, grid.line(number))
        if down
        else (title, row[0], cell, grid.line(number))
        for number, row in enumerate(grid.rows if down or along else ())
        for title, cell in zip(grid.header[1:], row[1:], strict=True)
    ]


def with_figures_as_rows(roles: Sequence[Role], tables: Sequence[Table]) -> list[Table]:
    """A grid that is named for a table of figures by pair, such as costs, gets a row a pair."""
    tables = list(tables)
    for role in roles:
        if not role.supplement or tuple(role.required_columns[:-1]) != _PAIR:
            continue
        for index, table in enumerate(tables):
            meant = table.role == role.name if table.role else is_named(role, table)
            if not meant or has_columns(role, table) or not _has_figures(table):
                continue
            others = [*tables[:index], *tables[index + 1 :]]
            if not any(
                is_named(roles[0], other) or not is_named(roles[1], other) for other in others
            ):
                continue  # Beside the places alone, the figures are the applicants' preferences.
            if cells := [each for each in cells_by_person(table, others) if each[2] not in BLANKS]:
                rows, lines = [each[:3] for each in cells], [each[3] for each in cells]
                header = tuple(role.required_columns)
                tables[index] = replace(table, header=header, rows=rows, lines=lines)
    return tables


def _has_figures(table: Table) -> bool:
    cells = (cell for row in table.rows[:20] for cell in row[1:_SAMPLED] if cell not in BLANKS)
    return mostly([number_of(cell, "point") is not None for cell in cells])
