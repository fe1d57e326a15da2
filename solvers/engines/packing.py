"""Choosing the most valuable columns of a matrix within a limit on each row.

There may be millions of columns, so the linear relaxation starts with few and adds those that its
row prices show to be worthwhile. Fixing fractional columns step by step then gives a whole
solution. If that is worth less than the relaxation, the prices rule out most columns, and HiGHS
searches the rest.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, ints
from solvers.core.run import Run
from solvers.engines.highs import Scaling, power_of_two, run_alone

_TOLERANCE, _WHOLE, _ROUNDING = 1e-9, 1e-6, 1e-12
_MOST_DECIMALS = 6
_SECOND_THOUGHTS, _FURTHER_DIVES = 30, 3
_MOST_SEARCHED = 200_000


@dataclass(frozen=True)
class Packing:
    """The `chosen` columns always fit. No choice is worth more than `bound`, if there is one."""

    chosen: Ints
    proved: bool
    bound: float | None


def relaxed_packing(
    matrix: Any, gains: Floats, limits: Floats, run: Run
) -> tuple[Floats, Floats] | None:
    """The best fraction of each column, and each row's price. None if the run was stopped."""
    if not gains.any():
        return np.zeros(len(gains)), np.zeros(len(limits))
    relaxation = _Relaxation(matrix, gains, limits, run)
    return (relaxation.fractions(), relaxation.prices) if relaxation.solve() else None


def best_packing(matrix: Any, gains: Floats, limits: Floats, run: Run) -> Packing:
    """Maximise `gains @ x` with `matrix @ x <= limits`, where each x is 0 or 1.

    `matrix` is a SciPy `csc_array` of 1s and −1s, with a 1 in each column that gains anything.
    Gains and limits are not negative.
    """
    if not gains.any():
        return Packing(ints([]), True, 0.0)
    relaxation = _Relaxation(matrix, gains, limits, run)
    if not relaxation.solve():
        return Packing(ints([]), False, None)
    prices = relaxation.prices
    margins = gains - matrix.T @ prices
    # Any prices give a bound, so this one holds whatever HiGHS has rounded.
    relaxed = float(prices @ limits + margins[margins > 0].sum())
    step, noise = _common_step(gains), _ROUNDING * relaxed

    def rounded(bound: float) -> float:
        return math.floor((bound + noise) / step + _WHOLE) * step if step else bound

    bound = rounded(relaxed)
    chosen = relaxation.dive(bound if step else math.inf)

    def shortfall() -> float:
        return bound - float(gains[chosen].sum())

    def could_improve() -> Flags:
        return margins >= gains[chosen].sum() + step - relaxed - noise - _WHOLE * step

    def is_wide_open() -> bool:
        return shortfall() > noise and could_improve().sum() > 2 * len(relaxation.columns)

    # Where very many columns tie, another dive is far cheaper than a search.
    many_tie = step and (margins >= -_WHOLE * step).sum() > 2 * len(relaxation.columns)
    for _ in range(_FURTHER_DIVES if many_tie else 0):
        if is_wide_open() and (again := _Relaxation(matrix, gains, limits, run)).solve():
            chosen = max(chosen, again.dive(bound), key=lambda each: gains[each].sum())
    if is_wide_open():
        chosen, _ = _search(matrix, gains, limits, relaxation.columns, chosen, run)
    if shortfall() > noise and (open_ := np.flatnonzero(could_improve())).size <= _MOST_SEARCHED:
        chosen, searched = _search(matrix, gains, limits, open_, chosen, run)
        bound = rounded(min(bound, searched))
    proved = shortfall() <= noise
    return Packing(chosen, proved, float(gains[chosen].sum()) if proved else bound)


class _Relaxation:
    """`columns` are those that HiGHS holds, in its order."""

    def __init__(self, matrix: Any, gains: Floats, limits: Floats, run: Run) -> None:
        self._matrix, self._gains, self._limits, self._run = matrix, gains, limits, run
        # HiGHS's tolerances are absolute, so the largest gain is brought near 1.
        self._factor = power_of_two(1 / float(gains.max()))
        # If the rows already keep a column within 1, a bound on it would only distort their prices.
        self._most = 1.0 if limits.max() > 1 else math.inf
        self._waiting = np.ones(len(gains), bool)
        self._highs = _model(limits, run)
        self._highs.setOptionValue("dual_feasibility_tolerance", _TOLERANCE)
        self.columns = ints([])
        self.prices = np.zeros(len(limits))

    def solve(self, enough: float = math.inf) -> bool:
        """Add columns until none gains at the current prices, or the value is `enough`."""
        while not self._run.should_stop():
            if len(self.columns):
                run_alone(self._highs)
                if self._highs.getModelStatus().name != "kOptimal":
                    self._run.should_stop()
                    return False
                duals = np.array(self._highs.getSolution().row_dual)
                self.prices = np.maximum(-duals, 0) / self._factor
                if self._reaches(enough):
                    return True
            if not len(wanted := self._wanted()):
                return True
            costs = -self._factor * self._gains[wanted]
            _add_columns(self._highs, self._matrix[:, wanted], costs, self._most)
            self._highs.setOptionValue("simplex_strategy", 4)  # Primal: the basis is feasible.
            self._waiting[wanted] = False
            self.columns = np.concatenate([self.columns, wanted])
        return False

    def fractions(self) -> Floats:
        everywhere = np.zeros(len(self._gains))
        everywhere[self.columns] = self._values()
        return everywhere

    def dive(self, target: float) -> Ints:
        """Take the largest fraction whole, again and again. One that loses the target is undone."""
        second_thoughts = _SECOND_THOUGHTS if math.isfinite(target) else 0
        while True:
            values, before = self._values(), self._value()
            whole = np.flatnonzero(values > 1 - _WHOLE)
            partial = np.where(values > 1 - _WHOLE, 0, values)
            if partial.max() < _WHOLE:
                return self.columns[whole]
            largest = ints([partial.argmax()])
            self._fix(np.concatenate([whole, largest]), 1)
            solved = self.solve(min(target, before))
            if not solved or (second_thoughts and not self._reaches(target)):
                second_thoughts = max(second_thoughts - 1, 0)
                self._fix(largest, 0)
                if not self.solve(min(target, before)):
                    return _that_fit(self._matrix, self._limits, self.columns[whole])

    def _wanted(self) -> Ints:
        margins = self._factor * (self._gains - self._matrix.T @ self.prices)
        wanted = np.flatnonzero(self._waiting & (margins > _TOLERANCE))
        most = max(len(self._limits), 500)
        if len(wanted) <= most:
            return wanted
        # The best columns all compete for the same few rows, so a random factor varies the choice.
        merit = margins[wanted] * self._run.rng.random(len(wanted))
        return np.sort(wanted[np.argpartition(-merit, most)[:most]])

    def _fix(self, positions: Ints, value: float) -> None:
        ends = np.full(len(positions), float(value))
        self._highs.changeColsBounds(len(positions), positions.astype(np.int32), ends, ends)
        self._highs.setOptionValue("simplex_strategy", 1)  # Dual: the prices are feasible.

    def _values(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    def _value(self) -> float:
        return -self._highs.getInfo().objective_function_value / self._factor

    def _reaches(self, target: float) -> bool:
        return self._value() >= target - _WHOLE / self._factor


def _search(
    matrix: Any, gains: Floats, limits: Floats, columns: Ints, known: Ints, run: Run
) -> tuple[Ints, float]:
    """The best choice among these columns and the `known` ones, and a bound on it."""
    import highspy

    if run.should_stop():
        return known, math.inf
    columns = np.union1d(columns, known)
    scaling, highs = Scaling.of(gains[columns]), _model(limits, run)
    _add_columns(highs, matrix[:, columns], -scaling.factor * gains[columns], 1)
    everyone = np.arange(len(columns), dtype=np.int32)
    highs.changeColsIntegrality(len(columns), everyone, np.ones(len(columns), np.uint8))
    highs.setSolution(len(columns), everyone, np.isin(columns, known).astype(float))
    for name, value in {
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 0.0,
        "time_limit": run.remaining,
    }.items():
        highs.setOptionValue(name, value)
    highs.cbMipInterrupt.subscribe(lambda event: run.should_stop() and event.interrupt())
    run_alone(highs)
    info = highs.getInfo()
    if info.primal_solution_status == highspy.kSolutionStatusFeasible:
        found = columns[np.array(highs.getSolution().col_value) > 0.5]
        known = found if gains[found].sum() > gains[known].sum() else known
    value, blur = float(gains[known].sum()), scaling.blur * len(columns)
    if highs.getModelStatus().name == "kOptimal":
        return known, value + blur
    run.should_stop()
    bound = -info.mip_dual_bound / scaling.factor + blur
    return known, bound if bound > value else math.inf


def _model(limits: Floats, run: Run) -> Any:
    import highspy

    highs, none = highspy.Highs(), np.zeros(0, np.int32)
    highs.setOptionValue("output_flag", False)
    # Presolving so many columns takes longer than the search, and cannot be interrupted.
    highs.setOptionValue("presolve", "off")
    highs.addRows(len(limits), np.full(len(limits), -np.inf), limits, 0, none, none, np.zeros(0))
    highs.cbSimplexInterrupt.subscribe(lambda event: run.should_stop() and event.interrupt())
    return highs


def _add_columns(highs: Any, part: Any, costs: Floats, most: float) -> None:
    ends = np.zeros(len(costs)), np.full(len(costs), float(most))
    places = part.indptr[:-1].astype(np.int32), part.indices.astype(np.int32)
    highs.addCols(len(costs), costs, *ends, part.nnz, *places, part.data.astype(float))


def _that_fit(matrix: Any, limits: Floats, chosen: Ints) -> Ints:
    """A column may rest on another's −1, which a stopped dive has left as a fraction."""
    while (over := matrix[:, chosen].sum(axis=1) > limits).any():
        chosen = chosen[matrix[:, chosen].T @ over.astype(float) <= 0]
    return chosen


def _common_step(gains: Floats) -> float:
    """A number of which every gain is a multiple, or 0 if they have too many decimal places."""
    for decimals in range(_MOST_DECIMALS + 1):
        scaled = gains * 10**decimals
        units = np.rint(scaled)
        if units.max() < 2**40 and np.allclose(scaled, units, rtol=1e-14, atol=0):
            return int(np.gcd.reduce(ints(units))) / 10**decimals
    return 0.0
