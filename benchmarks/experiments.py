"""Experiments

The preset `stability-price` with 500 replicates: 3,000 instances and three algorithms, each run a
few milliseconds long, so that the cost of handing out work shows. Times are on the clock, and
include starting the workers. The peer is a plain loop in one process whose kernels are warm.
"""

import time
from collections.abc import Callable
from functools import partial

from benchmarks.harness import Report, Target
from solvers.core.audit import Row
from solvers.experiments import Experiment, Results, find_experiment, run_experiment
from solvers.experiments.cells import run_task
from solvers.experiments.running import task_of
from solvers.experiments.workers import Workers, cores


def measure() -> Report:
    experiment = find_experiment("stability-price").changed(replicates=500)
    _plain_loop(experiment.changed(replicates=1))
    ways: dict[str, Callable[[], Results]] = {"plain loop": partial(_plain_loop, experiment)}
    for count in sorted({1, cores()}):
        ways[f"workers: {count}"] = partial(run_experiment, experiment, Workers(count))
    rows: list[Row] = []
    tables = []
    for way, work in ways.items():
        started = time.perf_counter()
        tables.append([row | {"seconds": None} for row in work().rows()])
        seconds = time.perf_counter() - started
        first = rows[0]["seconds"] if rows else seconds
        rows.append({"run by": way, "seconds": seconds, "speed beside the loop": first / seconds})
    equal = sum(table == tables[0] for table in tables)
    aim = "the same table however it is run, apart from its timings"
    return Report([rows], [Target(aim, f"{equal} of {len(tables)} equal", equal == len(tables))])


def _plain_loop(experiment: Experiment) -> Results:
    results = Results(experiment)
    for cell in experiment.cells():
        results.add(cell, run_task(task_of(experiment, cell)))
    return results
