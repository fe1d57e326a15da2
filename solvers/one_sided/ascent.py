"""Maximising one sum after another in a program: by its relaxation if that is enough."""

import math
from collections.abc import Sequence
from functools import partial

from solvers.core.algorithm import Status
from solvers.core.arrays import Ints
from solvers.core.run import Run
from solvers.engines.diving import Relaxation
from solvers.engines.indexed import LinearRow, Terms
from solvers.one_sided.aims import Aim
from solvers.one_sided.program import Program

# In CP-SAT's counted time, so that a run repeats.
_SHORT_TRY = 0.2
_SHARE_OF_TIME = 0.6
_FOUND = ("optimal", "feasible")


class Ascent:
    """`values` is the best solution so far. A dive that reaches the relaxation's bound proves it.

    Where none does, CP-SAT has a short try at the gap, and then branch and bound takes over. An
    aim that is not settled in its share of the time leaves the rest to the later ones.
    """

    def __init__(self, program: Program, run: Run) -> None:
        self.program, self.run = program, run
        self.values: Ints | None = None
        self._model, self._relaxation = program.model, Relaxation(program.model, run, primal=None)
        self._proved = True

    def through(self, aims: Sequence[Aim], on_trial: bool) -> Status:
        """`on_trial`, it gives up soon if no solution turns up."""
        for done, aim in enumerate(aims):
            self.run.report(done / len(aims), "Searching under the rules")
            if self.values is not None and self.run.should_stop():
                return "optimal" if self._proved and aim.nicety else "feasible"
            for terms in aim.sums(self.program):
                if self.values is None and (ended := self._begin(terms, on_trial)) != "feasible":
                    return ended
                self._maximise(terms, aim.nicety)
        return "optimal" if self._proved else "feasible"

    def _begin(self, terms: Terms, on_trial: bool) -> Status:
        self.values = self._relaxation.dive(terms)
        if self.values is None:
            if self._relaxation.is_empty():
                return "none_exists"
            found = self._model.solve(self.run, effort=_SHORT_TRY)
            if found.status == "timeout" and not on_trial:
                found = self._relaxation.branch({}, None, self.run) or self._model.solve(self.run)
            if found.status in ("none_exists", "timeout"):
                return found.status
            self.values = found.values
        return "feasible"

    def _maximise(self, terms: Terms, nicety: bool) -> None:
        ranges = self._model.ranges
        bound: float = sum(n * ranges[variable][n > 0] for variable, n in terms.items())
        if self._value(terms) < bound:
            bound = min(bound, self._relaxation.most(terms))
        if self._value(terms) < bound:
            self._take(self._relaxation.dive(terms), terms)
        if self._value(terms) < bound:
            self._close_gap(terms, bound, nicety)
        if terms and (value := self._value(terms)) > -math.inf:
            self._model.require(terms, int(value))

    def _close_gap(self, terms: Terms, bound: float, nicety: bool) -> None:
        assert self.values is not None
        part = self.run.part(self.run.remaining * _SHARE_OF_TIME)
        rows, hint = [LinearRow(terms, most=int(bound))], dict(enumerate(self.values.tolist()))
        solve = partial(self._model.solve, part, terms, rows=rows, hint=hint)
        found = solve(effort=_SHORT_TRY)
        self._take(found.values if found.status in _FOUND else None, terms)
        if found.status != "optimal" and not nicety:
            found = self._relaxation.branch(terms, self.values, part) or solve()
            self._take(found.values if found.status in _FOUND else None, terms)
        self._proved &= nicety or found.status == "optimal"

    def _take(self, values: Ints | None, terms: Terms) -> None:
        if values is not None and _total(terms, values) >= self._value(terms):
            self.values = values

    def _value(self, terms: Terms) -> float:
        """Unknown, and so as low as can be, if the sum has variables newer than the solution."""
        if self.values is None or max(terms, default=-1) >= len(self.values):
            return -math.inf
        return _total(terms, self.values)


def _total(terms: Terms, values: Ints) -> int:
    return sum(n * x for n, x in zip(terms.values(), values[list(terms)].tolist(), strict=True))
