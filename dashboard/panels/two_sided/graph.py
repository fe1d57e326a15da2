"""The matching and its blocking pairs, to look at and to break by hand."""

import streamlit as st

from dashboard.charts.market import market_graph
from dashboard.workbench.edits import move_panel
from dashboard.workbench.graph import graph_panel
from dashboard.workbench.page import View
from dashboard.workbench.text import show_reasons
from solvers.two_sided.blocking import Stability


def graph(view: View) -> None:
    state = Stability(view.instance, view.solution)
    blocking = state.blocking(view.result.parameters["stability"])
    graph_panel(view, market_graph(view.instance, view.solution, blocking))
    move_panel(view, view.instance.survey)
    if broken := view.result.audit.check("valid").evidence:
        st.subheader("Broken rules", anchor=False)
        show_reasons(broken)
    if len(blocking):
        st.subheader("Why each pair blocks", anchor=False)
        show_reasons(state.evidence(blocking))
