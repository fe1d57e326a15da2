"""What each seat is worth beyond the main goal."""

import numpy as np

from solvers.core.arrays import Ints, group_starts, ints, sorted_by
from solvers.rota.access import AWAY
from solvers.rota.instance import Office
from solvers.rota.needs import Need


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
    firsts: dict[tuple[Need, ...], int] = {}
    like = ints([firsts.setdefault(office.wishes(one), one) for one in range(len(ratings))])[people]
    order, starts = sorted_by(like), group_starts(like, len(ratings)).tolist()
    for person in firsts.values():
        own = order[starts[person] : starts[person + 1]]
        points[own] += room_points(office, person, rooms[own])
    return points


def room_points(office: Office, person: int, rooms: Ints) -> Ints:
    points = np.zeros_like(rooms)
    for wish in office.wishes(person):
        points += int(wish.price or 0) * (wish.steps(rooms) == 0)
    return points
