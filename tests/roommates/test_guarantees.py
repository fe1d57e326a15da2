import threading

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import solvers
from solvers.core.run import Run
from solvers.core.table import Table
from solvers.roommates.audit import is_stable_partition
from solvers.roommates.augment import enlarged
from solvers.roommates.exact import search_below
from solvers.roommates.explain import odd_cycles
from solvers.roommates.pair_graph import ALONE, PairGraph
from solvers.roommates.search import Part, first_partition
from tests.roommates.brute_force import (
    acceptable_pairs,
    all_pairings,
    blocking_counter,
    group_of,
    groups,
)
from tests.support import dataset_of, declared_guarantees

TRIANGLE = [[1, 2], [2, 0], [0, 1]]


def fewest(group, pairings):
    return min(map(len, map(blocking_counter(group), pairings)))


def largest(group):
    pairings = all_pairings(group)
    most = max(map(len, pairings))
    return [pairing for pairing in pairings if len(pairing) == most]


ORACLES = {
    "stable": lambda group, pairing: not blocking_counter(group)(pairing),
    "fewest-blocking": lambda g, pairing: fewest(g, [pairing]) == fewest(g, all_pairings(g)),
    "maximal": lambda group, pairing: not any(pairing < other for other in all_pairings(group)),
    "largest": lambda group, pairing: pairing in largest(group),
    "fewest-blocking-of-largest": lambda g, pairing: fewest(g, [pairing]) == fewest(g, largest(g)),
}


# The other is held to its guarantees in test_q_stable.py.
WITH_TIES = [each for each in declared_guarantees("roommates") if each[0] != "q-stable"]


def solve(group, algorithm=None, **options):
    return solvers.solve(dataset_of("roommates", group), algorithm, **options)


@pytest.mark.parametrize(("algorithm", "guarantee"), WITH_TIES)
@given(group=groups(), seed=st.integers(0, 9))
def test_each_declared_guarantee_holds(algorithm, guarantee, group, seed):
    result = solve(group, algorithm, seed=seed)
    if result.status == "none_exists":
        assert fewest(group, all_pairings(group)) > 0
    else:
        pairing = frozenset(result.solution.pairs())
        assert result.status == "optimal"
        assert pairing in all_pairings(group)
        assert ORACLES[guarantee](group, pairing)


@given(group=groups(10, ties=(0,)))
def test_half_the_odd_cycles_is_a_floor_that_the_exact_search_confirms(group):
    graph = PairGraph.of(group, Run())
    part = Part(np.arange(len(graph)), graph, np.full(len(graph), ALONE))
    if graph.pair_count:
        assert search_below(part, graph.pair_count + 1, Run()) == "optimal"
    assert len(odd_cycles(group)) <= 2 * part.blocking
    assert part.blocking == solve(group).metrics["blocking_pairs"]


@pytest.mark.parametrize("list_length", [3, 10, None])
def test_larger_groups_end_in_a_stable_partition(list_length):
    for seed in range(30):
        group = solvers.generate(
            "roommates", seed=seed, people=81, list_length=list_length
        ).instance
        partition = first_partition(group, Run(seed))
        people, pointing = partition.graph.people, partition.ends != ALONE
        assert is_stable_partition(group, people[pointing], people[partition.successors[pointing]])
        assert all(len(cycle) % 2 for cycle in partition.cycles)


@pytest.mark.parametrize("list_length", [2, 3, 4])
def test_the_blossom_algorithm_pairs_as_many_as_networkx(list_length):
    for seed in range(25):
        group = solvers.generate(
            "roommates", seed=seed, people=50, list_length=list_length
        ).instance
        graph = PairGraph.of(group, Run())
        pairs = graph.pairing(enlarged(graph, np.full(50, ALONE), Run())).pairs()
        graph = nx.Graph(acceptable_pairs(group))
        assert nx.is_matching(graph, set(pairs))
        assert len(pairs) == len(nx.max_weight_matching(graph))


def test_the_odd_cycle_is_named_in_its_order():
    result = solve(group_of([[1, 2, 3], [2, 0, 3], [0, 1, 3], [0, 1, 2]]), "stable")
    (cycle,) = result.details["odd_cycles"]
    assert result.status == "none_exists"
    assert "p0p1p2" in "".join(cycle * 2)


def test_a_tie_that_one_lottery_turns_into_a_cycle_is_no_proof():
    group = group_of([[[1, 2]], *TRIANGLE[1:]])
    assert any(odd_cycles(group, seed) for seed in range(10))
    assert all(solve(group, "stable", seed=seed).status == "optimal" for seed in range(10))


def test_none_exists_with_ties_is_claimed_only_after_the_search():
    group = group_of([[1, 2, 3], *TRIANGLE[1:], [[0, 4]], [3]])
    assert "however the ties" in solve(group, "stable").verdict
    assert solve(group, "stable", time_limit=0).status == "timeout"


def test_a_cancelled_search_still_gives_pairs_and_claims_nothing():
    cancel = threading.Event()
    cancel.set()
    group = group_of([[1, 2, 3], *TRIANGLE[1:], [[0, 4]], [3]])
    for algorithm in ("almost-stable", "most-pairs"):
        result = solve(group, algorithm, cancel=cancel)
        assert (result.status, result.stopped) == ("feasible", "cancelled")
        assert result.metrics["pairs"] == 2


def test_many_separate_cycles_are_each_proved():
    lists = [[start + other for other in each] for start in range(0, 600, 3) for each in TRIANGLE]
    result = solve(group_of(lists))
    assert (result.status, result.bound, result.metrics["blocking_pairs"]) == ("optimal", 200, 200)


@pytest.mark.parametrize("algorithm", ["almost-stable", "most-pairs"])
def test_row_order_changes_nothing(algorithm):
    for seed in range(5):
        dataset = solvers.generate("roommates", seed=seed, people=11, list_length=4, ties=0.3)
        (table,) = dataset.tables()
        turned = solvers.load("roommates", Table(table.name, table.header, table.rows[::-1]))
        one, other = (
            {
                frozenset((r["person"], r["roommate"]))
                for r in solvers.solve(d, algorithm).assignment
            }
            for d in (dataset, turned)
        )
        assert one == other
