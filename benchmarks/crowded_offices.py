"""Made-up offices with too few seats, for the benchmarks of rules and terms."""

import datetime as dt
from dataclasses import replace

import numpy as np

import solvers
from solvers.rota.instance import Office
from solvers.rota.rules.kinds import KINDS
from solvers.rota.survey import TOP
from solvers.rota.term import Absence, Term, repeated
from solvers.rules import Rule, Selection

_TEAM, _PEOPLE_A_RULE, _SEATS = 5, 15, 3
_SIZES_AND_NUMBERS = {
    "same-room": (2, 1),
    "separate-rooms": (2, 1),
    "separate-days": (2, 1),
    "only-with": (1, 1),
    "at-least": (6, 1),
    "at-most": (5, 3),
    "one-room": (1, 1),
    "in-a-row": (2, 1),
    "min-days": (2, 2),
    "max-total": (4, 8),
}


def crowded_office(people: int, seed: int) -> Office:
    """Half a seat a person, in rooms of three. Some room has every feature."""
    rooms = round(people / 2 / _SEATS)
    office = solvers.generate("rota", seed=seed, people=people, rooms=rooms, seats=_SEATS).instance
    features = [replace(f, values=(True, *f.values[1:])) for f in office.survey.features]
    return office.changed(features=tuple(features))


def with_rules(office: Office, seed: int) -> Office:
    """Teams of five with a team day, and a rule of each other kind for every 15 people."""
    rng, survey = np.random.default_rng(seed), office.survey
    ratings, everyone, rules = survey.ratings.copy(), np.arange(len(survey.people)), []

    def named(people: np.ndarray) -> Selection:
        members = sorted(people.tolist())
        return Selection(tuple(survey.people[person] for person in members), tuple(members))

    for team in everyone.reshape(-1, _TEAM):
        ratings[np.ix_(team, rng.choice(len(survey.days), 2, replace=False))] = TOP
        rules.append(Rule(KINDS["team-day"], named(team)))
    for _ in range(len(everyone) // _PEOPLE_A_RULE):
        for kind, (size, number) in _SIZES_AND_NUMBERS.items():
            able = everyone[survey.wanted >= {"min-days": 2, "at-least": 2}.get(kind, 0)]
            who = rng.choice(able, size + 2, replace=False)
            while kind == "separate-days" and who[0] // _TEAM == who[1] // _TEAM:
                who = rng.choice(able, size + 2, replace=False)
            others = named(who[size:]) if KINDS[kind].takes("with") else Selection()
            rules.append(Rule(KINDS[kind], named(who[:size]), others, number=number))
    numbered = tuple(replace(rule, row=row) for row, rule in enumerate(rules, 2))
    return office.changed(ratings=ratings, rules=numbered)


def over_a_term(office: Office, weeks: int, seed: int) -> Office:
    """The week repeated, with everyone away once, for up to ten working days."""
    rng, survey = np.random.default_rng(seed), office.survey
    days, repeats = repeated(survey.days, dt.date(2026, 3, 2), weeks)
    absences = []
    for person, name in enumerate(survey.people):
        first = int(rng.integers(len(days)))
        own = tuple(range(len(days))[first : first + rng.integers(1, 11)])
        who = Selection((name,), (person,))
        absences.append(Absence(who, Selection(), days[first].name, days[own[-1]].name, own))
    return office.changed(
        days=days,
        ratings=survey.ratings[:, repeats],
        closed=survey.closed[:, repeats],
        term=Term(per_week=True, absences=tuple(absences)),
    )
