"""The seats that a flow may reassign without breaking any rule that the rota now keeps."""

from dataclasses import replace
from itertools import chain

import numpy as np

from solvers.core.arrays import Flags, ints
from solvers.core.run import Run
from solvers.rota.access import AWAY, Access
from solvers.rota.rules.kinds import ABOUT_ROOMS
from solvers.rota.search.task import Draft, Task


def within_rules(task: Task, draft: Draft, run: Run, staying: Flags | None = None) -> Access:
    """Access under which the draft is a rota, and every rota keeps the rules that it keeps.

    Each limit lets as many visits change against it as its slack allows, and holds the others.
    People under a rule about rooms may only give up seats, which breaks no such rule. Those who are
    `staying` keep all their seats.
    """
    access, seated = task.as_conceded(draft.grid).access, draft.grid != AWAY
    held, pinned = np.zeros_like(seated), access.pinned.copy()
    for (number, week), days in task.rule_weeks.items():
        rule = task.rules[number]
        if rule.kind.id in ABOUT_ROOMS and (rule.is_must or (number, week) in draft.kept):
            held[np.ix_(ints(rule.who.members), ints(days))] = True
    if staying is not None:
        held[staying], pinned[staying] = True, seated[staying]
    singles = len(access.starts) - 1 + draft.grid
    lists = np.where(held, np.where(seated, singles, -1), access.lists)
    for terms, least in chain.from_iterable(draft.limits.values()):
        slack = sum(weight for visit, weight in terms.items() if seated[visit]) - least
        threats = [
            visit
            for visit, weight in terms.items()
            if (weight > 0 and not pinned[visit] if seated[visit] else weight < 0 <= lists[visit])
        ]
        for n in run.rng.permutation(len(threats))[slack:] if slack else range(len(threats)):
            if seated[threats[n]]:
                pinned[threats[n]] = True
            else:
                lists[threats[n]] = -1
    rooms = np.arange(len(access.seats))
    return replace(
        access,
        pinned=pinned,
        lists=lists,
        starts=np.append(access.starts, access.starts[-1] + rooms + 1),
        rooms=np.append(access.rooms, rooms),
    )
