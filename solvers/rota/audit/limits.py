"""The limits that every rota must keep: days, seats, budgets, pins and the past."""

from collections.abc import Iterator

import numpy as np

from solvers.core.words import counted, joined
from solvers.rota.access import AWAY, Rota, by_period
from solvers.rota.instance import Concessions, Office
from solvers.rota.needs import NEVER, TOLERANCE, in_words, total_cost
from solvers.rota.read.pins import pin_in_words


def broken_limits(office: Office, rota: Rota, concessions: Concessions) -> list[str]:
    return [
        *_people(office, rota),
        *_rooms(office, rota),
        *_needs(office, rota, concessions),
        *_pins(office, rota),
        *_past(office, rota),
    ]


def _people(office: Office, rota: Rota) -> Iterator[str]:
    survey = office.survey
    visits = np.zeros(survey.ratings.shape, np.int64)
    np.add.at(visits, (rota.people, rota.days), 1)
    for person, day in np.argwhere(visits > 1).tolist():
        yield f"{survey.people[person]} has more than one seat on {survey.days[day].name}."
    for person, day in np.argwhere((visits > 0) & ~office.available & ~office.past).tolist():
        cannot = "is away" if office.absent[person, day] else "cannot come"
        yield f"{survey.people[person]} {cannot} on {survey.days[day].name}."
    given = by_period(visits > 0, office.periods)
    for person, period in np.argwhere(given > survey.wanted[:, None]).tolist():
        days = counted(int(given[person, period]), "day")
        if office.periods.any():
            days += f" in the week of {survey.days[office.week_days[period][0]].name}"
        if given[person, period] > office.allowance[person, period]:
            yield f"{survey.people[person]} has {days} but wants {survey.wanted[person]}."


def _rooms(office: Office, rota: Rota) -> Iterator[str]:
    survey = office.survey
    loads = np.zeros(survey.closed.shape, np.int64)
    np.add.at(loads, (rota.rooms, rota.days), 1)
    for room, day in np.argwhere(loads > office.seats).tolist():
        name, when = survey.rooms[room], survey.days[day].name
        if office.closed[room, day]:
            yield f"{name} is closed on {when}."
        else:
            people = counted(int(loads[room, day]), "person", "people")
            yield f"{name} has {people} on {when} but seats {survey.seats[room]}."


def _needs(office: Office, rota: Rota, concessions: Concessions) -> Iterator[str]:
    survey, rows = office.survey, office.survey.restrictions
    if rows is not None:
        pairs = np.unique((rota.people * len(survey.rooms) + rota.rooms)[~office.past[rota.days]])
        for pair in np.setdiff1d(pairs, rows.person * len(survey.rooms) + rows.room).tolist():
            person, room = divmod(pair, len(survey.rooms))
            yield f"The restrictions do not give {survey.rooms[room]} to {survey.people[person]}."
    for person, given_up in concessions.items():
        name, cost, budget = survey.people[person], total_cost(given_up), office.budgets[person]
        if firm := [need for need, steps in given_up.items() if steps >= NEVER]:
            own = np.unique(rota.rooms[rota.people == person])
            barred = np.max([need.steps(own) for need in firm], axis=0) >= NEVER
            rooms = joined([survey.rooms[room] for room in own[barred]])
            yield f"{name} can never use {rooms}, because of {joined([n.name for n in firm])}."
        elif cost > budget + TOLERANCE:
            yield (
                f"{name} would have to {in_words(given_up)}, which costs {cost:g}; "
                f"their budget is {budget:g}."
            )


def _pins(office: Office, rota: Rota) -> Iterator[str]:
    for person, pins in office.pins.items():
        own = (rota.people == person) & ~office.past[rota.days]
        seats = list(zip(rota.days[own].tolist(), rota.rooms[own].tolist(), strict=True))
        for pin in [pin for pin in pins if pin.day not in office.term.past]:
            then = [room for day, room in seats if pin.day in (None, day)]
            there = [room for room in then if pin.room in (None, room)]
            missed = there != then or (pin.day is not None and not there)
            if there if pin.forbids else missed:
                yield f"A pin is not kept: {pin_in_words(office, pin)}."


def _past(office: Office, rota: Rota) -> Iterator[str]:
    survey = office.survey
    then = np.where(office.past, rota.grid(*survey.ratings.shape), AWAY)
    for person, day in np.argwhere(then != office.attended).tolist():
        yield f"{survey.days[day].name} is past, but {survey.people[person]}'s seat has changed."
