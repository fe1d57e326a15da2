"""Changing a rota by hand: where a person's day could go, and the rota once it has."""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import ints
from solvers.rota.access import Rota
from solvers.rota.handouts.grids import free_seats
from solvers.rota.instance import Office


class Target(NamedTuple):
    """A seat on a day: an empty one, or that of a `partner`, who takes the mover's in exchange."""

    day: int
    room: int
    partner: int | None
    wording: str


def targets_on(
    office: Office, rota: Rota, person: int, day: int, leaving: int | None
) -> list[Target]:
    """Free seats before swaps, and among each, first the rooms that meet the person's needs."""
    survey, spare = office.survey, free_seats(office, rota)[:, day]
    free = [
        Target(day, room, None, f"{survey.rooms[room]} ({spare[room]:,} free)")
        for room in np.flatnonzero(spare).tolist()
    ]
    others = (rota.days == day) & (rota.people != person)
    verb = "In place of" if leaving is None else "Swap with"
    swaps = [
        Target(day, room, other, f"{verb} {survey.people[other]} ({survey.rooms[room]})")
        for other, room in zip(
            rota.people[others].tolist(), rota.rooms[others].tolist(), strict=True
        )
    ]
    fitting = set(office.fitting(person).tolist())
    return [t for kind in (free, swaps) for t in sorted(kind, key=lambda t: t.room not in fitting)]


def moved(rota: Rota, person: int, leaving: int | None, target: Target | None) -> Rota:
    """The person gives up the day `leaving`, if any, and takes the `target`, if any."""
    seats = list(zip(rota.people.tolist(), rota.days.tolist(), rota.rooms.tolist(), strict=True))
    left = [seat for seat in seats if seat[:2] == (person, leaving)]
    seats = [seat for seat in seats if seat not in left]
    if target is not None:
        seats = [seat for seat in seats if seat != (target.partner, target.day, target.room)]
        seats.append((person, target.day, target.room))
        seats += [] if target.partner is None else [(target.partner, *seat[1:]) for seat in left]
    return Rota(*map(ints, ints(sorted(seats)).reshape(-1, 3).T))
