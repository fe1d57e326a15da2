"""One cell of an experiment: generate its instance, and run every algorithm on it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from solvers.api import generate, solve
from solvers.catalog import find_problem
from solvers.core.audit import Row
from solvers.core.errors import InputError
from solvers.core.parameters import only
from solvers.core.result import Dataset
from solvers.experiments.measures import measured

FAILED, UNFIT = "failed", "does_not_fit"


@dataclass(frozen=True)
class Task:
    """All that a worker needs, wherever it runs."""

    problem: str
    algorithms: tuple[str, ...]
    settings: Mapping[str, Any]
    seed: int
    time_limit: float


def run_task(task: Task) -> list[Row]:
    """A row for each algorithm, in order. Whatever goes wrong is a row too."""
    try:
        taken = only(find_problem(task.problem).generator_parameters, task.settings)
        dataset = generate(task.problem, seed=task.seed, **taken)
    except Exception as error:
        return [failure(error)] * len(task.algorithms)
    return [_run(task, dataset, id) for id in task.algorithms]


def failure(error: BaseException) -> Row:
    text = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return {"status": FAILED, "error": " ".join(text.split())[:500]}


def _run(task: Task, dataset: Dataset, id: str) -> Row:
    try:
        algorithm = dataset.problem.algorithm(id)
        if reason := algorithm.misfit(dataset.instance):
            return {"status": UNFIT, "error": reason}
        taken = only((*algorithm.parameters, *dataset.problem.audit_parameters), task.settings)
        result = solve(dataset, id, seed=task.seed, time_limit=task.time_limit, **taken)
    except Exception as error:
        return failure(error)
    return {"status": result.status, "stopped": result.stopped, "measures": measured(result)}
