"""Separate admission systems: what each further round mends."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from dashboard.charts.style import bar_style, chart
from solvers.core import counted

_FIGURES = {"unplaced": "Applicants without a place", "wasted_seats": "Wanted seats left empty"}


def rounds_chart(rounds: Sequence[Mapping[str, int]], unified: Mapping[str, int]) -> go.Figure:
    """Bars for each round, and last for one system that admits to every place."""
    title = (
        f"The first round leaves {counted(rounds[0]['wasted_seats'], 'wanted seat')} empty and "
        f"{rounds[0]['unplaced']:,} without a place. One common system would waste none, and leave "
        f"{unified['unplaced']:,} without a place."
    )
    figure = chart(title, "", "Applicants or seats", 300)
    steps = [*(f"Round {row['round']}" for row in rounds), "One system"]
    for series, (key, name) in enumerate(_FIGURES.items()):
        counts = [row[key] for row in (*rounds, unified)]
        figure.add_bar(
            x=steps,
            y=counts,
            text=counts,
            textposition="outside",
            cliponaxis=False,
            name=name,
            hoverinfo="x+y+name",
            **bar_style(series),
        )
    most = max(row[key] for row in (*rounds, unified) for key in _FIGURES)
    figure.update_yaxes(tickformat=",d", range=[0, 1.2 * most + 0.2], dtick=1 if most < 8 else None)
    return figure
