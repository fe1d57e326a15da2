"""Tidying that a flow cannot do, since it moves whole teams or people under rules about rooms."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.engines.indexed import Terms
from solvers.rota.access import AWAY, Grid, by_period
from solvers.rota.search.aims import Aim, hope_aim
from solvers.rota.search.model import SeatModel
from solvers.rota.search.task import Draft, Task
from solvers.rota.tidy.comfort import room_points
from solvers.rota.tidy.weekdays import usual_days


def day_aims(task: Task, best: Callable[[], Draft]) -> Iterator[Aim]:
    """Shortfalls spread over the weeks, real team days, the best-rated days, the same weekdays."""
    office, ratings = task.office, task.office.survey.ratings
    if task.access.has_periods:
        yield _spread_aim(task)
    yield hope_aim(task)
    yield _visits_aim(ratings - ratings.max(axis=1, initial=0)[:, None])
    if task.access.has_periods:
        fullest = int(office.allowance.sum(axis=0).argmax())
        for model in (fullest, None):
            yield _visits_aim(-ints(~usual_days(office, best().grid, model)))


def _visits_aim(points: Ints) -> Aim:
    """Points of 0 or less for each visit."""
    return Aim(
        lambda model: {c: int(points[visit]) for visit, c in model.visits.items() if points[visit]},
        lambda draft: int(points[draft.grid != AWAY].sum()),
        0,
    )


def _spread_aim(task: Task) -> Aim:
    """The least sum of squares of each person's shortfall in each period."""
    allowance, periods = task.access.allowance, task.access.periods

    def terms(model: SeatModel) -> Terms:
        visits: dict[tuple[int, int], dict[int, int]] = defaultdict(dict)
        for (person, day), choice in model.visits.items():
            visits[person, periods[day]][choice] = 1
        gains: dict[int, int] = {}
        for cell, own in visits.items():
            days = {model.variable(): 2 * short - 1 for short in range(1, allowance[cell] + 1)}
            model.require(own | dict.fromkeys(days, -1), 0, 0)
            gains |= days
        return gains

    def score(draft: Draft) -> int:
        return most - int(((allowance - by_period(draft.grid != AWAY, periods)) ** 2).sum())

    most = int((allowance**2).sum())
    return Aim(terms, score, most)


def room_terms(model: SeatModel, earlier: Grid, hint: dict[int, int]) -> Terms:
    """Wishes for features first, then few rooms each, and those of the `earlier` days.

    The hint is completed for the variables that this adds.
    """
    seats: dict[tuple[int, int], list[int]] = defaultdict(list)
    for (person, _), own in model.seats.items():
        if person in model.task.placed:
            for room, seat in own.items():
                seats[person, room].append(seat)
    terms: Counter[int] = Counter()
    for (person, room), own_seats in seats.items():
        uses = model.variable()
        hint[uses] = max(hint[seat] for seat in own_seats)
        terms[uses] = -1 if np.any(earlier[person] == room) else -2
        points = int(room_points(model.task.office, person, ints([room]))[0])
        for seat in own_seats:
            model.require({uses: 1, seat: -1}, 0)
            terms[seat] = 4 * points
    return terms
