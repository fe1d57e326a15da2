"""Keeping people to the same weekdays from week to week. Like keeping rooms, it is a search."""

import numpy as np

from solvers.core.arrays import Flags, Ints, ints
from solvers.core.run import Run
from solvers.rota.access import AWAY, Grid, by_period
from solvers.rota.instance import Office
from solvers.rota.term import weekday_numbers
from solvers.rota.tidy.seating import Seating

_ARCS_FOR_ALL_ROUNDS = 200_000
_FEWEST_ROUNDS, _MOST_ROUNDS = 2, 20


def keep_weekdays(office: Office, seating: Seating, run: Run) -> None:
    """Give everyone usual weekdays, seat as many on them as a flow can, and choose them again."""
    if not office.periods.any() or not len(seating.free):
        return
    arcs, fullest = (
        len(seating.optimum.free),
        np.argsort(-office.allowance.sum(axis=0), kind="stable"),
    )
    rounds = int(np.clip(_ARCS_FOR_ALL_ROUNDS // arcs, _FEWEST_ROUNDS, _MOST_ROUNDS))
    fewest, best = np.inf, ints([])
    for done in range(rounds):
        # One week's days fit the seats together, so they make a good start, or a new one.
        model = int(fullest[done // 4 % len(fullest)]) if done % 4 == 0 else None
        usual = usual_days(office, seating.grid(), model)
        costs = ints(~usual[seating.people, seating.days])
        seating.optimum.minimise(seating.on_arcs(costs))
        if (unusual := costs[seating.taken].sum()) < fewest:
            fewest, best = unusual, costs
        if not fewest or run.should_stop():
            break
    seating.optimise(best)


def usual_days(office: Office, grid: Grid, model: int | None = None) -> Flags:
    """By person and day: their commonest weekdays, as many as they have in their fullest week.

    Those that they have in the week `model` come first.
    """
    weekdays, seated = weekday_numbers(office.survey.days), grid != AWAY
    scores: Ints = by_period(seated, weekdays)
    if model is not None:
        scores = scores + len(weekdays) * by_period(seated & (office.weeks == model), weekdays)
    places = np.argsort(np.argsort(-scores, axis=1, kind="stable"), axis=1)
    most = by_period(seated, office.weeks).max(axis=1)
    return np.asarray((places < most[:, None])[:, weekdays])
