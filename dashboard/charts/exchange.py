"""A plan's cycles and chains, who is served by which, and what a change would give."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from dashboard.charts.style import BLUE, CLEAR, GREEN, GREY, WARNING, bar_style, chart, literal
from solvers.exchange import Exchange, Plan, Pool, Prospect, exchanges_of

MOST_DRAWN = 24
_ACROSS, _IN_A_LINE, _LONGEST_RING, _MOST_WAITING = 3, 6, 6, 18
_PIXELS_A_UNIT = 150
_STYLES = {"cycle": (BLUE, "solid"), "chain": (GREEN, "solid"), "broken": (WARNING, "dash")}


class _Spot(NamedTuple):
    member: int
    x: float
    y: float
    label_at: str = "top center"


def served_chart(pool: Pool, plan: Plan) -> go.Figure:
    """A bar for each length of cycle, one for the chains, and one for those left waiting."""
    served = Counter[str]()
    for each in sorted(exchanges_of(pool, plan), key=lambda e: (e.kind != "cycle", len(e.arcs))):
        titles = {"cycle": f"Cycles of {len(each.arcs)}", "chain": "Chains"}
        served[titles.get(each.kind, "Broken exchanges")] += len(each.arcs)
    waiting = len(pool.patients) - len(set(plan.patients.tolist()))
    takers = f"{pool.words.taker}s"
    figure = chart(
        f"How the {takers} are served", takers.capitalize(), height=110 + 30 * (len(served) + 1)
    )
    for series, bars in ((0, served), (7, {"Left waiting": waiting})):
        counts = list(bars.values())
        figure.add_bar(y=list(bars), x=counts, text=counts, orientation="h", **bar_style(series))
    figure.update_traces(textposition="outside", cliponaxis=False, hoverinfo="skip")
    figure.update_xaxes(dtick=1 if len(pool.patients) < 10 else None)
    return figure.update_yaxes(autorange="reversed").update_layout(
        showlegend=False, barmode="overlay"
    )


def exchanges_chart(pool: Pool, plan: Plan, focus: int | None = None) -> go.Figure:
    """Cycles as rings and chains as lines. The exchange of the member in `focus` comes first."""
    exchanges = sorted(exchanges_of(pool, plan), key=lambda each: focus not in _members(pool, each))
    # Chains come last and would never be reached in a large plan, so the kinds take turns.
    drawn = sorted(exchanges, key=lambda each: _turn(exchanges, each))[:MOST_DRAWN]
    rings = [e for e in drawn if e.kind == "cycle" and len(e.arcs) <= _LONGEST_RING]
    title = "Each arrow is a transplant, from the donor of one to the next patient"
    figure, top = chart("Each arrow goes from giver to receiver" if pool.is_swap else title), 0.0
    spots: list[_Spot] = []
    for number, ring in enumerate(rings):
        x, y = (number % _ACROSS + 0.5) / _ACROSS, number // _ACROSS + 0.55
        around = _ring(_members(pool, ring)[:-1], x, y)
        _arrows(figure, pool, ring, [*around, around[0]])
        _caption(figure, ring.name, x - 0.5 / _ACROSS, y - 0.5)
        spots, top = [*spots, *around], y + 0.5
    for line in (each for each in drawn if each not in rings):
        along = _line(_members(pool, line), top + 0.4)
        _arrows(figure, pool, line, along)
        _caption(figure, line.name, 0, top + 0.1)
        spots, top = [*spots, *along], along[-1].y + 0.15
    involved = {member for each in exchanges for member in _members(pool, each)}
    waiting = sorted(set(range(len(pool.members))) - involved, key=lambda m: (m != focus, m))
    if left_out := _line(waiting[:_MOST_WAITING], top + 0.4):
        more = f", the first {_MOST_WAITING} of {len(waiting):,}" * (len(waiting) > _MOST_WAITING)
        _caption(figure, f"In no exchange{more}", 0, top + 0.1)
        top = left_out[-1].y + 0.15
    _people(figure, pool, spots, left_out, focus)
    figure.update_xaxes(visible=False, range=[0, 1]).update_yaxes(visible=False, range=[top, -0.1])
    return figure.update_layout(height=round(70 + _PIXELS_A_UNIT * max(top, 1)))


def prospects_chart(prospects: Sequence[Prospect]) -> go.Figure:
    known = [each for each in prospects if each.transplants is not None]
    title = "The most who could receive after one change"
    figure, now = (
        chart(title, "People who receive", height=110 + 34 * len(known)),
        prospects[0].transplants,
    )
    for series, kind in ((7, "now"), (0, "limits"), (2, "altruist")):
        own = [(line, each) for line, each in enumerate(known) if each.kind == kind]
        figure.add_bar(
            y=[line for line, _ in own],
            x=[each.transplants for _, each in own],
            text=[_gain(each, now) for _, each in own],
            orientation="h",
            **bar_style(series),
        )
    figure.update_traces(textposition="outside", cliponaxis=False, hoverinfo="skip")
    names = [literal(each.change, 40) for each in known]
    figure.update_yaxes(tickvals=list(range(len(known))), ticktext=names, autorange="reversed")
    figure.update_xaxes(range=[0, 1.3 * max([1, *(each.transplants or 0 for each in known)])])
    return figure.update_layout(showlegend=False, barmode="overlay")


def _gain(prospect: Prospect, now: int | None) -> str:
    count = prospect.transplants or 0
    if not prospect.proved:
        return f"at least {count:,}"
    return f"{count:,}" if now in (None, count) else f"{count:,} ({count - (now or 0):+,})"


def _members(pool: Pool, exchange: Exchange) -> list[int]:
    return [int(pool.member_of[exchange.donors[0]]), *exchange.patients]


def _turn(exchanges: Sequence[Exchange], exchange: Exchange) -> int:
    return [each.name for each in exchanges if each.kind == exchange.kind].index(exchange.name)


def _ring(members: Sequence[int], x: float, y: float) -> list[_Spot]:
    if len(members) == 2:
        return [_Spot(members[0], x, y - 0.24), _Spot(members[1], x, y + 0.16, "bottom center")]
    spots = []
    for step, member in enumerate(members):
        angle = 2 * math.pi * step / len(members)
        across, up = 0.26 / _ACROSS * math.sin(angle), math.cos(angle)
        spots.append(
            _Spot(member, x + across, y - 0.26 * up, f"{'top' if up > -0.1 else 'bottom'} center")
        )
    return spots


def _line(members: Sequence[int], y: float) -> list[_Spot]:
    """A long line winds back and forth."""
    spots = []
    for step, member in enumerate(members):
        row, place = divmod(step, _IN_A_LINE)
        place = _IN_A_LINE - 1 - place if row % 2 else place
        spots.append(_Spot(member, (place + 0.5) / _IN_A_LINE, y + 0.36 * row))
    return spots


def _arrows(figure: go.Figure, pool: Pool, exchange: Exchange, spots: Sequence[_Spot]) -> None:
    colour, dash = _STYLES[exchange.kind]
    x, y, notes = list[float | None](), list[float | None](), list[str]()
    for step, arc in enumerate(exchange.arcs):
        tail, head = spots[step : step + 2]
        # The two arrows of a swap lie side by side.
        aside = (0.009, -0.009)[step] if exchange.kind == "cycle" and len(spots) == 3 else 0
        x += [tail.x + aside, (tail.x + head.x) / 2 + aside, head.x + aside, None]
        y += [tail.y, (tail.y + head.y) / 2, head.y, None]
        notes += ["", literal(_transplant(pool, exchange, step, arc)), "", ""]
    figure.add_scatter(
        x=x,
        y=y,
        mode="lines+markers",
        line={"color": colour, "width": 2, "dash": dash},
        marker={
            "symbol": "triangle-up",
            "angleref": "previous",
            "size": [0, 13, 0, 0] * len(exchange.arcs),
            "opacity": 1,
            "line": {"width": 0},
        },
        hovertext=notes,
        hoverinfo="text",
        showlegend=False,
    )


def _transplant(pool: Pool, exchange: Exchange, step: int, arc: int) -> str:
    words = f"{pool.giver(exchange.donors[step])} to {pool.patients[exchange.patients[step]]}"
    if arc < 0:
        return f"{words}: not compatible"
    weight, failure = pool.weights[arc], pool.failure_chances[arc]
    return (
        words
        + f", weight {weight:g}" * bool(weight != 1)
        + f", {failure:.0%} to fail" * bool(failure)
    )


def _caption(figure: go.Figure, text: str, x: float, y: float) -> None:
    figure.add_annotation(x=x, y=y, text=f"<b>{text}</b>", showarrow=False, xanchor="left")


def _people(
    figure: go.Figure, pool: Pool, busy: list[_Spot], idle: list[_Spot], focus: int | None
) -> None:
    patients = len(pool.patients)
    for name, spots, symbol, fill, edge in (
        (
            "Participant" if pool.is_swap else "Patient with their donor",
            [s for s in busy if s.member < patients],
            "circle",
            BLUE,
            BLUE,
        ),
        ("Altruist", [s for s in busy if s.member >= patients], "diamond", GREEN, GREEN),
        ("Left waiting", [s for s in idle if s.member < patients], "circle", CLEAR, GREY),
        (
            "Altruist without a chain",
            [s for s in idle if s.member >= patients],
            "diamond",
            CLEAR,
            GREY,
        ),
    ):
        names = [pool.members[spot.member] for spot in spots]
        figure.add_scatter(
            x=[spot.x for spot in spots],
            y=[spot.y for spot in spots],
            mode="markers+text",
            text=[literal(each, 14) for each in names],
            textposition=[spot.label_at for spot in spots],
            hovertext=list(map(literal, names)),
            hoverinfo="text",
            marker={
                "symbol": symbol,
                "size": [24 if spot.member == focus else 15 for spot in spots],
                "color": fill,
                "opacity": 1,
                "line": {"color": edge, "width": 2},
            },
            name=name,
            cliponaxis=False,
        )
