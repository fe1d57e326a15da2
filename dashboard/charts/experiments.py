"""An experiment's means along one parameter, with their confidence bands."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Any

import plotly.graph_objects as go

from dashboard.charts.style import chart, colour, line_style, literal
from solvers.core import Estimate, Metric
from solvers.experiments import shown

_LOG_FROM_RATIO = 50

Series = Sequence[tuple[Any, Estimate]]


def sweep_chart(
    title: str, across: str, measure: Metric, series: Mapping[str, Series]
) -> go.Figure:
    """A line and a band for each algorithm. Settings that are not numbers get error bars."""
    figure = chart(title, across, measure.title)
    settings = list(dict.fromkeys(setting for each in series.values() for setting, _ in each))
    numeric = len(settings) > 1 and all(type(setting) in (int, float) for setting in settings)
    for index, (name, points) in enumerate(series.items()):
        ordered = sorted(points, key=lambda point: point[0]) if numeric else points
        x = [setting if numeric else literal(str(setting)) for setting, _ in ordered]
        means = [each.mean for _, each in ordered]
        margins = [each.margin or 0 for _, each in ordered]
        if numeric:
            edges = [
                [m + sign * e for m, e in zip(means, margins, strict=True)] for sign in (1, -1)
            ]
            figure.add_scatter(
                x=x + x[::-1],
                y=edges[0] + edges[1][::-1],
                mode="none",
                fill="toself",
                fillcolor=colour(index),
                opacity=0.2,
                hoverinfo="skip",
                legendgroup=name,
                showlegend=False,
            )
        figure.add_scatter(
            x=x,
            y=means,
            error_y=None if numeric else {"array": margins},
            mode="lines+markers" if numeric else "markers",
            name=literal(name),
            legendgroup=name,
            showlegend=True,
            hovertext=[
                literal(f"{name}: {shown(e, measure)}, from {e.count:,}") for _, e in ordered
            ],
            hoverinfo="text",
            **line_style(index),
        )
    if not numeric:
        figure.update_layout(scattermode="group", scattergap=0.6).update_xaxes(type="category")
    elif 0 < min(settings) * _LOG_FROM_RATIO <= max(settings):
        figure.update_xaxes(type="log", tickvals=settings)
    elif len(settings) <= 8:
        figure.update_xaxes(tickvals=settings)
    return figure.update_yaxes(tickformat=".0%" if measure.share else "")


def share_scale(figures: Sequence[go.Figure]) -> None:
    """Give the figures one vertical scale, so that they can be read side by side."""
    values = [
        y + sign * margin
        for figure in figures
        for trace in figure.data
        for y, margin in zip_longest(trace.y, trace.error_y.array or (), fillvalue=0)
        for sign in (1, -1)
    ]
    if values and (room := 0.06 * (max(values) - min(values))):
        for figure in figures:
            figure.update_yaxes(range=[min(values) - room, max(values) + room])
