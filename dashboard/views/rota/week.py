"""The week as a grid, the advice behind it, and the hand-outs."""

import re
from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from dashboard.views.rota.move import move_panel
from dashboard.views.rota.replan import whom_to_tell
from dashboard.views.rota.why import beyond_advice
from dashboard.workbench.downloads import download
from dashboard.workbench.page import View
from dashboard.workbench.result_tab import attention_line, mentions, search_box
from dashboard.workbench.text import ROWS_SHOWN, show_evidence, show_reasons, show_rows
from solvers.core import Table
from solvers.rota import ADVICE, CHANGES, handouts

_ROWS_WITHOUT_SCROLLING = 35
_SEATED = "background-color: rgba(43, 140, 203, 0.18)"
_SHORT = "background-color: rgba(213, 94, 0, 0.22); font-weight: bold"
_WIDEST_COLUMN = 260
_CELLS_WITH_COLOUR = 20_000
_NOBODY = re.compile(r"|\([\d,]+ free\)")


def week(view: View) -> None:
    office, tables = view.instance, view.result.audit.tables
    show_evidence("What this rota breaks", view.result.audit.check("valid").evidence)
    if ADVICE in tables:
        st.subheader("Whom to ask for what", anchor=False)
        show_reasons(tables[ADVICE], most=8)
        if not office.musts:
            st.caption(
                "The days gained are those that saying no would cost them, if others kept theirs."
            )
    beyond_advice(view)
    whom_to_tell(view)
    attention_line(view.result)
    grids = handouts.grid_makers(office)
    choices = [*grids, *(name for name in (ADVICE, CHANGES) if name in tables)]
    with st.container(horizontal=True, vertical_alignment="center"):
        name = st.pills(
            "Show",
            choices,
            default=choices[0],
            required=True,
            key=view.key(f"table-{'-'.join(choices)}"),
            label_visibility="collapsed",
        )
        days = _chosen_week(view) if name in grids else []
        wanted = search_box(view, len(office.survey.people)) if name in grids else ""
    if name in grids:
        _week_grid(view, name, days, wanted)
    elif name == ADVICE:
        rows = tables[ADVICE][:ROWS_SHOWN]
        show_rows([{key: row[key] for key in row if key != "reason"} for row in rows])
    else:
        show_rows(tables[CHANGES], "Nothing differs from the previous rota.")
    _handouts(view)


def _chosen_week(view: View) -> list[int]:
    weeks, days = handouts.stretches(view.instance), view.instance.survey.days
    if len(weeks) == 1:
        return weeks[0]
    titles = [f"Week {n} of {len(weeks)}: {days[week[0]].name}" for n, week in enumerate(weeks, 1)]
    ahead = next((n for n, week in enumerate(weeks) if not view.instance.past[week].all()), 0)
    chosen = st.selectbox(
        "Week",
        titles,
        ahead,
        key=view.key(f"week-{titles[ahead]}"),
        label_visibility="collapsed",
        width=260,
        persist_state="session",
    )
    return weeks[titles.index(chosen)]


def _week_grid(view: View, name: str, days: list[int], wanted: str) -> None:
    """The grid with its free seats, and beneath it the move of the cell that was clicked."""
    office, rota, people = view.instance, view.solution, view.instance.survey.people
    if name == "By room":
        grid = handouts.grid_by_room(office, rota, days, free=True)
    else:
        grid = handouts.grid_makers(office)[name](office, rota, days)
    if wanted:
        grid = replace(grid, rows=[row for row in grid.rows if mentions(row, wanted)])
    first = len(grid.header) - len(days) - 1
    free = handouts.free_seats(office, rota).sum(axis=0)[days].tolist()
    last = [*[""] * (first - 1), "Free seats", *(f"({count:,} free)" for count in free), ""]
    key = view.key(f"grid-{name}-{id(view.result)}-{days[:1]}-{wanted}")
    person = day = None
    for row, column in _show_grid(grid, last, first, key):
        if name != "By room" and row < min(len(grid.rows), ROWS_SHOWN):
            person = people.index(grid.rows[row][first - 1])
            day = days[column - first] if 0 <= column - first < len(days) else None
    if days and people:
        move_panel(view, days, person, day)


def _show_grid(grid: Table, last: list[str], first: int, key: str) -> list[tuple[int, int]]:
    """The days begin in column `first`. Gives the cell that is selected, if any."""
    rows = [[cell.replace("\n", ", ") for cell in row] for row in (*grid.rows[:ROWS_SHOWN], last)]
    columns = [str(index) for index in range(len(grid.header))]
    frame = pd.DataFrame(rows, columns=columns, dtype="string")
    if frame.size <= _CELLS_WITH_COLOUR:
        frame = frame.style.map(_seat_style, subset=columns[first:-1])
        frame = frame.map(_days_style, subset=columns[-1:])
    shown = st.dataframe(
        frame,
        column_config={
            column: st.column_config.TextColumn(
                title,
                width=_width(title, [row[int(column)] for row in rows]),
                pinned=int(column) < first and len(columns) > 9,
            )
            for column, title in zip(columns, grid.header, strict=True)
        },
        hide_index=True,
        height="content" if len(rows) <= _ROWS_WITHOUT_SCROLLING else 600,
        row_height=28,
        key=key,
        on_select="rerun",
        selection_mode="single-cell",
    )
    if len(grid.rows) > ROWS_SHOWN:
        st.caption(f"The first {ROWS_SHOWN:,} of {len(grid.rows):,} rows. The downloads have all.")
    return [(row, int(column)) for row, column in shown["selection"]["cells"]]


def _width(title: str, cells: list[str]) -> int:
    """In pixels, so that a narrow screen scrolls sideways and cuts no name."""
    return min(_WIDEST_COLUMN, 24 + 7 * max(map(len, [title, *cells])))


def _seat_style(cell: str) -> str:
    empty = cell in (handouts.CLOSED, handouts.ABSENT) or _NOBODY.fullmatch(cell)
    return "color: gray" if empty else _SEATED


def _days_style(cell: str) -> str:
    gets, _, wants = cell.partition(" of ")
    return _SHORT if wants and int(gets) < int(wants) else ""


def _handouts(view: View) -> None:
    office, rota = view.instance, view.solution
    st.subheader("Hand it out", anchor=False)
    with st.container(horizontal=True):
        for name in handouts.grid_makers(office):
            download(
                f"Page to print, {name.lower()}",
                handouts.page_name(name),
                partial(handouts.page_to_print, office, rota, name),
                "Opens in your browser, to print. Each week starts a new sheet.",
            )
        span = "Term" if len(handouts.stretches(office)) > 1 else "Week"
        download(
            f"{span} as a workbook", "rota-week.xlsx", lambda: handouts.week_workbook(office, rota)
        )
    days, start, weeks = office.survey.days, handouts.next_monday(), 1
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
            "An .ics file each, for Outlook, Google Calendar or Apple Calendar. It replaces "
            "the one issued before. After Re-plan, it also cancels the days that were dropped.",
        )
    st.subheader("The full result", anchor=False)
