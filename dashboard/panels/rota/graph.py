"""People and rooms on one day, with the bottleneck and the pairs that advice opens."""

import streamlit as st

from dashboard.charts.rota import day_graph
from dashboard.panels.rota.reasons import reasons_of
from dashboard.workbench.forms import pick_name
from dashboard.workbench.graph import graph_panel
from dashboard.workbench.page import View
from dashboard.workbench.text import plain, show_reasons


def graph(view: View) -> None:
    office, reasons = view.instance, reasons_of(view)
    bottleneck = reasons.bottleneck() if reasons else None
    tightest = int(bottleneck.room_days.sum(axis=0).argmax()) if bottleneck else 0
    day = pick_name("Day", [day.name for day in office.survey.days], view.key("day"), tightest)
    if day is None or not office.survey.people or not office.survey.rooms:
        st.caption("There is nothing to draw yet.")
        return
    graph_panel(view, day_graph(office, view.solution, day, bottleneck))
    if reasons and bottleneck:
        st.markdown(f"**The bottleneck, over all days.** {plain(reasons.in_words(bottleneck))}")
    if broken := view.result.audit.check("valid").evidence:
        st.subheader("Broken rules", anchor=False)
        show_reasons(broken)
