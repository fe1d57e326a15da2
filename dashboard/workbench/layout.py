"""The workbench: the one layout of every problem page."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.directory import ENTRIES
from dashboard.workbench.background import in_background
from dashboard.workbench.bench import Bench, bench_of
from dashboard.workbench.compare_tab import compare_tab
from dashboard.workbench.data_tab import data_tab
from dashboard.workbench.edits import edit_assignment, edits_switch, own_result
from dashboard.workbench.goal import goal_panel, reader_panel, run_settings, settings_panel
from dashboard.workbench.page import Page, View
from dashboard.workbench.read_back import read_back_panel
from dashboard.workbench.result_tab import result_tab
from dashboard.workbench.source import source_panel
from dashboard.workbench.summary import show_summary
from dashboard.workbench.text import plain, reported_failure, show_error
from solvers import Dataset, InputError, Result
from solvers.core import Algorithm


def workbench(page: Page) -> None:
    bench = bench_of(page.problem)
    st.title(ENTRIES[page.problem].title, anchor=False)
    st.markdown(f"{page.intro} :small[:gray[Choose your data and goal in the side panel.]]")
    top = st.container()
    with st.sidebar:
        with guarded():
            source_panel(bench)
        goal_area = st.container()
        reader_panel(bench)
    with top, st.spinner("Reading the tables…"):
        loaded = bench.load()
    empty = not any(table.rows for table in bench.tables)
    dataset, result = None if empty else loaded.dataset, None
    with goal_area:
        goal = goal_panel(bench, dataset) if dataset else None
    with st.sidebar:
        settings_panel(bench, goal)
    to_mend = bool(loaded.error)
    with top, guarded():
        if loaded.error or not empty:
            to_mend = bool(read_back_panel(bench, loaded))
        else:
            st.info("The tables are empty. Type or paste rows on the Data tab below.")
    with top, guarded():
        if dataset and goal and (result := _result(bench, dataset, goal)):
            asked = (
                [q.warning for q in loaded.reading.questions if q.taken] if loaded.reading else []
            )
            show_summary(result, bench.origin, asked)

    panels = {"Result": lambda view: result_tab(view, page), "Graph": page.graph}
    panels |= {"Why?": page.why, **page.more_tabs}
    names = ["Result", "Graph", "Compare", "Why?", *page.more_tabs, "Data"]
    name, tab = _open_tab(bench, names, broken=to_mend or empty)
    with tab, guarded():
        if name == "Data":
            data_tab(bench, loaded)
        elif not (dataset or to_mend or empty):
            st.caption("Answer the questions above first.")
        elif not dataset or not goal:
            st.caption(f"{'Fill in' if empty else 'Mend'} the tables on the Data tab first.")
        elif name == "Compare":
            compare_tab(bench, dataset, goal, page)
        elif result and result.solution is not None:
            panels[name](View(bench, result))
        elif result and page.unsolved:
            page.unsolved(result)
        elif result:
            st.caption("This goal gave no assignment. Choose another, or see Compare.")


@contextmanager
def guarded() -> Iterator[None]:
    """Turn bad input into its message, and keep a bug in one part from taking the page down."""
    try:
        yield
    except InputError as error:
        show_error(error)
    except Exception:
        st.error(reported_failure())


def _result(bench: Bench, dataset: Dataset, goal: Algorithm) -> Result | None:
    edits_switch(bench)
    if bench.showing_edits and bench.edits:
        try:
            return own_result(bench, dataset)
        except InputError as error:
            show_error(error)
            edit_assignment(bench, bench.edits)
            return None
    if reason := goal.misfit(dataset.instance):
        st.info(plain(f"“{goal.title}” does not fit this data. {reason}"))
        return None
    settings, answers = run_settings(bench, goal), bench.answers
    return in_background(
        f"{bench.problem.id}-solve",
        (bench.revision, goal.id, repr(settings)),
        lambda progress, cancel: answers.solve(dataset, goal.id, settings, cancel, progress),
    )


def _open_tab(bench: Bench, names: list[str], broken: bool) -> tuple[str, DeltaGenerator]:
    """Draw the tabs and give the open one. Data that cannot be read opens the Data tab, once."""
    key = f"{bench.problem.id}-tab"
    if broken and st.session_state.get(f"{key}-sent") != bench.revision:
        st.session_state[key], st.session_state[f"{key}-sent"] = "Data", bench.revision
    tabs = st.tabs(names, key=key, on_change="rerun")
    return next((name, tab) for name, tab in zip(names, tabs, strict=True) if tab.open)
