"""Seeded random markets."""

from typing import Annotated

import numpy as np

from solvers.core.parameters import Option
from solvers.core.random_lists import answering_lists, numbered, popularity, random_lists
from solvers.core.survey import Survey
from solvers.two_sided.instance import Market


def generate(
    rng: np.random.Generator,
    *,
    applicants: Annotated[int, Option("Applicants", minimum=1, maximum=1_000_000)] = 30,
    places: Annotated[int, Option("Places", minimum=1, maximum=1_000_000)] = 8,
    list_length: Annotated[int, Option("Choices an applicant lists", minimum=1)] = 4,
    seats: Annotated[
        int | None, Option("Seats in all", "One an applicant if blank.", 0, 10**9)
    ] = None,
    ties: Annotated[float, Option("Chance of a tie in an applicant's list", "", 0, 1)] = 0.0,
    place_ties: Annotated[float, Option("Chance of a tie in a place's list", "", 0, 1)] = 0.0,
    skew: Annotated[
        float, Option("Skew of popularity", "0 makes all places equally popular.", 0, 3, True)
    ] = 0.5,
    agreement: Annotated[
        float, Option("Agreement among places", "1 is one common order.", 0, 1, True)
    ] = 0.3,
) -> Market:
    each, extra = divmod(applicants if seats is None else seats, places)
    lists = random_lists(rng, applicants, popularity(places, skew), list_length, ties)
    survey = Survey.of(
        numbered("A", applicants),
        numbered("P", places),
        lists,
        answering_lists(rng, lists, places, agreement, place_ties),
        each + (np.arange(places) < extra),
    )
    return Market.of(survey)
