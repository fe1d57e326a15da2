"""Two jobs as one OR-Tools flow each: `python plain_flows.py FOLDER one-sided|rota`.

It prints the assignment as JSON, with the seconds of the solve alone, building the network
included. It checks and audits nothing.
"""

import csv
import json
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

Rows = list[dict[str, Any]]

_SOURCE, _SINK = 0, 1
_DAYS, _FEATURES = ("Mon", "Tue", "Wed", "Thu", "Fri"), ("wifi", "quiet", "window")
_CAN_COME, _NEEDED = 3, 4


def allocation(people: Rows, places: Rows) -> Rows:
    """The most applicants placed, and then the least sum of ranks."""
    first = 2 + len(people)
    node = {row["name"]: at for at, row in enumerate(places, first)}
    lists = [[node[name] for name in row["preferences"].split(" > ")] for row in people]
    tails = np.repeat(np.arange(2, first), list(map(len, lists)))
    heads, ranks = np.concatenate(lists), np.concatenate([np.arange(len(own)) for own in lists])
    used = _used_of_first(
        (tails, heads, 1, ranks),
        (_SOURCE, np.arange(2, first), 1, 0),
        (list(node.values()), _SINK, [int(row["capacity"]) for row in places], 0),
    )
    return [
        {"applicant": people[tail - 2]["name"], "place": places[head - first]["name"]}
        for tail, head in zip(tails[used].tolist(), heads[used].tolist(), strict=True)
    ]


def rota(people: Rows, rooms: Rows) -> Rows:
    """The most days, each costing the share of their days that its person has had before it."""

    def rated(columns: tuple[str, ...], least: int) -> Any:
        return np.array([[p[c].isdigit() and int(p[c]) >= least for c in columns] for p in people])

    lacks = np.array([[room[feature] != "yes" for feature in _FEATURES] for room in rooms])
    fits = ~(rated(_FEATURES, _NEEDED) @ lacks.T)
    who, when = np.nonzero(rated(_DAYS, _CAN_COME))
    visit, room = np.nonzero(fits[who])
    visits = 2 + len(people) + np.arange(len(who))
    seats = visits[-1] + 1 + np.arange(len(rooms) * len(_DAYS))
    wanted = [int(row["days"]) for row in people]
    shares = np.concatenate([60 * np.arange(days) // max(days, 1) for days in wanted])
    used = _used_of_first(
        (visits[visit], seats[room * len(_DAYS) + when[visit]], 1, 0),
        (_SOURCE, 2 + np.repeat(np.arange(len(people)), wanted), 1, shares),
        (2 + who, visits, 1, 0),
        (seats, _SINK, np.repeat([int(row["seats"]) for row in rooms], len(_DAYS)), 0),
    )
    return [
        {"person": people[who[v]]["name"], "day": _DAYS[when[v]], "room": rooms[r]["room"]}
        for v, r in zip(visit[used].tolist(), room[used].tolist(), strict=True)
    ]


def _used_of_first(*groups: tuple[Any, ...]) -> Any:
    """Which of the first group's arcs a cheapest maximum flow uses."""
    solver = SimpleMinCostFlow()
    first, *_ = [
        solver.add_arcs_with_capacity_and_unit_cost(*map(np.array, np.broadcast_arrays(*group)))
        for group in groups
    ]
    solver.set_node_supply(_SOURCE, 10**9)
    solver.set_node_supply(_SINK, -(10**9))
    solver.solve_max_flow_with_min_cost()
    return solver.flows(first) > 0


def _read(folder: Path, name: str) -> Rows:
    with (folder / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


if __name__ == "__main__":
    solve, names = (
        (rota, "people rooms") if sys.argv[2] == "rota" else (allocation, "applicants places")
    )
    tables = [_read(Path(sys.argv[1]), name) for name in names.split()]
    started = time.process_time()
    rows = solve(*tables)
    print(json.dumps({"assignment": rows, "seconds": time.process_time() - started}))
