"""Models of yes-or-no choices and whole numbers, solved exactly by CP-SAT."""

import math
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ortools.sat.python import cp_model

from solvers.core.algorithm import Status
from solvers.core.arrays import Ints, ints
from solvers.core.run import Run

Model = cp_model.CpModel
total = cp_model.LinearExpr.sum
weighted_sum = cp_model.LinearExpr.weighted_sum

_WATCH_SECONDS = 0.05
_STATUSES: dict[Any, Status] = {
    cp_model.OPTIMAL: "optimal",
    cp_model.FEASIBLE: "feasible",
    cp_model.INFEASIBLE: "none_exists",
    cp_model.UNKNOWN: "timeout",
}


@dataclass(frozen=True)
class ModelSolution:
    """`values[variable.index]` is a variable's value, if the status is `optimal` or `feasible`."""

    status: Status
    bound: float | None
    values: Ints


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
    solver = cp_model.CpSolver()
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
        ended = solver.solve(model, _Listener(improved) if improved else None)
    finally:
        finished.set()
        watcher.join()
    if ended not in _STATUSES:
        raise RuntimeError(f"CP-SAT refused the model: {model.validate()}")
    # Without a solution, CP-SAT may report a bound of 0 that it has not proved.
    bounded = model.has_objective() and ended in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    bound = solver.best_objective_bound if bounded else None
    return ModelSolution(_STATUSES[ended], bound, ints(list(solver.response_proto.solution)))


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, improved: Callable[[float], None]) -> None:
        super().__init__()
        self._improved = improved

    def on_solution_callback(self) -> None:
        self._improved(self.objective_value)
