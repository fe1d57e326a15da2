"""What an experiment records of each result."""

import math
from typing import Any

from solvers.core.audit import Metric
from solvers.core.problem import Problem
from solvers.core.result import Result
from solvers.core.table import cell_text

_OF_ANY_RESULT = (
    Metric("answered", "Cases with an answer", "higher", share=True),
    Metric("bound", "Bound on its own goal"),
    Metric("seconds", "Seconds", "lower"),
)


def measures_of(problem: Problem[Any, Any]) -> list[Metric]:
    own = {metric.id for metric in problem.metrics}
    return [*problem.metrics, *(each for each in _OF_ANY_RESULT if each.id not in own)]


def measured(result: Result) -> dict[str, Any]:
    values = {"answered": result.solution is not None, "bound": result.bound}
    values |= {"seconds": round(result.seconds, 6), **result.metrics}
    return {id: _recorded(value) for id, value in values.items()}


def from_text(text: str) -> Any:
    """A recorded value, from its cell in a CSV file."""
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            continue
    return text or None


def _recorded(value: Any) -> Any:
    """The value as a file gives it back. Yes and no are 1 and 0, so that their mean is a share."""
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if isinstance(value, list | tuple):
        return f"[{cell_text(value)}]"
    return from_text(cell_text(int(value) if isinstance(value, bool) else value))
