"""Linear programs in matrix form, solved by HiGHS."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from solvers.core.algorithm import Status
from solvers.core.arrays import Floats
from solvers.core.run import Run
from solvers.engines.highs import power_of_two, run_alone


@dataclass(frozen=True)
class LinearSolution:
    """`objective` and `values` mean something only when the status is `optimal`."""

    status: Status
    objective: float
    values: Floats


def maximise_linear(
    gains: Floats,
    at_most: tuple[Any, Any] = (None, None),
    equal: tuple[Any, Any] = (None, None),
    bounds: Any = (0, None),
    seconds: float = math.inf,
    run: Run | None = None,
) -> LinearSolution:
    """Maximise `gains @ x`, within `seconds` and until `run` says to stop.

    `at_most` and `equal` are each a matrix and its right-hand side. `bounds` is one (low, high)
    for all variables, or one each; None is no bound.
    """
    import highspy

    highs = highspy.Highs()
    for name, value in {"output_flag": False, "time_limit": float(seconds)}.items():
        highs.setOptionValue(name, value)
    low, high = np.broadcast_to(np.array(bounds, float), (len(gains), 2)).T
    highs.addVars(
        len(gains), np.where(np.isnan(low), -np.inf, low), np.where(np.isnan(high), np.inf, high)
    )
    # HiGHS's tolerances are absolute, so the largest gain is brought near 1.
    factor = -power_of_two(1 / float(np.abs(gains).max(initial=0) or 1))
    highs.changeColsCost(len(gains), np.arange(len(gains), dtype=np.int32), factor * gains)
    _add_rows(highs, *at_most, exact=False)
    _add_rows(highs, *equal, exact=True)
    if run:
        highs.cbSimplexInterrupt.subscribe(lambda event: run.should_stop() and event.interrupt())
    run_alone(highs)
    status, known = highs.getModelStatus(), highspy.HighsModelStatus
    if status in (known.kOptimal, known.kModelEmpty):
        values = np.array(highs.getSolution().col_value)
        return LinearSolution("optimal", highs.getInfo().objective_function_value / factor, values)
    if status not in (known.kInfeasible, known.kTimeLimit, known.kInterrupt):
        raise RuntimeError(f"The linear program ended with {status.name}")
    ended: Status = "none_exists" if status == known.kInfeasible else "timeout"
    return LinearSolution(ended, math.nan, np.empty(0))


def _add_rows(highs: Any, matrix: Any, limits: Any, exact: bool) -> None:
    from scipy.sparse import csr_array

    if matrix is None or not len(limits):
        return
    rows, upper = csr_array(matrix, dtype=float), np.asarray(limits, float)
    lower = upper if exact else np.full(len(upper), -np.inf)
    starts, columns = rows.indptr[:-1].astype(np.int32), rows.indices.astype(np.int32)
    highs.addRows(len(upper), lower, upper, rows.nnz, starts, columns, rows.data)
