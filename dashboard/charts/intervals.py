"""Means with their confidence intervals, a row each."""

from collections.abc import Mapping

import plotly.graph_objects as go

from dashboard.charts.style import GREY, chart, line_style, literal
from solvers.core import Estimate

LIMIT_LINE = {"color": GREY, "dash": "dash", "width": 2}


def interval_chart(
    title: str, across: str, means: Mapping[str, Estimate], bound: float | None = None
) -> go.Figure:
    figure = chart(title, across, height=110 + 44 * len(means))
    ends = [m.mean + side * (m.margin or 0) for m in means.values() for side in (-1, 1)]
    if bound is not None:
        figure.add_vline(
            bound,
            line=LIMIT_LINE,
            annotation={"text": "Bound", "xanchor": "center", "yanchor": "bottom"},
        )
        ends.append(bound)
    low, high = min(ends), max(ends)
    for series, (name, mean) in enumerate(means.items()):
        figure.add_scatter(
            x=[mean.mean],
            y=[-series],
            mode="markers",
            marker=line_style(series)["marker"] | {"size": 11},
            error_x={"array": [mean.margin or 0], "thickness": 2},
            hovertext=literal(f"{name}: {mean.show()}"),
            hoverinfo="text",
            showlegend=False,
        )
        # Names stand above their points, since an axis of them leaves a phone no room.
        side = "left" if mean.mean <= (low + high) / 2 else "right"
        figure.add_annotation(
            x=mean.mean, y=-series, text=literal(name), showarrow=False, xanchor=side, yshift=16
        )
    room = 0.1 * (high - low) or 1
    figure.update_xaxes(range=[low - room, high + room], showgrid=True)
    return figure.update_yaxes(visible=False, range=[0.5 - len(means), 0.9])
