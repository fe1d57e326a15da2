"""The needs that a rota's seats leave unmet."""

from collections.abc import Iterator, Mapping

import numpy as np

from solvers.core.arrays import Ints, group_starts
from solvers.rota.access import Rota
from solvers.rota.instance import Concessions, Office
from solvers.rota.needs import GivenUp, Need


def seats_by_person(office: Office, rota: Rota) -> Iterator[tuple[int, Ints]]:
    """Each person who has any seats, with their numbers."""
    order = np.argsort(rota.people, kind="stable")
    starts = group_starts(rota.people, len(office.survey.people)).tolist()
    for person in np.unique(rota.people).tolist():
        yield person, order[starts[person] : starts[person + 1]]


def unmet_by_seat(office: Office, rota: Rota) -> Mapping[int, GivenUp]:
    """Seats in the past ask nothing of anyone any more."""
    unmet: dict[int, dict[Need, int]] = {}
    for person, seats in seats_by_person(office, rota):
        for need in office.needs(person):
            for seat, steps in zip(seats, need.steps(rota.rooms[seats]).tolist(), strict=True):
                if steps and not office.past[rota.days[seat]]:
                    unmet.setdefault(int(seat), {})[need] = steps
    return unmet


def concessions_in(office: Office, rota: Rota) -> Concessions:
    """What each person gives up to sit where the rota puts them. A need is given up once."""
    concessions: dict[int, dict[Need, int]] = {}
    for seat, unmet in unmet_by_seat(office, rota).items():
        own = concessions.setdefault(int(rota.people[seat]), {})
        for need, steps in unmet.items():
            own[need] = max(steps, own.get(need, 0))
    return concessions
