"""Charts that set algorithms side by side."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from dashboard.charts.style import bar_style, chart, line_style, literal
from solvers import Result
from solvers.core import UNLISTED_COST, Metric, Standing

_MOST_BARS = 12


def trade_off_chart(results: Sequence[Result], across: Metric, up: Metric) -> go.Figure:
    corner = ("top" if up.better == "higher" else "bottom") + (
        " right" if across.better == "higher" else " left"
    )
    figure = chart(f"The trade-off: the {corner} corner is best", across.title, up.title)
    seen: dict[tuple[float, float], int] = {}
    for series, result in enumerate(results):
        point = result.metrics[across.id], result.metrics[up.id]
        # Goals that land on one point are drawn as rings around each other.
        beneath = seen[point] = seen.get(point, -1) + 1
        marker = line_style(series)["marker"] | {"size": 14 + 9 * beneath}
        if beneath:
            marker |= {"symbol": marker["symbol"] + "-open", "line": {"width": 2}}
        text = f"{result.title}: {across.show(point[0])} and {up.show(point[1])}"
        figure.add_scatter(
            x=point[:1],
            y=point[1:],
            mode="markers",
            marker=marker,
            name=literal(result.title),
            hovertext=literal(text),
            hoverinfo="text",
        )
    for update, metric in ((figure.update_xaxes, across), (figure.update_yaxes, up)):
        values = [result.metrics[metric.id] for result in results]
        if metric.share:
            update(tickformat=".0%")
        elif all(isinstance(value, int) for value in values) and np.ptp(values) < 8:
            update(dtick=1, tickformat=",d")
    return figure


def distribution_chart(standings: Mapping[str, Standing]) -> go.Figure:
    """Bars where there are few distinct values, and otherwise everyone from best to worst off."""
    first = next(iter(standings.values()))
    costs = {title: standing.costs for title, standing in standings.items()}
    levels = np.unique(np.concatenate(list(costs.values())))
    if len(levels) <= _MOST_BARS:
        if first.better == "higher":
            # The axis counts upwards, whichever end is better.
            levels = np.append(
                levels[levels < UNLISTED_COST][::-1], levels[levels >= UNLISTED_COST]
            )
        figure = chart(
            f"How people fare under each goal ({first.better} is better)", first.title, "How many"
        )
        for series, (title, own) in enumerate(costs.items()):
            counts = [int((own == level).sum()) for level in levels]
            labels = [first.show_cost(level) for level in levels]
            figure.add_bar(x=labels, y=counts, name=literal(title), **bar_style(series))
        return figure.update_xaxes(type="category")
    from_list = " from their list" * any(standing.unlisted for standing in standings.values())
    figure = chart(
        f"How people fare under each goal ({first.better} is better)",
        f"Everyone, from best off to worst off. A line stops at those who get nothing{from_list}",
        first.title,
    )
    sign = 1 if first.better == "lower" else -1
    for series, (title, standing) in enumerate(standings.items()):
        ordered = sign * np.sort(sign * standing.values)
        picks = np.unique(np.linspace(0, len(ordered) - 1, 400).astype(int))
        style = line_style(series)["line"] | {"shape": "vh"}
        figure.add_scatter(
            x=(picks + 1) / len(ordered),
            y=ordered[picks],
            mode="lines",
            name=literal(title),
            line=style,
        )
    return figure.update_xaxes(tickformat=".0%").update_yaxes(
        tickformat=".0%" if first.share else ""
    )
