"""One day of a rota as a graph."""

import numpy as np
import plotly.graph_objects as go

from dashboard.charts.graph import Graph, Layer, Node
from dashboard.charts.style import bar_style, chart, line_style, literal
from solvers.core import ints, joined
from solvers.rota import Bottleneck, Office, Rota, in_words, unmet_by_seat

_MOST_FAINT_PAIRS = 2_000_000


def day_graph(office: Office, rota: Rota, day: int, bottleneck: Bottleneck | None) -> Graph:
    survey, access, today = office.survey, office.access, rota.days == day
    opened = today & np.isin(np.arange(len(today)), list(unmet_by_seat(office, rota)))

    def hover(person: int, room: int) -> str:
        rooms = ints([room])
        unmet = {need: int(n) for need in office.needs(person) if (n := need.steps(rooms)[0])}
        wishes = [wish.wording for wish in office.wishes(person) if not wish.steps(rooms)[0]]
        parts = [
            f"{survey.people[person]} and {survey.rooms[room]}",
            f"would have to {in_words(unmet)}" if unmet else "every need is met",
            *([f"wishes met: {joined(wishes)}"] if wishes else []),
        ]
        return "; ".join(parts)

    coming = np.flatnonzero(access.lists[:, day] >= 0)
    coming = coming[
        np.cumsum(np.diff(access.starts)[access.lists[coming, day]]) < _MOST_FAINT_PAIRS
    ]
    owners, rooms = access.spread(access.lists[coming, day])
    is_open = access.seats[rooms, day] > 0
    fitting = Layer("faint", "Other rooms that fit", coming[owners[is_open]], rooms[is_open], hover)
    seated = Layer("matched", "Seated", rota.people[today], rota.rooms[today], hover)
    marked = _stuck(office, rota, day) + _crowded(bottleneck, day, [fitting, seated])
    title = f"Solid lines are who sits where on {survey.days[day].name}."
    title += " Diamonds mark full rooms, who competes for them, and who fits none." * bool(marked)
    title += " Green dots mark a seat that takes a concession." * bool(opened.any())
    advised = Layer("marked", "Opened by advice", rota.people[opened], rota.rooms[opened], hover)
    present = np.union1d(np.flatnonzero(office.available[:, day]), seated.left)
    return Graph(
        title,
        ("People", "Rooms"),
        (survey.people, survey.rooms),
        [seated, advised, fitting],
        marked,
        "Bottleneck",
        (present, np.union1d(np.flatnonzero(office.seats[:, day]), seated.right)),
        hollow_title="No seat on this day",
    )


def days_chart(office: Office, rota: Rota) -> go.Figure:
    """Each day's seats, those taken, and how many could come."""
    names = [literal(day.name) for day in office.survey.days]
    taken, seats = np.bincount(rota.days, minlength=len(names)), office.seats.sum(axis=0)
    figure = chart("Seats taken each day, beside how many could come", "Day", "People", 300)
    figure.add_bar(x=names, y=taken, name="Seated", **bar_style(0))
    figure.add_bar(x=names, y=np.maximum(seats - taken, 0), name="Free seats", **bar_style(7))
    could = office.available.sum(axis=0)
    figure.add_scatter(x=names, y=could, mode="markers", name="Could come", **line_style(1))
    return figure.update_layout(barmode="stack", xaxis_type="category", legend_traceorder="normal")


def _stuck(office: Office, rota: Rota, day: int) -> list[Node]:
    """Those who could come, and have no seat all week because no room fits them."""
    roomless = ~office.access.usable.any(axis=1) & (office.wanted > 0)
    people = np.flatnonzero(office.available[:, day] & roomless)
    return [Node(0, person) for person in np.setdiff1d(people, rota.people).tolist()]


def _crowded(bottleneck: Bottleneck | None, day: int, layers: list[Layer]) -> list[Node]:
    if bottleneck is None:
        return []
    full = np.flatnonzero(bottleneck.room_days[:, day])
    rivals = np.concatenate([layer.left[np.isin(layer.right, full)] for layer in layers])
    people = np.intersect1d(bottleneck.people, rivals)
    return [Node(0, p) for p in people.tolist()] + [Node(1, room) for room in full.tolist()]
