"""A lottery's chances as a heat map and as a graph, and one applicant's beside a blind deal."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from dashboard.charts.graph import Graph, Layer
from dashboard.charts.style import BLUE, CLEAR, FAINT, SKY, WARNING, chart, line_style, literal
from solvers.core import Ints, Row
from solvers.lottery import Chances, Explanation, percent
from solvers.one_sided import Pool

MOST_COLUMNS = 30
# Translucent, so that the theme's own text can be read on it in light and dark.
_SHADES = [[0, "rgba(43, 140, 203, 0.04)"], [1, "rgba(43, 140, 203, 0.6)"]]
_LABELLED_COLUMNS = 16


def heat_map(pool: Pool, chances: Chances, applicants: range) -> go.Figure:
    """These applicants, against the places that they are likeliest to get."""
    survey, pairs = pool.survey, chances.pairs
    shown = (pairs.applicants >= applicants.start) & (pairs.applicants < applicants.stop)
    matrix = np.zeros((len(applicants), len(survey.places)))
    matrix[pairs.applicants[shown] - applicants.start, pairs.places[shown]] = chances.values[shown]
    places = np.sort(np.argsort(-matrix.sum(axis=0), kind="stable")[:MOST_COLUMNS])
    cells = np.column_stack([matrix[:, places], np.maximum(1 - matrix.sum(axis=1), 0).round(9)])
    rows = [survey.applicants[a] for a in applicants]
    columns = [*(survey.places[place] for place in places), "(no place)"]
    figure = chart(
        "Each person's chance of each place, in per cent", "Place", "", 130 + 30 * len(rows)
    )
    figure.add_heatmap(
        z=cells,
        zmin=0,
        zmax=1,
        colorscale=_SHADES,
        showscale=False,
        xgap=2,
        ygap=2,
        hoverinfo="text",
        text=[
            [
                literal(f"{name}, {place}: {percent(z)}")
                for place, z in zip(columns, row, strict=True)
            ]
            for name, row in zip(rows, cells, strict=True)
        ],
    )
    down, across = np.nonzero(cells)
    sign = "%" if len(columns) <= _LABELLED_COLUMNS else ""
    font = {"size": 13 if sign else 10, "weight": "bold"}
    labels = [f"{100 * z:.0f}{sign}" if z >= 0.005 else f"&lt;1{sign}" for z in cells[down, across]]
    figure.add_scatter(x=across, y=down, text=labels, mode="text", textfont=font, hoverinfo="skip")
    figure.update_xaxes(side="top", range=[-0.5, len(columns) - 0.5], **_named(columns))
    figure.update_xaxes(tickangle=None if sign else -90, ticklabeloverflow="allow")
    figure.update_yaxes(range=[len(rows) - 0.5, -0.5], **_named(rows))
    return figure.update_layout(plot_bgcolor=CLEAR)


def _named(names: Sequence[str]) -> dict[str, object]:
    ticks = {"tickvals": list(range(len(names))), "ticktext": [literal(n, 20) for n in names]}
    return {**ticks, "showgrid": False, "zeroline": False}


def chances_graph(pool: Pool, chances: Chances, trade: Sequence[Row]) -> Graph:
    survey, pairs = pool.survey, chances.pairs
    by_pair = dict(zip(pairs.pairs(), chances.values.tolist(), strict=True))

    def chance(applicant: int, place: int) -> str:
        who, where = survey.applicants[applicant], survey.places[place]
        return f"{who} gets {where} with chance {percent(by_pair.get((applicant, place), 0))}"

    def numbers(names: Sequence[str], key: str) -> Ints:
        return np.array([names.index(move[key]) for move in trade], np.int64)

    solid = chances.drawn or pairs
    title = f"Solid lines are {'the draw' if chances.drawn else 'the pairs with some chance'}."
    if trade:
        title += " Dotted: more of these chances would help someone and hurt nobody."
    traded = numbers(survey.applicants, "applicant"), numbers(survey.places, "gets")
    return Graph(
        title,
        ("Applicants", "Places"),
        (survey.applicants, survey.places),
        [
            Layer(
                "matched",
                "Drawn" if chances.drawn else "Possible",
                solid.applicants,
                solid.places,
                chance,
            ),
            Layer("marked", "Improving trade", *traded, chance),
            Layer("faint", "Other pairs with a chance", pairs.applicants, pairs.places, chance),
        ],
    )


def ticket_chart(weights: Sequence[float], ticket: float) -> go.Figure:
    """The matchings' chances end to end. Those not listed share one bar."""
    figure = chart("The ticket falls on one matching", "Ticket", "", 170)
    starts = np.cumsum([0, *weights])[:-1]
    for parity in (0, 1):
        numbers = list(range(1 + parity, len(weights) + 1, 2))
        figure.add_bar(
            x=weights[parity::2],
            base=starts[parity::2],
            y=[0] * len(numbers),
            text=numbers,
            orientation="h",
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            hovertemplate="Matching %{text}<extra></extra>",
            marker_color=(BLUE, SKY)[parity],
        )
    if (rest := 1 - sum(weights)) > 1e-9:
        others = {"text": ["The other matchings"], "hoverinfo": "skip", "marker_color": FAINT}
        figure.add_bar(x=[rest], base=[1 - rest], y=[0], orientation="h", **others)
    figure.add_vline(ticket, line={"color": WARNING, "width": 3})
    figure.add_annotation(x=ticket, y=1, yref="paper", yanchor="bottom", text="▼", showarrow=False)
    figure.update_layout(
        barmode="overlay", showlegend=False, uniformtext={"mode": "hide", "minsize": 10}
    )
    return figure.update_xaxes(range=[0, 1]).update_yaxes(visible=False)


def surplus_chart(explanation: Explanation) -> go.Figure:
    title = "Chance of each rank or a better one"
    figure = chart(title, "Rank", "Chance", 320)
    lines = {"This lottery": explanation.own, "A blind deal": explanation.blind}
    for series, (name, chances) in enumerate(lines.items()):
        figure.add_scatter(x=explanation.ranks, y=chances, name=name, **line_style(series))
    figure.update_traces(mode="lines+markers").update_xaxes(type="category")
    return figure.update_yaxes(range=[0, 1.05], tickformat=".0%")
