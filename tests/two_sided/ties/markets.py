"""Small markets with many ties, which are what these algorithms find hard."""

from functools import partial
from math import inf

import numpy as np
from hypothesis import strategies as st

import solvers
from solvers.two_sided import Market
from tests.support import dataset_of, table
from tests.support.surveys import surveys

# With no clock, a slow machine or a cold kernel cache cannot change an answer.
solve = partial(solvers.solve, time_limit=inf)


def generated(seed, ties, place_ties, applicants=6, places=4, list_length=2, **more):
    sizes = {"applicants": applicants, "places": places, "list_length": list_length}
    settings = {"ties": ties, "place_ties": place_ties, "agreement": 0, **sizes, **more}
    return solvers.generate("two-sided", seed=seed, **settings)


def tight_surveys(ties=(0, 0.3, 0.7), place_ties=(0, 0.4, 0.8, 1)):
    """About as many seats as applicants, and short lists."""
    shapes = st.sampled_from([(6, 6, 2), (6, 3, 2), (5, 5, 3), (5, 3, 3), (6, 4, 2)])
    return st.builds(
        lambda seed, mine, theirs, shape: generated(seed, mine, theirs, *shape).instance.survey,
        st.integers(0, 10**6),
        st.sampled_from(ties),
        st.sampled_from(place_ties),
        shapes,
    )


TIED = st.one_of(tight_surveys(), tight_surveys(), surveys(capacities=(1, 2, 0, 10**9)))


def solved(survey, algorithm, **settings):
    return solve(dataset_of("two-sided", Market.of(survey)), algorithm, **settings)


def written(applicants, places):
    return solvers.load(
        "two-sided",
        table("applicants", "name,preferences\n" + applicants),
        table("places", "name,capacity,preferences\n" + places),
    )


def pairs_of(market, lists, held):
    return frozenset(market.matching(lists.original_pairs(np.asarray(held))).pairs())
