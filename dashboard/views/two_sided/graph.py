"""The matching and its blocking pairs, to look at and to break by hand."""

from collections.abc import Sequence

import streamlit as st

from dashboard.charts.market import market_demand, market_graph
from dashboard.charts.overview import overview_chart
from dashboard.workbench.edits import move_panel
from dashboard.workbench.graph import focus_on, graph_panel
from dashboard.workbench.page import View
from dashboard.workbench.text import plain, show_evidence
from solvers.core import Row
from solvers.two_sided import Blocks, Stability


def graph(view: View) -> None:
    blocks = Blocks(Stability(view.instance, view.solution), view.result.parameters["stability"])
    market, matching = view.instance, view.solution
    reasons = blocks.evidence(by_gain=True)
    if len(reasons):
        _step_through(view, reasons)
    graph_panel(
        view,
        market_graph(market, matching, blocks.edges),
        overview=lambda: overview_chart(market_demand(market, matching, blocks.edges)),
    )
    move_panel(view, view.instance.survey)
    show_evidence("Broken rules", view.result.audit.check("valid").evidence)
    show_evidence("Why each pair blocks", reasons)


def _step_through(view: View, reasons: Sequence[Row]) -> None:
    key, names = view.key("block"), view.instance.survey.applicants
    shown, at = st.session_state.get(key, (None, -1))
    at = at if shown is view.result else -1

    def go(to: int) -> None:
        st.session_state[key] = view.result, to
        if (name := reasons[to]["applicant"]) in names:  # A couple is no single name.
            focus_on(view, name)

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if at < 0:
            st.button("Step through the blocking pairs", on_click=go, args=(0,))
            st.caption("Those in which both would gain most come first.")
            return
        st.button("Previous", on_click=go, args=(at - 1,), disabled=not at)
        st.button("Next", on_click=go, args=(at + 1,), disabled=at + 1 == len(reasons))
        st.markdown(f"**{at + 1:,} of {len(reasons):,}.** {plain(reasons[at]['reason'])}")
