"""Seeded random pools."""

from typing import Annotated

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.parameters import Option
from solvers.core.preferences import Preferences
from solvers.core.random_lists import numbered, popularity, random_lists
from solvers.core.survey import Survey
from solvers.one_sided.instance import Pool


def generate(
    rng: np.random.Generator,
    *,
    applicants: Annotated[int, Option("Applicants", minimum=1, maximum=1_000_000)] = 30,
    places: Annotated[int, Option("Places", minimum=1, maximum=1_000_000)] = 12,
    list_length: Annotated[int, Option("Choices an applicant lists", minimum=1)] = 4,
    seats: Annotated[
        int | None, Option("Seats in all", "As many as are wanted if blank.", 0, 10**9)
    ] = None,
    ties: Annotated[float, Option("Chance of a tie in a list", "", 0, 1)] = 0.0,
    skew: Annotated[
        float, Option("Skew of popularity", "0 makes all places equally popular.", 0, 3, True)
    ] = 0.7,
    places_each: Annotated[int, Option("Places an applicant takes", "", 1, 1000, True)] = 1,
    holders: Annotated[float, Option("Share who hold a place now", "", 0, 1, True)] = 0.0,
    minimum: Annotated[
        int, Option("Applicants a place needs to run", "Or else it closes.", 0, 10**6, True)
    ] = 0,
) -> Pool:
    each, extra = divmod(applicants * places_each if seats is None else seats, places)
    capacities = each + (np.arange(places) < extra)
    lists = random_lists(rng, applicants, popularity(places, skew), list_length, ties)
    survey = Survey.of(
        numbered("A", applicants),
        numbered("P", places),
        lists,
        capacities=capacities,
        minimums=np.minimum(minimum, capacities),
        optional=np.ones(places, bool) if minimum else None,
        applicant_capacities=places_each,
        holds=_holdings(rng, lists, capacities, holders) if holders else None,
    )
    return Pool(survey)


def _holdings(rng: np.random.Generator, lists: Preferences, seats: Ints, share: float) -> Ints:
    """Listed places taken at random, while they have room."""
    holds, room = np.full(len(lists), -1), seats.tolist()
    pairs = rng.permutation(np.flatnonzero((rng.random(len(lists)) < share)[lists.owners]))
    for owner, place in zip(
        lists.owners[pairs].tolist(), lists.options[pairs].tolist(), strict=True
    ):
        if holds[owner] < 0 and room[place]:
            holds[owner] = place
            room[place] -= 1
    return holds
