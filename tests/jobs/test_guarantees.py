import pytest
from hypothesis import given
from hypothesis import strategies as st

import solvers
from solvers.core.run import Run
from solvers.core.table import Table
from solvers.jobs.no_overfill import _searched
from tests.jobs.brute_force import Definitions, amounts_of, workload_of, workloads
from tests.support import dataset_of, declared_guarantees

FAVOURS = ("jobs", "machines")


def solve(workload, algorithm, **options):
    return solvers.solve(dataset_of("jobs", workload), algorithm, **options)


def best_split(rules, amounts, result):
    stable = [each for each in rules.split() if not rules.blocking(each)]
    return rules.best_for(FAVOURS.index(result.parameters["favour"]), amounts, stable)


def no_worse_than_split(rules, amounts, result):
    split = solvers.solve(result.dataset, "fractional", seed=result.seed, **result.parameters)
    return all(
        rules.load(amounts, 0, job, rank) == size
        for job, size in enumerate(rules.quotas[0])
        for rank in rules.ranks[0][job].values()
        if rules.load(amounts_of(split), 0, job, rank) == size
    )


ALWAYS = {
    "stable": lambda rules, x, _: not rules.blocking(x) and rules.relaxed(x),
    "unsplit": lambda rules, x, _: x in rules.whole(),
    "within-capacity": lambda rules, x, _: not rules.congestion(x),
    "no-worse-than-split": no_worse_than_split,
}
WITHOUT_TIES = {
    "job-optimal": lambda rules, x, _: rules.best_for(0, x, rules.stable_whole()),
    "machine-optimal": lambda rules, x, _: rules.best_for(1, x, rules.stable_whole()),
    "most-placed": lambda r, x, _: (
        sum(x.values()) == max(sum(y.values()) for y in r.stable_whole())
    ),
    "least-congestion": lambda r, x, _: r.congestion(x) == min(map(r.congestion, r.stable_whole())),
    "best-split": best_split,
}


@pytest.mark.parametrize(("algorithm", "guarantee"), declared_guarantees("jobs"))
@given(data=st.data(), seed=st.integers(0, 9), favour=st.sampled_from(FAVOURS))
def test_each_declared_guarantee_holds(algorithm, guarantee, data, seed, favour):
    shape = {"jobs": 3, "largest": 2} if guarantee == "best-split" else {}
    ties = {"ties": (0,)} if guarantee in WITHOUT_TIES else {}
    workload = data.draw(workloads(**shape, **ties))
    options = {"favour": favour} if algorithm in ("fractional", "rounding") else {}
    rules, result = Definitions(workload), solve(workload, algorithm, seed=seed, **options)
    if result.status == "none_exists":
        assert all(map(rules.congestion, rules.stable_whole()))
    else:
        assert (ALWAYS | WITHOUT_TIES)[guarantee](rules, amounts_of(result), result)


@given(workload=workloads(ties=(0.3, 0.7)))
def test_the_exact_search_decides_as_enumeration_does(workload):
    rules, outcome = Definitions(workload), _searched(workload, Run())
    fitting = [set(each) for each in rules.stable_whole() if not rules.congestion(each)]
    if fitting:
        assert {(job, machine) for job, machine, _ in outcome.solution.rows()} in fitting
    else:
        assert outcome.status == "none_exists"


@pytest.mark.parametrize("favour", FAVOURS)
@pytest.mark.parametrize("decimals", [0, 3])
def test_rounding_larger_workloads_passes_the_audit_between_the_extremes(favour, decimals):
    for seed in range(15):
        shape = {"jobs": 40, "machines": 15, "list_length": 8, "agreement": 0, "room": 1}
        dataset = solvers.generate("jobs", seed=seed, decimals=decimals, **shape)
        methods = ["machine-optimal", "rounding", "job-optimal"]
        placed = [
            r.metrics["size_placed"] for r in solvers.compare(dataset, methods, favour=favour)
        ]
        assert placed == sorted(placed)


def test_tenths_fill_a_machine_exactly():
    for sizes, capacity in (([0.1, 0.2, 1], 0.3), ([0.1, 0.7, 1], 0.8)):
        result = solve(workload_of(sizes, [capacity], [[0]] * 3, [[0, 1, 2]]), "no-overfill")
        assert (result.metrics["matched"], result.metrics["size_placed"]) == (2, capacity)


def test_a_sliver_does_not_go_round_a_cycle_a_billion_times():
    workload = workload_of([1e9, 1e9, 1e-5], [1e9, 1e9], [[0, 1], [1, 0], [0]], [[1, 2, 0], [0, 1]])
    assert set(amounts_of(solve(workload, "fractional"))) == {(0, 1), (1, 0)}


def test_with_ties_a_search_cut_short_claims_nothing():
    workload = workload_of([2, 2], [3], [[0], [0]], [[[0, 1]]])
    assert solve(workload, "no-overfill").status == "none_exists"
    assert solve(workload, "no-overfill", time_limit=0).status == "timeout"


def test_row_order_changes_nothing():
    dataset = solvers.generate("jobs", seed=2, ties=0.5, agreement=0)
    turned = solvers.load(
        "jobs", *(Table(t.name, t.header, t.rows[::-1]) for t in dataset.tables())
    )
    for one, other in zip(solvers.compare(dataset), solvers.compare(turned), strict=True):
        assert sorted(map(str, one.assignment)) == sorted(map(str, other.assignment))
