"""Proving one aim after another in a model, each without harm to those before."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

from solvers.core.run import Run
from solvers.engines.diving import Relaxation
from solvers.engines.indexed import LinearRow, Terms
from solvers.rota.search.aims import Aim, Stage
from solvers.rota.search.model import SeatModel, Stopped
from solvers.rota.search.task import Draft
from solvers.rota.search.weekly import WeeklyLimits

_HASTE, _HASTE_WITHOUT_PROOF = 0.5, 3.0


class Ascent:
    """`best` is the best rota so far, and `proved` counts the stages that it is proved to meet.

    The model is built only if some aim is not met at once. No rota beats the `ceiling`.
    `polish` improves a rota for the goal, by a flow.
    """

    def __init__(
        self,
        build: Callable[[], SeatModel],
        polish: Callable[[Draft], Draft],
        best: Draft,
        run: Run,
        ceiling: Draft | None = None,
    ) -> None:
        self.best, self.run, self.proved = best, run, 0
        self._build, self._polish, self._ceiling = build, polish, ceiling
        self._pending: list[tuple[Aim, int]] = []
        self._terms: dict[Aim, Terms] = {}

    @cached_property
    def model(self) -> SeatModel:
        return self._build()

    def prove(self, stages: Sequence[Stage], effort: float = math.inf) -> bool:
        """Whether all the stages were proved. It ends at the first that is not."""
        for stage in stages:
            for aim in stage.aims(lambda: self.best):
                most = min(aim.most, aim.score(self._ceiling)) if self._ceiling else aim.most
                if not self.improve(aim, most, effort):
                    return False
                if self._ceiling and aim.score(self.best) + aim.slack < aim.score(self._ceiling):
                    self._ceiling = None
                self._keep(aim)
            self.proved += 1
        return True

    def hold(self, stages: Sequence[Stage]) -> None:
        """From now on, allow only rotas that meet these stages as well as the best does."""
        for stage in stages:
            for aim in stage.aims(lambda: self.best):
                self._keep(aim)

    def improve(self, aim: Aim, most: int, effort: float) -> bool:
        """Look for a better rota for this aim. Returns whether the best is proved to be so."""
        if self._meets(aim, most):
            return True
        try:
            terms, guide = self._terms_of(aim), self._terms_of(aim.guide or aim)
        except Stopped:
            return False
        while self._pending:
            earlier, value = self._pending.pop()
            self.model.require(self._terms_of(earlier), value)
        haste = _HASTE if effort else _HASTE_WITHOUT_PROOF
        if aim.guide:
            most = int(min(most, self._bounds.most(terms)))
            while not self._meets(aim, most):
                further = [LinearRow(terms, aim.score(self.best) + 1)]
                if (found := self._relaxation.dive(guide, further)) is not None:
                    self.best = self._polish(self.model.draft(found))
                elif aim.weights and self._weekly.add(aim.weights(self.best.given)):
                    most = int(min(most, self._bounds.most(terms)))
                else:
                    break
        else:
            most = int(min(most, self._relaxation.most(terms)))
            found = None if self._meets(aim, most) else self._relaxation.dive(terms, haste=haste)
            if found is not None:
                self.best = max(self.best, self.model.draft(found), key=aim.score)
        if self._meets(aim, most) or not effort:
            return self._meets(aim, most)
        better = LinearRow(terms, aim.score(self.best) + aim.slack + 1, most + aim.slack)
        hint = self.model.hint(self.best)
        solved = self.model.solve(self.run, terms, rows=[better], hint=hint, effort=effort)
        if solved.status in ("optimal", "feasible"):
            self.best = self.model.draft(solved.values)
            self.best = self._polish(self.best) if aim.guide else self.best
        return solved.status in ("optimal", "none_exists")

    @cached_property
    def _relaxation(self) -> Relaxation:
        return Relaxation(self.model, self.run)

    @cached_property
    def _bounds(self) -> Relaxation:
        return Relaxation(self.model, self.run, primal=True)

    @cached_property
    def _weekly(self) -> WeeklyLimits:
        return WeeklyLimits(self.model, self.run)

    def _meets(self, aim: Aim, most: int) -> bool:
        return aim.score(self.best) + aim.slack >= most

    def _keep(self, aim: Aim) -> None:
        self._pending.append((aim, aim.score(self.best) - aim.slack))

    def _terms_of(self, aim: Aim) -> Terms:
        if aim not in self._terms:
            self._terms[aim] = aim.terms(self.model)
        return self._terms[aim]
