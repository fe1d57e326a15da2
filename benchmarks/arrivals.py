"""Arrivals.

Generated crowds in which 30 workers arrive in a period, each with a list of 10. There are as many
tasks as workers. Times are whole solves, audit included.
"""

from typing import Any

import solvers
from benchmarks.harness import Report, timed
from benchmarks.paper_arrivals import MECHANISMS


def measure() -> Report:
    solvers.compare(solvers.generate("arrivals"), MECHANISMS)
    return Report([[_row(2000), _row(20_000)]])


def _row(workers: int) -> dict[str, Any]:
    dataset = solvers.generate("arrivals", workers=workers, rate=30, list_length=10)

    def seconds(id: str) -> float:
        return timed(lambda: solvers.solve(dataset, id))[1]

    return {"workers": workers} | {f"{id}, seconds": seconds(id) for id in MECHANISMS}
