"""What a problem page declares, and what its panels are given."""

import threading
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from dashboard.workbench.background import in_background
from dashboard.workbench.bench import Bench
from dashboard.workbench.jobs import Work
from solvers import Dataset, Result
from solvers.core import DEFAULT_TIME_LIMIT, Progress, Run


@dataclass(frozen=True)
class View:
    """The result on show: an algorithm's, or the user's own assignment. It has a solution."""

    bench: Bench
    result: Result

    @property
    def dataset(self) -> Dataset:
        return self.result.dataset

    @property
    def instance(self) -> Any:
        return self.result.dataset.instance

    @property
    def solution(self) -> Any:
        return self.result.solution

    def key(self, name: str) -> str:
        return self.bench.key(name)

    def background(self, name: str, inputs: Hashable, work: Work, label: str = "Working") -> Any:
        """`in_background` for work on this data. If it uses the result, put that in `inputs`."""
        slot = f"{self.bench.problem.id}-{name}"
        return in_background(slot, (self.bench.revision, inputs), work, label)


Panel = Callable[[View], None]


@dataclass(frozen=True)
class Page:
    """The parts of a page that differ between problems.

    `intro` is two sentences on the question that the page answers. `result` replaces the plain
    table of the assignment, and `unsolved` explains a result that has no solution. `compared` are
    the algorithms that Compare starts with, `trade_off` the two metrics that it charts if no result
    gives up one thing for another, and `comparison` draws more beneath. `what_if` and `more_tabs`
    come after Why?. With `needs_rules`, the one called Rules is there only for an instance that
    needs it, or on request. A tab named in `applies` is there only for an instance that passes.
    """

    problem: str
    intro: str
    graph: Panel
    why: Panel
    trade_off: tuple[str, str]
    compared: tuple[str, ...] = ()
    result: Panel | None = None
    unsolved: Callable[[Result], None] | None = None
    comparison: Callable[[Sequence[Result]], None] | None = None
    what_if: Panel | None = None
    more_tabs: Mapping[str, Panel] = field(default_factory=dict)
    needs_rules: Callable[[Any], bool] | None = None
    applies: Mapping[str, Callable[[Any], bool]] = field(default_factory=dict)

    def with_tabs_for(self, bench: Bench, dataset: Dataset | None) -> "Page":
        """Draws the switch for the request. A tab that was needed stays when the need has gone."""
        hidden = {n for n, test in self.applies.items() if dataset and not test(dataset.instance)}
        if self.needs_rules:
            key, needed = bench.key("rules-tab"), dataset and self.needs_rules(dataset.instance)
            if needed:
                st.session_state[key] = True
            if not st.toggle("Show the tab Rules", key=key, disabled=bool(needed)):
                hidden.add("Rules")
        others = {name: panel for name, panel in self.more_tabs.items() if name not in hidden}
        return replace(self, more_tabs=others)


def timed(bench: Bench, result: Result, work: Callable[[Run], Any]) -> Work:
    """Work on a result, with its seed and within the page's time limit."""
    seconds = bench.settings.get("time_limit", DEFAULT_TIME_LIMIT)

    def within_limit(progress: Progress, cancel: threading.Event) -> Any:
        return work(Run(result.seed, seconds, progress, cancel))

    return within_limit


def show_chart(figure: go.Figure, key: str | None = None, **options: Any) -> Any:
    # The title is drawn as a heading, since Plotly's own is cut off on a narrow screen.
    if title := figure.layout.title.text:
        st.html(f"<strong>{title}</strong>")
        # Streamlit refuses two equal figures on a page, so the title stays in it, unseen.
        figure.update_layout(title_text="", meta=title)
    return st.plotly_chart(figure, key=key, config={"displayModeBar": False}, **options)
