"""Studies of other terms, a click each."""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple

import plotly.graph_objects as go
import streamlit as st

from dashboard.charts import rota_what_if as charts
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.text import show_rows
from solvers.core import DEFAULT_TIME_LIMIT, Progress, Row, Run
from solvers.rota import (
    Office,
    fairest_against_most_days,
    served_by_budget,
    share_by_rooms_withheld,
    share_by_thresholds,
    worth_of_features,
)


class Study(NamedTuple):
    rows: Callable[[Office, Run], list[Row]]
    chart: Callable[[list[Row], Office], go.Figure]
    caption: str
    keeps_rules: bool = False


_STUDIES = {
    "Budget": Study(
        served_by_budget,
        charts.budget_chart,
        "Everyone is given the same budget here, whatever their own row says.",
        keeps_rules=True,
    ),
    "Flexibility": Study(
        share_by_thresholds,
        charts.thresholds_chart,
        "Each point is the fairest rota. To the right, fewer features count as needs.",
    ),
    "Fewer rooms": Study(
        share_by_rooms_withheld,
        charts.withheld_chart,
        "The fairest rota with rooms withheld at random; the bars span the best and worst draw.",
    ),
    "Worth of features": Study(
        worth_of_features,
        charts.features_chart,
        "One feature at a time: as if every room had it, or nobody needed it.",
    ),
    "Fairest or most days": Study(
        fairest_against_most_days,
        charts.shares_chart,
        "Without rules, both fill the same number of days. They may differ in who gets them.",
        keeps_rules=True,
    ),
}


def what_if(view: View) -> None:
    name = st.pills(
        "What would change with…",
        list(_STUDIES),
        default="Flexibility",
        required=True,
        key="rota-study",
        persist_state="session",
    )
    study, office, seed = _STUDIES[name], view.instance, view.result.seed
    seconds = view.bench.settings.get("time_limit", DEFAULT_TIME_LIMIT)

    def work(progress: Progress, cancel: threading.Event) -> tuple[list[Row], Any]:
        run = Run(seed, seconds, progress, cancel)
        return study.rows(office, run), run.stopped

    answer = view.background("what-if", (name, seed, seconds), work, name)
    if answer is None:
        return
    rows, stopped = answer
    if stopped == "time-limit":
        st.warning("The time limit, under More settings, stopped this study before its end.")
    if not rows or not office.survey.people:
        st.caption("There is nothing to chart for this data.")
        return
    if office.musts and not study.keeps_rules:
        st.info("This study leaves your rules out. With them, people may get fewer days.")
    show_chart(study.chart(rows, office))
    st.caption(study.caption)
    with st.expander("The figures"):
        show_rows(rows)
