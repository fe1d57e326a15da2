"""The matching and its blocking pairs, to look at and to break by hand."""

from collections.abc import Sequence

import streamlit as st

from dashboard.charts.bipartite import bipartite_chart
from dashboard.charts.market import blocks_of, market_demand, market_graph, pair_graph
from dashboard.charts.overview import overview_chart
from dashboard.workbench.edits import move_panel
from dashboard.workbench.graph import graph_panel
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.text import plain, show_evidence
from solvers.core import Row


def graph(view: View) -> None:
    market, matching = view.instance, view.solution
    blocks = blocks_of(view.result)
    reasons, at = blocks.evidence(by_gain=True), None
    if len(reasons):
        at = _step_through(view, reasons)
    if at is not None and at < len(blocks.pairs):
        pair = int(blocks.by_gain()[at])
        show_chart(bipartite_chart(pair_graph(market, matching, pair)))
    else:
        graph_panel(
            view,
            market_graph(market, matching, blocks.edges),
            overview=lambda: overview_chart(market_demand(market, matching, blocks.edges)),
        )
    if not market.policy.blocks:  # A move would have no terms.
        move_panel(view, market.survey)
    show_evidence("Broken rules", view.result.audit.check("valid").evidence)
    show_evidence("Why each pair blocks", reasons)


def _step_through(view: View, reasons: Sequence[Row]) -> int | None:
    """The position of the block that the user has stepped to, if they have begun."""
    key = view.key("block")
    shown, at = st.session_state.get(key, (None, None))

    def go(to: int | None) -> None:
        st.session_state[key] = view.result, to

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if at is None or shown is not view.result:
            st.button("Step through the blocking pairs", on_click=go, args=(0,))
            st.caption("Those in which both would gain most come first.")
            return None
        st.button("Previous", on_click=go, args=(at - 1,), disabled=not at)
        st.button("Next", on_click=go, args=(at + 1,), disabled=at + 1 == len(reasons))
        st.button("Back to the whole graph", on_click=go, args=(None,))
    st.markdown(f"**{at + 1:,} of {len(reasons):,}.** {plain(reasons[at]['reason'])}")
    return at
