"""The menus as a grid and as a graph, and what they bring each supplier."""

import numpy as np
import plotly.graph_objects as go
from plotly.colors import hex_to_rgb

from dashboard.charts.graph import MOST_NAMES, Graph, Layer
from dashboard.charts.style import BLUE, chart, colour, literal
from solvers.core import Floats, Ints, ints
from solvers.menus import Menus, Outlook, Platform, customer_names

_MOST_BARS, _MOST_POINTS, _LONGEST_LABEL = 30, 2000, 18
_CLEAR_BLUE = "rgba({}, {}, {}, 0)".format(*hex_to_rgb(BLUE))


def menu_grid(platform: Platform, menus: Menus) -> go.Figure:
    """Past MOST_NAMES a side, a cell stands for a block of customers and suppliers."""
    suppliers = np.argsort(platform.outside, kind="stable")
    shown = menus.shown[:, suppliers]
    customers = np.argsort(shown.sum(axis=1), kind="stable")
    rows, columns = _blocks(len(suppliers)), _blocks(len(customers))
    counts = np.add.reduceat(shown[customers], columns[:-1], axis=0, dtype=np.int64)
    shares = np.add.reduceat(counts, rows[:-1], axis=1).T / np.outer(
        np.diff(rows), np.diff(columns)
    )
    grouped = max(shown.shape) > MOST_NAMES
    title = "A column is a customer's menu: a filled cell is a supplier whom they see."
    if grouped:
        title = "Too many to draw singly: a stronger cell is a block where more are shown."
    figure = chart(
        title,
        "Customers, shortest menu first",
        "Suppliers, least choosy first",
        130 + 16 * len(rows),
    )
    across = _labels([str(customer + 1) for customer in customers], columns)
    down = _labels([platform.suppliers[supplier] for supplier in suppliers], rows)
    figure.add_heatmap(
        z=shares,
        zmin=0,
        zmax=1,
        colorscale=[[0, _CLEAR_BLUE], [1, BLUE]],
        showscale=grouped,
        colorbar={"tickformat": ".0%", "thickness": 10},
        xgap=1 if grouped else 3,
        ygap=1 if grouped else 3,
        hovertext=[
            [
                f"{name}, customer {who}: {_shown(share)}"
                for who, share in zip(across, row, strict=True)
            ]
            for name, row in zip(down, shares.tolist(), strict=True)
        ],
        hoverinfo="text",
    )
    plain_axis = {"showgrid": False, "zeroline": False}
    ticks = {"tickvals": list(range(len(across))), "ticktext": across, "tickangle": 0}
    figure.update_xaxes(plain_axis | ticks, showticklabels=len(across) <= _MOST_BARS)
    return figure.update_yaxes(
        plain_axis, tickvals=list(range(len(down))), ticktext=down, autorange="reversed"
    )


def menu_graph(platform: Platform, menus: Menus, ahead: Outlook) -> Graph:
    def chance(customer: int, supplier: int) -> str:
        asks = platform.scores[supplier] * (1 - ahead.asks[customer])
        return f"Customer {customer + 1} asks {platform.suppliers[supplier]} {asks:.0%} of the time"

    customers, suppliers = map(ints, np.nonzero(menus.shown))
    return Graph(
        "A line joins a customer to each supplier on their menu.",
        ("Customers", "Suppliers"),
        (customer_names(platform), platform.suppliers),
        [Layer("matched", "On the menu", customers, suppliers, chance)],
    )


def supplier_charts(platform: Platform, ahead: Outlook) -> list[go.Figure]:
    """Exposure, chance of a match and wasted requests, with the suppliers in one order."""
    series: list[tuple[str, str, Floats | Ints, str]] = [
        ("How often each is shown", "Menus", ahead.exposure, ",d"),
        ("How likely each is to match", "Chance of a match", ahead.matched, ".0%"),
        ("Where requests go to waste", "Wasted requests", ahead.wasted, ",.2~f"),
    ]
    draw = _bars if len(platform.suppliers) <= _MOST_BARS else _points
    return [draw(platform, index, *each) for index, each in enumerate(series)]


def _bars(
    platform: Platform, index: int, title: str, axis: str, values: Floats | Ints, digits: str
) -> go.Figure:
    order = np.argsort(-platform.scores, kind="stable")
    names = [literal(platform.suppliers[supplier], _LONGEST_LABEL) for supplier in order]
    figure = chart(title, axis, "Best-liked first", 110 + 20 * len(order))
    figure.add_bar(
        x=values[order],
        orientation="h",
        marker_color=colour(index),
        text=names,
        textposition="none",
        hovertemplate=f"%{{text}}: %{{x:{digits}}}<extra></extra>",
    )
    figure.update_xaxes(tickformat=".0%" if "%" in digits else None, rangemode="nonnegative")
    return figure.update_yaxes(
        tickvals=list(range(len(names))), ticktext=names, autorange="reversed"
    )


def _points(
    platform: Platform, index: int, title: str, axis: str, values: Floats | Ints, digits: str
) -> go.Figure:
    step = -(-len(values) // _MOST_POINTS)
    order = np.argsort(platform.outside, kind="stable")[::step]
    figure = chart(title + (f" (one in {step})" if step > 1 else ""), "Outside option", axis, 320)
    figure.add_scatter(
        x=platform.outside[order],
        y=values[order],
        mode="markers",
        marker={"color": colour(index), "size": 5, "opacity": 0.7},
        text=[literal(platform.suppliers[supplier]) for supplier in order],
        hovertemplate=f"%{{text}}: %{{y:{digits}}}<extra></extra>",
    )
    return figure.update_yaxes(tickformat=".0%" if "%" in digits else None)


def _blocks(count: int) -> Ints:
    return ints(np.linspace(0, count, min(count, MOST_NAMES) + 1).round())


def _labels(names: list[str], blocks: Ints) -> list[str]:
    return [
        literal(names[first], _LONGEST_LABEL) + (f" +{size - 1}" if size > 1 else "")
        for first, size in zip(blocks[:-1], np.diff(blocks), strict=True)
    ]


def _shown(share: float) -> str:
    return {0.0: "not shown", 1.0: "shown"}.get(share, f"{share:.0%} shown")
