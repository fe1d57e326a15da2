"""The week as a grid, the advice behind it, and the hand-outs."""

import datetime as dt
from functools import partial

import pandas as pd
import streamlit as st

from dashboard.workbench.downloads import download
from dashboard.workbench.page import View
from dashboard.workbench.text import ROWS_SHOWN, show_reasons, show_rows
from solvers.core import Table
from solvers.rota import ADVICE, CHANGES, handouts

_ROWS_WITHOUT_SCROLLING = 35
_SEATED = "background-color: rgba(43, 140, 203, 0.18)"
_SHORT = "background-color: rgba(213, 94, 0, 0.22); font-weight: bold"
_WIDEST_COLUMN = 260
_CELLS_WITH_COLOUR = 20_000
_GRIDS = {"By person": handouts.grid_by_person, "By room": handouts.grid_by_room}


def week(view: View) -> None:
    tables = view.result.audit.tables
    if ADVICE in tables:
        st.subheader("Whom to ask for what", anchor=False)
        show_reasons(tables[ADVICE], most=8)
        st.caption("A gain is what a refusal would cost them, if everyone else kept their days.")
    choices = [*_GRIDS, *(name for name in (ADVICE, CHANGES) if name in tables)]
    name = st.pills(
        "Show",
        choices,
        default=choices[0],
        required=True,
        key=view.key(f"table-{len(choices)}"),
        label_visibility="collapsed",
    )
    if name in _GRIDS:
        _show_grid(_GRIDS[name](view.instance, view.solution))
    elif name == ADVICE:
        rows = tables[ADVICE][:ROWS_SHOWN]
        show_rows([{key: row[key] for key in row if key != "reason"} for row in rows])
    else:
        show_rows(tables[CHANGES], "Nothing differs from the previous rota.")
    _handouts(view)


def _show_grid(grid: Table) -> None:
    rows = [[cell.replace("\n", ", ") for cell in row] for row in grid.rows[:ROWS_SHOWN]]
    columns = [str(index) for index in range(len(grid.header))]
    frame = pd.DataFrame(rows, columns=columns, dtype="string")
    if 0 < frame.size <= _CELLS_WITH_COLOUR:
        frame = frame.style.map(_seat_style, subset=columns[1:-1])
        frame = frame.map(_days_style, subset=columns[-1:])
    st.dataframe(
        frame,
        column_config={
            column: st.column_config.TextColumn(
                title,
                width=_width(title, [row[int(column)] for row in rows]),
                pinned=column == "0" and len(columns) > 9,
            )
            for column, title in zip(columns, grid.header, strict=True)
        },
        hide_index=True,
        height="content" if len(rows) <= _ROWS_WITHOUT_SCROLLING else 600,
        row_height=28,
    )
    if len(grid.rows) > ROWS_SHOWN:
        st.caption(f"The first {ROWS_SHOWN:,} of {len(grid.rows):,} rows. The downloads have all.")


def _width(title: str, cells: list[str]) -> int:
    """In pixels, so that a narrow screen scrolls sideways and cuts no name."""
    return min(_WIDEST_COLUMN, 24 + 7 * max(map(len, [title, *cells])))


def _seat_style(cell: str) -> str:
    return _SEATED if cell and cell != handouts.CLOSED else ""


def _days_style(cell: str) -> str:
    gets, _, wants = cell.partition(" of ")
    return _SHORT if wants and int(gets) < int(wants) else ""


def _page(view: View, name: str) -> bytes:
    return handouts.week_page(_GRIDS[name](view.instance, view.solution)).encode()


def _handouts(view: View) -> None:
    office, rota = view.instance, view.solution
    st.subheader("Hand it out", anchor=False)
    with st.container(horizontal=True):
        for name in _GRIDS:
            download(
                f"Page to print, {name.lower()}",
                f"rota-{name.lower().replace(' ', '-')}.html",
                partial(_page, view, name),
                "Opens in your browser, and prints on one sheet.",
            )
        download(
            "Week as a workbook", "rota-week.xlsx", lambda: handouts.week_workbook(office, rota)
        )
    days, today = office.survey.days, dt.date.today()
    start, weeks = today + dt.timedelta(-today.weekday() % 7), 1
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if not all(day.date for day in days):
            start = st.date_input(
                "Starting on", start, format="YYYY-MM-DD", key=view.key("start"), width=150
            )
        if handouts.is_weekly(days):
            weeks = st.number_input("For how many weeks", 1, 104, key=view.key("weeks"), width=160)
        download(
            "A calendar for each person",
            "rota-calendars.zip",
            lambda: handouts.calendar_archive(office, rota, start, weeks),
            "An .ics file each, for Outlook, Google Calendar or Apple Calendar.",
        )
    st.subheader("The full result", anchor=False)
