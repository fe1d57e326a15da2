"""The panels of the arrivals page."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from dashboard.charts.arrivals import moment_graph, timeline_chart
from dashboard.workbench.background import in_background
from dashboard.workbench.forms import pick_name
from dashboard.workbench.graph import graph_panel
from dashboard.workbench.over_time import run_like, show_intervals, time_slider
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.result_tab import assignment_tables
from dashboard.workbench.text import bullets, plain, show_evidence
from solvers import Result
from solvers.arrivals import METRICS, explain_worker, moment_at, redealt, study_mechanisms
from solvers.core import GIVEN, estimate, joined

_NOBODY = "There are no workers yet. Add some on the Data tab."
_DEALS = 60
_HINDSIGHT = ("offline", "offline-ranks")


def result(view: View) -> None:
    if len(view.instance.arrives):
        show_chart(timeline_chart(view.instance, view.solution, _unstable(view)))
    assignment_tables(view)


def graph(view: View) -> None:
    crowd, decisions = view.instance, view.solution
    if not len(crowd.arrives):
        st.caption(_NOBODY)
        return
    time = time_slider(view, "Time", np.union1d(crowd.moments, decisions.times))
    moment = moment_at(crowd, decisions, time)
    if waiting := [crowd.survey.applicants[worker] for worker in moment.waiting.tolist()]:
        st.markdown(plain(f"Waiting for a final answer: {joined(waiting)}."))
    graph_panel(view, moment_graph(crowd, moment))
    show_chart(timeline_chart(crowd, decisions, _unstable(view), time))
    show_evidence("Why each pair blocks in the end", view.result.audit.check("stable").evidence)


def why(view: View) -> None:
    names = view.instance.survey.applicants
    worker = pick_name("Worker", names, view.key("why"), min(_unstable(view), default=0))
    if worker is None:
        st.caption("Choose a worker." if names else _NOBODY)
    else:
        st.markdown(bullets(explain_worker(view.instance, view.solution, worker)))


def comparison(results: Sequence[Result]) -> None:
    computed = [each for each in results if each.algorithm not in (GIVEN, *_HINDSIGHT)]
    if not computed or not len(computed[0].dataset.instance.arrives):
        return
    st.subheader("Was it luck?", anchor=False)
    first = computed[0]
    algorithm = first.dataset.problem.algorithm
    mechanisms = [(algorithm(each.algorithm), each.parameters) for each in computed]
    mechanisms += [(algorithm(id), {}) for id in _HINDSIGHT]
    figures = in_background(
        "arrivals-study",
        tuple(computed),
        lambda progress, cancel: study_mechanisms(
            redealt(first.dataset.instance, first.seed, _DEALS),
            mechanisms,
            run_like(first, progress, cancel),
        ),
        "Shuffling who comes when",
    )
    if figures is None:
        return
    deals = len(figures[0]["rank_efficiency"])
    st.markdown(
        f"The times of coming and going were shuffled among the workers {deals} times, and each "
        "goal was run on the same shuffles. The bound is the best possible with hindsight."
    )
    for metric in METRICS if deals else ():
        if metric.better and metric.id in figures[0]:
            own = zip(computed, figures, strict=False)
            bound = min(estimate(each[metric.id]).mean for each in figures[len(computed) :])
            show_intervals(metric, {r.title: np.array(f[metric.id]) for r, f in own}, bound)


def _unstable(view: View) -> set[int]:
    crowd = view.instance
    blocking = moment_at(crowd, view.solution, np.inf).blocking
    return set(crowd.market.applicant[blocking].tolist())
