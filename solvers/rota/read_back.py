"""A few people of an office in sentences, for the user to check against their file."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from solvers.core.words import counted, examples, joined
from solvers.rota.instance import Office
from solvers.rota.term import weekday_numbers

_RUN = 3
"""So many days in a row are named by their ends."""


def read_back(office: Office) -> list[str]:
    """The first person, and then those who differ most from the ones before."""
    survey = office.survey
    kinds = ((row.tobytes(), n) for row, n in zip(office.available, survey.wanted, strict=True))
    return [*(_person(office, person) for person in examples(kinds)), *_company(office)]


def _company(office: Office) -> Iterator[str]:
    """The term, and the first team, rule and absence, each with how many more there are."""
    survey, weeks = office.survey, len(office.week_days)
    if office.periods.any():
        yield f"The term has {weeks} weeks, from {survey.days[0].name} to {survey.days[-1].name}."
    teams = [f"{name} has {joined([survey.people[p] for p in own])}" for name, own in survey.teams]
    rules = [f"{'Must' if rule.is_must else 'Wish'}: {rule}" for rule in survey.rules]
    absences = [str(absence) for absence in office.term.absences]
    for noun, sentences in (("team", teams), ("rule", rules), ("absence", absences)):
        more = f" (and {counted(len(sentences) - 1, f'more {noun}')})" * (len(sentences) > 1)
        yield from (f"{sentence[0].upper()}{sentence[1:]}{more}." for sentence in sentences[:1])


def _person(office: Office, person: int) -> str:
    survey = office.survey
    ratings, free = survey.ratings[person], survey.ratings[person] >= office.day_threshold
    weekly = " a week" if not any(day.month or day.part for day in survey.days) else ""
    weekly = " a week" if office.term.per_week else weekly
    wants = f"{survey.people[person]} wants {counted(int(survey.wanted[person]), 'day')}{weekly}"
    if not free.any():
        return f"{wants}, and cannot come on any day."
    sentence = f"{wants}, and can come {_days(office, free)}"
    if (best := ratings == ratings.max())[free].sum() < free.sum():
        sentence += f", best {_days(office, best)}"
    needs = [need.wording for need in office.needs(person)]
    return sentence + (f". A room must have: {joined(needs, 3)}." if needs else ".")


def _days(office: Office, chosen: np.ndarray) -> str:
    """`on Mon and Thu`, or `Wed to Fri`."""
    days, parts = office.survey.days, []
    weekdays = weekday_numbers(days) if office.periods.any() else None
    if weekdays is not None and np.array_equal(chosen, np.isin(weekdays, weekdays[chosen])):
        return f"on {joined(office.weekday_names(np.flatnonzero(chosen)), 7)}"
    for is_chosen, numbers in groupby(range(len(days)), chosen.__getitem__):
        run = [days[number] for number in numbers] if is_chosen else []
        steps = [day.position if day.month else day.weekday or 0 for day in run]
        if len(run) >= _RUN and (steps[-1] - steps[0]) % 7 == len(run) - 1:
            parts.append(f"{run[0].name} to {run[-1].name}")
        else:
            parts += [day.name for day in run]
    return ("" if " to " in parts[0] else "on ") + joined(parts)
