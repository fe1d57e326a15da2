import numpy as np
import pytest
from hypothesis import assume, given

import solvers
from solvers.core.run import Run
from solvers.two_sided import Market
from solvers.two_sided.limits import program
from solvers.two_sided.limits.repair import Candidate
from solvers.two_sided.seats import largest_intake
from tests.support import ROOT, SHARED, dataset_of, needs_shared, table
from tests.two_sided.brute_force import blocking_pairs, load, stable_matchings, valid_matchings
from tests.two_sided.strategies import ANY, CONSTRAINED, with_minimums, with_supervisors

APPLICANTS = table("applicants", "name,preferences\nAna,Soil > Optics\nBen,Optics\nCy,Soil")


@pytest.fixture
def supervised():
    return solvers.load(
        "two-sided",
        APPLICANTS,
        table("places", "name,capacity,supervisor\nSoil,2,Rao\nOptics,2,Rao"),
        table("supervisors", "name,capacity,preferences\nRao,2,Cy > Ana > Ben"),
    )


@pytest.fixture
def rural():
    return solvers.load("two-sided", ROOT / "sample_data" / "rural-minimums")


def reasons(dataset, rows, check):
    result = solvers.check(dataset, table("mine", f"applicant,place\n{rows}"))
    return [row["reason"] for row in result.audit.check(check).evidence]


def test_the_audit_words_what_a_supervisor_would_do(supervised):
    assert reasons(supervised, "Ana,Optics\nBen,Optics", "stable") == [
        "Ana prefers Soil (rank 1) to Optics (rank 2); "
        "Soil has a free seat, and its supervisor Rao has Ana already.",
        "Cy has no place and would take Soil; "
        "Soil has a free seat, and its supervisor Rao prefers Cy (rank 1) to Ben (rank 3).",
    ]
    assert reasons(supervised, "Ana,Soil\nCy,Soil", "stable") == []
    assert reasons(supervised, "Ana,Soil\nBen,Optics\nCy,Soil", "valid") == [
        "Rao has 3 applicants but can take 2."
    ]


@pytest.mark.parametrize(
    ("places", "reason"),
    [
        ("Soil,3,3\nOptics,1,0", "Soil needs 3, and the acceptable applicants can fill only 2."),
        ("Soil,2,2\nOptics,2,2", "Soil and Optics together need 4, and the acceptable applicants"),
    ],
)
def test_impossible_minimums_are_named(places, reason):
    dataset = solvers.load(
        "two-sided", APPLICANTS, table("places", f"name,seats,minimum\n{places}")
    )
    result = solvers.solve(dataset)
    assert result.status == "none_exists"
    assert reason in result.verdict


def test_the_places_that_no_stable_matching_fills_are_named(rural):
    stable, least = solvers.solve(rural, "applicant-optimal"), solvers.solve(rural)
    assert stable.status == "none_exists"
    assert [row["place"] for row in stable.details["short"]] == ["Glenmore", "Westray"]
    assert (least.algorithm, least.status) == ("least-unstable", "optimal")
    assert any("Glenmore" in warning for warning in least.warnings)
    assert "Glenmore has 0 applicants but needs 2." in reasons(rural, "", "valid")


def test_without_the_exact_search_the_minimum_is_met_and_nothing_is_claimed(monkeypatch):
    dataset = solvers.load(
        "two-sided",
        table("applicants", "name,preferences\nAna,North > East > West"),
        table("places", "name,minimum\nNorth,0\nEast,0\nWest,1"),
    )
    proved, stopped = solvers.solve(dataset), solvers.solve(dataset, time_limit=0)
    assert (proved.status, proved.bound) == ("optimal", 2)
    monkeypatch.setattr(program, "MOST_PROGRAM_PAIRS", 2)
    for result in (stopped, solvers.solve(dataset)):
        assert (result.status, result.bound, result.metrics["below_minimum"]) == ("feasible", 1, 0)


@given(survey=with_minimums(ANY | with_supervisors()))
def test_the_integer_program_finds_the_fewest_from_any_start(survey):
    matchings = valid_matchings(survey)
    assume(matchings)
    market, counts = Market.of(survey), [len(blocking_pairs(survey, m)) for m in matchings]
    start = np.array([p in matchings[0] for p in market.matching(slice(None)).pairs()], bool)
    assert Candidate.of(market, start).faults == counts[0]
    model = program.StabilityProgram(market, np.arange(len(start)), start, Run())
    model.meet_minimums()
    solved = model.program.solve(model.count_blocking(), Run(), start=model.start)
    assert round(solved.objective) == min(counts)


@given(survey=CONSTRAINED)
def test_the_default_keeps_every_limit_and_proves_what_it_claims(survey):
    result = solvers.solve(dataset_of("two-sided", Market.of(survey)))
    counts = [len(blocking_pairs(survey, matching)) for matching in valid_matchings(survey)]
    assert result.metrics.get("blocking_pairs") == min(counts, default=None)
    if result.algorithm == "least-unstable":
        assert result.bound == min(counts, default=None)


@given(survey=ANY | with_supervisors())
def test_the_largest_intake_of_a_place_over_all_stable_matchings(survey):
    stable = stable_matchings(survey)
    for place in range(len(survey.places)):
        most = max(load(matching, place) for matching in stable)
        assert largest_intake(Market.of(survey), place, Run()) == (most, most)


def test_a_generated_market_with_every_constraint_reads_back_equal():
    dataset = solvers.generate("two-sided", supervisors=3, minimum=2, places_each=2, place_ties=0.3)
    assert solvers.load("two-sided", *dataset.tables()).instance == dataset.instance


@needs_shared
@pytest.mark.parametrize("algorithm", [None, "place-optimal"])
def test_the_project_allocation_data_is_stable_by_the_definition(algorithm):
    dataset = solvers.load("two-sided", SHARED / "data" / "project-allocation")
    survey, result = dataset.instance.survey, solvers.solve(dataset, algorithm)
    assert (len(survey.applicants), len(survey.supervisors.names)) == (100, 26)
    assert not blocking_pairs(survey, set(result.solution.pairs()))
