"""A table that the user can edit."""

from dataclasses import replace
from itertools import count

import pandas as pd
import streamlit as st

from solvers.core import Table

_MOST_ROWS = 2000
_MOST_COLUMNS = 150
_MOST_CELLS = 60_000
_ROWS_TO_START_WITH = 5
_ROW_NUMBER = "row"


def edit_table(table: Table, key: str, numbered: bool = False) -> Table | None:
    """Draw the grid; return the changed table if the user has just changed it.

    If `numbered`, it shows the row numbers that faults refer to.
    """
    columns = _window(len(table.header), _MOST_COLUMNS, "columns", key)
    rows = _window(len(table.rows), min(_MOST_ROWS, _MOST_CELLS // len(columns)), "rows", key)
    # The widget holds its changes relative to the table that it was first given, so that table is
    # kept until something else replaces it.
    base, shown, produced, turn = st.session_state.get(f"{key}-base", (table, rows, None, 0))
    window = f"{key}-{rows.start}-{columns.start}"
    if table is not produced or f"{window}-{turn}" not in st.session_state:
        base, shown, turn = table, rows, turn + 1
    edited = _grid(base, shown, columns, numbered, f"{window}-{turn}")
    changed = None
    if any(st.session_state[f"{window}-{turn}"].values()) or base is not table:
        merged = _merged(base, shown, columns, edited)
        if list(map(list, merged.rows)) != list(map(list, table.rows)):
            changed = merged
    st.session_state[f"{key}-base"] = base, shown, changed or table, turn
    return changed


def _window(size: int, most: int, unit: str, key: str) -> range:
    if size <= most:
        return range(size)
    label = f"Show {most:,} of {size:,} {unit}, starting from"
    first = st.number_input(label, 1, size, 1, most, key=f"{key}-{unit}", width=320) - 1
    return range(first, min(first + most, size))


def _grid(table: Table, rows: range, columns: range, numbered: bool, key: str) -> pd.DataFrame:
    # Every column is text: a numeric one would silently drop what it cannot parse.
    cells = [[str(table.line(r)), *table.rows[r][columns.start : columns.stop]] for r in rows]
    cells = cells or [[""] * (len(columns) + 1)] * _ROWS_TO_START_WITH
    headings = {str(c): st.column_config.TextColumn(table.header[c] or " ") for c in columns}
    numbers = st.column_config.TextColumn(" ", width=48, disabled=True, pinned=True)
    return st.data_editor(
        pd.DataFrame(cells, columns=[_ROW_NUMBER, *headings], dtype="string"),
        column_config={_ROW_NUMBER: numbers if numbered else None, **headings},
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        key=key,
    )


def _merged(table: Table, rows: range, columns: range, edited: pd.DataFrame) -> Table:
    """The table with the grid's rows in place of those that it was given."""
    lines = [table.line(row) for row in range(len(table.rows))]
    before = {str(lines[row]): table.rows[row] for row in rows}
    blank, new_lines = [""] * len(table.header), count(max(lines, default=1) + 1)
    typed, numbers = [], []
    for values in edited.itertuples(index=False):
        # `fillna` fails on a column that has nothing but missing values.
        line, *cells = (value if isinstance(value, str) else "" for value in values)
        row = list(before.get(line, blank))
        row[columns.start : columns.stop] = [cell.strip() for cell in cells]
        if any(row):
            typed.append(row)
            numbers.append(int(line) if line in before else next(new_lines))
    return replace(
        table,
        rows=[*table.rows[: rows.start], *typed, *table.rows[rows.stop :]],
        lines=[*lines[: rows.start], *numbers, *lines[rows.stop :]],
    )
