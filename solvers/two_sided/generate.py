"""Seeded random markets."""

from dataclasses import replace
from itertools import product
from typing import Annotated

import numpy as np

from solvers.core.arrays import ints
from solvers.core.parameters import Option
from solvers.core.preferences import Preferences
from solvers.core.random_lists import answering_lists, numbered, popularity, random_lists
from solvers.core.survey import Group, Supervisors, Survey
from solvers.two_sided.couples.lists import partners_lists, with_lists
from solvers.two_sided.instance import Market
from solvers.two_sided.policy import Couple, JointChoice, Policy, Quota
from solvers.two_sided.read import ruled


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
    optional: Annotated[
        float, Option("Share of places that may close", "They need a minimum.", 0, 1, True)
    ] = 0.0,
    reserved: Annotated[
        float,
        Option("Share of seats reserved", "For each of two groups that overlap.", 0, 0.5, True),
    ] = 0.0,
    in_couples: Annotated[float, Option("Share of applicants in couples", "", 0, 1, True)] = 0.0,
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
    if optional:
        flags = rng.random(places) < optional
        survey = replace(survey, optional=flags if flags.any() else None)
    policy = Policy()
    if reserved:
        survey, policy = _with_reserves(rng, survey, reserved)
    if in_couples:
        policy = replace(policy, couples=_couples(rng, lists, int(in_couples * applicants / 2)))
        survey = with_lists(survey, partners_lists(policy.couples))
        wanted = np.where(np.arange(applicants) < 2 * len(policy.couples), 1, places_each)
        survey = replace(survey, applicant_capacities=wanted)
    if supervisors:
        staff = _supervisors(rng, survey, min(supervisors, places), agreement, place_ties)
        survey = replace(survey, place_lists=None, supervisors=staff)
    return ruled(Market.of(survey, policy))


def _with_reserves(rng: np.random.Generator, survey: Survey, share: float) -> tuple[Survey, Policy]:
    drawn = [np.flatnonzero(rng.random(len(survey.applicants)) < share).tolist() for _ in range(2)]
    groups = tuple(Group(f"G{n}", tuple(own)) for n, own in enumerate(drawn, 1) if own)
    reserves = tuple(
        Quota(place, (group,), int(share * seats))
        for place, seats in enumerate(survey.capacities.tolist())
        for group in range(len(groups))
    )
    return replace(survey, groups=groups), Policy(reserves)


def _couples(rng: np.random.Generator, lists: Preferences, count: int) -> tuple[Couple, ...]:
    """Every pair of the two partners' places, by the sum of their ranks."""
    couples = []
    for first in range(0, 2 * count, 2):
        own = (enumerate(lists.options[lists.entries(p)].tolist()) for p in (first, first + 1))
        joint = sorted((i + j, rng.random(), (p, q)) for (i, p), (j, q) in product(*own))
        choices = tuple(JointChoice(rank, each[2]) for rank, each in enumerate(joint, 1))
        couples.append(Couple((first, first + 1), choices))
    return tuple(couples)


def _supervisors(
    rng: np.random.Generator, survey: Survey, count: int, agreement: float, ties: float
) -> Supervisors:
    lists, of_place = survey.applicant_lists, np.arange(len(survey.places)) % count
    owners, asked = np.divmod(np.unique(lists.owners * count + of_place[lists.options]), count)
    asking = Preferences.from_entries(len(lists), owners, asked, np.ones_like(asked))
    limits = ints(np.ceil(0.75 * np.bincount(of_place, survey.capacities)))
    answers = answering_lists(rng, asking, count, agreement, ties)
    return Supervisors(numbered("S", count), limits, of_place, answers)
