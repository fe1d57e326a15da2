"""Charts of rental markets."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from dashboard.charts.graph import Graph, Layer
from dashboard.charts.style import chart, line_style, literal
from solvers.core import Floats, counted
from solvers.rental import Day, Rental, Schedule, Tally

_MOST_SKIPS_DRAWN = 25


def period_graph(rental: Rental, schedule: Schedule, day: Day) -> Graph:
    survey, lists = rental.survey, rental.lists

    def hover(customer: int, title: int) -> str:
        span, name = lists.entries(customer), survey.places[title]
        ranks = lists.ranks[span][day.wanted[span]]
        rank = lists.ranks[span][day.wanted[span] & (lists.options[span] == title)]
        where = f"rank {1 + (ranks < rank[0]).sum()} of what is left" if len(rank) else "not listed"
        copies = counted(int(rental.copies[title]), "copy", "copies")
        return f"{survey.applicants[customer]}: {name} is {where}; it has {copies}"

    lent = schedule.applicants[day.loans], schedule.places[day.loans]
    skipped, wanted = ((lists.owners[f], lists.options[f]) for f in (day.skipped, day.wanted))
    dashed = "titles wanted more, but skipped"
    if len(skipped[0]) > _MOST_SKIPS_DRAWN:
        best = np.unique(skipped[0], return_index=True)[1]
        skipped, dashed = (skipped[0][best], skipped[1][best]), "the best title that each skipped"
    return Graph(
        f"{'Day' if rental.terms.plans else 'Period'} {day.period}: "
        f"{counted(len(day.loans), 'new loan')}. Dashed: {dashed}.",
        ("Customers", "Titles"),
        (survey.applicants, survey.places),
        [
            Layer("matched", "Lent now", *lent, hover),
            Layer("blocking", "Skipped", *skipped, hover),
            Layer("faint", "Other wishes", *wanted, hover),
        ],
        # Subscribers who may not borrow today would only crowd the picture.
        shown=(np.union1d(lent[0], skipped[0]), np.arange(len(survey.places)))
        if rental.terms.plans
        else None,
    )


def days_chart(tally: Tally) -> go.Figure:
    figure = chart("Loans and skips each day, in the run listed", "Day", "How many", 300)
    for series, name in enumerate(("Loans", "Skips"), 1):
        figure.add_scatter(
            x=tally.by_period[:, 0],
            y=tally.by_period[:, series],
            mode="lines",
            name=name,
            **line_style(series - 1),
        )
    return figure.update_layout(hovermode="x unified")


def worst_served_chart(skips: Mapping[str, Floats]) -> go.Figure:
    """The paper's Figure 1. Each series has the mean skips of the worst served, worst first."""
    count = max(map(len, skips.values()))
    title = f"The {counted(count, 'customer')} with most skips (lower is better)"
    figure = chart(title, "Customers, from the worst served", "Skips", 420)
    for series, (name, values) in enumerate(skips.items()):
        figure.add_scatter(
            x=np.arange(1, len(values) + 1),
            y=values,
            mode="lines" if count > 12 else "lines+markers",
            name=literal(name),
            **line_style(series),
        )
    return figure.update_layout(hovermode="x unified").update_yaxes(rangemode="tozero")
