"""The Result tab: the assignment, what was checked, and the downloads."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import streamlit as st

from dashboard.workbench.downloads import result_downloads
from dashboard.workbench.edits import own_assignment_panel
from dashboard.workbench.page import Page, View
from dashboard.workbench.reproducing import reproducing_panel
from dashboard.workbench.text import plain, show_reasons, show_rows
from solvers import Result
from solvers.core import (
    DEFAULT_TIME_LIMIT,
    Row,
    Standing,
    cell_text,
    joined,
    reported_checks,
    reported_metrics,
    standing_of,
)
from solvers.tables import unaccented

_ROWS_IN_SIGHT, _ROWS_SEARCHED = 10, 200_000
_MARKS = {True: ":green[✓]", False: ":orange[✗ Does not hold:]", None: ":gray[– Not decided:]"}


def result_tab(view: View, page: Page) -> None:
    (page.result or assignment_tables)(view)
    with st.container(horizontal=True):
        result_downloads(view.result)
    show_checks(view.result)
    with st.expander("All figures"):
        show_rows(
            [
                {"figure": m.title, "value": m.show(view.result.metrics[m.id]), "meaning": m.help}
                for m in reported_metrics([view.result])
            ],
            height="content",
        )
    own_assignment_panel(view)
    reproducing_panel(view.result, view.bench.settings.get("time_limit", DEFAULT_TIME_LIMIT))


def assignment_tables(
    view: View, own: Mapping[str, Sequence[Row]] | None = None, **labels: str
) -> None:
    """The page's `own` tables, the assignment with the unmatched, and the audit's other tables.

    `labels` are the page's words for columns.
    """
    result = view.result
    listing = [*result.assignment, *result.unmatched]
    tables = {**(own or {}), "Assignment": listing, **result.audit.tables}
    name = next(iter(tables))
    attention_line(result)
    if len(tables) > 1:
        name = st.pills(
            "Table",
            list(tables),
            default=name,
            required=True,
            key=view.key("table"),
            label_visibility="collapsed",
        )
    rows = tables[name]
    if wanted := search_box(view, len(rows)):
        rows = [row for row in rows[:_ROWS_SEARCHED] if mentions(row.values(), wanted)]
    show_rows(rows, "No row has that name." if wanted else "None.", column_config=labels)


def search_box(view: View, rows: int) -> str:
    """What the user is looking for. A table that is all in sight needs no box."""
    if rows <= _ROWS_IN_SIGHT:
        return ""
    return st.text_input(
        "Find",
        key=view.key("find"),
        placeholder="Find a name",
        label_visibility="collapsed",
        width=240,
    )


def mentions(cells: Iterable[Any], wanted: str) -> bool:
    return any(unaccented(wanted) in unaccented(cell_text(cell)) for cell in cells)


def attention_line(result: Result) -> None:
    standing = standing_of(result)
    if standing and (words := _needing_attention(standing)):
        st.markdown(plain(words))


def _needing_attention(standing: Standing) -> str:
    """Those who got nothing, or nothing that they listed, and the worst off among the rest."""
    costs, unranked = standing.costs, np.isnan(standing.values)
    some, words = costs[~unranked], ""

    def named(people: Iterable[int]) -> str:
        return joined([standing.names[person] for person in people])

    if nothing := np.flatnonzero(costs == np.inf).tolist():
        words += f"Nothing for {named(nothing)}. "
    if standing.unlisted:
        words += f"Given what they did not list: {named(standing.unlisted)}. "
    if len(some) and some.max() > some.min():
        worst = np.flatnonzero(costs == some.max()).tolist()
        lot = f"{standing.title.lower()}: {standing.show_cost(some.max())}"
        who = "Worst off of the rest" if unranked.any() else "Worst off"
        words += f"{who}: {named(worst)} ({lot})."
    return words


def show_checks(result: Result) -> None:
    st.subheader("Checked independently", anchor=False)
    for check in reported_checks(result):
        line = f"{_MARKS[check.holds]} {plain(check.title)}."
        if len(check.evidence):
            with st.expander(line, expanded=check.id == "valid"):
                show_reasons(check.evidence)
        else:
            st.markdown(line)
