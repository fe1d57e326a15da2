"""Trios as rows of three names, and the local search's progress."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from dashboard.charts.style import BLUE, CLEAR, GREY, WARNING, chart, line_style, literal
from solvers.core import Ints, Row, counted
from solvers.trios import Teams

MOST_ROWS = 30
MOST_BLOCKING = 6

Spots = dict[int, tuple[int, float]]


def trios_chart(teams: Teams, blocking: Ints, focus: int | None) -> go.Figure:
    """A row a trio, and the given blocking trios across them. A point's data is its person."""
    cohort = teams.cohort
    tempted = [cohort.in_side_order(trio) for trio in cohort.members[blocking].tolist()]
    rows = _rows(teams, [*([] if focus is None else [focus]), *(p for t in tempted for p in t)])
    spots: Spots = {
        p: (x, -y) for y, row in enumerate(rows) for x, p in enumerate(row) if p is not None
    }
    title = "Each solid line is a trio. No three people would all rather be together."
    if len(teams.blocking):
        dashed = counted(len(tempted), "other trio")
        title = f"Each solid line is a trio. Dashed: {dashed} that would rather be together."
    figure = chart(title, height=110 + 42 * max(len(rows), 3))
    formed = [t for t in map(cohort.in_side_order, teams.trios.tolist()) if set(t) <= spots.keys()]
    _lines(figure, formed, spots, "Trio", color=BLUE, width=3)
    # A little lower, so that a dashed line never hides on a solid one.
    lowered = {person: (x, y - 0.12) for person, (x, y) in spots.items()}
    _lines(figure, tempted, lowered, "Blocking trio", color=WARNING, width=2, dash="dash")
    _people(figure, teams, spots, focus)
    sides = [literal(side, 20) for side in cohort.sides] or [""] * 3
    figure.update_xaxes(
        range=[-0.4, 2.4], tickvals=[0, 1, 2], ticktext=sides, showgrid=False, zeroline=False
    )
    return figure.update_yaxes(visible=False, range=[0.6 - len(rows), 0.9])


def search_chart(history: Sequence[Row]) -> go.Figure:
    figure = chart(
        "How the search improved on the quick answer (lower is better)",
        "Steps",
        "Blocking trios",
        height=260,
    )
    figure.add_scatter(
        x=[row["step"] for row in history],
        y=[row["blocking_triples"] for row in history],
        mode="lines",
        line=line_style(0)["line"] | {"shape": "hv"},
    )
    return figure.update_yaxes(rangemode="tozero")


def _rows(teams: Teams, first: list[int]) -> list[list[int | None]]:
    """The rows of the people in `first`, and then others while there is room."""
    cohort = teams.cohort
    trio_of = {person: trio for trio in teams.trios.tolist() for person in trio}
    rows: list[list[int | None]] = []
    seen: set[int] = set()
    for person in [*first, *trio_of, *range(len(cohort.names))]:
        if person in seen or len(rows) >= MOST_ROWS:
            continue
        if person in trio_of:
            rows.append([*cohort.in_side_order(trio_of[person])])
        else:
            rows.append([person if x == cohort.side_of[person] else None for x in range(3)])
        seen.update(trio_of.get(person, [person]))
    return rows


def _lines(
    figure: go.Figure, trios: list[list[int]], spots: Spots, name: str, **line: object
) -> None:
    points = [p for trio in trios for p in (*sorted(spots[each] for each in trio), (None, None))]
    if points:
        x, y = zip(*points, strict=True)
        figure.add_scatter(
            x=x, y=y, mode="lines", line=line, name=name, hoverinfo="skip", showlegend=True
        )


def _people(figure: go.Figure, teams: Teams, spots: Spots, focus: int | None) -> None:
    names, held = teams.cohort.names, teams.held
    for placed in (True, False):
        people = [person for person in spots if np.isfinite(held[person]) == placed]
        lots = [f"rank {held[person]:.0f}" if placed else "no trio" for person in people]
        figure.add_scatter(
            x=[spots[person][0] for person in people],
            y=[spots[person][1] for person in people],
            mode="markers+text",
            text=[literal(names[person], 16) for person in people],
            textposition="top center",
            customdata=[[person] for person in people],
            hovertext=[literal(f"{names[p]}: {lot}") for p, lot in zip(people, lots, strict=True)],
            hoverinfo="text",
            marker={
                "size": [18 if person == focus else 11 for person in people],
                "color": BLUE if placed else CLEAR,
                "opacity": 1,
                "line": {"color": BLUE if placed else GREY, "width": 2},
            },
            name="In no trio",
            showlegend=not placed and bool(people),
        )
