"""Maximising one sum after another, by the linear relaxation where that is enough."""

import math
from collections import Counter
from collections.abc import Sequence

from solvers.core.algorithm import Status
from solvers.core.arrays import Ints
from solvers.core.run import Run
from solvers.engines.diving import Relaxation
from solvers.engines.indexed import LinearRow, Terms
from solvers.one_sided.aims import Aim
from solvers.one_sided.program import Program

# Measured in CP-SAT's deterministic time, not by the clock, so that a run repeats exactly.
_SHORT_TRY = 0.2
_SHARE_OF_TIME = 0.6
_VARIABLES_FOR_A_DRAFT, _DRAFT_NODES, _DRAFT_SHARE, _HEAVIEST = 2000, 20, 0.5, 5000
_FOUND = ("optimal", "feasible")


class Ascent:
    """`values` is the best solution so far. A dive that reaches the relaxation's bound proves it.

    Where none does, CP-SAT has a short try at the gap, and then branch and bound takes over. An
    aim that is not settled in its share of the time leaves the rest to the later ones.

    A solution found for one sum is arbitrary in the later ones. So a large program under rules,
    which the clock may stop, begins with a draft that weighs all the sums at once. It drafts again
    whenever a sum has improved on that. A program on trial is narrow and mostly easy, so it drafts
    only once a sum has needed branch and bound.
    """

    def __init__(self, program: Program, run: Run) -> None:
        self.program, self.run = program, run
        self.values: Ints | None = None
        self._model, self._relaxation = program.model, Relaxation(program.model, run, primal=None)
        self._proved, self._branched = True, False
        self._draft: Ints | None = None

    def through(self, aims: Sequence[Aim], on_trial: bool) -> Status:
        """`on_trial`, it gives up soon if no solution turns up."""
        large = self.program.pool.rules and len(self._model.ranges) > _VARIABLES_FOR_A_DRAFT
        ahead = [aim.sums(self.program) for aim in aims if large and not aim.nicety]
        for done, aim in enumerate(aims):
            self.run.report(done / len(aims), "Searching under the rules")
            if self.values is not None and self.run.should_stop():
                self._proved &= aim.nicety
                break
            hard = self._branched or not on_trial
            if (
                hard
                and done < len(ahead)
                and (self.values is None or self.values is not self._draft)
            ):
                self._make_draft(_blend(ahead[done:]))
            for terms in ahead[done] if done < len(ahead) else aim.sums(self.program):
                if self.values is None and (ended := self._begin(terms, on_trial)) != "feasible":
                    return ended
                self._maximise(terms, aim.nicety)
        if self.run.should_stop() and not self._proved and self._draft is not None:
            blend = _blend(ahead)
            if _total(blend, self._draft) > self._value(blend):
                self.values = self._draft
        return "optimal" if self._proved else "feasible"

    def _make_draft(self, blend: Terms) -> None:
        """One that the clock cuts short does not replace an earlier one."""
        part = self.run.part(self.run.remaining * _DRAFT_SHARE)
        found = self._relaxation.branch(blend, self.values, part, _DRAFT_NODES)
        if found and found.status in _FOUND:
            self.values = found.values
            if self._draft is None or not part.should_stop():
                self._draft = found.values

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
        if self._draft is None:
            self._dive(terms, bound, nicety)
        elif self._value(terms) < bound and nicety:
            found = self._relaxation.branch(terms, self.values, self.run, _DRAFT_NODES)
            self._take(found.values if found and found.status in _FOUND else None, terms)
        elif self._value(terms) < bound:
            self._branch(terms, self.run.part(self.run.remaining * _SHARE_OF_TIME))
        if terms and (value := self._value(terms)) > -math.inf:
            self._model.require(terms, int(value))

    def _dive(self, terms: Terms, bound: float, nicety: bool) -> None:
        if self._value(terms) < bound:
            bound = min(bound, self._relaxation.most(terms))
        if self._value(terms) < bound:
            self._take(self._relaxation.dive(terms), terms)
        if self._value(terms) < bound:
            part = self.run.part(self.run.remaining * _SHARE_OF_TIME)
            rows = [LinearRow(terms, most=int(bound))]
            found = self._model.solve(part, terms, rows=rows, hint=self._hint, effort=_SHORT_TRY)
            self._take(found.values if found.status in _FOUND else None, terms)
            if found.status != "optimal" and not nicety:
                self._branch(terms, part, rows)

    def _branch(self, terms: Terms, part: Run, rows: Sequence[LinearRow] = ()) -> None:
        found, self._branched = self._relaxation.branch(terms, self.values, part), True
        found = found or self._model.solve(part, terms, rows=rows, hint=self._hint)
        self._take(found.values if found.status in _FOUND else None, terms)
        self._proved &= found.status == "optimal"

    @property
    def _hint(self) -> dict[int, int]:
        return dict(enumerate(() if self.values is None else self.values.tolist()))

    def _take(self, values: Ints | None, terms: Terms) -> None:
        if values is not None and _total(terms, values) > self._value(terms):
            self.values = values

    def _value(self, terms: Terms) -> float:
        """Unknown, and so as low as can be, if the sum has variables newer than the solution."""
        if self.values is None or max(terms, default=-1) >= len(self.values):
            return -math.inf
        return _total(terms, self.values)


def _blend(ahead: Sequence[Sequence[Terms]]) -> Terms:
    """One sum, in which each of these weighs as many times more than the next as HiGHS allows."""
    sums, blend = [terms for own in ahead for terms in own if terms], Counter[int]()
    for later, terms in enumerate(reversed(sums)):
        weight = _HEAVIEST ** (later / (len(sums) - 1) if len(sums) > 1 else 1)
        weight /= max(map(abs, terms.values()))
        blend.update({variable: round(n * weight) for variable, n in terms.items()})
    over = max(map(abs, blend.values()), default=0) // (2 * _HEAVIEST) + 1
    return {variable: n // over for variable, n in blend.items()}


def _total(terms: Terms, values: Ints) -> int:
    return sum(n * x for n, x in zip(terms.values(), values[list(terms)].tolist(), strict=True))
