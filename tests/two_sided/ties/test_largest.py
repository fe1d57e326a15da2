import threading
from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st

import solvers
from benchmarks.peers.textbook_ties import textbook_program
from solvers.core.preferences import Preferences
from solvers.core.survey import Survey
from solvers.core.table import Table
from solvers.two_sided import Market
from tests.support import ROOT, SHARED, needs_shared
from tests.two_sided.brute_force import stable_matchings
from tests.two_sided.ties.markets import TIED, generated, solve, solved, tight_surveys, written
from tests.two_sided.ties.oracles import ORACLES

SIZED = ["largest-stable", "kiraly", "gs-lp", "adaptive-search"]
ONE_SIDE = st.one_of(tight_surveys(ties=(0,)), tight_surveys(place_ties=(0,)))


def hard_market():
    """The quick methods fall short here, and the first bound is too high."""
    return generated(2, 0, 0.8, applicants=150, places=12, list_length=4, skew=1)


@pytest.mark.parametrize("algorithm", SIZED)
@given(data=st.data(), seed=st.integers(0, 99))
def test_guarantees_bounds_and_claims_hold_on_tight_markets(algorithm, data, seed):
    survey = data.draw(ONE_SIDE if algorithm == "gs-lp" else TIED)
    result = solved(survey, algorithm, seed=seed)
    matching, stable = frozenset(result.solution.pairs()), stable_matchings(survey)
    largest = max(map(len, stable))
    assert matching in stable
    for guarantee in set(result.dataset.problem.algorithm(algorithm).guarantees) - {"stable"}:
        assert ORACLES[guarantee](survey, matching)
    assert result.bound is None or result.bound >= largest
    assert (result.status == "optimal") == (result.bound == len(matching))
    assert result.status == "optimal" or algorithm != "largest-stable"


@pytest.mark.parametrize("algorithm", SIZED)
@pytest.mark.parametrize(
    "lists",
    [
        ("Ana,North > East\nBen,North", "North,1,Ana = Ben\nEast,1,Ana"),
        ("Ana,North = East\nBen,North", "North,1,Ana > Ben\nEast,1,Ana"),
    ],
)
def test_a_tie_on_either_side_never_costs_half_the_matching(algorithm, lists):
    dataset = written(*lists)
    sizes = {solve(dataset, algorithm, seed=seed).metrics["matched"] for seed in range(8)}
    assert sizes == {2}


def test_gs_lp_follows_the_program_where_second_chances_fail():
    dataset = written(
        "Ana,East > North\nBen,East > West\nCy,West",
        "North,1,Ana\nEast,1,Ana = Ben\nWest,1,Ben > Cy",
    )

    def sizes(algorithm):
        return {solve(dataset, algorithm, seed=s).metrics["matched"] for s in range(12)}

    assert sizes("kiraly") == {2, 3}
    assert sizes("gs-lp") == {3}


def test_the_stated_cost_is_real():
    places = "North,1,Ana = Ben\nEast,1,Ana"

    def lots_of_ana(her_list):
        dataset = written(f"Ana,{her_list}\nBen,North", places)
        results = [solve(dataset, "largest-stable", seed=seed) for seed in range(8)]
        assert "may reward misreporting" in results[0].details["tie_break_cost"]
        return {r["place"] for x in results for r in x.assignment if r["applicant"] == "Ana"}

    assert lots_of_ana("North > East") == {"East"}
    assert lots_of_ana("North") == {"North"}


def test_the_default_with_ties_traces_its_way_from_the_lottery_to_a_proof():
    dataset = hard_market()
    result, lottery = solve(dataset), solve(dataset, "applicant-optimal")
    trace = result.details["trace"]
    assert (result.algorithm, result.status) == ("largest-stable", "optimal")
    assert {"tie-break search", "exact search"} <= {point["stage"] for point in trace}
    assert trace[0]["size"] == lottery.metrics["matched"]
    assert trace[-1]["size"] == trace[-1]["bound"] == result.metrics["matched"]
    for key, falling in (("seconds", False), ("size", False), ("bound", True)):
        values = [point[key] for point in trace]
        assert values == sorted(values, reverse=falling)


def test_a_search_shows_audited_answers_before_it_ends():
    shown = []
    result = solve(hard_market(), so_far=shown.append)
    assert shown and all(each.provisional and each.status == "feasible" for each in shown)
    assert all(each.metrics["blocking_pairs"] == 0 for each in shown)
    assert shown[0].metrics["matched"] < result.metrics["matched"] <= shown[0].bound
    assert not result.provisional


def test_indifferent_places_need_no_search():
    dataset = generated(0, 0, 1, applicants=3000, places=300, list_length=3, skew=1)
    result = solve(dataset, rounds=0)
    assert result.status == "optimal"
    assert result.bound == solve(dataset, "max-size").metrics["matched"] < 3000


def test_separate_parts_are_solved_apart_and_put_together():
    parts = [generated(seed, 0.3, 0.5, 50, 50, 3).instance.survey for seed in range(8)]

    def together(side):
        lists = [(50 * n, getattr(part, side)) for n, part in enumerate(parts)]
        tiers = [(first, own.tiers(i)) for first, own in lists for i in range(50)]
        return Preferences.from_tiers(
            [[[first + x for x in t] for t in own] for first, own in tiers]
        )

    names = [str(i) for i in range(400)]
    survey = Survey.of(names, names, together("applicant_lists"), together("place_lists"))
    largest = sum(round(textbook_program(Market.of(part), inf).objective) for part in parts)
    result = solved(survey, "largest-stable")
    assert "tie-break search" in {point["stage"] for point in result.details["trace"]}
    assert result.metrics["matched"] == result.bound == largest


@pytest.mark.parametrize("algorithm", ["largest-stable", "adaptive-search"])
def test_a_cancelled_search_keeps_a_stable_matching_and_claims_no_proof(algorithm):
    cancel = threading.Event()
    result = solve(hard_market(), algorithm, cancel=cancel, progress=lambda *_: cancel.set())
    assert (result.stopped, result.status) == ("cancelled", "feasible")
    assert result.metrics["blocking_pairs"] == 0
    assert result.bound > result.metrics["matched"]


def test_gs_lp_without_time_claims_nothing():
    assert solve(hard_market(), "gs-lp", time_limit=0).status == "timeout"


@pytest.mark.parametrize("algorithm", SIZED)
def test_row_order_changes_nothing(algorithm):
    dataset = generated(5, 0, 0.8, applicants=40, places=8, list_length=3)
    turned = [Table(t.name, t.header, t.rows[::-1]) for t in dataset.tables()]
    first, second = (
        {(r["applicant"], r["place"]) for r in solve(each, algorithm, seed=4).assignment}
        for each in (dataset, solvers.load("two-sided", *turned))
    )
    assert first == second


@pytest.mark.parametrize("algorithm", [*SIZED, "super-stable", "strongly-stable"])
def test_a_market_without_seats_has_the_empty_answer(algorithm):
    result = solve(written("Ana,North\nBen,North", "North,0,Ana = Ben"), algorithm)
    assert result.metrics["matched"] == 0


def test_the_sample_shows_what_ties_decide():
    dataset = solvers.load("two-sided", ROOT / "sample_data" / "ties-placements")
    assert solve(dataset).metrics["matched"] == 14
    assert solve(dataset, "applicant-optimal").metrics["matched"] <= 11


@needs_shared
@pytest.mark.parametrize("seed", range(3))
def test_one_round_places_918_of_the_wpi_students(seed):
    tables = ("student_preference", "project_preference", "project_capacity")
    dataset = solvers.load("two-sided", *(SHARED / f"data/wpi-2017/{t}.csv" for t in tables))
    result = solve(dataset, seed=seed, rounds=1)
    assert result.metrics["matched"] >= 918
    assert result.metrics["blocking_pairs"] == 0
