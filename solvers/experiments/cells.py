"""One cell of an experiment: generate its instance, and run every algorithm on it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from solvers.api import generate, load, solve
from solvers.catalog import find_problem
from solvers.core.audit import Row
from solvers.core.errors import InputError
from solvers.core.parameters import Parameter, only, parameters_of
from solvers.core.problem import Problem
from solvers.core.result import Dataset
from solvers.experiments.measures import measured

FAILED, UNFIT = "failed", "does_not_fit"

# An algorithm's first run in a process also loads its code, which must not count as its time.
_warm: set[tuple[str, str]] = set()
_REPEATED_UNDER_SECONDS = 5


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
        dataset = _instance(task)
    except Exception as error:
        return [failure(error)] * len(task.algorithms)
    return [_run(task, dataset, id) for id in task.algorithms]


def failure(error: BaseException) -> Row:
    text = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return {"status": FAILED, "error": " ".join(text.split())[:500]}


def for_reader(problem: Problem[Any, Any]) -> list[Parameter]:
    """The reader's everyday parameters, such as a rota's budget, that the generator lacks."""
    generated = {each.name for each in problem.generator_parameters}
    return [
        p for p in parameters_of(problem.read) if not p.option.advanced and p.name not in generated
    ]


def _instance(task: Task) -> Dataset:
    problem = find_problem(task.problem)
    dataset = generate(
        problem.id, seed=task.seed, **only(problem.generator_parameters, task.settings)
    )
    reading = only(for_reader(problem), task.settings)
    return load(problem.id, *dataset.tables(), **reading) if reading else dataset


def _run(task: Task, dataset: Dataset, id: str) -> Row:
    try:
        algorithm = dataset.problem.algorithm(id)
        if reason := algorithm.misfit(dataset.instance):
            return {"status": UNFIT, "error": reason}
        taken = only((*algorithm.parameters, *dataset.problem.audit_parameters), task.settings)
        attempt = partial(solve, dataset, id, seed=task.seed, time_limit=task.time_limit, **taken)
        result = attempt()
        if (task.problem, id) not in _warm and result.seconds < _REPEATED_UNDER_SECONDS:
            result = attempt()
        _warm.add((task.problem, id))
    except Exception as error:
        return failure(error)
    return {"status": result.status, "stopped": result.stopped, "measures": measured(result)}
