"""Rentals: the simulator's speed.

The market has the size of the paper's: 2,000 customers, 150 titles, 5,000 copies and 90 days. Each
customer starts with a list of 8 and keeps adding to it. Seconds are for one run of the 90 days, as
a mean of three. The peer matches the same days with NetworkX's minimum-cost flow.
"""

from functools import partial
from typing import Any
from unittest.mock import patch

import networkx as nx

import solvers
from benchmarks.harness import Report, Target, timed
from benchmarks.paper_rental import BUSY, PUBLISHED
from solvers.core.arrays import Ints, ints
from solvers.core.run import Run
from solvers.rental import Rental, simulator

_FEW_SECONDS = 5


def measure() -> Report:
    solvers.compare(solvers.generate("rental", model="plans"), replicates=1)
    dataset, seconds = solvers.generate("rental", **BUSY), {}
    for name in PUBLISHED:
        simulate = dataset.problem.algorithm(f"simulate-{name}").function
        seconds[name] = timed(partial(simulate, dataset.instance, Run(), replicates=3))[1] / 3
    with patch.object(simulator, "match", _networkx_match):
        _, peer = timed(lambda: simulator.max_weight(dataset.instance, Run(), replicates=1))
    slowest = max(seconds.values())
    speed = Target(
        f"each algorithm simulates the paper's size in {_FEW_SECONDS} s",
        f"{slowest:.2f} s at most; max-weight is {peer / seconds['max-weight']:.0f} times as fast "
        "as with NetworkX",
        slowest <= _FEW_SECONDS,
    )
    rows = [{"algorithm": f"simulate-{name}", "seconds": own} for name, own in seconds.items()]
    return Report([rows, _growth(seconds["fair"])], [speed])


def _growth(base: float) -> list[dict[str, Any]]:
    markets = {
        "customers and copies": solvers.generate(
            "rental", **BUSY | {"customers": 20_000, "copies": 50_000}
        ),
        "titles": solvers.generate("rental", **BUSY | {"titles": 1500}),
        "days": solvers.load("rental", *solvers.generate("rental", **BUSY).tables(), periods=900),
    }
    rows = []
    for grown, dataset in markets.items():
        seconds = _seconds(dataset.instance)
        rows.append({"simulate-fair, 10 × the": grown, "seconds": seconds, "times": seconds / base})
    return rows


def _seconds(rental: Rental) -> float:
    return timed(lambda: simulator.fair(rental, Run(), replicates=1))[1]


def _networkx_match(
    rental: Rental,
    run: Run,
    matcher: str,
    pairs: Ints,
    copies: Ints,
    ranks: Ints,
    draw: int,
    k: int,
) -> Ints:
    owners, titles = rental.lists.owners[pairs].tolist(), rental.lists.options[pairs].tolist()
    graph = nx.DiGraph()
    graph.add_node("sink", demand=len(set(owners)))
    for owner, title, rank in zip(owners, titles, ranks.tolist(), strict=True):
        graph.add_node(owner, demand=-1)
        graph.add_edge(
            owner, ("title", title), capacity=1, weight=-((rental.items + 1 - rank) ** k)
        )
        graph.add_edge(owner, "sink", capacity=1)
        graph.add_edge(("title", title), "sink", capacity=int(copies[title]))
    flow = nx.min_cost_flow(graph)
    return pairs[ints([flow[o]["title", t] for o, t in zip(owners, titles, strict=True)]) > 0]
