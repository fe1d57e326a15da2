from hypothesis import given
from hypothesis import strategies as st

import solvers
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided import Market, Stability, explain
from solvers.two_sided.lattice.rotations import Rotations
from solvers.two_sided.seats import Intake, intake_in_words, largest_intake
from tests.support import table
from tests.support.surveys import rank_maps
from tests.two_sided.brute_force import (
    attitude,
    blocking_pairs,
    load,
    matchings_within_limits,
    place_ranks,
)
from tests.two_sided.strategies import ANY, with_supervisors


@given(survey=ANY | with_supervisors(), data=st.data())
def test_every_missed_choice_has_a_true_cause_from_both_sides(survey, data):
    matching = data.draw(st.sampled_from(matchings_within_limits(survey)))
    state = Stability(Market.of(survey), Matching.from_pairs(matching))
    theirs, blocking = place_ranks(survey), blocking_pairs(survey, matching)
    tied = blocking_pairs(survey, matching, "strong") - blocking
    by_place = [explain.explain_place(state, p).rows for p in range(len(survey.places))]
    for a, ranks in enumerate(rank_maps(survey.applicant_lists)):
        own, expected = [p for b, p in matching if b == a], {}
        for p in ranks.keys() - own:
            causes = {
                explain.ELSEWHERE: attitude(ranks, own, survey.applicant_capacities[a], p) < 1,
                explain.CLOSED: survey.capacities[p] == 0,
                explain.NOT_LISTED: a not in theirs[p],
                explain.BLOCKING: (a, p) in blocking,
                explain.TIE_BREAK: (a, p) in tied,
                explain.FULL: load(matching, p) == survey.capacities[p],
                explain.AT_LIMIT: True,
            }
            cause = next(cause for cause, holds in causes.items() if holds)
            assert [row["cause"] for row in by_place[p] if row["applicant"] == f"a{a}"] == [cause]
            expected |= {} if cause == explain.ELSEWHERE else {f"p{p}": cause}
        rows = explain.explain_applicant(state, a).rows
        assert {row["place"]: row["cause"] for row in rows} == expected


def test_the_words_for_a_person_and_for_a_place():
    market = solvers.load(
        "two-sided",
        table("applicants", "name,preferences\nAna,North > West\nBen,North > East > West\nCy,West"),
        table(
            "places", "name,seats,preferences\nNorth,1,Ana > Ben\nEast,1,Cy\nWest,3,Ben > Cy > Ana"
        ),
    ).instance
    state = Stability(market, Matching.from_pairs([(0, 0), (1, 2), (2, 2)]))
    ben = explain.explain_applicant(state, 1, Rotations.of(market, Run()).stable_pairs())
    assert ben.summary == "Ben has West, and missed 2 choices."
    assert [row["reason"] for row in ben.rows] == [
        "North is full. The cut-off is rank 1 (Ana); Ben has rank 2. "
        "No stable matching pairs them.",
        "East did not list Ben.",
    ]
    assert explain.explain_place(state, 2).summary == (
        "West fills 2 of 3 seats, with Ben and Cy. "
        "Of the others who listed it, 1 got a place that they like at least as much."
    )
    assert intake_in_words(market, 2, largest_intake(market, 2, Run())) == (
        "1 seat is empty in every stable matching: each fills exactly 2."
    )


def test_an_unfinished_search_for_the_largest_intake_says_so():
    market = solvers.generate("two-sided", ties=0.5, seats=32).instance
    assert "whether any fills more" in intake_in_words(market, 0, Intake(2, 4))
    assert intake_in_words(market, 0, Intake(2, 3)).startswith("At least 1 seat is empty in every")
