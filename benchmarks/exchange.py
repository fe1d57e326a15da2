"""Kidney exchange.

The most transplants with cycles and chains of up to 3. The numbered pools are from PrefLib's data
set 00036, which is synthetic. Its pool of 512 pairs has no altruists, so one row gives it 51, each
compatible with the same patients as one of its first donors. Our generator made the other pools.

Both programs start from the pool in memory, and our time includes the audit. The peer is
kep_solver 4.0.2 with its PICEF model, which does not list chains, and its default solver, CBC,
whose process is counted too. It is not run on 512 pairs.

The second table has the other goals on generated pools, with a time limit of 120 s.
"""

import os
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

import solvers
from benchmarks.harness import REAL_DATA, Report, Target, figure, proved_within, timed
from benchmarks.peers.kep import kep_transplants
from solvers import Dataset
from solvers.core import Table

_PREFLIB = (71, 91, 131, 171, 191)
_LARGEST_FOR_PEER = 256
_OTHER_GOALS: tuple[tuple[str, int, dict[str, Any]], ...] = (
    ("most-transplants", 256, {"max_chain": 12}),
    ("most-weight", 256, {}),
    ("most-expected", 128, {}),
    ("robust", 256, {"failures": 2}),
    ("robust", 32, {"failures": 2, "repair": "within"}),
    ("robust", 64, {"failures": 2, "repair": "within"}),
    ("robust", 20, {"failures": 2, "repair": "full"}),
    ("robust", 40, {"failures": 1, "repair": "full"}),
)


def measure() -> Report:
    solvers.compare(solvers.generate("exchange"))
    rows = [_row(name, dataset) for name, dataset in _pools().items()]
    large = [row for row in rows if row["pairs"] == 512]
    targets = [proved_within("512 pairs, with or without altruists, proved in 15 s", large, 15)]
    if ratios := [row["times as fast"] for row in rows if row["pairs"] == _LARGEST_FOR_PEER]:
        aim = "5 times as fast as kep_solver at 256 pairs"
        targets.append(Target(aim, f"{figure(min(ratios))} times or more", min(ratios) >= 5))
    return Report([rows, [_other_goal(*each) for each in _OTHER_GOALS]], targets)


def _pools() -> dict[str, Dataset]:
    files = {f"{n:03}": REAL_DATA / "kidney" / f"00036-{n:08}.wmd" for n in _PREFLIB}
    pools = {name: solvers.load("exchange", file) for name, file in files.items() if file.exists()}
    if "191" in pools:
        pools["191 with altruists"] = _with_altruists(pools["191"], 51)
    for pairs, altruists in ((256, 0), (512, 0), (512, 51)):
        dataset = solvers.generate("exchange", pairs=pairs, altruists=altruists)
        pools[f"generated, {pairs} + {altruists}"] = dataset
    return pools


def _with_altruists(dataset: Dataset, count: int) -> Dataset:
    arcs, donors = dataset.tables()
    copied = {donor for donor, _ in donors.rows[:count]}
    more = [(f"like {donor}", patient) for donor, patient in arcs.rows if donor in copied]
    altruists = [(f"like {donor}", "") for donor in sorted(copied)]
    tables: list[Table] = [
        replace(arcs, rows=[*arcs.rows, *more]),
        replace(donors, rows=[*donors.rows, *altruists]),
    ]
    return solvers.load("exchange", *tables)


def _row(name: str, dataset: Dataset) -> dict[str, Any]:
    pool = dataset.instance
    result, seconds = timed(partial(solvers.solve, dataset, time_limit=300))
    row = {
        "pool": name,
        "pairs": len(pool.patients),
        "altruists": len(pool.altruists),
        "transplants": result.metrics["transplants"],
        "proved": result.status == "optimal",
        "greedy": solvers.solve(dataset, "greedy").metrics["transplants"],
        "Matchboard, s": seconds,
    }
    if len(pool.patients) > _LARGEST_FOR_PEER:
        return row
    before = os.times()
    agree = kep_transplants(pool) == row["transplants"]
    peer = float(np.subtract(os.times(), before)[:4].sum())
    return row | {"kep_solver, s": peer, "times as fast": peer / seconds, "agree": agree}


def _other_goal(goal: str, pairs: int, settings: dict[str, Any]) -> dict[str, Any]:
    made = solvers.generate(
        "exchange", pairs=pairs, altruists=pairs // 16, largest_weight=100, largest_failure=0.5
    )
    dataset = solvers.load("exchange", *made.tables(), **settings)
    result, seconds = timed(partial(solvers.solve, dataset, goal, time_limit=120))
    return {
        "goal": goal,
        "settings": ", ".join(f"{name}={value}" for name, value in settings.items()) or None,
        "pairs": pairs,
        "altruists": pairs // 16,
        "proved": result.status == "optimal",
        "seconds": seconds,
    }
