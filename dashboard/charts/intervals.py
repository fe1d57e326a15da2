"""Means with their confidence intervals, a row each."""

from collections.abc import Mapping

import plotly.graph_objects as go

from dashboard.charts.style import GREY, chart, line_style, literal
from solvers.core.statistics import Estimate

LIMIT_LINE = {"color": GREY, "dash": "dash", "width": 2}


def interval_chart(
    title: str, across: str, means: Mapping[str, Estimate], bound: float | None = None
) -> go.Figure:
    figure = chart(title, across, height=110 + 44 * len(means))
    for series, (name, mean) in enumerate(means.items()):
        figure.add_scatter(
            x=[mean.mean],
            y=[-series],
            mode="markers+text",
            # Names stand above their points, since an axis of them leaves a phone no room.
            text=[literal(name)],
            textposition="top center",
            cliponaxis=False,
            marker=line_style(series)["marker"] | {"size": 11},
            error_x={"array": [mean.margin or 0], "thickness": 2},
            hovertext=literal(f"{name}: {mean.show()}"),
            hoverinfo="text",
            showlegend=False,
        )
    lows = [mean.mean - (mean.margin or 0) for mean in means.values()]
    highs = [mean.mean + (mean.margin or 0) for mean in means.values()]
    if bound is not None:
        figure.add_vline(bound, line=LIMIT_LINE, annotation_text="Bound")
        highs.append(bound)
    room = 0.45 * (max(highs) - min(lows)) or 1
    figure.update_xaxes(range=[min(lows) - room, max(highs) + room], showgrid=True)
    return figure.update_yaxes(visible=False, range=[0.5 - len(means), 0.9])
