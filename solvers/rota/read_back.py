"""A few people of an office in sentences, for the user to check against their file."""

from itertools import groupby

import numpy as np

from solvers.core.words import counted, examples, joined
from solvers.rota.instance import Office

_RUN = 3
"""So many days in a row are named by their ends."""


def read_back(office: Office) -> list[str]:
    """The first person, and then those who differ most from the ones before."""
    survey = office.survey
    kinds = ((row.tobytes(), n) for row, n in zip(office.available, survey.wanted, strict=True))
    return [_person(office, person) for person in examples(kinds)]


def _person(office: Office, person: int) -> str:
    survey = office.survey
    ratings, free = survey.ratings[person], office.available[person]
    weekly = " a week" if not any(day.month or day.part for day in survey.days) else ""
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
    for is_chosen, numbers in groupby(range(len(days)), chosen.__getitem__):
        run = [days[number] for number in numbers] if is_chosen else []
        steps = [day.position if day.month else day.weekday or 0 for day in run]
        if len(run) >= _RUN and (steps[-1] - steps[0]) % 7 == len(run) - 1:
            parts.append(f"{run[0].name} to {run[-1].name}")
        else:
            parts += [day.name for day in run]
    return ("" if " to " in parts[0] else "on ") + joined(parts)
