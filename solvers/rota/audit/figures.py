"""The figures of a rota, and its week by person and by room."""

from collections import defaultdict
from typing import Any

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.audit import LazyRows, Metric, Row
from solvers.rota.access import AWAY, Grid, Rota, by_period, days_given
from solvers.rota.instance import Concessions, Office
from solvers.rota.needs import total_cost
from solvers.rota.term import weekday_numbers
from solvers.rota.unmet import seats_by_person
from solvers.rules import RULE_METRICS

METRICS = (
    Metric(
        "satisfied", "People fully served", "higher", "They get every day they want.", headline=True
    ),
    Metric("days_filled", "Days filled", "higher", headline=True),
    Metric(
        "worst_share",
        "Worst share",
        "higher",
        "The smallest part of their wanted days that anyone gets, history included.",
        share=True,
        headline=True,
    ),
    Metric(
        "changes",
        "Changes",
        "lower",
        "Days on which someone's room, or whether they come, differs from the previous rota.",
        headline=True,
    ),
    Metric("mean_share", "Mean share", "higher", share=True, headline=True),
    Metric("seat_use", "Seat use", "higher", "Of all open seats.", share=True, headline=True),
    Metric("days_wanted", "Days wanted"),
    Metric("without_days", "People with no day", "lower"),
    Metric("concessions", "Needs given up", "lower"),
    Metric("cost", "Cost of concessions", "lower", "The ratings or steps of the needs given up."),
    Metric("wishes_met", "Wishes met", "higher", "Each wish counts on each day that it is met."),
    Metric("wishes_missed", "Wishes missed", "lower"),
    Metric("preferred_days", "Best-rated days", "higher", "Seats on a day that they rate highest."),
    Metric("room_switches", "Room switches", "lower", "Each person's rooms beyond their first."),
    Metric(
        "weekday_switches",
        "Weekday switches",
        "lower",
        "The weekdays that each person has in a term, beyond those of their fullest week.",
    ),
    *RULE_METRICS,
)


def shares(office: Office, given: Ints) -> Floats:
    """History included. Someone who wants no day has all that they want."""
    wanted, got = office.history + np.stack([office.wanted, np.minimum(given, office.wanted)])
    return np.where(wanted > 0, got / np.maximum(wanted, 1), 1.0)


def figures(office: Office, rota: Rota, grid: Grid, concessions: Concessions) -> dict[str, Any]:
    survey, given = office.survey, days_given(grid)
    share, seats = shares(office, given), int(office.seats.sum())
    met = [
        wish.steps(rota.rooms[own]) == 0
        for person, own in seats_by_person(office, rota)
        for wish in office.wishes(person)
    ]
    wishes = np.concatenate([np.zeros(0, bool), *met])
    best = survey.ratings.max(axis=1, initial=0)
    pairs = np.unique(rota.people * len(survey.rooms) + rota.rooms)
    cost = float(round(sum(map(total_cost, concessions.values())), 9))
    return {
        "satisfied": int((given >= office.wanted).sum()),
        "days_filled": int(given.sum()),
        "worst_share": float(share.min()) if len(share) else None,
        "changes": None if office.previous is None else int((grid != office.previous).sum()),
        "mean_share": float(share.mean()) if len(share) else None,
        "seat_use": len(rota.people) / seats if seats else None,
        "days_wanted": int(office.wanted.sum()),
        "without_days": int(((given == 0) & (office.wanted > 0)).sum()),
        "concessions": sum(map(len, concessions.values())),
        "cost": None if np.isinf(cost) else int(cost) if cost.is_integer() else cost,
        "wishes_met": int(wishes.sum()),
        "wishes_missed": int((~wishes).sum()),
        "preferred_days": int((survey.ratings[rota.people, rota.days] == best[rota.people]).sum()),
        "room_switches": len(pairs) - int(np.count_nonzero(given)),
    } | ({"weekday_switches": _weekday_switches(office, grid)} if office.periods.any() else {})


def _weekday_switches(office: Office, grid: Grid) -> int:
    weekdays = by_period(grid != AWAY, weekday_numbers(office.survey.days))
    return int(np.count_nonzero(weekdays) - by_period(grid != AWAY, office.weeks).max(axis=1).sum())


def by_person(office: Office, grid: Grid) -> LazyRows:
    survey = office.survey

    def row(person: int) -> Row:
        rooms = [None if room == AWAY else survey.rooms[room] for room in grid[person].tolist()]
        week = {day.name: room for day, room in zip(survey.days, rooms, strict=True)}
        days = {"gets": len(rooms) - rooms.count(None), "wants": int(office.wanted[person])}
        return {"person": survey.people[person], **week, **days}

    return LazyRows(len(survey.people), row)


def by_room(office: Office, rota: Rota) -> LazyRows:
    survey = office.survey
    names = defaultdict(list)
    seats = zip(rota.people.tolist(), rota.days.tolist(), rota.rooms.tolist(), strict=True)
    for person, day, room in seats:
        names[room, day].append(survey.people[person])

    def row(room: int) -> Row:
        week = {day.name: names.get((room, number), []) for number, day in enumerate(survey.days)}
        return {"room": survey.rooms[room], "seats": int(survey.seats[room]), **week}

    return LazyRows(len(survey.rooms), row)


def changed_seats(office: Office, grid: Grid) -> list[Row]:
    survey = office.survey
    before = {(seat.person, seat.day): seat.room for seat in survey.previous or ()}
    return [
        {
            "person": survey.people[person],
            "day": survey.days[day].name,
            "before": before.get((person, day)),
            "now": None if grid[person, day] == AWAY else survey.rooms[grid[person, day]],
        }
        for person, day in np.argwhere(grid != office.previous).tolist()
    ]
