"""Changing the tables from a page's own forms, so that nobody has to learn their columns."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.workbench.background import in_turn
from dashboard.workbench.bench import Bench
from dashboard.workbench.text import show_error
from solvers import InputError
from solvers.api import begin_reading, read
from solvers.core import Table, settle
from solvers.tables import Sheet


def sheet_of(bench: Bench, role: str) -> Sheet | None:
    reading = bench.load().reading
    return reading.sheets.get(role) if reading else None


def use_tables(bench: Bench, by_role: Mapping[str, Table | None], **settings: Any) -> None:
    """Put tables in these roles, or none, and change settings, unless the data would not read."""
    reading = bench.load().reading
    assert reading is not None
    new, tables = {role: table and replace(table, role=role) for role, table in by_role.items()}, []
    for table, sheet in zip(bench.tables, reading.placed, strict=True):
        tables.append(new.pop(sheet.role.name, table) if sheet else table)
    kept = [table for table in (*tables, *new.values()) if table is not None]
    try:
        values = settle(bench.problem.reader_parameters, bench.settings | settings)
        in_turn(lambda: read(bench.problem, begin_reading(bench.problem, kept, values)))
    except InputError as error:
        show_error(error)
        return
    bench.settings.update(settings)
    bench.replace_tables(kept)
    bench.showing_edits = False
    st.rerun()


def with_row(bench: Bench, role: str, cells: Mapping[str, str], line: int | None = None) -> Table:
    """The role's table with a new row, or with these cells in the row of that `line`."""
    if (sheet := sheet_of(bench, role)) is None:
        return Table.of(role, cells, [cells.values()])
    table, columns = _with_columns(sheet, list(cells))
    rows = [list(row) for row in table.rows]
    lines = [table.line(row) for row in range(len(rows))]
    if line is None:
        rows.append([""] * len(table.header))
        lines.append(line := max(lines, default=1) + 1)
    for column, cell in zip(columns, cells.values(), strict=True):
        rows[lines.index(line)][column] = cell
    return replace(table, rows=rows, lines=lines)


def with_column(sheet: Sheet, meaning: str, cells: Sequence[str]) -> Table:
    table, (column,) = _with_columns(sheet, [meaning])
    rows = [
        [*row[:column], cell, *row[column + 1 :]]
        for row, cell in zip(table.rows, cells, strict=True)
    ]
    return replace(table, rows=rows)


def without_lines(sheet: Sheet, lines: Container[int]) -> Table | None:
    """None if no row is left."""
    table = sheet.table
    rows = [cells for row, cells in enumerate(table.rows) if table.line(row) not in lines]
    return replace(table, rows=rows, lines=(), turned=False) if rows else None


def _with_columns(sheet: Sheet, meanings: Sequence[str]) -> tuple[Table, list[int]]:
    """The sheet's table with a column for each meaning, and their positions."""
    table, known = sheet.table, sheet.meanings
    added = [m for m in meanings if m not in known and m not in table.header]
    header = (*table.header, *added)
    rows = [[*row, *[""] * len(added)] for row in table.rows]
    columns = [known.index(m) if m in known else header.index(m) for m in meanings]
    return replace(table, header=header, rows=rows, turned=False), columns
