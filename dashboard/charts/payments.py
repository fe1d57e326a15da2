"""Shares and their stable ranges, deals as a graph, and a queue over time."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from dashboard.charts.bipartite import LINES
from dashboard.charts.graph import Graph, Kind, Layer
from dashboard.charts.style import (
    BLUE,
    CLEAR,
    FAINT,
    GREY,
    ORANGE,
    bar_style,
    chart,
    line_style,
    literal,
)
from solvers import Result
from solvers.core import Ints, Row, ints
from solvers.payments import Ledger, Market, Queue

MOST_ROWS = 40
_MOST_TEMPTING, _MOST_LABELLED = 6, 20


class _Line(NamedTuple):
    members: list[int]
    label: str


def shares_chart(result: Result) -> go.Figure:
    """What each gets, or in a queue what each bears."""
    if isinstance(result.dataset.instance, Queue):
        return _burdens_chart(result.assignment)
    market, rows = result.dataset.instance, result.audit.tables["Shares"]
    ranged = len(market.sides) == 2
    title = "Each one's share" + ", on the range of their stable shares" * ranged
    each = MOST_ROWS // len(market.sides)
    sides = [market.on_side(side)[:each].tolist() for side in range(len(market.sides))]
    shown = [agent for side in sides for agent in side]
    figure = _by_row(title, "Share", [market.labels[agent] for agent in shown], len(rows))
    if ranged:
        ends = [(rows[a]["lowest_stable"], rows[a]["highest_stable"], None) for a in shown]
        figure.add_scatter(
            x=[end for own in ends for end in own],
            y=[line for line in range(len(shown)) for _ in range(3)],
            mode="lines+markers",
            line={"color": FAINT, "width": 10},
            marker={"symbol": "line-ns", "size": 10, "line": {"color": GREY, "width": 2}},
            name="Stable range",
            hoverinfo="x",
        )
    for side, agents in enumerate(sides):
        points = {
            "x": [rows[agent]["share"] for agent in agents],
            "y": list(map(shown.index, agents)),
            "name": literal(market.sides[side].capitalize()),
            "hoverinfo": "x",
        }
        if ranged:
            figure.add_scatter(**points, mode="markers", marker=line_style(side)["marker"])
        else:
            figure.add_bar(**points, orientation="h", **bar_style(side))
    return figure.update_layout(barmode="overlay")


def sales_graph(ledger: Ledger) -> Graph:
    market = ledger.market
    buyers, sellers = ([market.names[agent] for agent in market.on_side(side)] for side in (0, 1))

    def hover(buyer: int, seller: int) -> str:
        pair = [buyer, len(buyers) + seller]
        now = " and ".join(f"{market.labels[a]} {market.words(ledger.totals[a])}" for a in pair)
        return f"Shares now: {now}"

    def layer(kind: Kind, title: str, members: Ints) -> Layer:
        return Layer(kind, title, ints(members[:, 0]), members[:, 1] - len(buyers), hover)

    title = "Solid lines are the deals. "
    title += (
        "Dashed pairs would both gain by dealing."
        if len(ledger.blocking)
        else "No other pair would gain."
    )
    layers = [
        layer("matched", "Deal", ledger.settlement.members),
        layer("blocking", "Blocking pair", market.members[ledger.blocking]),
        layer("faint", "Other possible deals", market.members),
    ]
    return Graph(title, ("Buyers", "Sellers"), (buyers, sellers), layers, hollow_title="No deal")


def deals_chart(ledger: Ledger, focus: int | None = None) -> go.Figure:
    """For one group or three sides: the deals made, and the most tempting of the others."""
    market = ledger.market
    made = [
        _line(market, *deal) for deal in zip(ledger.settlement.members, ledger.values, strict=True)
    ]
    blocking = ledger.blocking
    if focus is not None:
        blocking = blocking[(market.members[blocking] == focus).any(axis=1)]
        made.sort(key=lambda line: focus not in line.members)
    tempting = [
        _line(market, market.members[d], market.values[d]) for d in blocking[:_MOST_TEMPTING]
    ]
    title = "Each solid line is a deal, with its value."
    title += " Dashed: the deals that tempt most." * bool(tempting)
    layers: dict[Kind, tuple[str, list[_Line]]] = {
        "blocking": ("Tempting deal", tempting),
        "matched": ("Deal", made),
    }
    return _drawing(title, market, layers, focus)


def fractions_chart(market: Market, rows: Sequence[Row]) -> go.Figure:
    """The part-time deals that prove that no shares are stable."""
    numbers = {
        (int(side), name): n
        for n, (side, name) in enumerate(zip(market.side_of, market.names, strict=True))
    }
    whole, partial = list[_Line](), list[_Line]()
    for row in rows:
        members = [
            numbers[i % len(market.sides), row[c]] for i, c in enumerate(market.columns) if row[c]
        ]
        value, fraction = market.words(row["value"]), row["fraction"]
        if fraction > 0.9999:
            whole.append(_Line(members, value))
        else:
            partial.append(_Line(members, f"{fraction:.0%} of {value}"))
    layers: dict[Kind, tuple[str, list[_Line]]] = {
        "blocking": ("Part of the time", partial),
        "matched": ("All of the time", whole),
    }
    return _drawing(
        "These part-time deals are worth more than any whole ones", market, layers, None
    )


def queue_chart(rows: Sequence[Row]) -> go.Figure:
    shown = rows[:MOST_ROWS]
    figure = _by_row(
        "Who waits, and when each is served", "Period", [r["name"] for r in shown], len(rows)
    )
    for series, name, starts, lengths in (
        (1, "Waiting", [r["period"] - r["waits"] for r in shown], [r["waits"] for r in shown]),
        (0, "Served", [r["period"] for r in shown], [1] * len(shown)),
    ):
        figure.add_bar(
            base=np.subtract(starts, 0.5),
            x=lengths,
            orientation="h",
            name=name,
            hoverinfo="skip",
            **bar_style(series),
        )
    periods = [row["period"] for row in shown]
    figure.update_xaxes(dtick=1 if max(periods, default=0) - min(periods, default=0) < 20 else None)
    return figure.update_layout(barmode="overlay")


def _burdens_chart(rows: Sequence[Row]) -> go.Figure:
    shown, title = rows[:MOST_ROWS], "What each bears, in the order served"
    figure = _by_row(
        title, "Amount; below 0 is money received", [r["name"] for r in shown], len(rows)
    )
    for series, key, name in ((1, "waiting_cost", "Cost of waiting"), (0, "payment", "Payment")):
        figure.add_bar(
            x=[row[key] for row in shown],
            orientation="h",
            name=name,
            hoverinfo="x",
            **bar_style(series),
        )
    return figure.update_layout(barmode="relative")


def _by_row(title: str, across: str, names: Sequence[str], count: int) -> go.Figure:
    title += f" ({len(names)} of {count:,} are drawn)" * (count > len(names))
    figure = chart(title, across, height=130 + 24 * len(names))
    ticks = {"tickvals": list(range(len(names))), "ticktext": [literal(name, 24) for name in names]}
    return figure.update_yaxes(**ticks, range=[len(names) - 0.5, -0.5], zeroline=False)


def _line(market: Market, members: Ints, value: float) -> _Line:
    return _Line(members[members >= 0].tolist(), market.words(value))


def _drawing(
    title: str, market: Market, layers: dict[Kind, tuple[str, list[_Line]]], focus: int | None
) -> go.Figure:
    """One group stands in a ring, and three sides in columns."""
    lines = [*layers["matched"][1], *layers["blocking"][1]]
    if len(market.names) > MOST_ROWS:  # What is cut off should be the least telling.
        lines = [*layers["blocking"][1], *layers["matched"][1]]
    dealing = [member for line in lines for member in line.members]
    order = [*([] if focus is None else [focus]), *dealing, *range(len(market.names))]
    shown = list(dict.fromkeys(order))[:MOST_ROWS]
    if len(shown) < len(market.names):
        title += f" {len(shown)} of {len(market.names):,} names are drawn."
    spots = (
        _in_a_ring(shown)
        if len(market.sides) == 1
        else _in_rows(market, shown, layers["matched"][1])
    )
    rows = 6 if len(market.sides) == 1 else 1 - min((y for _, y, _ in spots.values()), default=0)
    figure = chart(title, height=round(120 + 46 * max(rows, 3, len(shown) / 3)))
    for kind, (name, own) in layers.items():
        drawn = [line for line in own if set(line.members) <= spots.keys()]
        # A little lower, so that a dashed line never hides on a solid one.
        drop = 0.06 * (kind == "blocking" and len(market.sides) == 3)
        for number, line in enumerate(drawn):
            points = np.array([spots[member][:2] for member in line.members]) - [0, drop]
            points = points if len(points) > 1 else points + np.array([[-0.15, 0], [0.15, 0]])
            if len(market.sides) == 3 and np.ptp(points[:, 0]) == len(points) == 2:
                points = np.insert(
                    points, 1, points.mean(axis=0) - [0, 0.3], axis=0
                )  # Around the middle side.
            x, y = points.T
            figure.add_scatter(
                x=x,
                y=y,
                mode="lines",
                line=LINES[kind],
                name=name,
                showlegend=not number,
                hoverinfo="skip",
            )
            if len(drawn) <= _MOST_LABELLED:
                x, y = points[0] + (0.22 if drop else 0.4) * (points[1] - points[0])
                figure.add_annotation(
                    x=x,
                    y=y,
                    text=line.label,
                    showarrow=False,
                    bgcolor="white",
                    font={"color": "black"},
                )
    matched = {member for line in layers["matched"][1] for member in line.members}
    figure.add_scatter(
        x=[spots[agent][0] for agent in shown],
        y=[spots[agent][1] for agent in shown],
        mode="markers+text",
        text=[literal(market.names[agent], 16) for agent in shown],
        textposition=[spots[agent][2] for agent in shown],
        marker={
            "size": 13,
            "color": [BLUE if agent in matched else CLEAR for agent in shown],
            "opacity": 1,
            "line": {"color": [ORANGE if agent == focus else BLUE for agent in shown], "width": 2},
        },
        hoverinfo="skip",
        showlegend=False,
        cliponaxis=False,
    )
    across: dict[str, Any] = {"visible": False, "range": [-1.3, 1.3]}
    if len(market.sides) == 3:
        sides = [literal(side.capitalize(), 20) for side in market.sides]
        across = {"range": [-0.4, 2.4], "tickvals": [0, 1, 2], "ticktext": sides}
    figure.update_yaxes(
        visible=False, range=[0.5 - rows, 0.7] if len(market.sides) == 3 else [-1.25, 1.25]
    )
    return figure.update_xaxes(**across, showgrid=False, zeroline=False)


def _in_a_ring(agents: Sequence[int]) -> dict[int, tuple[float, float, str]]:
    angles = {agent: 2 * math.pi * step / len(agents) for step, agent in enumerate(agents)}
    return {
        agent: (
            math.sin(angle),
            math.cos(angle),
            f"{'top' if math.cos(angle) > -0.01 else 'bottom'} center",
        )
        for agent, angle in angles.items()
    }


def _in_rows(
    market: Market, agents: Sequence[int], made: Sequence[_Line]
) -> dict[int, tuple[float, float, str]]:
    """A deal has a row to itself, so that its line passes through nobody else."""
    rows: dict[int, int] = {}
    for members in (line.members for line in made if set(line.members) <= set(agents)):
        rows = dict.fromkeys(members, len(set(rows.values()))) | rows
    first = len(set(rows.values()))
    for side in range(3):
        others = [a for a in agents if market.side_of[a] == side and a not in rows]
        rows |= {agent: first + row for row, agent in enumerate(others)}
    return {agent: (int(market.side_of[agent]), -rows[agent], "top center") for agent in agents}
