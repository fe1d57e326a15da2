import solvers
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided import Stability, explain
from solvers.two_sided.lattice.rotations import Rotations
from solvers.two_sided.seats import Intake, intake_in_words, largest_intake
from tests.support import table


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
        "North is full. The last rank taken is 1 (Ana); Ben has rank 2. "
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
