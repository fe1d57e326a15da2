"""The linear relaxation of an indexed model: its bounds, and whole solutions found by diving."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import Any

import numpy as np

from solvers.core.arrays import Floats, Ints, ints
from solvers.core.run import Run
from solvers.engines.constraints import ModelSolution
from solvers.engines.highs import power_of_two, run_alone
from solvers.engines.indexed import IndexedModel, LinearRow, Terms

_WHOLE = 1e-5
_MARGIN = 1e-2
# Larger numbers are beyond HiGHS's tolerances, so their rows are left to CP-SAT.
_LARGEST = 10**4
_SHORT_ROW = 12
_STRATEGIES = {None: 0, False: 1, True: 4}


class Relaxation:
    """It follows the model as that grows.

    With `primal`, it is quickest when only the sum changes between solves, as it does for bounds.
    None lets HiGHS choose for each solve.
    """

    def __init__(self, model: IndexedModel, run: Run, primal: bool | None = False) -> None:
        import highspy

        self._model, self._run, self._rows = model, run, 0
        self._statuses, self._highs = highspy.HighsModelStatus, highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("simplex_strategy", _STRATEGIES[primal])
        self._highs.cbSimplexInterrupt.subscribe(lambda e: run.should_stop() and e.interrupt())

    def most(self, terms: Terms) -> float:
        """A whole number that the sum cannot exceed; infinite if none was found."""
        if max(map(abs, terms.values()), default=0) > _LARGEST:
            return math.inf
        with self._aiming_at(terms, ()) as factor:
            found = self._solve()
            return math.inf if found is None else math.floor(found[0] / factor + _MARGIN)

    def is_empty(self) -> bool:
        """Whether it was proved to have no solution."""
        with self._aiming_at({}, ()):
            if self._run.should_stop():
                return False
            run_alone(self._highs)
            return bool(self._highs.getModelStatus() == self._statuses.kInfeasible)

    def dive(
        self, terms: Terms, rows: Sequence[LinearRow] = (), haste: float = 0.02
    ) -> Ints | None:
        """A solution with a high sum, if rounding a few variables at a time leads to one.

        A step may lose `haste` times the usual coefficient before it is made smaller.
        """
        usual = float(np.median(np.abs(list(terms.values()) or [1])))
        with self._aiming_at(terms, rows) as factor:
            ranges = np.array(self._model.ranges, float).reshape(-1, 2)
            matrix, limits = _matrix([*self._model.rows, *rows], len(ranges))
            values = self._descend(ranges, matrix, factor * usual * haste)
        if values is None:
            return None
        sums = matrix @ values
        return values if ((limits[0] <= sums) & (sums <= limits[1])).all() else None

    def branch(
        self, terms: Terms, start: Ints | None, run: Run, most_nodes: int = 2**31 - 1
    ) -> ModelSolution | None:
        """The highest sum by HiGHS's branch and bound, which suits a close relaxation.

        None if the model's numbers are too large for HiGHS's answer to count as a proof.
        """
        import highspy

        count = len(self._model.ranges)
        matrix, limits = _matrix(self._model.rows, count)
        if np.abs([*matrix.data, *terms.values(), 0]).max() > _LARGEST or not matrix.nnz:
            return None
        highs, columns = highspy.Highs(), np.arange(count, dtype=np.int32)
        options = {"output_flag": False, "mip_rel_gap": 0.0, "mip_max_nodes": most_nodes}
        for name, value in options.items():
            highs.setOptionValue(name, value)
        with self._aiming_at(terms, ()):
            highs.passModel(self._highs.getLp())
        highs.changeColsIntegrality(count, columns, np.ones(count, np.uint8))
        if start is not None:
            highs.setSolution(len(start), columns[: len(start)], start.astype(float))
        highs.setOptionValue("time_limit", run.remaining)
        highs.cbMipInterrupt.subscribe(lambda event: run.should_stop() and event.interrupt())
        run_alone(highs)
        if highs.getModelStatus() == self._statuses.kInfeasible:
            return ModelSolution("none_exists", None, ints([]))
        if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
            return ModelSolution("timeout", None, ints([]))
        values = ints(np.rint(highs.getSolution().col_value))
        if ((matrix @ values < limits[0]) | (matrix @ values > limits[1])).any():
            return None
        proved = highs.getModelStatus() == self._statuses.kOptimal
        return ModelSolution("optimal" if proved else "feasible", None, values)

    def _descend(self, ranges: Floats, matrix: Any, tolerance: float) -> Ints | None:
        """Round up the nearest to whole: more at once while that loses little, else fewer."""
        short = matrix[np.diff(matrix.indptr) <= _SHORT_ROW].tocsc()
        decisive = np.isin(np.arange(len(ranges)), self._model.decisive)
        found, size = self._solve(), len(ranges)
        while found is not None:
            value, values = found
            parts = values - np.floor(values + _WHOLE)
            if not len(open_ := np.flatnonzero(parts > _WHOLE)):
                return ints(np.round(values))
            open_ = open_[decisive[open_]] if decisive[open_].any() else open_
            size = min(size, len(open_) // 3 + 1)
            batch = _apart(open_[np.argsort(-parts[open_], kind="stable")], short, size)
            raised = np.stack([np.ceil(values[batch]), ranges[batch, 1]], axis=1)
            self._bound(batch, raised)
            found = self._solve()
            if found is not None and found[0] >= value - tolerance:
                ranges[batch], size = raised, size * 2
            elif len(batch) > 1:
                self._bound(batch, ranges[batch])
                found, size = (value, values), len(batch) // 3 + 1
            else:
                lowered = np.stack([ranges[batch, 0], np.floor(values[batch])], axis=1)
                self._bound(batch, lowered)
                other = self._solve()
                if other is not None and (found is None or other[0] > found[0]):
                    found, raised = other, lowered
                ranges[batch], size = raised, 2
                self._bound(batch, raised)
        return None

    @contextmanager
    def _aiming_at(self, terms: Terms, rows: Sequence[LinearRow]) -> Iterator[float]:
        """Catch up with the model, and add these rows for a while. Gives the objective's scale."""
        highs, ranges = self._highs, np.array(self._model.ranges, float).reshape(-1, 2)
        known = highs.getNumCol()
        highs.addVars(len(ranges) - known, *np.ascontiguousarray(ranges[known:].T))
        self._add_rows(self._model.rows[self._rows :])
        self._rows, lasting = len(self._model.rows), highs.getNumRow()
        self._add_rows(rows)
        costs = np.zeros(len(ranges))
        costs[list(terms)] = list(terms.values())
        factor = min(1.0, power_of_two(_LARGEST / (np.abs(costs).max(initial=0) or 1)))
        highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), -factor * costs)
        try:
            yield factor
        finally:
            added = np.arange(lasting, highs.getNumRow(), dtype=np.int32)
            highs.deleteRows(len(added), added)
            self._bound(np.arange(len(ranges)), ranges)

    def _add_rows(self, rows: Sequence[LinearRow]) -> None:
        if not any(row.terms for row in rows):
            return
        mild = [row for row in rows if max(map(abs, row.terms.values()), default=0) <= _LARGEST]
        matrix, limits = _matrix(mild, len(self._model.ranges))
        least, most = np.where(np.abs(limits / 2) < 2.0**60, limits, np.copysign(np.inf, limits))
        starts, columns = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
        values = matrix.data.astype(float)
        self._highs.addRows(len(least), least, most, matrix.nnz, starts, columns, values)

    def _bound(self, variables: Ints, ranges: Floats) -> None:
        least, most = np.ascontiguousarray(ranges.T)
        self._highs.changeColsBounds(len(variables), variables.astype(np.int32), least, most)

    def _solve(self) -> tuple[float, Floats] | None:
        if self._run.should_stop():
            return None
        run_alone(self._highs)
        if self._highs.getModelStatus() != self._statuses.kOptimal:
            return None
        value = -self._highs.getInfo().objective_function_value
        return value, np.array(self._highs.getSolution().col_value)


def _matrix(rows: Sequence[LinearRow], variables: int) -> tuple[Any, Ints]:
    """The rows' coefficients, and a row each of their least and their most."""
    starts = np.cumsum([0, *(len(row.terms) for row in rows)])
    columns = np.fromiter(chain.from_iterable(row.terms for row in rows), np.int64)
    values = np.fromiter(chain.from_iterable(row.terms.values() for row in rows), np.int64)
    limits = ints([[row.least for row in rows], [row.most for row in rows]])
    from scipy.sparse import csr_array

    return csr_array((values, columns, starts), (len(rows), variables)), limits


def _apart(variables: Ints, short: Any, most: int) -> Ints:
    """The first of the variables that share no short row, since those are likely to be rivals."""
    chosen: list[int] = []
    rows: set[int] = set()
    for variable in variables.tolist():
        own = short.indices[short.indptr[variable] : short.indptr[variable + 1]].tolist()
        if rows.isdisjoint(own):
            chosen.append(variable)
            rows.update(own)
            if len(chosen) == most:
                break
    return ints(chosen)
