"""Sized jobs.

Random workloads with sizes of 1 to 5 in hundredths, 20 jobs a machine, lists of 5 and room for 90%
of the work. Times are whole solves, audit included. The peer is our compiled deferred acceptance on
a market of that shape without sizes: it shows what sizes and exact amounts cost.
"""

from functools import partial
from typing import Any

import solvers
from benchmarks.harness import Report, timed

_JOBS = (1_000, 10_000, 100_000)
_METHODS = ("machine-optimal", "job-optimal", "fractional", "rounding")


def measure() -> Report:
    solvers.compare(solvers.generate("jobs"))
    solvers.solve(solvers.generate("two-sided"))
    return Report([[row for jobs in _JOBS for row in _rows(jobs)]])


def _rows(jobs: int) -> list[dict[str, Any]]:
    dataset = solvers.generate("jobs", jobs=jobs, machines=jobs // 20, list_length=5, decimals=2)
    plain = solvers.generate(
        "two-sided", applicants=jobs, places=jobs // 20, list_length=5, seats=jobs * 9 // 10
    )
    _, peer_seconds = timed(partial(solvers.solve, plain))
    runs = [timed(partial(solvers.solve, dataset, method, time_limit=300)) for method in _METHODS]
    return [
        {
            "jobs": jobs,
            "method": result.algorithm,
            "seconds": seconds,
            "over the peer's time": seconds / peer_seconds,
            "size placed": result.metrics["size_placed"],
            "congestion": result.metrics["total_congestion"],
        }
        for result, seconds in runs
    ]
