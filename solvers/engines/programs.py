"""Integer programs: modelled with PuLP, solved by HiGHS, with a status that can be trusted."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
import pulp

from solvers.core.algorithm import Status
from solvers.core.run import Run
from solvers.engines.highs import Scaling, power_of_two, run_alone

Variable = Any
Expression = Any

_TOLERANCE = 1e-6
_LARGEST_IN_ROW = 2.0**30


@dataclass(frozen=True)
class Solved:
    """`values` is empty unless the status is `optimal` or `feasible`. `bound` is the solver's own.

    An objective whose terms span more digits than HiGHS can tell apart is never called `optimal`.
    """

    status: Status
    objective: float | None
    bound: float | None
    values: list[float]

    def value(self, variable: Variable) -> float:
        # PuLP leaves out a variable that no row and no objective mentions.
        index = getattr(variable, "index", None)
        return float(variable.lowBound or 0) if index is None else self.values[index]

    def chosen(self, variable: Variable) -> bool:
        return self.value(variable) > 0.5


class Program:
    """Variables and rows. It may be solved again, with more rows or another objective."""

    def __init__(self) -> None:
        self._model = pulp.LpProblem("program")
        self._variable_count = 0

    def variable(self, low: float = 0, high: float | None = 1, whole: bool = True) -> Variable:
        """A new variable; by default a binary one."""
        self._variable_count += 1
        kind = pulp.LpInteger if whole else pulp.LpContinuous
        return self._model.add_variable(f"v{self._variable_count:09}", low, high, kind)

    def require(self, constraint: Any) -> None:
        self._model += _resized(constraint)

    def solve(
        self,
        objective: Expression,
        run: Run,
        *,
        maximise: bool = False,
        start: Mapping[Variable, float] | None = None,
        seconds: float = math.inf,
        improved: Callable[[float], None] | None = None,
        options: Mapping[str, Any] | None = None,
    ) -> Solved:
        """Solve within the run's deadline and `seconds`.

        `start` is a known solution; variables that it leaves out are 0. `improved` hears each
        better objective value. `options` go to HiGHS.
        """
        if run.should_stop():
            return Solved("timeout", None, None, [])
        goal = total([objective])
        scaling = Scaling.of(np.fromiter(goal.values(), float))
        factor, constant = -scaling.factor if maximise else scaling.factor, goal.constant
        self._model.setObjective(factor * (goal - constant))
        highs = self._built({"time_limit": min(run.remaining, seconds), **(options or {})})
        if start is not None:
            _set_start(highs, start)
        highs.cbMipInterrupt.subscribe(lambda event: run.should_stop() and event.interrupt())
        if improved:
            highs.cbMipImprovingSolution.subscribe(
                lambda event: improved(event.data_out.objective_function_value / factor + constant)
            )
        run_alone(highs)

        status, info, known = highs.getModelStatus(), highs.getInfo(), highspy.HighsModelStatus
        if status == known.kInfeasible:
            return Solved("none_exists", None, None, [])
        finished = status in (known.kOptimal, known.kModelEmpty)
        if not finished:
            if status not in (known.kTimeLimit, known.kInterrupt, known.kSolutionLimit):
                raise RuntimeError(f"HiGHS ended with {status.name}")
            run.should_stop()
        found = info.objective_function_value
        # Without whole variables there is no tree of bounds, and only an optimum proves anything.
        least = info.mip_dual_bound if info.mip_node_count >= 0 else found if finished else math.nan
        least -= scaling.blur * scaling.factor * len(goal)
        bound = least / factor + constant if math.isfinite(least) else None
        if not finished and info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return Solved("timeout", None, bound, [])
        ended: Status = "optimal" if finished and not scaling.blur else "feasible"
        return Solved(ended, found / factor + constant, bound, list(highs.getSolution().col_value))

    def _built(self, options: Mapping[str, Any]) -> Any:
        # PuLP's own solve reports "Optimal" after a time limit, so only its builder is used.
        builder = pulp.HiGHS(msg=False, gapRel=0, gapAbs=0)
        builder.createAndConfigureSolver(self._model)
        builder.buildSolverModel(self._model)
        for name, value in options.items():
            self._model.solverModel.setOptionValue(name, value)
        return self._model.solverModel


def total(terms: Iterable[Expression]) -> Expression:
    return pulp.lpSum(terms)


def whole_bound(bound: float, maximise: bool) -> int:
    """A bound rounded to the nearest value that a whole-number objective can take."""
    return math.floor(bound + _TOLERANCE) if maximise else math.ceil(bound - _TOLERANCE)


def _resized(row: Any) -> Any:
    """The same row, in numbers that HiGHS takes neither for zero nor for infinity."""
    if not isinstance(row, pulp.LpConstraint):
        return row
    largest = max(map(abs, row.values()), default=0)
    if largest == 0 or 1 <= largest <= _LARGEST_IN_ROW:
        return row
    factor = power_of_two((2 if largest < 1 else _LARGEST_IN_ROW) / largest)
    terms = {variable: size * factor for variable, size in row.items()}
    return pulp.LpConstraint(pulp.LpAffineExpression(terms), row.sense, rhs=-row.constant * factor)


def _set_start(highs: Any, start: Mapping[Variable, float]) -> None:
    values = np.zeros(highs.getNumCol())
    for variable, value in start.items():
        if getattr(variable, "index", None) is not None:
            values[variable.index] = value
    highs.setSolution(len(values), np.arange(len(values), dtype=np.int32), values)
