"""The best rota under rules.

Rules link people to each other, so a flow cannot find this rota. CP-SAT first chooses everyone's
days, treating alike rooms as one large room. That is easier than the real problem, so it gives a
bound. It then chooses real rooms for those days. Only if that falls short of the bound does it
search days and real rooms together.

Flows still help in two ways. A flow that ignores the rules bounds each aim, and a flow among the
seats that no rule affects improves and tidies each rota.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from solvers.core.algorithm import Status
from solvers.core.run import Run
from solvers.rota.flows import best_grid
from solvers.rota.search.aims import Stage, change_aims, weekly_wish_aims, wish_aims
from solvers.rota.search.ascent import Ascent
from solvers.rota.search.clashes import any_rota
from solvers.rota.search.comfort import day_aims
from solvers.rota.search.goals import Goal
from solvers.rota.search.model import SeatModel
from solvers.rota.search.polish import within_rules
from solvers.rota.search.rooms import reseated, seated
from solvers.rota.search.task import Draft, Task
from solvers.rota.search.windows import improved_by_windows, is_one_window
from solvers.rota.tidy import plan

_TIME_FOR_ROOMS = 0.2
_PASSES = 3
_EFFORT_FOR_CHANGES, _EFFORT_FOR_WISHES = 3.0, 0.2
_EFFORT_FOR_DAYS, _VISITS_TO_TIDY_EXACTLY = 0.1, 100


@dataclass(frozen=True)
class Found:
    """`proved` counts the stages, the goal's and then the wishes, that the rota surely meets."""

    status: Status
    draft: Draft | None = None
    proved: int = 0


def search(task: Task, goal: Goal, run: Run, tidy: bool, start: Draft | None = None) -> Found:
    """`start` is a rota that is known to keep the musts."""
    if start is None:
        run.report(None, "keeping the rules")
        status, start = any_rota(task, run)
        if start is None:
            return Found(status)
    task = task.with_real_team_days() if tidy else task
    work = _Search(task, goal, run, [*goal.stages, *wish_aims(task)])
    best, proved = work.prove(work.polished(start))
    if proved < len(goal.stages):
        best = work.filled(best)
    if tidy:
        best = work.tidied(best)
    if proved < len(work.stages):
        run.stopped = run.stopped or "time-limit"
        return Found("feasible", best, proved)
    return Found("optimal", best, proved)


@dataclass
class _Search:
    task: Task
    goal: Goal
    run: Run
    stages: Sequence[Stage]

    def score(self, draft: Draft) -> list[Any]:
        return [stage.score(draft) for stage in self.stages]

    def polished(self, draft: Draft) -> Draft:
        access = within_rules(self.task, draft, self.run)
        return replace(draft, grid=best_grid(access, self.goal.claims(access, draft.given)))

    def ascent(
        self,
        best: Draft,
        run: Run,
        ceiling: Draft | None = None,
        *,
        merged: bool,
        staying: bool = False,
    ) -> Ascent:
        build = partial(SeatModel, self.task, run, merged=merged, staying=staying)
        return Ascent(build, self.polished, best, run, ceiling)

    def prove(self, best: Draft) -> tuple[Draft, int]:
        run = self.run
        run.report(None, "choosing the days")
        part = run.part(run.remaining * (1 - _TIME_FOR_ROOMS))
        days = self.ascent(self.opened(best, part), part, merged=True)
        complete = days.prove(self.stages)
        run.report(None, "choosing the rooms")
        if found := seated(self.task, days.best, run):
            best = max(best, self.polished(found), key=self.score)
        reached = [a >= b for a, b in zip(self.score(best), self.score(days.best), strict=True)]
        if all(reached) or not complete:
            return best, min(days.proved, [*reached, False].index(False))
        run.report(None, "choosing days and rooms together")
        rooms = self.ascent(best, run.part(run.remaining * 0.9), days.best, merged=False)
        rooms.prove(self.stages)
        return max(rooms.best, self.polished(rooms.best), key=self.score), rooms.proved

    def opened(self, best: Draft, run: Run) -> Draft:
        """A rota that is nearly the best, so that little is left but to prove it."""
        if best.given.sum() == self.task.access.reachable.sum():
            return best
        claims = self.goal.claims(self.task.access, best.given)
        for _ in range(1 if is_one_window(self.task) else _PASSES):
            found = self.polished(improved_by_windows(self.task, best, claims, run))
            best = max(best, found, key=self.score)
        return best

    def filled(self, best: Draft) -> Draft:
        """A proof that ends early has not yet looked after the better served, so seats may idle."""
        if best.given.sum() >= self.goal.ideal.sum():
            return best
        task, run = self.task, self.run.part(self.run.remaining / 2)
        claims, part = self.goal.claims(task.access, best.given), run.part(run.remaining / 2)
        found = seated(task, improved_by_windows(task, best, claims, part, only_adding=True), run)
        return max(best, self.polished(found), key=self.score) if found else best

    def tidied(self, best: Draft) -> Draft:
        task, run, previous = self.task, self.run, self.task.office.previous
        run.report(None, "tidying")
        best = self.planned(best) if previous is not None else best
        part, visits = run.part(run.remaining / 2), (task.access.lists >= 0).sum()
        ascent = self.ascent(best, part, merged=previous is None, staying=previous is not None)
        ascent.hold(self.stages)
        for aim in weekly_wish_aims(task):
            ascent.improve(aim, aim.most, _EFFORT_FOR_WISHES)
            ascent.hold([aim])
        if not ascent.prove(changes := change_aims(task), _EFFORT_FOR_CHANGES):
            run.warn("It was not proved that no equally good rota changes the previous one less.")
            ascent.hold(changes)
        for aim in (
            day_aims(task, lambda: ascent.best) if task.rules and is_one_window(task) else ()
        ):
            ascent.improve(aim, aim.most, _EFFORT_FOR_DAYS * (visits <= _VISITS_TO_TIDY_EXACTLY))
            ascent.hold([aim])
        if (found := seated(task, ascent.best, run)) and self.score(found) >= self.score(best):
            best = found
        return self.planned(reseated(task, best, run) if previous is None else best, True)

    def planned(self, draft: Draft, keep_unmoved: bool = False) -> Draft:
        office = self.task.office
        unmoved = (draft.grid == office.previous).all(axis=1)
        access = within_rules(
            self.task, draft, self.run, unmoved if keep_unmoved and office.term.past else None
        )
        grid = plan(office, access, self.goal.claims(access, draft.given), self.run, True)
        return draft if self.run.stopped else replace(draft, grid=grid)
