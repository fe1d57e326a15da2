"""Rooms for a rota whose days were chosen with the rooms merged."""

from dataclasses import replace

import numpy as np

from solvers.core.arrays import ints
from solvers.core.run import Run
from solvers.engines.diving import Relaxation
from solvers.rota.access import AWAY, Grid
from solvers.rota.search.blocks import Blocks
from solvers.rota.search.comfort import room_terms
from solvers.rota.search.model import SeatModel, Stopped
from solvers.rota.search.task import Draft, Task

_EFFORT_TO_SEAT = 3.0
_EFFORT_TO_TIDY = 0.1
_SEATS_TO_TIDY = 3_000


def seated(task: Task, draft: Draft, run: Run) -> Draft | None:
    """The draft in real rooms, week by week. Days or wishes are lost where that cannot be done."""
    if draft.seated:
        return draft
    conceded = task.as_conceded(draft.grid)
    try:
        for week, days in enumerate(task.office.week_days):
            blocks = Blocks.merged(conceded, days)
            found = _same_days(_in_blocks(conceded, draft.grid, blocks, days), draft, week, run)
            found = found or _same_days(conceded.only(draft.grid != AWAY), draft, week, run)
            found = found or _other_days(conceded, draft, week, run)
            if found is None:
                return None
            draft = draft.patched(found, days)
    except Stopped:
        return None
    return replace(draft, seated=True)


def reseated(task: Task, draft: Draft, run: Run) -> Draft:
    """The same days, with better and steadier rooms for those whom a flow may not move."""
    conceded, grid = task.as_conceded(draft.grid).only(draft.grid != AWAY), draft.grid.copy()
    for week, days in enumerate(task.office.week_days):
        lists = conceded.access.lists[np.ix_(ints(sorted(task.placed)), ints(days))]
        if not 0 < np.diff(conceded.access.starts)[lists[lists >= 0]].sum() <= _SEATS_TO_TIDY:
            continue
        try:
            model = _week_model(conceded, draft, week, run)
        except Stopped:
            break
        hint = model.hint(draft)
        terms = room_terms(model, grid[:, task.office.weeks < week], hint)
        found = model.solve(run, terms, hint=hint, effort=_EFFORT_TO_TIDY)
        if found.status in ("optimal", "feasible"):
            grid[:, days] = model.draft(found.values).grid[:, days]
    return replace(draft, grid=grid)


def _in_blocks(task: Task, grid: Grid, blocks: Blocks, days: list[int]) -> Task:
    """The task with everyone kept to the block that they have on each of these days."""
    lists = np.full(grid.shape, -1)
    lists[:, days] = np.append(blocks.of, -1)[grid[:, days]]
    starts = ints(np.cumsum([0, *np.bincount(blocks.of)]))
    rooms = ints(np.argsort(blocks.of, kind="stable"))
    return replace(task, access=replace(task.access, lists=lists, starts=starts, rooms=rooms))


def _week_model(task: Task, draft: Draft, week: int, run: Run) -> SeatModel:
    """A week in real rooms, with the draft's days and wishes."""
    task = replace(task, access=replace(task.access, pinned=draft.grid != AWAY))
    model = SeatModel(task, run, merged=False, weeks=[week])
    for key in draft.kept & model.kept.keys():
        model.require({model.kept[key]: 1}, 1)
    return model


def _same_days(task: Task, draft: Draft, week: int, run: Run) -> Draft | None:
    model = _week_model(task, draft, week, run)
    found = model.solve(run, effort=_EFFORT_TO_SEAT, linear=False)
    return (
        Draft(model.draft(found.values).grid) if found.status in ("optimal", "feasible") else None
    )


def _other_days(task: Task, draft: Draft, week: int, run: Run) -> Draft | None:
    """As many of each person's days in the week, and then of the wishes, as real rooms allow."""
    model = SeatModel(task, run, merged=False, weeks=[week])
    counts = (draft.grid[:, task.office.week_days[week]] != AWAY).sum(axis=1).tolist()
    for person, count in enumerate(counts):
        model.require(model.total(person), 0, count)
    terms = {model.kept[key]: 1 for key in draft.kept & model.kept.keys()}
    terms |= dict.fromkeys(model.visits.values(), len(terms) + 10)
    # Keeping to the days that they have leaves little to search.
    terms |= {c: terms[c] + 1 for visit, c in model.visits.items() if draft.grid[visit] != AWAY}
    values = Relaxation(model, run).dive(terms)
    if values is None:
        values = model.solve(run, terms, hint=model.hint(draft), effort=_EFFORT_TO_SEAT).values
    return model.draft(values) if len(values) else None
