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
    """Free seats before swaps, but last those that do not suit the person or the partner."""
    survey, spare = office.survey, free_seats(office, rota)[:, day]
    free = [
        Target(day, room, None, f"{survey.rooms[room]} ({spare[room]:,} free)")
        for room in np.flatnonzero(spare).tolist()
    ]
    others = (rota.days == day) & (rota.people != person)
    if leaving not in (None, day):  # Nobody can take a second seat on that day.
        others &= ~np.isin(rota.people, rota.people[rota.days == leaving])
    verb = "In place of" if leaving is None else "Swap with"
    swaps = [
        Target(day, room, other, f"{verb} {survey.people[other]} ({survey.rooms[room]})")
        for other, room in zip(
            rota.people[others].tolist(), rota.rooms[others].tolist(), strict=True
        )
    ]
    fitting = set(office.fitting(person).tolist())
    left = rota.rooms[(rota.people == person) & (rota.days == leaving)]

    def suits(target: Target) -> bool:
        other = target.partner
        return target.room in fitting and (
            other is None
            or leaving is None
            or bool(office.available[other, leaving] and np.isin(left, office.fitting(other)).all())
        )

    return sorted([*free, *swaps], key=suits, reverse=True)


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
