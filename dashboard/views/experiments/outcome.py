"""An experiment's charts and tables, which fill in while it runs."""

from typing import Any

import plotly.graph_objects as go
import streamlit as st

from dashboard.charts.experiments import share_scale, sweep_chart
from dashboard.views.experiments.form import setting_titles
from dashboard.workbench.downloads import download
from dashboard.workbench.page import show_chart
from dashboard.workbench.summary import show_warnings
from dashboard.workbench.text import plain, show_rows
from solvers.core import Metric, cell_text
from solvers.experiments import Results, parameters_for
from solvers.tables import export

_MOST_CHARTS = 6


def show_outcome(results: Results) -> None:
    experiment = results.experiment
    show_warnings(results.warnings())
    measures = {measure.id: measure for measure in results.measures()}
    taken = parameters_for(experiment.declared, experiment.algorithms)
    titles = setting_titles(taken)
    if measures:
        _charts(results, measures, titles)
    if not results.cells:
        return
    if st.toggle("List every run, not the means", key="experiments-every-run"):
        show_rows(results.rows())
    else:
        _means(results, titles | {id: each.title for id, each in measures.items()})
    with st.container(horizontal=True):
        stem = f"{experiment.problem}-experiment"
        download("Download CSV", f"{stem}.csv", lambda: export.csv_bytes(results.table()))
        download("Download JSON", f"{stem}.json", lambda: export.json_bytes(results.rows()))


def _means(results: Results, titles: dict[str, str]) -> None:
    summary, algorithms = results.summary(), results.experiment.declared.algorithms
    rows = [dict(zip(summary.header, row, strict=True)) for row in summary.rows]
    show_rows(
        [row | {"algorithm": algorithms[row["algorithm"]].title} for row in rows],
        column_config=titles | {"algorithm": "Goal", "instances": "Cases"},
    )


def _charts(results: Results, measures: dict[str, Metric], titles: dict[str, str]) -> None:
    experiment = results.experiment
    swept, key = list(experiment.sweep), f"experiments-{experiment.fingerprint}"
    across = swept[0] if swept else ""
    with st.container(horizontal=True):
        measure = measures[
            st.selectbox(
                "Figure", measures, format_func=lambda id: measures[id].title, key=f"{key}-up"
            )
        ]
        if len(swept) > 1:
            across = st.selectbox(
                "Across", swept, format_func=titles.__getitem__, key=f"{key}-across"
            )
        others = [name for name in swept if name != across]
        facets = next((n for n in others if len(experiment.sweep[n]) <= _MOST_CHARTS), None)
        held = {
            name: st.selectbox(
                titles[name], experiment.sweep[name], format_func=cell_text, key=f"{key}-{name}"
            )
            for name in others
            if name != facets
        }
    direction = f" ({measure.better} is better)" if measure.better else ""
    if facets is None:
        figures = [_figure(results, measure, measure.title + direction, across, titles, held)]
    else:
        st.markdown(f"**{plain(measure.title + direction)}**")
        figures = [
            _figure(
                results,
                measure,
                f"{titles[facets]}: {cell_text(value)}",
                across,
                titles,
                held | {facets: value},
            )
            for value in experiment.sweep[facets]
        ]
        share_scale(figures)
    for first in range(0, len(figures), 2):
        for offset, (column, figure) in enumerate(
            zip(st.columns(min(len(figures), 2)), figures[first:], strict=False)
        ):
            with column:
                show_chart(figure, f"{key}-chart-{first + offset}")
    st.caption("Each point is a mean over the cases; bands and bars are 95% confidence intervals.")


def _figure(
    results: Results,
    measure: Metric,
    title: str,
    across: str,
    titles: dict[str, str],
    held: dict[str, Any],
) -> go.Figure:
    algorithms = results.experiment.declared.algorithms
    series = {
        algorithms[id].title: each for id, each in results.series(measure.id, across, held).items()
    }
    return sweep_chart(title, titles.get(across, ""), measure, series)
