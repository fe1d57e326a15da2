"""The bipartite graph as a figure, ordered to cut crossings."""

from dataclasses import replace
from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.charts.graph import Graph, Kind, Layer, Node
from dashboard.charts.style import BLUE, FAINT, GREEN, GREY, WARNING, chart, literal

LINES: dict[Kind, dict[str, Any]] = {
    "faint": {"color": FAINT, "width": 1},
    "matched": {"color": BLUE, "width": 2.5},
    "marked": {"color": GREEN, "width": 5, "dash": "dot"},
    "blocking": {"color": WARNING, "width": 2.5, "dash": "dash"},
}
_SWEEPS = 8
_LONGEST_LABEL = 32
_LEGEND_LINE = 24
_HOVER_POINTS = (0.12, 0.5, 0.88)

Heights = tuple[dict[int, float], dict[int, float]]


def bipartite_chart(graph: Graph, font_size: int = 13, reorder: bool = True) -> go.Figure:
    """Without `reorder`, names keep their places from one drawing to the next."""
    layers = [_drawn_part(graph, layer) for layer in graph.layers]
    heights = _heights(graph, layers, _SWEEPS if reorder else 0)
    rows = max(len(heights[0]), len(heights[1]))
    # On a phone the legend takes a line an entry.
    legend = _LEGEND_LINE * (1 + sum(bool(len(layer.left)) for layer in layers))
    figure = chart(graph.title, height=legend + max(220, 60 + round(rows * font_size * 1.7)))
    for layer in sorted(layers, key=lambda layer: list(LINES).index(layer.kind)):
        if len(layer.left):
            figure.add_traces(_edges(layer, heights))
    for side in (0, 1):
        figure.add_trace(_nodes(graph, side, heights[side]))
    figure.add_traces(_keys(graph, heights))
    # Names are the ticks of two axes, so that Plotly makes room for them at any width.
    axes = [
        {
            "tickvals": list(heights[side].values()),
            "ticktext": [_label(graph, Node(side, number)) for number in heights[side]],
            "tickfont": {"size": font_size},
            "range": [1, 0],
            "showgrid": False,
            "zeroline": False,
            "automargin": True,
            "fixedrange": True,
        }
        for side in (0, 1)
    ]
    figure.update_layout(
        yaxis=axes[0],
        yaxis2={**axes[1], "overlaying": "y", "side": "right", "tickmode": "array"},
        xaxis={
            "tickvals": [0, 1],
            "ticktext": [f"<b>{literal(title)}</b>" for title in graph.titles],
            "tickfont": {"size": font_size},
            "range": [-0.03, 1.03],
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
        showlegend=True,
        hovermode="closest",
    )
    return figure


def _label(graph: Graph, node: Node) -> str:
    name = literal(graph.names[node.side][node.number], _LONGEST_LABEL)
    return f"<b>{name}</b>" if node == graph.focus else name


def _drawn_part(graph: Graph, layer: Layer) -> Layer:
    kept = np.isin(layer.left, graph.nodes(0)) & np.isin(layer.right, graph.nodes(1))
    return replace(layer, left=layer.left[kept], right=layer.right[kept])


def _heights(graph: Graph, layers: list[Layer], sweeps: int) -> Heights:
    """Barycentre ordering, in which matched pairs pull much harder than the others."""
    orders = [graph.nodes(side).tolist() for side in (0, 1)]
    pulls = [
        (pair, 100.0 if layer.kind == "matched" else 1.0)
        for layer in layers
        if layer.kind != "faint"
        for pair in zip(layer.left.tolist(), layer.right.tolist(), strict=True)
    ]
    for sweep in range(sweeps):
        side = 1 - sweep % 2
        other = _spread(orders[1 - side])
        sums = {node: [0.0, 0.0] for node in orders[side]}
        for pair, weight in pulls:
            sums[pair[side]][0] += weight * other[pair[1 - side]]
            sums[pair[side]][1] += weight
        centres = {
            node: total / weight if weight else 2.0 for node, (total, weight) in sums.items()
        }
        orders[side].sort(key=centres.__getitem__)
    return _spread(orders[0]), _spread(orders[1])


def _spread(order: list[int]) -> dict[int, float]:
    return {node: (position + 0.5) / len(order) for position, node in enumerate(order)}


def _edges(layer: Layer, heights: Heights) -> list[go.Scatter]:
    pairs = list(zip(layer.left.tolist(), layer.right.tolist(), strict=True))
    spans = [(heights[0][left], heights[1][right]) for left, right in pairs]
    lines = go.Scatter(
        x=[x for _ in spans for x in (0, 1, None)],
        y=[y for span in spans for y in (*span, None)],
        mode="lines",
        line=LINES[layer.kind],
        name=literal(layer.title),
        legendgroup=layer.title,
        hoverinfo="skip",
    )
    # Plotly has no hover on a line, so invisible points along each edge carry it.
    texts = [literal(layer.hover(*pair)).replace("; ", ";<br>") for pair in pairs]
    points = go.Scatter(
        x=[x for _ in spans for x in _HOVER_POINTS],
        y=[start + x * (end - start) for start, end in spans for x in _HOVER_POINTS],
        mode="markers",
        marker={"color": LINES[layer.kind]["color"], "opacity": 0},
        hovertext=[text for text in texts for _ in _HOVER_POINTS],
        hoverinfo="text",
        legendgroup=layer.title,
        showlegend=False,
    )
    return [lines, points]


def _matched(graph: Graph, side: int, nodes: list[int]) -> list[bool]:
    ends = [layer.ends(side) for layer in graph.layers if layer.kind == "matched"]
    return np.isin(nodes, np.concatenate([[], *ends])).tolist()


def _nodes(graph: Graph, side: int, heights: dict[int, float]) -> go.Scatter:
    shape = ("circle", "square")[side]
    matched = _matched(graph, side, list(heights))
    return go.Scatter(
        x=[side] * len(heights),
        y=list(heights.values()),
        yaxis="y2" if side else "y",
        mode="markers",
        marker={
            "symbol": [shape if full else f"{shape}-open" for full in matched],
            "color": [BLUE if full else GREY for full in matched],
            "line": {"width": [0 if full else 2 for full in matched]},
            "size": 13,
        },
        cliponaxis=False,
        customdata=[[side, node] for node in heights],
        hovertext=[literal(graph.names[side][node]) for node in heights],
        hoverinfo="text",
        showlegend=False,
    )


def _keys(graph: Graph, heights: Heights) -> list[go.Scatter]:
    """The rings on marked nodes, and the legend's entry for hollow ones."""
    traces = []
    if not all(all(_matched(graph, side, list(heights[side]))) for side in (0, 1)):
        hollow = {"symbol": "circle-open", "color": GREY, "size": 11, "line": {"width": 2}}
        traces.append(
            go.Scatter(x=[None], y=[None], mode="markers", marker=hollow, name=graph.hollow_title)
        )
    if marked := [node for node in graph.marked if node.number in heights[node.side]]:
        traces.append(
            go.Scatter(
                x=[node.side for node in marked],
                y=[heights[node.side][node.number] for node in marked],
                mode="markers",
                marker={
                    "symbol": "diamond-open",
                    "color": WARNING,
                    "size": 19,
                    "line": {"width": 2},
                },
                cliponaxis=False,
                name=literal(graph.marked_title),
                hoverinfo="skip",
            )
        )
    return traces
