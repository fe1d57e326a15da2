"""Menus.

Whole solves by `best-response`, audit included, of 1,000 customers and 1,000 suppliers. A score is
1 / (1 + x) and an outside option 1 + y, where x and y are exponential draws with the means shown.
"""

from functools import partial
from typing import Any

import solvers
from benchmarks.harness import Report, Target, timed
from benchmarks.paper_menus import MEANS, platform

_FEW_SECONDS = 10


def measure() -> Report:
    solvers.solve(solvers.generate("menus"))
    rows = [_large(means) for means in MEANS]
    slowest = max(row["seconds"] for row in rows)
    aim = f"1,000 customers and 1,000 suppliers in under {_FEW_SECONDS} s"
    return Report([rows], [Target(aim, f"{slowest:.1f} s at most", slowest < _FEW_SECONDS)])


def _large(means: tuple[int, int]) -> dict[str, Any]:
    result, seconds = timed(partial(solvers.solve, platform(1000, 1000, means, 0)))
    return {
        "means": f"{means[0]}, {means[1]}",
        "seconds": seconds,
        "finished": result.stopped is None,
        "expected matches": result.metrics["expected_matches"],
        "simulated": result.metrics["simulated_matches"],
        "share of the tighter bound": result.metrics["share_of_bound"],
    }
