import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.surveys import rank_maps, surveys
from tests.two_sided.brute_force import stable_matchings
from tests.two_sided.ties.markets import TIED, solve, solved, tight_surveys, written

NOTIONS = {"super-stable": "super", "strongly-stable": "strong"}
SURVEYS = st.one_of(TIED, tight_surveys((0.2,), (0.2,)), surveys(4, 4, complete=True))


@pytest.mark.parametrize("algorithm", NOTIONS)
@settings(max_examples=2 * settings().max_examples)
@given(survey=SURVEYS, seed=st.integers(0, 9))
def test_the_applicants_best_is_found_exactly_when_one_exists(algorithm, survey, seed):
    result = solved(survey, algorithm, seed=seed)
    every = stable_matchings(survey, NOTIONS[algorithm])
    assert (result.status == "none_exists") == (not every)
    mine, theirs = rank_maps(survey.applicant_lists), rank_maps(survey.place_lists)
    if every:
        assert frozenset(result.solution.pairs()) in every
        got = dict(result.solution.pairs())
        assert all(mine[a][got[a]] <= mine[a][p] for other in every for a, p in other)
        return
    who = [survey.applicants.index(name) for name in result.details["applicants"]]
    where = [survey.places.index(name) for name in result.details["places"]]
    ranks = (
        [mine[who[0]][p] for p in where] if len(who) == 1 else [theirs[where[0]][a] for a in who]
    )
    assert len(ranks) > 1 == len(set(ranks)), "the reason names a real tie"


@pytest.mark.parametrize("algorithm", NOTIONS)
@pytest.mark.parametrize(
    ("applicants", "places", "cause"),
    [
        ("Ana,North\nBen,North", "North,1,Ana = Ben", "North ranks Ana and Ben equally"),
        ("Ana,North = East", "North,1,Ana\nEast,1,Ana", "Ana likes East and North equally"),
    ],
)
def test_the_reason_names_the_tie(algorithm, applicants, places, cause):
    result = solve(written(applicants, places), algorithm)
    assert result.status == "none_exists"
    assert cause in result.verdict


def test_indifference_all_round_is_strongly_stable_but_not_super_stable():
    dataset = written("Ana,North = East\nBen,North = East", "North,1,Ana = Ben\nEast,1,Ana = Ben")
    assert solve(dataset, "strongly-stable").metrics["matched"] == 2
    assert solve(dataset, "super-stable").status == "none_exists"
