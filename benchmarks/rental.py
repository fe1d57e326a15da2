"""Rentals: the simulator at the paper's size, and its Table 2 and Figure 1.

2,000 customers on the paper's two plans, 150 titles, 5,000 copies and 90 days. The paper's data
is private, so the generator makes two markets. The quiet one was set to come near the paper's
totals under fair matching: about 7,600 loans, judging by its values, and 12,316 skips. The busy
one has lists of 8, more new wishes and stronger hits, and is used for speed. Figures are means of
3 replicates on the same wishes and return times, and ± is half a 95% interval. "Worst 50" is the
mean skips of the 50 customers with most. Seconds are for one replicate; the peer is the same days
matched by NetworkX's minimum-cost flow. "Same-queue" is the quiet market with `same_queue=true`.
"""

from dataclasses import replace
from functools import partial
from typing import Any
from unittest.mock import patch

import networkx as nx
import numpy as np

import solvers
from benchmarks.harness import Report, Target, timed
from solvers.core.arrays import Floats, Ints, ints
from solvers.core.run import Run
from solvers.core.statistics import estimate
from solvers.rental import Rental, simulator
from solvers.rental.audit import by_replicate, tallies_of

_SIZE: dict[str, Any] = {"model": "plans", "customers": 2000, "titles": 150, "copies": 5000}
_QUIET: dict[str, Any] = _SIZE | {"list_length": 3, "new_wishes": 0.2, "skew": 0.3}
_BUSY = _SIZE | {"list_length": 8, "new_wishes": 4}
_PAPERS_SKIPS = {
    "simulate-fair": 12_316,
    "simulate-max-weight": 12_522,
    "simulate-max-weight-4": 12_962,
    "simulate-rank-maximal": 15_802,
    "simulate-order": 17_059,
    "simulate-stable": 25_788,
}
_FEW_SECONDS = 5

Figures = dict[str, dict[str, Floats]]


def measure() -> Report:
    solvers.compare(solvers.generate("rental", model="plans"), replicates=1)
    quiet, findings = _table("quiet", solvers.generate("rental", **_QUIET))
    queued, queued_findings = _table("same-queue", solvers.generate("rental", **_QUIET), True)
    dataset = solvers.generate("rental", **_BUSY)
    busy, busy_findings = _table("busy", dataset)
    slowest = max(row["seconds"] for row in busy)
    with patch.object(simulator, "match", _networkx_match):
        _, peer = timed(lambda: simulator.max_weight(dataset.instance, Run(), replicates=1))
    speed = Target(
        f"each algorithm simulates the paper's size in {_FEW_SECONDS} s",
        f"{slowest:.2f} s at most; max-weight is {peer / busy[1]['seconds']:.0f} times as fast "
        "as with NetworkX",
        slowest <= _FEW_SECONDS,
    )
    tables = [quiet, queued, busy, _growth(busy[0]["seconds"])]
    return Report(tables, [speed, *findings, queued_findings[0], *busy_findings])


def _table(
    market: str, dataset: solvers.Dataset, same_queue: bool = False
) -> tuple[list[dict[str, Any]], list[Target]]:
    rental, rows, figures = dataset.instance, [], {}
    for id, skips in _PAPERS_SKIPS.items():
        function = dataset.problem.algorithm(id).function
        outcome, seconds = timed(
            partial(function, rental, Run(), replicates=3, same_queue=same_queue)
        )
        assert outcome.solution is not None
        own = figures[id] = by_replicate(rental, tallies_of(rental, outcome.solution))
        rows.append(
            {
                f"{market} market": id,
                "seconds": seconds / 3,
                "skips": estimate(own["skips"]).show(0),
                "the paper's skips": skips,
                "worst 50": estimate(own["worst_skips"]).show(1),
                "value, k = 1": own["value_1"].mean(),
                "value, k = 4": f"{own['value_4'].mean():.4e}",
            }
        )
    return rows, [replace(t, aim=f"{market} market, {t.aim}") for t in _findings(figures)]


def _growth(base: float) -> list[dict[str, Any]]:
    markets = {
        "customers and copies": solvers.generate(
            "rental", **_BUSY | {"customers": 20_000, "copies": 50_000}
        ),
        "titles": solvers.generate("rental", **_BUSY | {"titles": 1500}),
        "days": solvers.load("rental", *solvers.generate("rental", **_BUSY).tables(), periods=900),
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


def _findings(figures: Figures) -> list[Target]:
    def means(metric: str) -> dict[str, float]:
        return {id: float(np.mean(own[metric])) for id, own in figures.items()}

    def order(metric: str) -> list[str]:
        return [
            id.removeprefix("simulate-") for id in sorted(figures, key=means(metric).__getitem__)
        ]

    fair, worst = "simulate-fair", means("worst_skips")
    loss = max(1 - means(m)[fair] / max(means(m).values()) for m in ("value_1", "value_4"))
    spread = max(
        1 - min(means(m).values()) / max(means(m).values()) for m in ("value_1", "value_4")
    )

    def spares(rivals: list[str]) -> Target:
        names = ", ".join(id.removeprefix("simulate-") for id in rivals)
        cuts = [1 - worst[fair] / worst[id] for id in rivals]
        return Target(
            f"Figure 1: fair matching spares the worst 50 a tenth of their skips against {names}",
            "its skips differ by " + ", ".join(f"{-cut:+.0%}" for cut in cuts),
            min(cuts) >= 0.1,
        )

    ids = list(figures)
    return [
        spares(ids[3:]),
        spares(ids[1:3]),
        Target("Figure 1: it loses under 1% of either value", f"{loss:.2%}", loss < 0.01),
        Target("Table 2: all six values are within 1%", f"{spread:.2%} apart", spread < 0.01),
        Target(
            "Table 2: by skips, the six come in the paper's order",
            " < ".join(order("skips")),
            [f"simulate-{id}" for id in order("skips")] == ids,
        ),
    ]
