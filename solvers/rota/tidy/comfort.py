"""What each seat is worth beyond the main goal. Seats come in order of person."""

import numpy as np

from solvers.core.arrays import Ints, group_starts, ints
from solvers.rota.access import AWAY
from solvers.rota.instance import Office


def change_costs(office: Office, people: Ints, days: Ints, rooms: Ints) -> Ints:
    """What each seat adds to the changes, counted from a rota that is empty."""
    if office.previous is None:
        return np.zeros_like(people)
    before = office.previous[people, days]
    return ints(before == AWAY) - ints(before == rooms)


def wish_points(office: Office, people: Ints, days: Ints, rooms: Ints) -> Ints:
    """The importance of the wishes that a seat meets, less its day's gap to the person's best."""
    ratings = office.survey.ratings
    points = ratings[people, days] - ratings.max(axis=1, initial=0)[people]
    starts = group_starts(people, len(ratings)).tolist()
    for person in range(len(ratings)):
        if office.wishes(person):
            own = slice(starts[person], starts[person + 1])
            points[own] += room_points(office, person, rooms[own])
    return points


def room_points(office: Office, person: int, rooms: Ints) -> Ints:
    points = np.zeros_like(rooms)
    for wish in office.wishes(person):
        points += int(wish.price or 0) * (wish.steps(rooms) == 0)
    return points
