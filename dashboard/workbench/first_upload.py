"""What a page shows until the first files have come: an example of each."""

import pandas as pd
import streamlit as st

from dashboard.workbench.bench import Bench
from dashboard.workbench.text import plain

_ROWS, _COLUMNS, _LETTERS = 3, 5, 40
_TABLES_SHOWN = 3


def file_examples(bench: Bench) -> None:
    """The bench still holds its sample, whose first rows are the examples."""
    reading = bench.load().reading
    st.markdown(
        "**Your files could look like these.** Other headers and layouts are read too, and so "
        "are exports of forms and polls."
    )
    for sheet in list(reading.sheets.values() if reading else ())[:_TABLES_SHOWN]:
        role, table = sheet.role, sheet.table
        need = "" if role.required else " (optional)"
        st.caption(f"**{plain(role.title.capitalize())}{need}.** {plain(role.help)}")
        rows = [[_short(cell) for cell in row[:_COLUMNS]] for row in table.rows[:_ROWS]]
        frame = pd.DataFrame(rows, columns=list(map(_short, table.header[:_COLUMNS])))
        st.table(frame, hide_index=True, width="content")


def _short(cell: str) -> str:
    return plain(cell if len(cell) <= _LETTERS else cell[: _LETTERS - 1] + "…")
