"""A table that the user can edit."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from solvers.core.table import Table

_ROWS_IN_A_GRID = 2000


def edit_table(table: Table, key: str) -> Table | None:
    """Draw the grid; return the changed table if the user has just changed it."""
    first = 0
    if len(table.rows) > _ROWS_IN_A_GRID:
        label = f"Show {_ROWS_IN_A_GRID:,} of {len(table.rows):,} rows, starting from"
        first = (
            st.number_input(label, 1, len(table.rows), 1, _ROWS_IN_A_GRID, key=f"{key}-from") - 1
        )
    # The widget holds its changes relative to the table that it was first given, so that table is
    # kept until something else replaces it.
    base, produced, count = st.session_state.get(f"{key}-base", (table, None, 0))
    if table is not produced or f"{key}-{first}-{count}" not in st.session_state:
        base, count = table, count + 1
    last = first + _ROWS_IN_A_GRID
    # Every column is text: a numeric one would silently drop what it cannot parse.
    columns = [str(index) for index in range(len(base.header))]
    edited = st.data_editor(
        pd.DataFrame(list(base.rows[first:last]), columns=columns, dtype="string"),
        column_config={
            column: st.column_config.TextColumn(text or " ")
            for column, text in zip(columns, base.header, strict=True)
        },
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        key=f"{key}-{first}-{count}",
    )
    typed = [[cell.strip() for cell in row] for row in edited.fillna("").to_numpy().tolist()]
    rows = [*base.rows[:first], *(row for row in typed if any(row)), *base.rows[last:]]
    changed = None
    if any(st.session_state[f"{key}-{first}-{count}"].values()) or base is not table:
        lines = base.lines if len(rows) == len(base.rows) else ()
        if list(map(list, rows)) != list(map(list, table.rows)):
            changed = replace(table, rows=rows, lines=lines)
    st.session_state[f"{key}-base"] = base, changed or table, count
    return changed
