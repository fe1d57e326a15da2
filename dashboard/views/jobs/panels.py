"""The sized jobs page's load chart, graph and explanations."""

import streamlit as st

from dashboard.charts.jobs import allocation_graph, load_chart
from dashboard.workbench.edits import move_panel
from dashboard.workbench.forms import pick_name
from dashboard.workbench.graph import graph_panel
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.result_tab import assignment_tables
from dashboard.workbench.text import bullets, plain, show_evidence
from solvers import Result
from solvers.jobs import Stability, explain_job, explain_machine


def result(view: View) -> None:
    if view.instance.machines and (state := _state(view)):
        show_chart(load_chart(state))
    assignment_tables(view)


def graph(view: View) -> None:
    if not (state := _state(view)):
        return
    graph_panel(view, allocation_graph(state))
    # Moving rewrites the rows without their amounts, which only whole jobs can do without.
    if view.result.audit.check("unsplit").holds:
        move_panel(view, view.instance.market.survey)
    show_evidence("Why each pair blocks", state.evidence())


def why(view: View) -> None:
    workload = view.instance
    if not (state := _state(view)):
        return
    job = pick_name("Explain the result for the job", workload.jobs, view.key("why-job"))
    if job is not None:
        where, *refusals = explain_job(state, job)
        st.markdown(f"**{plain(where)}**")
        st.markdown(bullets(refusals) or "No machine on its list would suit it better.")
    machine = pick_name(
        "Explain the load of the machine", workload.machines, view.key("why-machine")
    )
    if machine is not None:
        st.markdown(plain(explain_machine(state, machine)))


def unsolved(result: Result) -> None:
    if result.status == "none_exists":
        st.markdown(
            "To be stable, a machine that turns a job away must have no room left at all. Here "
            "whole jobs cannot fill such machines exactly, so something has to give."
        )
    st.info(
        "“Whole jobs, least overfilling” keeps the jobs whole; "
        "“Split jobs, no overfilling” keeps the capacities."
    )


def _state(view: View) -> Stability | None:
    return view.background(
        "stability", view.result, lambda *_: Stability(view.instance, view.solution)
    )
