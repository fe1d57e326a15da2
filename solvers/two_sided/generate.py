"""Seeded random markets."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from solvers.core.arrays import ints
from solvers.core.parameters import Option
from solvers.core.preferences import Preferences
from solvers.core.random_lists import answering_lists, numbered, popularity, random_lists
from solvers.core.survey import Supervisors, Survey
from solvers.two_sided.instance import Market


def generate(
    rng: np.random.Generator,
    *,
    applicants: Annotated[int, Option("Applicants", minimum=1, maximum=1_000_000)] = 30,
    places: Annotated[int, Option("Places", minimum=1, maximum=1_000_000)] = 8,
    list_length: Annotated[int, Option("Choices an applicant lists", minimum=1)] = 4,
    seats: Annotated[
        int | None, Option("Seats in all", "As many as are wanted if blank.", 0, 10**9)
    ] = None,
    ties: Annotated[float, Option("Chance of a tie in an applicant's list", "", 0, 1)] = 0.0,
    place_ties: Annotated[float, Option("Chance of a tie in a place's list", "", 0, 1)] = 0.0,
    skew: Annotated[
        float, Option("Skew of popularity", "0 makes all places equally popular.", 0, 3, True)
    ] = 0.5,
    agreement: Annotated[
        float, Option("Agreement among places", "1 is one common order.", 0, 1, True)
    ] = 0.3,
    places_each: Annotated[int, Option("Places an applicant takes", "", 1, 1000, True)] = 1,
    minimum: Annotated[
        int, Option("Minimum of each place", "At most its seats.", 0, 10**9, True)
    ] = 0,
    supervisors: Annotated[
        int, Option("Supervisors", "Each may fill three in four of their seats.", 0, 10**6, True)
    ] = 0,
) -> Market:
    each, extra = divmod(applicants * places_each if seats is None else seats, places)
    lists = random_lists(rng, applicants, popularity(places, skew), list_length, ties)
    capacities = each + (np.arange(places) < extra)
    survey = Survey.of(
        numbered("A", applicants),
        numbered("P", places),
        lists,
        answering_lists(rng, lists, places, agreement, place_ties),
        capacities,
        np.minimum(minimum, capacities),
        places_each,
    )
    if supervisors:
        staff = _supervisors(rng, survey, min(supervisors, places), agreement, place_ties)
        survey = replace(survey, place_lists=None, supervisors=staff)
    return Market.of(survey)


def _supervisors(
    rng: np.random.Generator, survey: Survey, count: int, agreement: float, ties: float
) -> Supervisors:
    lists, of_place = survey.applicant_lists, np.arange(len(survey.places)) % count
    owners, asked = np.divmod(np.unique(lists.owners * count + of_place[lists.options]), count)
    asking = Preferences.from_entries(len(lists), owners, asked, np.ones_like(asked))
    limits = ints(np.ceil(0.75 * np.bincount(of_place, survey.capacities)))
    answers = answering_lists(rng, asking, count, agreement, ties)
    return Supervisors(numbered("S", count), limits, of_place, answers)
