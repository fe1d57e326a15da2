"""People round a circle, with their pairs, blocking pairs and odd cycles as chords."""

import math
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from dashboard.charts.bipartite import LINES
from dashboard.charts.graph import MOST_NAMES, Kind
from dashboard.charts.style import BLUE, GREY, WARNING, chart, literal
from solvers.core import Ints, counted, ints
from solvers.roommates import Group, Pairing

CLOSEST = 12

_LEVEL_LABELS = 20
_LONGEST_LABEL = 14

Points = dict[int, tuple[float, float]]


def pairing_chart(
    group: Group, pairing: Pairing, blocking: Ints, shown: Sequence[int], faint: Ints
) -> go.Figure:
    """`blocking` and `faint` hold entries of the group's lists; `shown` goes round the circle."""
    title = "Solid lines join roommates. No two would both rather share with each other."
    if len(blocking):
        pairs = counted(len(blocking), "pair")
        title = f"Solid lines join roommates. Dashed: {pairs} who would rather have each other."
    figure, points = _circle(title, group, shown)
    lists = group.lists
    layers: list[tuple[Kind, str, Ints, Ints]] = [
        ("faint", "Other acceptable pairs", lists.owners[faint], lists.options[faint]),
        ("matched", "Roommates", pairing.first, pairing.second),
        ("blocking", "Blocking pair", lists.owners[blocking], lists.options[blocking]),
    ]
    for kind, name, first, second in layers:
        if (kept := np.isin(first, shown) & np.isin(second, shown)).any():
            figure.add_traces(_chords(group, points, first[kept], second[kept], kind, name))
    paired = np.isin(shown, [pairing.first, pairing.second])
    figure.add_trace(_people(group, points, ints(shown)[paired], "Paired", "circle", BLUE))
    figure.add_trace(_people(group, points, ints(shown)[~paired], "Alone", "circle-open", GREY))
    return figure


def cycle_chart(group: Group, cycle: Sequence[int]) -> go.Figure:
    title = f"An odd cycle of {len(cycle)}: each wants the person that their arrow points at."
    figure, points = _circle(title, group, cycle)
    for person, wanted in zip(cycle, [*cycle[1:], cycle[0]], strict=True):
        (ax, ay), (x, y) = points[person], points[wanted]
        figure.add_annotation(
            {"x": x, "y": y, "ax": ax, "ay": ay, "axref": "x", "ayref": "y", "text": ""},
            arrowhead=2,
            arrowwidth=2.5,
            arrowcolor=WARNING,
            standoff=9,
        )
    figure.add_trace(_people(group, points, ints(cycle), "In the cycle", "circle", BLUE))
    return figure.update_layout(showlegend=False, height=340)


def seating(group: Group, pairing: Pairing, blocking: Ints, focus: int | None) -> list[int]:
    """Who is drawn, roommates side by side: everyone, or the focus and those closest to them."""
    lists = group.lists
    people: Sequence[int] = range(len(group.names))
    if focus is not None:
        ends = np.stack([lists.owners[blocking], lists.options[blocking]])
        rivals = ends[::-1][ends == focus].tolist()
        closest = dict.fromkeys([*rivals, *lists.options[lists.entries(focus)].tolist()])
        # Rivals sit halfway round, where their dashed chords are long enough to see.
        others = list(closest)[:CLOSEST]
        people = [focus, *np.roll(ints(others), len(others) // 2).tolist()]
    seats = dict.fromkeys(p for each in people for p in (each, *pairing.roommates_of(each)))
    return list(seats)[:MOST_NAMES]


def _circle(title: str, group: Group, people: Sequence[int]) -> tuple[go.Figure, Points]:
    level = len(people) <= _LEVEL_LABELS
    figure, points = chart(title, height=440 if level else 620), {}
    for seat, person in enumerate(people):
        angle = 2 * math.pi * seat / len(people)
        x, y = points[person] = math.sin(angle), math.cos(angle)
        figure.add_annotation(
            {"x": x, "y": y, "xshift": 9 * x, "yshift": 9 * y, "showarrow": False},
            text=literal(group.names[person], _LONGEST_LABEL),
            textangle=0 if level else math.degrees(angle) % 180 - 90,
            xanchor="left" if x > 0.2 else "right" if x < -0.2 else "center",
            yanchor="bottom" if y > 0.2 else "top" if y < -0.2 else "middle",
        )
    axis = {"visible": False, "fixedrange": True}
    figure.update_xaxes(axis, range=[-1.6, 1.6])
    figure.update_yaxes(axis, range=[-1.2, 1.2] if level else [-1.4, 1.4], scaleanchor="x")
    return figure.update_layout(showlegend=True, hovermode="closest"), points


def _chords(
    group: Group, points: Points, first: Ints, second: Ints, kind: Kind, name: str
) -> list[go.Scatter]:
    ends = np.array([[points[person] for person in side.tolist()] for side in (first, second)])
    x, y = np.concatenate([ends, np.full_like(ends[:1], np.nan)]).transpose(2, 1, 0).reshape(2, -1)
    lines = go.Scatter(x=x, y=y, mode="lines", line=LINES[kind], name=name, hoverinfo="skip")
    texts = zip(_ranks(group, first, second), _ranks(group, second, first), strict=True)
    # Plotly has no hover on a line, so an invisible point at each chord's middle carries it.
    middles = go.Scatter(
        x=ends[..., 0].mean(axis=0),
        y=ends[..., 1].mean(axis=0),
        mode="markers",
        marker={"color": LINES[kind]["color"], "opacity": 0},
        hovertext=["<br>".join(pair) for pair in texts],
        hoverinfo="text",
        showlegend=False,
    )
    return [lines, middles]


def _ranks(group: Group, owners: Ints, others: Ints) -> list[str]:
    ranked = zip(owners, others, group.written.rank_of(owners, others), strict=True)
    return [
        literal(f"{group.names[p]} gives {group.names[q]} {f'rank {rank}' if rank else 'no rank'}")
        for p, q, rank in ranked
    ]


def _people(
    group: Group, points: Points, people: Ints, name: str, symbol: str, colour: str
) -> go.Scatter:
    return go.Scatter(
        x=[points[person][0] for person in people],
        y=[points[person][1] for person in people],
        mode="markers",
        marker={
            "symbol": symbol,
            "color": colour,
            "size": 13,
            "line": {"width": 2, "color": colour},
        },
        customdata=[[person] for person in people.tolist()],
        hovertext=[literal(group.names[person]) for person in people],
        hoverinfo="text",
        name=name,
    )
