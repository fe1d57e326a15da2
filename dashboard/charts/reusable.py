"""Charts of reusable resources."""

import math

import numpy as np
import plotly.graph_objects as go

from dashboard.charts.graph import Graph, Layer
from dashboard.charts.intervals import LIMIT_LINE
from dashboard.charts.style import BLUE, ORANGE, chart, line_style, literal
from solvers.core import Ints, counted
from solvers.reusable import Fleet, Loans, Scaling, Simulation

_REQUESTS_DRAWN = 20
_RESOURCES_CHARTED = 6


def loans_graph(fleet: Fleet, loans: Loans, time: float) -> Graph:
    """The latest requests up to this time, and what they got."""
    end = int(np.searchsorted(fleet.times, time, "right"))
    first = max(0, end - _REQUESTS_DRAWN)
    span = slice(int(fleet.starts[first]), int(fleet.starts[end]))
    own = (loans.requests >= first) & (loans.requests < end)
    returns = dict(zip(loans.requests[own].tolist(), loans.returns[own].tolist(), strict=True))
    resources = np.union1d(fleet.options[span], loans.resources[own])

    def hover(request: int, resource: int) -> str:
        t, i = first + request, resources[resource]
        text = f"Request {fleet.requests[t]} at {fleet.when(fleet.times[t])}; {fleet.resources[i]}"
        return f"{text} earns {fleet.rewards[i]:g}"

    def lent(request: int, resource: int) -> str:
        back = returns[first + request]
        return f"{hover(request, resource)}; back " + (
            "never" if back == math.inf else f"at {fleet.when(back)}"
        )

    def ends(requests: Ints, options: Ints) -> tuple[Ints, Ints]:
        return requests - first, np.searchsorted(resources, options)

    offers, latest = loans.offers, counted(end - first, "request")
    shown = (offers.applicants >= first) & (offers.applicants < end) & fleet.has_choice
    shown &= np.isin(offers.places, resources)
    taken = np.full(len(fleet.requests), -1)
    taken[loans.requests] = loans.resources
    shown &= taken[offers.applicants] != offers.places
    return Graph(
        f"The last {latest} up to {fleet.when(time)}. Hollow ones got nothing.",
        ("Requests", "Resources"),
        (
            [f"{fleet.requests[t]} at {fleet.when(fleet.times[t])}" for t in range(first, end)],
            [fleet.resources[i] for i in resources.tolist()],
        ),
        [
            Layer("matched", "Lent", *ends(loans.requests[own], loans.resources[own]), lent),
            Layer(
                "marked",
                "Offered, not taken",
                *ends(offers.applicants[shown], offers.places[shown]),
                hover,
            ),
            Layer("faint", "What would do", *ends(fleet.owners[span], fleet.options[span]), hover),
        ],
    )


def use_chart(fleet: Fleet, simulation: Simulation, time: float | None = None) -> go.Figure:
    shares = simulation.in_use / np.maximum(fleet.units, 1)[:, None]
    busiest = np.sort(np.argsort(-shares.sum(axis=1), kind="stable")[:_RESOURCES_CHARTED])
    which = f" of the {len(busiest)} busiest resources" if len(shares) > len(busiest) else ""
    title = f"Units in use{which}, on average: at 100%, the next request finds none"
    figure = chart(
        title, "Time" + " in hours" * fleet.in_hours, "Share of units in use", height=340
    )
    for series, resource in enumerate(busiest.tolist()):
        figure.add_scatter(
            x=simulation.moments,
            y=shares[resource],
            customdata=simulation.in_use[resource],
            hovertemplate=f"%{{customdata:.1f}} of {fleet.units[resource]:,} units",
            mode="lines" if len(simulation.moments) > 1 else "markers",
            name=literal(fleet.resources[resource], 32),
            **line_style(series),
        )
    if time is not None:
        figure.add_vline(time, line=LIMIT_LINE)
    figure.update_layout(hovermode="x unified", showlegend=True)
    return figure.update_yaxes(tickformat=".0%", range=[0, 1.05])


def reward_chart(simulation: Simulation) -> go.Figure:
    title = "Reward in each simulated run: a lucky one may pass the bound, but no goal's mean can"
    figure = chart(title, "Reward", "Runs", height=280)
    figure.add_histogram(x=simulation.earned, marker_color=BLUE, nbinsx=20, name="Runs")
    mean = float(simulation.earned.mean())
    figure.add_vline(
        mean, line={"color": ORANGE, "width": 3}, annotation={"text": "Mean", "xanchor": "right"}
    )
    figure.add_vline(simulation.bound, line=LIMIT_LINE, annotation_text="Bound")
    return figure.update_xaxes(
        range=[0, 1.15 * max(simulation.bound, simulation.earned.max()) or 1]
    )


def scaling_chart(scaling: Scaling, smallest_stock: int) -> go.Figure:
    figure = chart(
        "Share of the bound as units and requests grow together, with 95% intervals",
        "Units of the scarcest resource",
        "Share of the bound",
        height=460,
    )
    sizes = [smallest_stock * factor for factor in scaling.factors]
    for series, (name, ratios) in enumerate(scaling.ratios.items()):
        figure.add_scatter(
            x=sizes,
            y=[ratio.mean for ratio in ratios],
            error_y={"array": [ratio.margin or 0 for ratio in ratios], "thickness": 1},
            name=literal(name),
            **line_style(series),
        )
    for level, label in ((0.5, "1/2"), (1 - 1 / math.e, "1 − 1/e")):
        where = {"annotation_text": label, "annotation_position": "bottom right"}
        figure.add_hline(level, line=LIMIT_LINE | {"width": 1}, **where)
    return figure.update_xaxes(type="log", tickvals=sizes).update_yaxes(tickformat=".0%")
