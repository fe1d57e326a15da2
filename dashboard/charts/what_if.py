"""Charts for questions about a one- or two-sided market."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from dashboard.charts.overview import OUTCOME_STYLES
from dashboard.charts.style import BLUE, GREY, ORANGE, bar_style, chart, literal
from solvers.core import Row
from solvers.two_sided import FrontierPoint
from solvers.what_if import OUTCOMES, Change

_ROW_PIXELS = 26
_SEATS_CHARTED = 12


def seats_chart(changes: Mapping[str, Change]) -> go.Figure:
    best = dict(list(changes.items())[:_SEATS_CHARTED])
    figure = chart("What one more seat at each place would give", height=110 + 34 * len(best))
    rows = list(range(len(best)))
    gains: dict[str, list[float]] = {
        "More applicants placed": [change.more_placed for change in best.values()],
        "Further seats filled": [c.more_pairs - c.more_placed for c in best.values()],
        "Ranks gained by those already placed": [change.ranks_gained for change in best.values()],
    }
    for series, (name, values) in enumerate(gains.items()):
        if any(values):
            figure.add_bar(x=values, y=rows, orientation="h", name=name, **bar_style(series))
    labels = [literal(name, 26) for name in best]
    figure.update_layout(showlegend=True)
    return figure.update_yaxes(tickvals=rows, ticktext=labels, autorange="reversed", zeroline=False)


def outcomes_chart(column: str, rows: Sequence[Row]) -> go.Figure:
    height, lines = 120 + _ROW_PIXELS * len(rows), list(range(len(rows)))
    figure = chart(f"Which choice people get, by {column}", "Share of people", height=height)
    for outcome, marker in zip(OUTCOMES, OUTCOME_STYLES, strict=True):
        figure.add_bar(
            x=[row[outcome] / row["people"] for row in rows],
            y=lines,
            orientation="h",
            name=outcome.capitalize(),
            marker=marker,
            hovertext=[f"{outcome}: {row[outcome]:,} of {row['people']:,}" for row in rows],
            hoverinfo="text",
        )
    labels = [f"{literal(row['value'], 26)} ({row['people']:,})" for row in rows]
    figure.update_yaxes(tickvals=lines, ticktext=labels, autorange="reversed", zeroline=False)
    figure.update_xaxes(tickformat=".0%")
    return figure.update_layout(barmode="stack", legend_traceorder="normal")


def frontier_chart(points: Sequence[FrontierPoint]) -> go.Figure:
    title = "Size against stability: the fewest blocking pairs for each number placed"
    figure = chart(title, "Applicants placed", "Blocking pairs", 320)
    sizes, blocks = [point.placed for point in points], [point.blocks for point in points]
    line = {"color": GREY, "width": 1}
    figure.add_scatter(
        x=sizes, y=blocks, mode="lines", line=line, showlegend=False, hoverinfo="skip"
    )
    kinds = (
        (True, "Proved: none as large has fewer", {"color": BLUE, "symbol": "circle"}),
        (False, "Found: fewer may be possible", {"color": ORANGE, "symbol": "diamond-open"}),
    )
    for proved, name, marker in kinds:
        own = [point for point in points if point.proved == proved]
        figure.add_scatter(
            x=[point.placed for point in own],
            y=[point.blocks for point in own],
            mode="markers",
            marker=marker | {"size": 12, "line": {"width": 2 * (not proved)}},
            name=name,
            hovertemplate="%{x:,} placed, %{y:,} blocking<extra></extra>",
        )
    for update, values in ((figure.update_xaxes, sizes), (figure.update_yaxes, blocks)):
        update(tickformat=",d", dtick=1 if max(values) - min(values) < 8 else None)
    return figure.update_layout(showlegend=True)
