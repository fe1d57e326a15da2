"""People and rooms on one day, with the bottleneck and the pairs that advice opens."""

import numpy as np
import streamlit as st

from dashboard.charts.rota import day_graph, days_chart
from dashboard.views.rota.reasons import reasons_of
from dashboard.workbench.forms import pick_name
from dashboard.workbench.graph import graph_panel
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.text import plain, show_evidence
from solvers.rota import unmet_by_seat


def graph(view: View) -> None:
    office, reasons = view.instance, reasons_of(view)
    bottleneck = reasons.bottleneck() if reasons else None
    telling = int(bottleneck.room_days.sum(axis=0).argmax()) if bottleneck else 0
    if advised := list(unmet_by_seat(office, view.solution)):
        telling = int(np.bincount(view.solution.days[advised]).argmax())
    names = [day.name for day in office.survey.days]
    day = pick_name("Day", names, view.key(f"day-{telling}"), telling)
    if day is None or not office.survey.people or not office.survey.rooms:
        st.caption("There is nothing to draw yet.")
        return
    drawn = day_graph(office, view.solution, day, bottleneck)
    if drawn.is_large:
        show_chart(days_chart(office, view.solution))
    graph_panel(view, drawn)
    st.caption("Only those who can come that day, and the rooms that are open, are drawn.")
    if reasons and bottleneck:
        st.markdown(f"**The bottleneck, over all days.** {plain(reasons.in_words(bottleneck))}")
    show_evidence("Broken rules", view.result.audit.check("valid").evidence)
