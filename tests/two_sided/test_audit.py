import pytest
from hypothesis import given
from hypothesis import strategies as st

import solvers
from solvers.core.preferences import Matching
from solvers.two_sided import Market
from solvers.two_sided.audit import audit
from tests.support import table
from tests.support.surveys import surveys
from tests.two_sided.brute_force import blocking_pairs, matchings_within_limits, valid_matchings
from tests.two_sided.strategies import CONSTRAINED

SURVEYS = st.one_of(surveys(3, 3, applicant_capacities=(1, 2, 0)), CONSTRAINED)


@pytest.fixture
def dataset():
    return solvers.load(
        "two-sided",
        table("applicants", "name,preferences\nAna,North > East\nBen,North > East\nCy,East"),
        table("places", "name,capacity,preferences\nNorth,1,Ana > Ben\nEast,2,Ben > Ana > Cy"),
    )


@pytest.mark.parametrize("notion", ["weak", "strong", "super"])
@given(survey=SURVEYS, data=st.data())
def test_blocking_pairs_of_any_matching_are_those_of_the_definition(notion, survey, data):
    matching = data.draw(st.sampled_from(matchings_within_limits(survey)))
    found = audit(Market.of(survey), Matching.from_pairs(matching), stability=notion)
    expected = {(f"a{a}", f"p{p}") for a, p in blocking_pairs(survey, matching, notion)}
    assert {(row["applicant"], row["place"]) for row in found.tables["Blocking pairs"]} == expected
    assert found.metrics["blocking_pairs"] == len(expected)


@given(survey=SURVEYS, data=st.data())
def test_any_set_of_pairs_is_valid_exactly_when_it_is_a_matching(survey, data):
    ends = (st.integers(0, len(names) - 1) for names in (survey.applicants, survey.places))
    pairs = data.draw(st.frozensets(st.tuples(*ends)))
    found = audit(Market.of(survey), Matching.from_pairs(pairs))
    assert found.check("valid").holds == (pairs in valid_matchings(survey))


def test_metrics_and_reasons_of_a_poor_matching(dataset):
    result = solvers.check(dataset, table("mine", "applicant,place\nAna,East\nBen,North\nCy,"))
    assert [row["reason"] for row in result.audit.check("stable").evidence] == [
        "Ana prefers North (rank 1) to East (rank 2); North prefers Ana (rank 1) to Ben (rank 2).",
        "Cy has no place and would take East; East has a free seat and would take Cy.",
    ]
    expected = {"matched": 2, "blocking_people": 4, "profile": [1, 1], "mean_rank": 1.5}
    expected |= {"worst_rank": 2, "place_mean_rank": 2, "place_worst_rank": 2, "empty_seats": 1}
    assert expected.items() <= result.metrics.items()
    assert [row["applicant"] for row in result.unmatched] == ["Cy"]


def test_broken_rules_are_named(dataset):
    result = solvers.check(dataset, table("mine", "applicant,place\nAna,North\nCy,North"))
    assert result.status == "invalid"
    assert [row["reason"] for row in result.audit.check("valid").evidence] == [
        "Cy and North did not both list each other.",
        "North has 2 applicants but can take 1.",
    ]
