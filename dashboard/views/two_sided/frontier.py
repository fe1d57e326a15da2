"""Beneath Compare: the frontier of size against stability."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from dashboard.charts.what_if import frontier_chart
from dashboard.workbench.bench import bench_of
from dashboard.workbench.page import View, show_chart, timed
from solvers import Result
from solvers.core import Table, counted
from solvers.two_sided import FrontierPoint, trace_frontier

_PAIRS_TRACED_UNASKED = 200


def frontier_panel(results: Sequence[Result]) -> None:
    view = View(bench_of("two-sided"), results[0])
    market, valid = view.instance, tuple(r for r in results if r.status != "invalid")
    if market.policy.has_own_choices:
        return
    st.subheader("What placing more applicants costs", anchor=False)
    unasked = len(market.place) <= _PAIRS_TRACED_UNASKED
    if not (unasked or st.toggle("Work out the trade-off", key=view.key("frontier"))):
        return
    work = timed(
        view.bench, view.result, partial(trace_frontier, market, [r.solution for r in valid])
    )
    points = view.background("frontier", valid, work, "Working out the trade-off") or []
    if len(points) > 1:
        show_chart(frontier_chart(points))
        _use_a_point(view, points)
    elif points:
        st.markdown(
            "No trade-off was found: the most stable matching places the most applicants too."
        )


def _use_a_point(view: View, points: Sequence[FrontierPoint]) -> None:
    titles = {f"{p.placed:,} placed, {counted(p.blocks, 'blocking pair')}": p for p in points}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        title = st.selectbox("A point", list(titles), len(points) - 1, width=320)
        used = st.button("Use it as my own assignment")
    if used:
        survey, pairs = view.instance.survey, titles[title].matching.pairs()
        rows = [(survey.applicants[applicant], survey.places[place]) for applicant, place in pairs]
        view.bench.edit(Table.of("assignment", ("applicant", "place"), rows))
        st.session_state["two-sided-next-tab"] = "Result"
        st.rerun()
