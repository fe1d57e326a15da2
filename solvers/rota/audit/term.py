"""A term's tables: the running shares, the next rota's history, and whom to tell of a change."""

from collections import defaultdict

import numpy as np

from solvers.core.audit import Row
from solvers.core.words import joined
from solvers.rota.access import AWAY, Grid, Rota, by_period, days_given
from solvers.rota.instance import Office


def next_history(office: Office, grid: Grid) -> list[Row]:
    """The history so far with this rota added, as the table that the next one reads."""
    days = office.history + np.stack([office.wanted, np.minimum(days_given(grid), office.wanted)])
    return [
        {"person": name, "wanted": wanted, "got": got}
        for name, (wanted, got) in zip(office.survey.people, days.T.tolist(), strict=True)
    ]


def running_shares(office: Office, rota: Rota) -> list[Row]:
    """Each person's share at the end of each period, history included. None until they want any."""
    grid = rota.grid(*office.survey.ratings.shape)
    wanted = office.history[0][:, None] + office.allowance.cumsum(axis=1)
    got = office.history[1][:, None] + by_period(grid != AWAY, office.periods).cumsum(axis=1)
    firsts = np.unique(office.periods, return_index=True)[1]
    names = [office.survey.days[day].name for day in firsts]
    return [
        {"person": person}
        | {name: g / w if w else None for name, w, g in zip(names, *own, strict=False)}
        for person, *own in zip(office.survey.people, wanted.tolist(), got.tolist(), strict=True)
    ]


def whom_to_tell(changes: list[Row]) -> list[Row]:
    """A row for each person whose seats differ from the previous rota."""
    news = defaultdict(list)
    for change in changes:
        day, before, now = change["day"], change["before"], change["now"]
        moved = f"{day} in {now} instead of {before}" if before else f"now in on {day} ({now})"
        news[change["person"]].append(moved if now else f"no longer in on {day}")
    return [
        {"person": person, "changes": len(own), "reason": f"{person}: {joined(own, 20)}."}
        for person, own in news.items()
    ]
