"""The Result tab's own parts, and what is shown when a goal cannot be met."""

import streamlit as st

from dashboard.charts.figures import overview_of
from dashboard.charts.systems import rounds_chart
from dashboard.views.two_sided.questions import whom_to_ask
from dashboard.views.two_sided.ties import search_panel
from dashboard.workbench.bench import bench_of
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.result_tab import assignment_tables
from dashboard.workbench.rules import conflict_panel
from dashboard.workbench.text import plain, show_rows
from solvers import Result


def result(view: View) -> None:
    _offer_blocking_pairs(view)
    details = view.result.details
    if "unified" in details:
        show_chart(rounds_chart(details["rounds"], details["unified"]), view.key("rounds"))
    if "instability" in details:
        whom_to_ask(view)
    show_chart(overview_of(view.result), view.key("overview"))
    assignment_tables(view)
    search_panel(view)


def _offer_blocking_pairs(view: View) -> None:
    """A sample's stable matching shows nothing of what stability prevents."""
    bench, goal = view.bench, view.dataset.problem.algorithm("max-size")

    def show() -> None:
        bench.algorithm, bench.showing_edits = goal.id, False
        st.session_state[f"{bench.problem.id}-next-tab"] = "Graph"

    if (
        bench.sample
        and not view.result.metrics["blocking_pairs"]
        and view.result.algorithm != goal.id
        and not goal.misfit(view.instance)
    ):
        st.button("What if stability is ignored? See the blocking pairs", on_click=show)


def unsolved(result: Result) -> None:
    bench, short = bench_of(result.problem), result.details.get("short")
    if "conflict" in result.details:
        conflict_panel(bench, result)
        return
    if "pairs" in result.details:
        st.caption("Change one of these rows in the table of pairs, on the Data tab.")
        show_rows(result.details["pairs"])
        return
    market = result.dataset.instance
    if (market.survey.minimums * ~market.survey.may_close).any() and st.button(
        "Let a place close if it cannot reach its minimum"
    ):
        bench.settings["may_close"], bench.algorithm = True, None
        st.rerun()
    if short is None:
        st.caption("This goal gave no assignment. Choose another, or see Compare.")
        return
    if short:
        st.markdown("Every stable matching leaves these places below their minimum.")
        show_rows(short)
    other = result.dataset.problem.algorithm("least-unstable")
    if st.button(plain(f"{other.title}, with the fewest blocking pairs"), type="primary"):
        bench.algorithm = other.id
        st.rerun()
