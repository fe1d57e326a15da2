"""Payments.

The default goal on generated instances, in which every possible deal has a value. Times are whole
solves, audit included, with the default time limit of 25 s. On buyers and sellers, the peer is one
linear program for one end of the core, on HiGHS. It is not run on the largest market.
"""

from functools import partial
from typing import Any

import numpy as np
from scipy.sparse import csr_array

import solvers
from benchmarks.harness import Report, timed
from solvers.engines.linear import maximise_linear
from solvers.payments import Market

_SIZES = {
    "two-sides": (200, 1000),
    "one-group": (50, 200),
    "three-sides": (10, 30, 60),
    "queue": (500, 2000),
}
_LARGEST_FOR_PEER = 200


def measure() -> Report:
    for kind in _SIZES:
        solvers.solve(solvers.generate("payments", kind=kind))
    return Report([[_row(kind, size) for kind, sizes in _SIZES.items() for size in sizes]])


def _row(kind: str, size: int) -> dict[str, Any]:
    dataset = solvers.generate("payments", kind=kind, size=size, types=20)
    result, seconds = timed(partial(solvers.solve, dataset))
    row = {"kind": kind, "size": size, "status": result.status, "Matchboard, s": seconds}
    if kind != "two-sides" or size > _LARGEST_FOR_PEER:
        return row
    most, peer = timed(partial(_most_for_buyers, dataset.instance, result.metrics["value"]))
    ours = solvers.solve(dataset, "buyer-optimal").metrics["buyers_total"]
    return row | {"linear program, s": peer, "agree": bool(np.isclose(most, ours))}


def _most_for_buyers(market: Market, value: float) -> float:
    count = len(market.values)
    cover = csr_array((-np.ones(2 * count), market.members.ravel(), 2 * np.arange(count + 1)))
    everyone = np.ones((1, len(market.names))), [value]
    return maximise_linear(1.0 * (market.side_of == 0), (cover, -market.values), everyone).objective
