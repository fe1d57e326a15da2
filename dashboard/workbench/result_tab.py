"""The Result tab: the assignment, what was checked, and the downloads."""

import streamlit as st

from dashboard.workbench.downloads import result_downloads
from dashboard.workbench.edits import own_assignment_panel
from dashboard.workbench.page import Page, View
from dashboard.workbench.text import plain, show_reasons, show_rows
from solvers import Result
from solvers.core import reported_metrics

_MARKS = {True: ":green[✓] Yes.", False: ":orange[✗] No.", None: ":gray[?] Not decided."}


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


def assignment_tables(view: View) -> None:
    """The assignment with the unmatched, and the audit's other tables."""
    result = view.result
    tables = {"Assignment": [*result.assignment, *result.unmatched], **result.audit.tables}
    name = "Assignment"
    if len(tables) > 1:
        name = st.pills(
            "Table",
            list(tables),
            default=name,
            required=True,
            key=view.key("table"),
            label_visibility="collapsed",
        )
    show_rows(tables[name])


def show_checks(result: Result) -> None:
    st.subheader("Checked independently", anchor=False)
    for check in result.checks:
        line = f"{plain(check.title)}? {_MARKS[check.holds]}"
        if len(check.evidence):
            with st.expander(line, expanded=check.id == "valid"):
                show_reasons(check.evidence)
        else:
            st.markdown(line)
