"""Linear programs in matrix form, solved by HiGHS."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import linprog

from solvers.core.algorithm import Status
from solvers.core.arrays import Floats

_STATUSES: dict[int, Status] = {0: "optimal", 1: "timeout", 2: "none_exists"}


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
) -> LinearSolution:
    """Maximise `gains @ x`. `at_most` and `equal` are each a matrix and its right-hand side."""
    found = linprog(-gains, *at_most, *equal, bounds=bounds, options={"time_limit": seconds})
    if found.status not in _STATUSES:
        raise RuntimeError(f"The linear program ended with: {found.message}")
    if found.status:
        return LinearSolution(_STATUSES[found.status], math.nan, np.empty(0))
    return LinearSolution("optimal", -float(found.fun), found.x)
