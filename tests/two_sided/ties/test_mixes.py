"""Ties together with minimums, supervisors and several places each."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solvers
from solvers.core.run import Run
from solvers.core.survey import Supervisors
from solvers.core.table import Table
from solvers.two_sided import Market
from solvers.two_sided.deferred import best_for_applicants
from solvers.two_sided.sides import favouring
from tests.support import SHARED, dataset_of, needs_shared, table
from tests.support.surveys import size
from tests.two_sided.brute_force import blocking_pairs, stable_matchings, valid_matchings
from tests.two_sided.strategies import MIXED
from tests.two_sided.ties.markets import generated, solve, solved

MORE = settings(max_examples=2 * settings().max_examples)


@MORE
@given(survey=MIXED, seed=st.integers(0, 9))
def test_the_largest_and_that_there_is_none_agree_with_enumeration(survey, seed):
    faults = {m: len(blocking_pairs(survey, m)) for m in valid_matchings(survey)}
    stable = [matching for matching, count in faults.items() if not count]
    result = solved(survey, "largest-stable", seed=seed)
    assert result.status == ("optimal" if stable else "none_exists")
    if stable:
        matching = frozenset(result.solution.pairs())
        assert matching in stable
        assert size(matching) == max(map(size, stable))
        assert result.bound == size(matching)[0]
    if faults and survey.minimums.any():
        least = solved(survey, "least-unstable", seed=seed)
        matching, fewest = frozenset(least.solution.pairs()), min(faults.values())
        assert (least.status, least.bound, faults[matching]) == ("optimal", fewest, fewest)
        assert size(matching) == max(size(m) for m in faults if faults[m] == fewest)
    if result.dataset.instance.has_ties:
        default = result.dataset.problem.default_algorithm(result.dataset.instance)
        assert default == ("largest-stable" if stable else "least-unstable")


@given(survey=MIXED, seed=st.integers(0, 9))
def test_a_search_without_rounds_claims_only_what_is_true(survey, seed):
    sizes = [size(m) for m in valid_matchings(survey) if not blocking_pairs(survey, m)]
    result = solved(survey, "largest-stable", seed=seed, rounds=0)
    if result.solution is None:
        assert result.status == "timeout" or not sizes
    else:
        assert result.bound >= max(sizes)[0]
        assert result.status == "feasible" or size(result.solution.pairs()) == max(sizes)


@MORE
@given(survey=MIXED, seed=st.integers(0, 99))
def test_ties_broken_for_any_pairs_give_a_stable_matching(survey, seed):
    market = Market.of(survey)
    favoured = np.random.default_rng(seed).random(len(market.place)) < 0.5
    held = best_for_applicants(favouring(market, favoured), Run(seed))
    assert frozenset(market.matching(held).pairs()) in stable_matchings(survey)


@pytest.mark.parametrize(
    "limits",
    [
        [table("places", "name,capacity,minimum,preferences\nNorth,1,1,Ana > Ben\nEast,1,0,Ana")],
        [
            table("places", "name,supervisor,preferences\nNorth,Okoro,Ana > Ben\nEast,,Ana"),
            table("supervisors", "name,capacity\nOkoro,99"),
        ],
    ],
)
def test_a_harmless_limit_costs_nobody_their_place(limits):
    applicants = table("applicants", "name,preferences\nAna,North = East\nBen,North")
    dataset = solvers.load("two-sided", applicants, *limits)
    for seed in range(8):
        result = solve(dataset, seed=seed)
        assert (result.algorithm, result.status) == ("largest-stable", "optimal")
        assert [row["place"] for row in result.assignment] == ["East", "North"]


def test_row_order_changes_nothing_under_every_limit():
    limits = {"supervisors": 3, "minimum": 1, "places_each": 2, "seats": 40}
    dataset = generated(5, 0.5, 0.8, applicants=30, places=8, list_length=3, **limits)
    turned = [Table(t.name, t.header, t.rows[::-1]) for t in dataset.tables()]
    first, second = (
        {(r["applicant"], r["place"]) for r in solve(each, seed=4).assignment}
        for each in (dataset, solvers.load("two-sided", *turned))
    )
    assert first == second != set()


def first_centres(count, limit):
    return {"supervisors": Supervisors(("S",), np.array([limit]), (np.arange(46) < count) - 1)}


@needs_shared
@pytest.mark.parametrize(
    ("limit", "least"),
    [
        ({"minimums": (np.arange(46) == 0) * 1}, 918),
        (first_centres(46, 999), 918),
        (first_centres(3, 50), 905),
        ({"applicant_capacities": 1 + (np.arange(928) == 0)}, 912),
    ],
)
def test_one_round_places_nearly_as_many_wpi_students_under_a_limit(limit, least):
    tables = ("student_preference", "project_preference", "project_capacity")
    plain = solvers.load("two-sided", *(SHARED / f"data/wpi-2017/{t}.csv" for t in tables))
    market = Market.of(replace(plain.instance.survey, **limit))
    result = solve(dataset_of("two-sided", market), rounds=1)
    assert result.metrics["matched"] >= least
    assert result.metrics["blocking_pairs"] == 0
