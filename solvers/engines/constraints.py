"""Models of yes-or-no choices and whole numbers, solved exactly by CP-SAT.

It is imported on first use, since with pandas behind it that takes longer than most solves.
"""

import math
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from solvers.core.algorithm import Status
from solvers.core.arrays import Ints, ints
from solvers.core.run import Run

_WATCH_SECONDS = 0.05
_STATUSES: dict[str, Status] = {
    "OPTIMAL": "optimal",
    "FEASIBLE": "feasible",
    "INFEASIBLE": "none_exists",
    "UNKNOWN": "timeout",
}


@dataclass(frozen=True)
class ModelSolution:
    """`values[variable.index]` is a variable's value, if the status is `optimal` or `feasible`.

    `effort` is the work done, in CP-SAT's own unit of about a second, which ignores the clock.
    """

    status: Status
    bound: float | None
    values: Ints
    effort: float = 0.0


@cache
def _cp_model() -> Any:
    from ortools.sat.python import cp_model

    return cp_model


def new_model() -> Any:
    return _cp_model().CpModel()


def total(terms: Sequence[Any]) -> Any:
    return _cp_model().LinearExpr.sum(terms)


def weighted_sum(terms: Sequence[Any], weights: Sequence[Any]) -> Any:
    return _cp_model().LinearExpr.weighted_sum(terms, weights)


def solve_model(
    model: Any,
    run: Run,
    *,
    seconds: float = math.inf,
    improved: Callable[[float], None] | None = None,
    tightened: Callable[[float], None] | None = None,
    options: Mapping[str, Any] | None = None,
) -> ModelSolution:
    """Solve within the run's deadline and `seconds`, on one thread so that a seed repeats.

    `improved` hears each better objective value, and `tightened` each better bound, even before
    there is a solution. `options` are CP-SAT's parameters.
    """
    if run.should_stop():
        return ModelSolution("timeout", None, ints([]))
    solver = _cp_model().CpSolver()
    settings = {"num_workers": 1, "random_seed": run.seed % 2**31, "catch_sigint_signal": False}
    for name, value in {**settings, "max_time_in_seconds": seconds, **(options or {})}.items():
        setattr(solver.parameters, name, value)
    solver.best_bound_callback = tightened
    finished = threading.Event()

    def watch() -> None:
        while not finished.wait(_WATCH_SECONDS):
            if run.should_stop():
                solver.stop_search()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        ended = solver.status_name(solver.solve(model, _listener(improved) if improved else None))
    finally:
        finished.set()
        watcher.join()
    if ended not in _STATUSES:
        raise RuntimeError(f"CP-SAT refused the model: {model.validate()}")
    # Without a solution, CP-SAT may report a bound of 0 that it has not proved.
    bounded = model.has_objective() and ended in ("OPTIMAL", "FEASIBLE")
    bound = solver.best_objective_bound if bounded else None
    response = solver.response_proto
    values = ints(list(response.solution))
    return ModelSolution(_STATUSES[ended], bound, values, response.deterministic_time)


def _listener(improved: Callable[[float], None]) -> Any:
    from ortools.sat.python import cp_model

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            improved(self.objective_value)

    return Listener()
