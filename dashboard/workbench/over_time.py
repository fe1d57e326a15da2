"""What the pages of markets over time share: the time slider, and comparing on common draws."""

import threading
from collections.abc import Callable, Mapping

import numpy as np
import streamlit as st

from dashboard.charts.intervals import interval_chart
from dashboard.workbench.page import View, show_chart
from dashboard.workbench.text import show_rows
from solvers import Result
from solvers.core import DEFAULT_TIME_LIMIT, Floats, Metric, Progress, Run, estimate, paired_gaps

_MOST_STOPS = 1000


def time_slider(
    view: View,
    label: str,
    moments: Floats,
    start: float = 1.0,
    show: Callable[[float], str] = "{:,.12g}".format,
) -> float:
    """One of the ascending moments; it opens on the one `start` of the way through."""
    picks = np.linspace(0, len(moments) - 1, min(len(moments), _MOST_STOPS)).astype(int)
    stops = {show(moment): moment for moment in moments[picks].tolist()}
    labels = list(stops)
    if len(labels) < 2:
        return float(moments[-1])
    first = labels[round(start * (len(labels) - 1))]
    key = view.key(f"time-{labels[0]}-{labels[-1]}-{len(labels)}")
    return stops[st.select_slider(label, labels, first, key=key)]


def run_like(result: Result, progress: Progress, cancel: threading.Event) -> Run:
    """A run with the result's seed, for a study of many solves whose fractions mean nothing."""
    return Run(result.seed, DEFAULT_TIME_LIMIT, lambda _, message: progress(None, message), cancel)


def show_intervals(
    metric: Metric, samples: Mapping[str, Floats], bound: float | None = None
) -> None:
    """Each goal's mean, and how far it is behind the best on the same draws."""
    means = {name: estimate(values) for name, values in samples.items()}
    title = f"{metric.title}, with 95% intervals ({metric.better} is better)"
    show_chart(interval_chart(title, metric.title, means, bound))
    if len(samples) < 2:
        return
    best, gaps = paired_gaps(samples, metric.better or "higher")
    show_rows(
        [
            {
                "goal": name,
                "mean": mean.show(),
                "behind the best": "" if name == best else gaps[name].show(),
                "more than chance?": "best" if name == best else "yes" if gaps[name].sign else "no",
            }
            for name, mean in means.items()
        ]
    )
