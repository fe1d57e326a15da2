"""The what-if studies of a rota as figures."""

from typing import Any

import plotly.graph_objects as go

from dashboard.charts.style import GREY, WARNING, bar_style, chart, line_style, literal
from solvers.core import Row, counted
from solvers.rota import Office

_MEAN_SHARE = "Mean share of wanted days"
_NOW = {"symbol": "circle-open", "size": 22, "color": WARNING, "line": {"width": 2}}


def budget_chart(rows: list[Row], office: Office) -> go.Figure:
    best = max(rows, key=lambda row: row["served"])
    title = f"A budget of {best['budget']:g} serves {best['served']:,} people in full"
    title += (
        f", against {rows[0]['served']:,} with none" if best is not rows[0] else "; more adds none"
    )
    figure = chart(title, "Budget for concessions, a person", "People fully served")
    budgets = _column(rows, "budget")
    figure.add_scatter(x=budgets, y=_column(rows, "served"), name="Served", **line_style(0))
    if any(row["at most"] > row["served"] for row in rows):
        figure.add_scatter(x=budgets, y=_column(rows, "at most"), name="At most", **line_style(1))
    _mark_now(figure, [r for r in rows if r["budget"] == office.budget], "budget", "served")
    everyone = len(office.survey.people)
    figure.add_hline(everyone, line={"color": GREY, "dash": "dot"}, annotation_text="Everyone")
    return figure.update_yaxes(range=[0, everyone * 1.1], tickformat=",d")


def thresholds_chart(rows: list[Row], office: Office) -> go.Figure:
    title = "How many wanted days are filled if people are more flexible, or less"
    figure = chart(title, "A room must have what people rated at least", _MEAN_SHARE, 420)
    days = sorted(set(_column(rows, "day_threshold")))
    # Where days were ticked and not rated, every line would lie on the first.
    points = {(row["need_threshold"], row["mean_share"]) for row in rows}
    alike = len(points) * len(days) == len(rows)
    for series, day in enumerate(days[:1] if alike else days):
        own = [row for row in rows if row["day_threshold"] == day]
        figure.add_scatter(
            x=_column(own, "need_threshold"),
            y=_column(own, "mean_share"),
            name="Any rating of days" if alike else f"Days rated {day}" + " or more" * (day < 5),
            **line_style(series),
        )
    now = (office.day_threshold, office.need_threshold)
    current = [row for row in rows if (row["day_threshold"], row["need_threshold"]) == now]
    _mark_now(figure, current, "need_threshold", "mean_share")
    figure.update_xaxes(tickvals=[1, 2, 3, 4, 5, 6], ticktext=[*"12345", "must"])
    return figure.update_yaxes(tickformat=".0%", range=[0, 1.05])


def withheld_chart(rows: list[Row], office: Office) -> go.Figure:
    middle = rows[len(rows) // 2]
    title = (
        f"Without {middle['withheld']:,} of {counted(len(office.survey.rooms), 'room')}, the mean "
        f"share goes from {rows[0]['mean_share']:.0%} to about {middle['mean_share']:.0%}"
    )
    figure = chart(title, "Rooms withheld", _MEAN_SHARE)
    spread = {
        "array": [row["highest"] - row["mean_share"] for row in rows],
        "arrayminus": [row["mean_share"] - row["lowest"] for row in rows],
    }
    withheld = _column(rows, "withheld")
    figure.add_scatter(x=withheld, y=_column(rows, "mean_share"), error_y=spread, **line_style(0))
    return figure.update_xaxes(tickvals=withheld).update_yaxes(tickformat=".0%", range=[0, 1.05])


def features_chart(rows: list[Row], office: Office) -> go.Figure:
    days = counted(rows[0]["days gained"], "more day")
    title = f"If no room were ruled out by “{rows[0]['feature']}”, {days} could be filled"
    title = title if rows[0]["days gained"] else "No one feature holds the rota back"
    figure = chart(title, "Days gained", height=140 + 36 * len(rows))
    figure.add_bar(
        x=_column(rows, "days gained"),
        y=[literal(row["feature"], 30) for row in rows],
        text=[f"{row['days gained']:,} (needed by {row['people']:,})" for row in rows],
        orientation="h",
        textposition="outside",
        **bar_style(0),
    )
    figure.update_xaxes(range=[0, 1.6 * max(rows[0]["days gained"], 1)], showticklabels=False)
    return figure.update_yaxes(type="category", autorange="reversed")


def shares_chart(rows: list[Row], office: Office) -> go.Figure:
    same = _column(rows, "fairest") == _column(rows, "most-days")
    title = (
        "Here the two give the same shares" if same else "The fairest rota lifts the worst served"
    )
    figure = chart(title, "Share of wanted days", "People")
    labels = [f"{row['share']:.0%}" for row in rows]
    for series, (goal, name) in enumerate((("fairest", "Fairest"), ("most-days", "Most days"))):
        counts = _column(rows, goal)
        figure.add_bar(x=labels, y=counts, text=counts, name=name, **bar_style(series))
    return figure.update_traces(textposition="outside", cliponaxis=False).update_xaxes(
        type="category"
    )


def _column(rows: list[Row], key: str) -> list[Any]:
    return [row[key] for row in rows]


def _mark_now(figure: go.Figure, rows: list[Row], across: str, up: str) -> None:
    figure.add_scatter(
        x=_column(rows, across), y=_column(rows, up), mode="markers", marker=_NOW, name="Now"
    )
