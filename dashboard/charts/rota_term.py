"""Each person's share of their wanted days, as a term goes on."""

from collections.abc import Sequence

import plotly.graph_objects as go

from dashboard.charts.style import SKY, WARNING, chart, literal
from solvers.core import Row

_PEOPLE_SHOWN = 60
_ROW_HEIGHT = 22


def running_shares_chart(rows: Sequence[Row]) -> go.Figure:
    """A row a person, the worst served first. Each cell has its share written in it."""
    weeks = list(rows[0])[1:]
    ranked = sorted(rows, key=lambda row: 1 if row[weeks[-1]] is None else row[weeks[-1]])
    shown = ranked[:_PEOPLE_SHOWN]
    shares = [[row[week] for week in weeks] for row in shown]
    which = f"the {len(shown)} worst served" if len(shown) < len(rows) else "the worst served first"
    title = f"Share of wanted days so far, {which}"
    figure = chart(title, "Week beginning", "", 130 + _ROW_HEIGHT * len(shown))
    figure.add_heatmap(
        z=shares,
        x=list(map(literal, weeks)),
        customdata=[[literal(row["person"])] * len(weeks) for row in shown],
        text=[["" if share is None else f"{share:.0%}" for share in own] for own in shares],
        texttemplate="%{text}",
        textfont={"color": "black"},
        hovertemplate="%{customdata}, to the end of the week of %{x}: %{text}<extra></extra>",
        colorscale=[(0, WARNING), (0.5, "#F2C9A8"), (0.8, "#F4F4F4"), (1, SKY)],
        zmin=0,
        zmax=1,
        xgap=1,
        ygap=1,
        showscale=False,
    )
    names = [literal(row["person"], 24) for row in shown]
    figure.update_xaxes(type="category", showgrid=False)
    figure.update_yaxes(
        tickvals=list(range(len(shown))), ticktext=names, autorange="reversed", showgrid=False
    )
    return figure
