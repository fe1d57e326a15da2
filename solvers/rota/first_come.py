"""The sign-up sheet, as a baseline."""

from typing import Annotated, Literal

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.parameters import Option
from solvers.core.run import Run
from solvers.rota.access import AWAY, Grid, Rota, by_period
from solvers.rota.draw import DrawnOffice
from solvers.rota.flows import pinned_grid
from solvers.rota.instance import Office
from solvers.rota.tidy.comfort import room_points
from solvers.rota.under_rules import NO_MUSTS

_ORDER = Option(
    "Who signs up first", labels={"rows": "as in the table of people", "lottery": "by lottery"}
)


@algorithm(
    "first-come",
    title="First come, first served",
    when="To see what a sign-up sheet would give: each in turn takes their best free days.",
    method="Serial dictatorship",
    guarantees=("needs-met", "no-seat-idle"),
    requires=(NO_MUSTS,),
    order=90,
)
def first_come(
    office: Office, run: Run, *, order: Annotated[Literal["rows", "lottery"], _ORDER] = "rows"
) -> Outcome[Rota]:
    """Let people sign up one after another, as on a sheet of paper.

    Each takes their best-rated days in rooms that meet their needs and still have a seat. No usable
    seat stays empty, but the first to sign are favoured, and wishes in the rules are ignored. It
    looks once at each room that fits each person on each day.
    """
    draw = DrawnOffice.of(office, run)
    access = draw.office.access
    grid = pinned_grid(access)
    free, pinned = access.seats.copy(), Rota.of(grid)
    np.subtract.at(free, (pinned.rooms, pinned.days), 1)
    if office.survey.rules:
        run.warn("A sign-up sheet takes no notice of the rules, so a wish is kept only by chance.")
    if order == "lottery":
        run.name_lottery()
    else:
        run.warn("People signed up in the order of their rows, so the first rows are favoured.")
    for person in draw.tickets.tolist() if order == "rows" else range(len(grid)):
        _sign_up(draw.office, person, grid, free)
    return Outcome(draw.rota(grid))


def _sign_up(office: Office, person: int, grid: Grid, free: np.ndarray) -> None:
    """Take the best-rated days, each in the room that meets most wishes, the same if it can be."""
    own = grid[person]
    periods = office.periods
    missing = office.allowance[person] - by_period(own != AWAY, periods)
    for day in np.argsort(-office.survey.ratings[person], kind="stable").tolist():
        rooms = office.access.rooms_for(person, day)
        rooms = rooms[free[rooms, day] > 0]
        if missing[periods[day]] > 0 and own[day] == AWAY and len(rooms):
            points = 2 * room_points(office, person, rooms) + (rooms[:, None] == own).any(axis=1)
            own[day] = rooms[points.argmax()]
            free[own[day], day] -= 1
            missing[periods[day]] -= 1
