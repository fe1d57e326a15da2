"""What enumeration of small pools cannot show: larger ones, orders, stopping and odd input."""

import threading
from dataclasses import replace

import networkx as nx
import pytest

import solvers
from benchmarks.peers.network_simplex import simplex_profile, weighted_network
from tests.support import table


def load(lists, *others, **parameters):
    return solvers.load("one-sided", table("applicants", lists), *others, **parameters)


def places_of(result):
    return {row["applicant"]: row["place"] for row in result.assignment}


@pytest.mark.parametrize("goal", ["rank-maximal", "fair"])
@pytest.mark.parametrize("shape", [{"list_length": 60, "skew": 3}, {"list_length": 6, "ties": 0.3}])
def test_profiles_match_exact_exponential_weights(goal, shape):
    dataset = solvers.generate("one-sided", applicants=70, places=60, **shape)
    expected = simplex_profile(weighted_network(dataset.instance, goal))
    assert solvers.solve(dataset, goal).metrics["profile"] == expected


@pytest.mark.parametrize("k", [1, 4, 40])
def test_values_are_exact_beyond_64_bits(k):
    dataset = solvers.generate("one-sided", applicants=50, places=50, list_length=12, skew=1.5)
    lists, graph = dataset.instance.lists, nx.Graph()
    for a, p, rank in zip(lists.owners, lists.options, lists.ranks.tolist(), strict=True):
        graph.add_edge(a, ~p, weight=(51 - rank) ** k)
    best = sum(graph.edges[pair]["weight"] for pair in nx.max_weight_matching(graph))
    result = solvers.solve(dataset, "max-weight", k=k)
    assert sum((51 - row["rank"]) ** k for row in result.assignment) == best


def test_row_order_decides_nothing_and_the_seed_does():
    tables = solvers.generate("one-sided", ties=0.3, holders=0.6, skew=0.3, seats=36).tables()
    forwards = solvers.load("one-sided", *tables)
    backwards = solvers.load("one-sided", *(replace(t, rows=t.rows[::-1]) for t in tables))
    for one, other in zip(solvers.compare(forwards), solvers.compare(backwards), strict=True):
        assert places_of(one) == places_of(other), one.algorithm
    rivals = load("name,preferences\nAna,N\nBen,N")
    for goal in ("fair", "max-weight", "stable", "popular", "serial-dictatorship"):
        winners = {
            name for s in range(8) for name in places_of(solvers.solve(rivals, goal, seed=s))
        }
        assert winners == {"Ana", "Ben"}


def test_dictators_follow_priority_and_move_within_a_tie():
    dataset = load("name,priority,preferences\nAna,3,N > S\nBen,1,N = E\nCy,2,N > S")
    for seed in range(4):
        result = solvers.solve(dataset, "serial-dictatorship", seed=seed)
        assert places_of(result) == {"Ana": "S", "Ben": "E", "Cy": "N"}
        assert result.details["order"] == ["Ben", "Cy", "Ana"]


def test_a_circle_of_three_needs_more_than_swaps_and_a_held_place_need_not_be_listed():
    dataset = load("name,holds,preferences\nAna,N,E\nBen,E,S\nCy,S,N")
    assert "counts as their last choice" in dataset.warnings[-1]
    stuck, traded = solvers.compare(dataset, ["swaps", "top-trading-cycles"])
    assert places_of(stuck) == {"Ana": "N", "Ben": "E", "Cy": "S"}
    assert len(stuck.audit.check("pareto-optimal").evidence) == 3
    assert places_of(traded) == {"Ana": "E", "Ben": "S", "Cy": "N"}


def test_three_who_agree_have_no_popular_matching():
    dataset = load("name,preferences\nAna,N > E > S\nBen,N > E > S\nCy,N > E > S")
    assert solvers.solve(dataset, "popular").status == "none_exists"


def test_an_unreachable_minimum_is_named():
    places = table("places", "name,capacity,minimum\nN,3,2\nE,1,0")
    result = solvers.solve(load("name,preferences\nAna,N\nBen,E", places))
    assert result.status == "none_exists"
    assert "short by 1 applicant, for example at N" in result.verdict


def test_equally_good_places_are_shared_out_evenly():
    dataset = load("name,preferences\nAna,A = B = C = D\nBen,A = B = C = D", applicant_capacity=4)
    names = sorted(row["applicant"] for row in solvers.solve(dataset).assignment)
    assert names == ["Ana", "Ana", "Ben", "Ben"]


@pytest.mark.parametrize("goal", ["fair", "rank-maximal", "max-weight"])
def test_a_cancelled_run_returns_its_best_so_far_and_claims_nothing(goal):
    dataset, cancel = solvers.generate("one-sided", applicants=400, places=400), threading.Event()
    steps = []

    def progress(*step):
        steps.append(step)
        if len(steps) == 2:
            cancel.set()

    result = solvers.solve(dataset, goal, progress=progress, cancel=cancel)
    assert (result.status, result.stopped) == ("feasible", "cancelled")


@pytest.mark.parametrize("problem", ["one-sided", "lottery", "picking"])
@pytest.mark.parametrize(
    ("lists", "capacity", "matched"),
    [
        ("", 1, 0),
        ("Ana,", 1, 0),
        ("Ana,N", 1, 1),
        ("Ana,N\nBen,N = E", 0, 0),
        ("Ana,N\nBen,N", 10**9, 2),
    ],
)
def test_degenerate_tables_get_an_answer(problem, lists, capacity, matched):
    dataset = solvers.load(
        problem, table("applicants", f"name,preferences\n{lists}"), capacity=capacity
    )
    assert {result.metrics["matched"] for result in solvers.compare(dataset)} == {matched}
