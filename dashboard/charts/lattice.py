"""The lattice of stable matchings, and the poset of rotations."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from dashboard.charts.style import BLUE, GREEN, GREY, WARNING, chart, literal
from solvers.two_sided import Lattice, Rotations, direct_precedences, rotation_rows

MOST_NODES = 64
_SWEEPS = 6
_HIDDEN = {"visible": False, "fixedrange": True}

Point = tuple[float, float]
Arc = tuple[int, int]


def lattice_chart(lattice: Lattice, shown: int, own: int | None) -> go.Figure:
    """Each node's `customdata` is its index. `own` is the result's matching, if it is listed."""
    drawable = lattice.is_whole and len(lattice) <= MOST_NODES
    figure, points = _diagram(lattice) if drawable else _scatter(lattice)
    hovers = [
        f"Matching {index + 1}<br>Mean rank: applicants {mine:.2f}, places {theirs:.2f}"
        for index, (mine, theirs) in enumerate(
            zip(lattice.mean_ranks, lattice.place_mean_ranks, strict=True)
        )
    ]
    size = 24 if drawable else 9
    for index, name, symbol, colour, wider in (
        (own, "Your result", "square-open", GREEN, 16),
        (shown, "Shown", "circle-open", WARNING, 8),
    ):
        if index is not None:
            marker = {"symbol": symbol, "color": colour, "size": size + wider, "line": {"width": 3}}
            figure.add_trace(_markers([points[index]], marker, name=name, hoverinfo="skip"))
    figure.add_trace(_nodes(points, hovers, size, numbered=drawable))
    return figure.update_layout(showlegend=True, hovermode="closest")


def poset_chart(rotations: Rotations) -> go.Figure:
    arcs = direct_precedences(rotations)
    points = _layered(len(rotations), arcs)
    figure = _lines("A rotation can happen once all those linked above it have.", points, arcs)
    hovers = [literal(row["moves"]).replace(", ", ",<br>") for row in rotation_rows(rotations)]
    figure.add_trace(_nodes(points, hovers, 24, numbered=True, symbol="square"))
    return figure.update_layout(xaxis=_HIDDEN, yaxis=_HIDDEN)


def _diagram(lattice: Lattice) -> tuple[go.Figure, list[Point]]:
    covers = lattice.covers()
    arcs = [(upper, lower) for upper, lower, _ in covers]
    points = _layered(len(lattice), arcs)
    title = "Each step down is better for some places and worse for some applicants. Click one."
    figure = _lines(title, points, arcs)
    middles = [tuple((points[a][i] + points[b][i]) / 2 for i in (0, 1)) for a, b in arcs]
    hovers = [f"Rotation {rotation + 1}" for _, _, rotation in covers]
    figure.add_trace(
        _markers(middles, {"opacity": 0}, hovertext=hovers, hoverinfo="text", showlegend=False)
    )
    ends = {
        "tickvals": [0, points[-1][1]],
        "ticktext": ["Best for<br>applicants", "Best for<br>places"],
    }
    axis = {**ends, "showgrid": False, "zeroline": False, "fixedrange": True}
    return figure.update_layout(xaxis=_HIDDEN, yaxis=axis), points


def _scatter(lattice: Lattice) -> tuple[go.Figure, list[Point]]:
    title = "What one side gains, the other loses. Each dot is a stable matching: click one."
    figure = chart(title, "Applicants' mean rank", "Places' mean rank", 420)
    return figure, list(zip(lattice.mean_ranks, lattice.place_mean_ranks, strict=True))


def _lines(title: str, points: Sequence[Point], arcs: Sequence[Arc]) -> go.Figure:
    levels = len({y for _, y in points})
    figure = chart(title, height=max(200, 70 + (52 if levels < 12 else 36) * levels))
    xs, ys = (
        [value for a, b in arcs for value in (points[a][i], points[b][i], None)] for i in (0, 1)
    )
    line = {"color": GREY, "width": 1.5}
    figure.add_scatter(x=xs, y=ys, mode="lines", line=line, hoverinfo="skip", showlegend=False)
    return figure


def _markers(points: Sequence[Sequence[float]], marker: dict[str, Any], **more: Any) -> go.Scatter:
    xs, ys = ([point[i] for point in points] for i in (0, 1))
    # Plotly would otherwise fade every point but the clicked one.
    unselected = {"marker": {"opacity": marker.get("opacity", 1)}}
    return go.Scatter(
        x=xs, y=ys, marker=marker, unselected=unselected, **{"mode": "markers", **more}
    )


def _nodes(
    points: Sequence[Point],
    hovers: Sequence[str],
    size: int,
    numbered: bool,
    symbol: str = "circle",
) -> go.Scatter:
    return _markers(
        points,
        {"color": BLUE, "size": size, "symbol": symbol},
        mode="markers+text" if numbered else "markers",
        text=[str(number + 1) for number in range(len(points))],
        textfont={"color": "white", "size": 12},
        customdata=[[index] for index in range(len(points))],
        hovertext=hovers,
        hoverinfo="text",
        showlegend=False,
    ).update(unselected_textfont_color="white")


def _layered(count: int, arcs: Sequence[Arc]) -> list[Point]:
    """Levels, each ordered to cut crossings. An arc runs from a lower number to a higher."""
    depth, neighbours = [0] * count, defaultdict(list)
    for upper, lower in sorted(arcs):
        depth[lower] = max(depth[lower], depth[upper] + 1)
        neighbours[upper].append(lower)
        neighbours[lower].append(upper)
    levels = [[n for n in range(count) if depth[n] == level] for level in range(max(depth) + 1)]
    across = [0.0] * count
    for sweep in range(_SWEEPS):
        for level in levels:
            pulls = {
                node: [across[n] for n in neighbours[node] if sweep or n < node] or [0.0]
                for node in level
            }
            level.sort(key=lambda node: sum(pulls[node]) / len(pulls[node]))
            for position, node in enumerate(level):
                across[node] = position - (len(level) - 1) / 2
    return [(x, -level) for x, level in zip(across, depth, strict=True)]
