"""Running the cells that an experiment still lacks."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import islice

from solvers.core.audit import Row
from solvers.core.run import Progress
from solvers.experiments.cells import Task
from solvers.experiments.cluster import Cluster
from solvers.experiments.design import Cell, Experiment
from solvers.experiments.results import Results
from solvers.experiments.workers import Workers

_POLL_SECONDS = 0.1


def run_experiment(
    experiment: Experiment | Results,
    on: Workers | Cluster | None = None,
    *,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
    finished: Callable[[Sequence[Row]], None] | None = None,
) -> Results:
    """Run an experiment, or go on filling its results, by default on all local cores.

    `finished` hears each cell's rows. Once `cancel` is set, the results so far are returned.
    """
    results = experiment if isinstance(experiment, Results) else Results(experiment)
    if results.is_complete:
        return results
    design, total = results.experiment, results.experiment.cell_count
    waiting = (cell for cell in design.cells() if cell not in results.cells)
    running: dict[Future[list[Row]], Cell] = {}
    with (on or Workers()).queue() as queue:
        while not results.is_complete and not (cancel and cancel.is_set()):
            queue.check()
            if progress:
                done = len(results.cells)
                progress(done / total, f"{done:,} of {total:,} cases done")
            for cell in islice(waiting, queue.width - len(running)):
                running[queue.submit(task_of(design, cell))] = cell
            for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                rows = results.add(running.pop(future), future.result())
                if finished:
                    finished(rows)
    return results


def task_of(experiment: Experiment, cell: Cell) -> Task:
    settings, seed = experiment.settings(cell), experiment.seed_of(cell)
    return Task(experiment.problem, experiment.algorithms, settings, seed, experiment.time_limit)
