"""Reusable resources: the fluid guide's speed.

Fleets come from the generator, with 5 resources to a request and demand 1.2 times the stock.
Mixed durations are fixed, exponential, two-point and lognormal in turn. The peer is the paper's
recurrence in plain Python, which keeps each unit's loans and revisits them at every request; it
is given the first 2,000 requests only, since its time is quadratic, and must give the same shares.
"""

import math
from typing import Any

import numpy as np

import solvers
from benchmarks.harness import Report, Target, timed
from benchmarks.peers.fluid_guide import plain_fluid_guide
from solvers.core.arrays import Floats
from solvers.core.run import Run
from solvers.reusable import Fleet
from solvers.reusable.bound import dual_bound, upper_bound
from solvers.reusable.guide import fluid_guide
from solvers.reusable.layout import demand_of, stock_of
from solvers.reusable.occupancy import occupancy_of

_BASE = {"requests": 10_000, "resources": 20, "units": 100, "list_length": 5}
_FEW_SECONDS = 5


def measure() -> Report:
    solvers.solve(_dataset(requests=50, choice=True), "fluid-guided")
    growth = [_growth(shape) for shape in ("exponential", "fixed", "two-point", "mixed")]
    lognormal = _dataset(durations="lognormal").instance
    growth.append({"durations": "lognormal", "seconds": timed(lambda: _shares(lognormal))[1]})
    seconds = max(row["seconds"] for row in growth)
    dataset = _dataset()
    _, whole = timed(lambda: solvers.solve(dataset, "fluid-guided", time_limit=math.inf))
    _, choosing = timed(lambda: _shares(_dataset(choice=True, durations="two-point").instance))
    return Report(
        [growth],
        [
            Target(
                f"the guide, 10,000 requests on 20 resources of 100 units: {_FEW_SECONDS} s",
                f"{seconds:.2f} s at most; {whole:.1f} s for mixed durations with"
                " 100 replicates, the bound and the audit; "
                f"{choosing:.2f} s for assortments with two-point durations",
                seconds <= _FEW_SECONDS,
            ),
            _against_plain_python(),
            _quick_bound(),
        ],
    )


def _dataset(**changes: Any) -> solvers.Dataset:
    return solvers.generate("reusable", **(_BASE | changes))


def _shares(fleet: Fleet) -> Floats:
    demand, _ = demand_of(fleet, np.arange(len(fleet.resources)))
    guide = fluid_guide(demand, stock_of(fleet), Run())
    assert guide is not None
    return guide.shares


def _growth(durations: str) -> dict[str, Any]:
    def seconds(**changes: int) -> float:
        fleet = _dataset(durations=durations, **changes).instance
        return timed(lambda: _shares(fleet))[1]

    base = seconds()
    larger = ("requests", "resources", "units")
    times = {f"times as long at 10 × {n}": seconds(**{n: 10 * _BASE[n]}) / base for n in larger}
    return {"durations": durations, "seconds": base, **times}


def _against_plain_python() -> Target:
    fleet = _dataset(requests=2000).instance
    ours, seconds = timed(lambda: _shares(fleet), 3)
    answers, peer_seconds = timed(lambda: plain_fluid_guide(fleet))
    theirs = [answers[t].get(i, 0) for t, i in zip(fleet.owners, fleet.options, strict=True)]
    gap, ratio = np.abs(ours - theirs).max(), peer_seconds / seconds
    return Target(
        "at least 50 times as fast as plain Python, with the same shares",
        f"{ratio:,.0f} times; no share differs by more than {gap:.0e}",
        ratio >= 50 and gap < 1e-6,
    )


def _quick_bound() -> Target:
    fleet = _dataset(requests=1500, resources=8, units=25, list_length=3).instance
    gap = (
        dual_bound(fleet, occupancy_of(fleet, False), Run()) / upper_bound(fleet, Run(), True).value
    )
    aim = "the quick bound is within 5% above the linear program's, on 1,500 requests"
    return Target(aim, f"{gap - 1:.1%}", 1 <= gap <= 1.05)
