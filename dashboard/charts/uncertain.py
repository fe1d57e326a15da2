"""Chances of ranks, and the pairs that would sign early."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from dashboard.charts.graph import Graph, Kind, Layer
from dashboard.charts.style import GREY, bar_style, chart, line_style, literal
from solvers.core import Floats, Ints
from solvers.uncertain import Prospects, percent

_BANDS = 4
_LIKELY = 0.2
_UNMATCHED = {"marker": bar_style(_BANDS + 1)["marker"] | {"color": GREY}}


def ranks_chart(title: str, names: Sequence[str], chances: Floats) -> go.Figure:
    """A bar for each agent. Ranks past the first few share a band."""
    figure = chart(title, "Chance", height=130 + 30 * max(len(names), 2))
    depth = chances.shape[1]
    bands = {f"Rank {rank + 1}": chances[:, rank] for rank in range(min(depth, _BANDS))}
    if depth > _BANDS:
        bands[f"Rank {_BANDS + 1} or lower"] = chances[:, _BANDS:].sum(axis=1)
    styles = [*map(bar_style, range(len(bands))), _UNMATCHED]
    bands["No place"] = np.maximum(1 - chances.sum(axis=1), 0).round(9)
    for (band, values), style in zip(bands.items(), styles, strict=True):
        if values.any():
            figure.add_bar(
                x=values,
                y=list(range(len(names))),
                orientation="h",
                name=band,
                showlegend=True,
                hovertext=[
                    literal(f"{n}. {band}: {percent(v)}")
                    for n, v in zip(names, values, strict=True)
                ],
                hoverinfo="text",
                **style,
            )
    labels = [literal(name, 20) for name in names]
    figure.update_yaxes(tickvals=list(range(len(names))), ticktext=labels, autorange="reversed")
    figure.update_xaxes(tickformat=".0%", range=[0, 1])
    return figure.update_layout(barmode="stack", legend_traceorder="normal")


def contract_chart(name: str, waiting: Floats, signing: Floats) -> go.Figure:
    figure = chart(
        f"{name} is sure to gain if the line for signing is never the lower one",
        "Rank",
        "Chance of this rank or better",
        height=300,
    )
    for series, (label, chances) in enumerate({"Waiting": waiting, "Signing": signing}.items()):
        figure.add_scatter(
            x=np.arange(1, len(chances) + 1),
            y=np.cumsum(chances),
            name=label,
            mode="lines+markers" if len(chances) <= 20 else "lines",
            hovertemplate="Rank %{x} or better: %{y:.1%}",
            **line_style(series),
        )
    figure.update_xaxes(dtick=1 if len(waiting) <= 12 else None)
    return figure.update_yaxes(tickformat=".0%", range=[-0.05, 1.05])


def prospects_graph(view: Prospects, risk_aversion: float) -> Graph:
    applicants, places = view.prior.applicants.names, view.prior.places.names
    pairs, chances = view.meetings
    sure = view.dominates.all(axis=0)
    # Everybody's likeliest partner is drawn, so that only those who are never matched are hollow.
    likely = chances >= _LIKELY
    for agents in pairs:
        order = np.argsort(-chances, kind="stable")
        likely[order[np.unique(agents[order], return_index=True)[1]]] = True
    chance_of = dict(zip(zip(*pairs.tolist(), strict=True), chances.tolist(), strict=True))

    def hover(applicant: int, place: int) -> str:
        chance = percent(chance_of.get((applicant, place), 0))
        return f"{applicants[applicant]} and {places[place]}: matched with chance {chance}"

    def layer(kind: Kind, title: str, ends: Ints) -> Layer:
        return Layer(kind, title, ends[0], ends[1], hover)

    return Graph(
        "Solid lines are likely matches. "
        + (
            "Dashed: pairs who would rather sign early."
            if sure.any()
            else "No pair is sure to gain by signing early."
        ),
        ("Applicants", "Places"),
        (applicants, places),
        [
            layer("matched", "Likely match", pairs[:, likely]),
            layer("blocking", "Sure to gain by signing", view.pairs[:, sure]),
            layer(
                "marked",
                "Expect to gain",
                view.pairs[:, view.pays(risk_aversion).all(axis=0) & ~sure],
            ),
            layer("faint", "Less likely matches", pairs[:, ~likely]),
        ],
    )
