"""Among the rotas that are best for a goal, one that people will accept."""

from typing import Annotated

from solvers.core.arrays import Ints
from solvers.core.parameters import Option
from solvers.core.run import Run
from solvers.rota.access import Access, Grid, days_given
from solvers.rota.flows import Claims, best_grid
from solvers.rota.instance import Office
from solvers.rota.tidy.comfort import change_costs, wish_points
from solvers.rota.tidy.kinds_of_room import KindsOfRoom
from solvers.rota.tidy.seating import Seating, has_too_many_seats
from solvers.rota.tidy.switches import reduce_switches
from solvers.rota.tidy.turns import Turns
from solvers.rota.tidy.weekdays import keep_weekdays

Tidy = Annotated[
    bool,
    Option(
        "Tidy the rota",
        "At no cost to the goal: change the previous rota least, then meet wishes and preferred "
        "days, then keep each person in one room.",
        advanced=True,
    ),
]


def plan(office: Office, access: Access, claims: Claims, run: Run, tidy: bool) -> Grid:
    """The best rota for these claims, tidied if asked."""
    run.report(None, "sharing out the days")
    grid = best_grid(access, claims)
    if not tidy or run.should_stop():
        return grid
    kinds = KindsOfRoom.of(office, access) if has_too_many_seats(access) else None
    if kinds is None:
        return _tidied(office, Turns(access, claims, days_given(grid)), grid, run)
    turns = Turns(kinds.merged(), claims, days_given(grid))
    return kinds.in_rooms(_tidied(office, turns, kinds.in_kinds(grid), run, kinds.examples))


def _tidied(
    office: Office, turns: Turns, grid: Grid, run: Run, examples: Ints | None = None
) -> Grid:
    """With `examples`, each room stands for a kind, of which that is one."""
    access = turns.access
    if turns_first := access.has_periods and office.previous is None:
        grid = turns.taken(grid)
    seating = Seating.of(office, turns, grid, run, in_full=examples is not None)
    seats = (
        seating.people,
        seating.days,
        seating.rooms if examples is None else examples[seating.rooms],
    )
    for message, step in (
        ("keeping to the previous rota", lambda: seating.optimise(change_costs(office, *seats))),
        ("spreading shortfalls over the weeks", lambda: seating.take_turns(turns_first)),
        ("meeting wishes", lambda: seating.optimise(-wish_points(office, *seats))),
        ("keeping people's weekdays", lambda: keep_weekdays(office, seating, run)),
    ):
        if run.should_stop():
            return seating.grid()
        run.report(None, message)
        step()
    reduce_switches(seating, run, briefly=examples is not None)
    return seating.grid()
