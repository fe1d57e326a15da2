"""One step of a mechanism as a graph, large enough for a projector."""

from collections.abc import Collection

import plotly.graph_objects as go

from dashboard.charts.bipartite import bipartite_chart
from dashboard.charts.graph import Graph, Kind, Layer
from dashboard.charts.style import GREEN, PINK
from solvers.core import Ints, Matching
from solvers.two_sided import Market, Pair, Step

_ROWS_IN_LARGE_TYPE, _LETTERS_IN_LARGE_TYPE = 6, 8


def fits_large_type(market: Market) -> bool:
    return all(
        len(names) <= _ROWS_IN_LARGE_TYPE and all(len(n) <= _LETTERS_IN_LARGE_TYPE for n in names)
        for names in (market.survey.applicants, market.survey.places)
    )


def step_chart(market: Market, step: Step, blocking: Ints, height: int) -> go.Figure:
    """Each side's names share the whole `height` evenly, so that their lists can stand beside them.

    `blocking` holds pair numbers of the market.
    """
    names = (market.survey.applicants, market.survey.places)

    def layer(kind: Kind, title: str, pairs: Collection[Pair]) -> Layer:
        ends = Matching.from_pairs(sorted(pairs))
        return Layer(
            kind,
            title,
            ends.applicants,
            ends.places,
            lambda applicant, place: f"{title}: {names[0][applicant]} and {names[1][place]}",
        )

    layers = [
        layer("matched", "Held", step.held),
        layer("blocking", "Turned down", step.refused),
        layer("blocking", "Blocking pair", market.matching(blocking).pairs()),
    ]
    size = 22 if fits_large_type(market) else 14
    figure = bipartite_chart(Graph("", ("", ""), names, layers), size, reorder=False)
    figure.update_traces(line_width=size / 4.5, selector={"mode": "lines"})
    figure.update_traces(
        marker_size=size, cliponaxis=False, selector=lambda t: t.customdata is not None
    )
    for side, pairs in enumerate((step.asking, step.offering)):
        for pair in pairs:
            heights = [(pair[end] + 0.5) / len(names[end]) for end in (0, 1)]
            figure.add_annotation(
                ax=side,
                ay=heights[side],
                x=1 - side,
                y=heights[1 - side],
                axref="x",
                ayref="y",
                text="",
                arrowhead=2,
                arrowwidth=size / 6.5,
                arrowcolor=(GREEN, PINK)[side],
                standoff=size / 2,
                startstandoff=size / 2,
            )
    figure.update_xaxes(range=[-0.07, 1.07], visible=False)
    return figure.update_layout(showlegend=False, height=height, margin_t=0, margin_b=0)
