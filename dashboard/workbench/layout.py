"""The workbench: the one layout of every problem page."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.directory import ENTRIES
from dashboard.plans import Plan
from dashboard.rounds.form import ASKING_PROBLEMS
from dashboard.rounds.intake import nobody_has_answered
from dashboard.workbench.answers import goal_key
from dashboard.workbench.background import in_background
from dashboard.workbench.bench import Bench, bench_of
from dashboard.workbench.compare_tab import compare_tab
from dashboard.workbench.data_tab import data_tab
from dashboard.workbench.edits import edit_assignment, edits_switch, name_columns, own_result
from dashboard.workbench.first_upload import file_examples
from dashboard.workbench.goal import goal_panel, reader_panel, run_settings, settings_panel
from dashboard.workbench.keeping import (
    catch_up,
    draft_of,
    follow_address,
    keep,
    keep_answer,
    rival_notice,
    stored_plan,
)
from dashboard.workbench.page import Page, View
from dashboard.workbench.plan_panel import plan_panel
from dashboard.workbench.read_back import read_back_panel
from dashboard.workbench.result_tab import result_tab
from dashboard.workbench.rules import faulty_rules_offer
from dashboard.workbench.sharing.arrivals import (
    arrivals_notice,
    blank_rows_note,
    follow_tables,
    namesakes_question,
    take_in,
)
from dashboard.workbench.sharing.ask_tab import ask_tab
from dashboard.workbench.sharing.publish_tab import publish_tab
from dashboard.workbench.source import ASK, UPLOAD, source_panel
from dashboard.workbench.summary import show_summary
from dashboard.workbench.text import guarded, plain, show_error
from solvers import Dataset, InputError, Result
from solvers.core import Algorithm


def workbench(page: Page) -> None:
    bench = bench_of(page.problem)
    with st.container(gap=None):
        st.title(ENTRIES[page.problem].title, anchor=False)
        st.caption(f"{page.intro} Choose your data and goal in the side panel.")
    if not follow_address(bench):
        return
    notices, source = st.container(), None
    with st.sidebar, guarded():
        source = source_panel(bench, notices)
    plan_area = st.sidebar.container()
    with notices, guarded():
        if (plan := stored_plan(bench)) and plan.form:
            take_in(bench, plan)
    failure, plan = keep(bench), stored_plan(bench)
    with notices, guarded():
        if failure:
            advice = "To keep your work, press “Save workspace” in the side panel."
            st.error(f"**This plan is not saved.** {plain(failure)} {advice}")
        rival_notice(bench)
        if plan and plan.form:
            namesakes_question(bench, plan)
            arrivals_notice(bench, plan)
    with plan_area, guarded():
        if plan and not failure:
            plan_panel(bench, plan)
    if source == ASK and bench.untouched:
        with guarded():
            ask_tab(bench, None)
        return
    if source == UPLOAD and bench.untouched:
        with guarded():
            file_examples(bench)
        return
    _data_and_result(page, bench, plan)
    if not failure:
        keep(bench)
        with guarded():
            catch_up(bench)


def _data_and_result(page: Page, bench: Bench, plan: Plan | None) -> None:
    top, goal_area = st.container(), st.sidebar.container()
    with st.sidebar:
        reader_panel(bench)
    with top, st.spinner("Reading the tables…"):
        loaded = bench.load()
    awaiting = bool(plan and plan.form) and nobody_has_answered(draft_of(bench))
    empty = awaiting or not any(table.rows for table in bench.tables)
    dataset, result = None if empty else loaded.dataset, None
    with goal_area:
        goal = goal_panel(bench, dataset) if dataset else None
    with st.sidebar:
        more_settings = settings_panel(bench, goal)
    with more_settings:
        page = page.with_tabs_for(bench, dataset)
    to_mend = bool(loaded.error)
    with top, guarded():
        if loaded.error or not empty:
            faults = read_back_panel(bench, loaded)
            faulty_rules_offer(bench, faults)
            to_mend = bool(faults)
        elif not awaiting:
            st.info("The tables are empty. Type or paste rows on the Data tab below.")
        if plan and plan.form:
            follow_tables(bench, plan, loaded)
    with top, guarded():
        if dataset and goal and (result := _result(bench, dataset, goal)):
            questions = loaded.reading.questions if loaded.reading else []
            asked = [q.warning for q in questions if q.taken and not q.settled]
            show_summary(result, bench.origin, asked)
            if plan and plan.form:
                blank_rows_note(bench)
            if result.algorithm == goal.id and not result.provisional:
                keep_answer(bench, goal_key(goal.id, run_settings(bench, goal)), result)

    panels = {"Result": lambda view: result_tab(view, page), "Graph": page.graph}
    later = {"Why?": page.why, **({"What if": page.what_if} if page.what_if else {})}
    later |= page.more_tabs
    panels |= later
    names = ["Result", "Graph", "Compare", *later, "Data"]
    names += ["Ask", "Publish"] if bench.plan and page.problem in ASKING_PROBLEMS else []
    needed = "Data" if to_mend else "Ask" if awaiting else "Data" if empty else None
    name, tab = _open_tab(bench, names, needed)
    bench.tab = name
    with tab, guarded():
        if name == "Data":
            data_tab(bench, loaded)
        elif name in ("Ask", "Publish") and not (plan := stored_plan(bench, quietly=False)):
            st.rerun()
        elif name == "Ask":
            ask_tab(bench, plan)
        elif name == "Publish" and plan:
            publish_tab(bench, plan, None if result and result.provisional else result)
        elif awaiting:
            st.caption("Nobody has answered yet. The link is on the Ask tab.")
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


def _result(bench: Bench, dataset: Dataset, goal: Algorithm) -> Result | None:
    edits_switch(bench)
    if bench.showing_edits and bench.edits:
        try:
            return own_result(bench, dataset)
        except InputError as error:
            show_error(error)
            name_columns(bench, bench.edits, dataset)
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
        so_far=lambda: answers.so_far.get(goal_key(goal.id, settings)),
    )


def _open_tab(bench: Bench, names: list[str], needed: str | None) -> tuple[str, DeltaGenerator]:
    """Draw the tabs and give the open one. A tab that the data has `needed` is opened, once."""
    key = f"{bench.problem.id}-tab"
    if needed and st.session_state.get(f"{key}-sent") != bench.revision:
        st.session_state[f"{key}-sent"] = bench.revision
        # Someone who is typing the options in is not sent away after each cell.
        if needed == "Data" or st.session_state.get(key) != "Data":
            st.session_state[key] = needed
    if (following := st.session_state.pop(f"{bench.problem.id}-next-tab", None)) in names:
        st.session_state[key] = following
    # With other names they are a new widget, which would start on its first tab.
    if st.session_state.get(f"{key}-names") != names:
        shown = st.session_state.get(key)
        st.session_state[key] = shown if shown in names else names[0]
        st.session_state[f"{key}-names"] = names
    tabs = st.tabs(names, key=key, on_change="rerun")
    return next((name, tab) for name, tab in zip(names, tabs, strict=True) if tab.open)
