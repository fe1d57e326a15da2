"""One day of a rota as a graph."""

import numpy as np

from dashboard.charts.graph import Graph, Layer, Node
from solvers.core.arrays import ints
from solvers.core.words import joined
from solvers.rota.access import Rota
from solvers.rota.explain import Bottleneck
from solvers.rota.instance import Office
from solvers.rota.needs import in_words
from solvers.rota.unmet import unmet_by_seat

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
    marked: list[Node] = []
    if bottleneck and bottleneck.room_days[:, day].any():
        full = np.flatnonzero(bottleneck.room_days[:, day])
        rivals = [
            *coming[owners[np.isin(rooms, full)]],
            *rota.people[today & np.isin(rota.rooms, full)],
        ]
        marked += [Node(0, person) for person in np.intersect1d(bottleneck.people, rivals).tolist()]
        marked += [Node(1, room) for room in full.tolist()]
    title = f"Solid lines are who sits where on {survey.days[day].name}."
    title += " Diamonds mark the bottleneck: full rooms, and who competes for them." * bool(marked)
    title += " Green dots mark a seat that takes a concession." * bool(opened.any())
    return Graph(
        title,
        ("People", "Rooms"),
        (survey.people, survey.rooms),
        [
            Layer("matched", "Seated", rota.people[today], rota.rooms[today], hover),
            Layer("marked", "Opened by advice", rota.people[opened], rota.rooms[opened], hover),
            Layer("faint", "Other rooms that fit", coming[owners[is_open]], rooms[is_open], hover),
        ],
        marked,
        "Bottleneck",
    )
