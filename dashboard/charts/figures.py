"""The figures that any result has, for the report and for notebooks."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from dashboard.charts.bipartite import bipartite_chart
from dashboard.charts.comparison import distribution_chart
from dashboard.charts.exchange import exchanges_chart
from dashboard.charts.graph import Graph, Kind, Layer
from dashboard.charts.market import blocks_of, market_demand
from dashboard.charts.one_sided import profile_chart
from dashboard.charts.overview import Demand, overview_chart
from dashboard.charts.payments import shares_chart
from dashboard.charts.rota import days_chart
from solvers import Result
from solvers.core import Row, ints, standing_of

_MOST_PAIRS, _MOST_BLOCKING = 200, 1000


def _roommates(result: Result) -> go.Figure:
    standing = result.audit.standing
    ranks = standing.values if standing else np.zeros(0)
    profile = np.bincount(ints(ranks[~np.isnan(ranks)]))[1:].tolist()
    return profile_chart(profile, int(np.isnan(ranks).sum()))


_OVERVIEWS: Mapping[str, Callable[[Result], go.Figure]] = {
    "two-sided": lambda r: overview_chart(
        market_demand(r.dataset.instance, r.solution, blocks_of(r).edges)
    ),
    "one-sided": lambda r: overview_chart(
        Demand.of(r.dataset.instance.survey, r.solution, ints([]))
    ),
    "roommates": _roommates,
    "exchange": lambda r: exchanges_chart(r.dataset.instance, r.solution),
    "payments": shares_chart,
    "rota": lambda r: days_chart(r.dataset.instance, r.solution),
}


def overview_of(result: Result) -> go.Figure:
    return _OVERVIEWS[result.problem](result)


def figures_of(result: Result) -> dict[str, go.Figure]:
    if result.solution is None:
        return {}
    figures, standing = {}, standing_of(result)
    if result.problem in _OVERVIEWS:
        figures["overview"] = overview_of(result)
    blocking = result.audit.tables.get("Blocking pairs", ())
    if 0 < len(result.assignment) <= _MOST_PAIRS and len(blocking) <= _MOST_BLOCKING:
        layers: Layers = {
            "matched": ("Matched", [*result.assignment, *result.unmatched]),
            "blocking": ("Blocking pair", blocking),
        }
        if graph := graph_of_rows("Who is with whom", result, layers):
            figures["graph"] = bipartite_chart(graph)
    if standing and len(standing.names):
        figures["outcomes"] = distribution_chart({result.title: standing})
    return figures


Layers = Mapping[Kind, tuple[str, Sequence[Row]]]


def graph_of_rows(title: str, result: Result, layers: Layers) -> Graph | None:
    """For a problem whose rows are plain pairs, if the graph is small enough to read."""
    ends = result.dataset.assignment.required_columns
    if len(ends) != 2:
        return None
    rows = [row for _, own in layers.values() for row in own if ends[0] in row]
    left, right = (list(dict.fromkeys(str(r[end]) for r in rows if r.get(end))) for end in ends)

    def layer(kind: Kind, name: str, own: Sequence[Row]) -> Layer:
        pairs = [row for row in own if all(map(row.get, ends))]
        first, second = (
            ints([names.index(str(row[end])) for row in pairs])
            for names, end in zip((left, right), ends, strict=True)
        )
        return Layer(kind, name, first, second, lambda a, b: f"{left[a]} and {right[b]}")

    graph = Graph(title, (ends[0], ends[1]), (left, right), [])
    if graph.is_large or not rows:
        return None
    return Graph(title, graph.titles, graph.names, [layer(k, *own) for k, own in layers.items()])


def overlay_graph(before: Result, after: Result) -> Graph | None:
    """Both assignments, for those whose places differ."""
    ends = before.dataset.assignment.required_columns
    old, new = (
        {tuple(row[end] for end in ends): row for row in r.assignment} for r in (before, after)
    )
    layers: Layers = {
        "matched": (after.title, [row for pair, row in new.items() if pair not in old]),
        "blocking": (before.title, [row for pair, row in old.items() if pair not in new]),
    }
    return graph_of_rows(
        "Only what differs: people leave the dashed lines for the solid ones", before, layers
    )
