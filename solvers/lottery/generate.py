"""Seeded random lotteries."""

from typing import Annotated

import numpy as np

from solvers.core.parameters import Option
from solvers.core.random_lists import numbered, popularity, random_lists
from solvers.core.survey import Survey
from solvers.one_sided import Pool


def generate(
    rng: np.random.Generator,
    *,
    applicants: Annotated[int, Option("Applicants", minimum=1, maximum=100_000)] = 6,
    places: Annotated[int, Option("Places", minimum=1, maximum=100_000)] = 6,
    list_length: Annotated[int, Option("Choices an applicant lists", minimum=1)] = 6,
    seats_each: Annotated[int, Option("Seats a place", minimum=0, maximum=100_000)] = 1,
    ties: Annotated[float, Option("Chance of a tie in a list", "", 0, 1)] = 0.0,
    skew: Annotated[
        float, Option("Skew of popularity", "0 makes all places equally popular.", 0, 3, True)
    ] = 1.0,
) -> Pool:
    lists = random_lists(rng, applicants, popularity(places, skew), list_length, ties)
    return Pool(
        Survey.of(numbered("A", applicants), numbered("P", places), lists, None, seats_each)
    )
