"""A draft as a board: a column a person, and a row for each of their turns."""

from collections import Counter

import plotly.graph_objects as go

from dashboard.charts.style import BLUE, CLEAR, chart, literal
from solvers.one_sided import Pool
from solvers.picking import PASS, Draft

MOST_PEOPLE, MOST_TURNS = 8, 20
_CELL = "rgba(43, 140, 203, 0.16)"


def draft_board(pool: Pool, draft: Draft, people: range, title: str) -> go.Figure:
    survey, turns = pool.survey, Counter[int]()
    matching = draft.matching
    ranks = iter(pool.lists.rank_of(matching.applicants, matching.places).tolist())
    longest = max(9, 60 // max(len(people), 1))
    across, down, labels, hovers = [], [], [], []
    for turn, (person, item) in enumerate(draft.picks, 1):
        rank = None if item == PASS else next(ranks)
        turns[person] += 1
        if person not in people or turns[person] > MOST_TURNS:
            continue
        name = "passes" if rank is None else survey.places[item]
        choice = "" if rank is None else f"rank {rank}" if rank else "not listed"
        number = f"<br>turn {turn}" if draft.in_order else ""
        across.append(person)
        down.append(turns[person])
        labels.append(f"<b>{literal(name, longest)}</b>{number}<br>{choice}")
        hovers.append(literal(f"{survey.applicants[person]}: {name}") + number)
    rows = max(down, default=1)
    figure = chart(title, "", "Their pick", 70 + 72 * rows)
    figure.add_bar(
        x=across,
        y=[0.8] * len(down),
        base=[row - 0.4 for row in down],
        width=0.92,
        marker={"color": _CELL, "line": {"color": BLUE, "width": 1}},
        hovertext=hovers,
        hoverinfo="text",
    )
    figure.add_scatter(x=across, y=down, text=labels, mode="text", hoverinfo="skip")
    figure.update_xaxes(
        side="top",
        tickvals=list(people),
        ticktext=[literal(survey.applicants[person], longest) for person in people],
        range=[people.start - 0.5, people.stop - 0.5],
    )
    figure.update_yaxes(range=[rows + 0.5, 0.5], dtick=1, showgrid=False, zeroline=False)
    return figure.update_layout(showlegend=False, barmode="overlay", plot_bgcolor=CLEAR)
