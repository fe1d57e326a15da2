"""An integer linear model that is solved many times. Its variables are known by their indices.

CP-SAT solves it exactly. HiGHS solves its linear relaxation, starting each time from the last
answer. When that answer is nearly whole, it gives a bound and a good solution much sooner.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from solvers.core.run import Run
from solvers.engines.constraints import ModelSolution, new_model, solve_model

_LEAST, _MOST = -(2**63), 2**63 - 1
Terms = Mapping[int, int]
"""A sum of variables: the coefficient of each."""

# The full linear relaxation is what proves these bounds, and a long presolve only delays it.
_OPTIONS = {
    "max_presolve_iterations": 1,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "add_lp_constraints_lazily": False,
}


class LinearRow(NamedTuple):
    terms: Terms
    least: int = _LEAST
    most: int = _MOST


class IndexedModel:
    """`ranges` has each variable's least and most. A dive settles the `decisive` ones first."""

    def __init__(self) -> None:
        self.ranges: list[tuple[int, int]] = []
        self.rows: list[LinearRow] = []
        self.decisive: list[int] = []

    @cached_property
    def _model(self) -> Any:
        """Made late, since the relaxation often does without it."""
        return new_model()

    def variable(self, most: int = 1, least: int = 0) -> int:
        self.ranges.append((least, most))
        return len(self.ranges) - 1

    def decision(self) -> int:
        """A yes or no on which many other variables depend."""
        self.decisive.append(self.variable())
        return self.decisive[-1]

    def require(self, terms: Terms, least: int, most: int = _MOST) -> None:
        self.rows.append(LinearRow(terms, least, most))

    def require_if(self, condition: int, terms: Terms, least: int) -> None:
        lowest = sum(min(n * end for end in self.ranges[v]) for v, n in terms.items())
        self.require({**terms, condition: min(lowest - least, 0)}, min(lowest, least))

    def solve(
        self,
        run: Run,
        maximise: Terms | None = None,
        *,
        rows: Sequence[LinearRow] = (),
        hint: Mapping[int, int] | None = None,
        effort: float = math.inf,
        linear: bool = True,
    ) -> ModelSolution:
        """`rows` hold for this solve alone. `effort` is counted, not timed, so that it repeats.

        Without `linear`, CP-SAT keeps no relaxation, which suits a model that is easy to satisfy.
        """
        variables = self._model.proto.variables
        for ends in self.ranges[len(variables) :]:
            variables.add().domain.extend(ends)
        _add_rows(self._model, self.rows[len(self._model.proto.constraints) :])
        model = self._model.clone()
        _add_rows(model, rows)
        if maximise:
            objective = model.proto.objective
            objective.vars.extend(list(maximise))
            objective.coeffs.extend([-value for value in maximise.values()])
            objective.scaling_factor = -1
        if hint:
            model.proto.solution_hint.vars.extend(list(hint))
            model.proto.solution_hint.values.extend(list(hint.values()))
        options = {"max_deterministic_time": effort, "linearization_level": 2 * linear}
        return solve_model(model, run, options=_OPTIONS | options)


def _add_rows(model: Any, rows: Sequence[LinearRow]) -> None:
    """Straight into CP-SAT's own format, which is several times faster than expressions."""
    constraints = model.proto.constraints
    for terms, least, most in rows:
        linear = constraints.add().linear
        linear.vars.extend(list(terms))
        linear.coeffs.extend(list(terms.values()))
        linear.domain.extend((least, most))
