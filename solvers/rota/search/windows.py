"""A nearly best rota, found quickly by rounding the linear relaxation.

A person's first days count for much more than their later ones, which favours the worst served. In
a large office it works on a few people at a time.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from solvers.core.arrays import Flags, Ints, group_starts
from solvers.core.run import Run
from solvers.engines.diving import Relaxation
from solvers.engines.indexed import Terms
from solvers.rota.access import AWAY, by_period
from solvers.rota.flows import Claims
from solvers.rota.rules.kinds import ABOUT_ROOMS
from solvers.rota.search.aims import steep_gains
from solvers.rota.search.model import SeatModel, Stopped
from solvers.rota.search.task import Draft, Task, Window

_VISITS_AT_ONCE = 2_500
_PEOPLE_IN_A_WINDOW = 100
_EFFORT_IF_A_DIVE_FAILS = 0.5


def is_one_window(task: Task) -> bool:
    return int((task.access.lists >= 0).sum()) <= _VISITS_AT_ONCE


def improved_by_windows(
    task: Task, draft: Draft, claims: Claims, run: Run, *, only_adding: bool = False
) -> Draft:
    """One pass over everyone's weeks. Nobody gives up more than they do in the draft.

    With `only_adding`, it goes week by week, and nobody loses a day.
    """
    task, gains = task.as_conceded(draft.grid), steep_gains(claims)
    for people, weeks in _windows(task, run, only_adding):
        try:
            model = SeatModel(
                task, run, merged=True, weeks=weeks, window=Window(people, draft.grid)
            )
        except Stopped:
            break
        days = [day for week in weeks for day in task.office.week_days[week]]
        terms = _gains(model, draft, days, claims, gains)
        for person, had in enumerate((draft.grid[:, days] != AWAY).sum(axis=1).tolist()):
            if only_adding and people[person]:
                model.require(model.total(person), had)
        values = Relaxation(model, run).dive(terms)
        if values is None:
            hint = model.hint(draft)
            values = model.solve(run, terms, hint=hint, effort=_EFFORT_IF_A_DIVE_FAILS).values
        if len(values):
            draft = draft.patched(model.draft(values), days)
    return draft


def _gains(model: SeatModel, draft: Draft, days: list[int], claims: Claims, gains: Ints) -> Terms:
    """The gains of each person's days in the window, which follow those outside."""
    access, outside = model.task.access, draft.grid != AWAY
    outside[:, days] = False
    had, left = outside.sum(axis=1), access.allowance - by_period(outside, access.periods)
    pinned = access.pinned[:, days].sum(axis=1)
    starts = group_starts(claims.people, len(had))
    terms: dict[int, int] = {}
    for person in range(len(had)):
        if not (total := model.total(person)):
            continue
        own = slice(starts[person], starts[person + 1])
        further = gains[own][claims.day_numbers[own] > had[person] + pinned[person]][: len(total)]
        steps = {model.variable(): gain for gain in further.tolist()}
        model.require(total | dict.fromkeys(steps, -1), int(pinned[person]))
        if not access.has_periods:
            model.require(total, 0, int(left[person, 0]))
        terms |= steps
    # Wishes count for less than any day.
    return terms | {c: model.task.rules[n].importance or 0 for (n, _), c in model.kept.items()}


def _windows(task: Task, run: Run, weekly: bool) -> Iterator[tuple[Flags, list[int]]]:
    """People who share a rule tend to share a window. Those who share rules about rooms do."""
    count, weeks = len(task.access.wanted), list(range(len(task.office.week_days)))
    if is_one_window(task) and not weekly:
        yield np.ones(count, bool), weeks
        return
    parts = np.array_split(_order(task, run), -(-count // _PEOPLE_IN_A_WINDOW))
    linking = [r for r in task.rules if r.kind.id in ABOUT_ROOMS and r.kind.fewest_members > 1]
    about_rooms = [list(rule.people) for rule in linking]
    for part in parts:
        people = np.isin(np.arange(count), part)
        while cut := [own for own in about_rooms if 0 < people[own].sum() < len(own)]:
            people[np.concatenate(cut)] = True
        for week in weeks:
            if not task.office.past[task.office.week_days[week]].all():
                yield people, [week]


def _order(task: Task, run: Run) -> list[int]:
    """Everyone, team by team, and then in the order of any rule."""
    by_kind: dict[bool, list[int]] = defaultdict(list)
    for number in run.rng.permutation(len(task.rules)).tolist():
        by_kind[task.rules[number].kind.id != "team-day"] += sorted(task.rules[number].people)
    everyone = run.rng.permutation(len(task.access.wanted)).tolist()
    return list(dict.fromkeys([*by_kind[False], *by_kind[True], *everyone]))
