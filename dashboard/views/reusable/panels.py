"""The panels of the reusable resources page."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from dashboard.charts.reusable import loans_graph, reward_chart, scaling_chart, use_chart
from dashboard.workbench.forms import pick_name
from dashboard.workbench.graph import graph_panel
from dashboard.workbench.over_time import run_like, show_intervals, time_slider
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.result_tab import assignment_tables
from dashboard.workbench.text import bullets, show_rows
from solvers import Result
from solvers.reusable import METRICS, explain_request, ratio_by_inventory

_NO_REQUESTS = "There are no requests yet. Add some on the Data tab."


def result(view: View) -> None:
    simulation = view.solution.simulation
    if simulation and view.instance.requests:
        show_chart(use_chart(view.instance, simulation))
        show_chart(reward_chart(simulation))
        st.subheader("One course of events", anchor=False)
        st.caption("This is the first of the simulated runs.")
    assignment_tables(view)


def graph(view: View) -> None:
    fleet, loans = view.instance, view.solution
    if not fleet.requests:
        st.caption(_NO_REQUESTS)
        return
    time = time_slider(view, "Time", np.unique(fleet.times), 0.75, fleet.when)
    graph_panel(view, loans_graph(fleet, loans, time))
    if loans.simulation:
        show_chart(use_chart(fleet, loans.simulation, time))


def why(view: View) -> None:
    fleet, unserved = view.instance, view.result.unmatched
    first = fleet.requests.index(unserved[0]["request"]) if len(unserved) else 0
    request = pick_name("Request", fleet.requests, view.key("why"), first)
    if request is None:
        st.caption("Choose a request." if fleet.requests else _NO_REQUESTS)
        return
    explanation = explain_request(fleet, view.solution, view.result.algorithm, request)
    st.markdown(bullets(explanation.sentences))
    show_rows(explanation.options, "")


def inventory(view: View) -> None:
    st.markdown(
        "Would the order of the goals change in a larger operation? "
        "Here every resource has more units, and every request comes that many times."
    )
    fleet, shown = view.instance, view.result
    policies = list(view.dataset.problem.algorithms.values())
    scaling = view.background(
        "scaling",
        shown.seed,
        lambda progress, cancel: ratio_by_inventory(
            fleet, policies, run_like(shown, progress, cancel)
        ),
        "Scaling up",
    )
    if scaling and scaling.factors:
        show_chart(scaling_chart(scaling, int(fleet.units[fleet.units > 0].min())))
        st.caption(
            "Each goal has its default settings. In any order of requests, “Best reward first” "
            "earns at least half of the best possible. “Follow the average case” tends to 63% "
            "or more as the units grow."
        )
    elif scaling:
        st.caption("Nothing can be earned here, or not even the present size ended in time.")


def comparison(results: Sequence[Result]) -> None:
    if simulated := [each for each in results if each.solution.simulation]:
        st.subheader("On the same random draws", anchor=False)
        samples = {each.title: each.solution.simulation.earned for each in simulated}
        show_intervals(METRICS[0], samples, min(each.bound or 0 for each in simulated))
