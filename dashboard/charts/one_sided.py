"""An allocation as a graph, its profile, and its ratios beside the worst cases."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from dashboard.charts.graph import Graph, Layer, Node
from dashboard.charts.style import BLUE, GREY, WARNING, bar_style, chart, literal
from solvers.core import Matching, Row, counted, ints
from solvers.one_sided import Pool


def allocation_graph(
    pool: Pool,
    matching: Matching,
    moves: Sequence[Row],
    titles: tuple[str, str] = ("Applicants", "Places"),
) -> Graph:
    """`moves` are those of an improvement, if there is one."""
    survey, lists = pool.survey, pool.lists

    def rank(applicant: int, place: int) -> str:
        who, where, span = (
            survey.applicants[applicant],
            survey.places[place],
            lists.entries(applicant),
        )
        for entry in span.start + np.flatnonzero(lists.options[span] == place):
            return f"{where} has rank {lists.ranks[entry]} for {who}"
        return f"{who} did not list {where}"

    movers = ints([survey.applicants.index(move["applicant"]) for move in moves])
    targets = ints([survey.places.index(move["gets"]) for move in moves])
    title = "Solid lines are the allocation."
    if moves:
        title += f" Dotted: {counted(len(moves), 'move')} that would help someone and hurt nobody."
    return Graph(
        title,
        titles,
        (survey.applicants, survey.places),
        [
            Layer("matched", "Placed", matching.applicants, matching.places, rank),
            Layer("marked", "Improving move", movers, targets, rank),
            Layer("faint", "Other listed pairs", lists.owners, lists.options, rank),
        ],
        {Node(0, mover) for mover in movers.tolist()},
        "Would move",
    )


def profile_chart(profile: Sequence[int], unplaced: int, filled: int = 0) -> go.Figure:
    figure = chart("How far down their lists people went", "Rank", "Number given", 280)
    ranks = [str(rank) for rank in range(1, len(profile) + 1)]
    figure.add_bar(x=ranks, y=profile, text=profile, name="given", **bar_style(0))
    if filled:
        figure.add_bar(x=["not listed"], y=[filled], text=[filled], name="filled", **bar_style(3))
    if unplaced:
        figure.add_bar(x=["none"], y=[unplaced], text=[unplaced], name="no place", **bar_style(1))
    figure.update_traces(textposition="outside", cliponaxis=False, hovertemplate="%{x}: %{y}")
    return figure.update_layout(showlegend=False, barmode="stack", xaxis_type="category")


def bounds_chart(rows: Sequence[Row]) -> go.Figure:
    """A panel for each measure, with a line from each goal's worst case to its ratio here."""
    measures = list(dict.fromkeys(row["measure"] for row in rows))
    height = 90 + 26 * len(rows) + 45 * len(measures)
    title = "Share of the best possible: on this data, and in the worst case"
    figure = make_subplots(
        len(measures),
        1,
        shared_xaxes=True,
        vertical_spacing=45 / height,
        figure=chart(title, height=height),
    )
    for panel, measure in enumerate(measures, 1):
        own = [row for row in rows if row["measure"] == measure]
        goals, where = [literal(row["goal"], 36) for row in own], {"row": panel, "col": 1}
        figure.add_scatter(
            x=[x for row in own for x in (row["worst case"], row["here"], None)],
            y=[goal for goal in goals for _ in range(3)],
            mode="lines",
            line={"color": GREY, "width": 1},
            showlegend=False,
            hoverinfo="skip",
            **where,
        )
        for name, colour, symbol in (
            ("worst case", WARNING, "diamond-open"),
            ("here", BLUE, "circle"),
        ):
            figure.add_scatter(
                x=[row[name] for row in own],
                y=goals,
                name=name.capitalize(),
                mode="markers",
                marker={"color": colour, "symbol": symbol, "size": 10},
                showlegend=panel == 1,
                hovertemplate="%{y}: %{x:.1%}",
                **where,
            )
        figure.update_yaxes(title_text=measure, autorange="reversed", automargin=True, **where)
    figure.update_xaxes(range=[0, 1.05], tickformat=".0%", showgrid=True)
    return figure.update_xaxes(title_text="Share of the best possible", row=len(measures))
