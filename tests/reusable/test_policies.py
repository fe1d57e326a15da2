import math
import threading

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solvers
from benchmarks.peers.fluid_guide import plain_fluid_guide
from sample_data import samples
from solvers.core.run import Run
from solvers.reusable.bound import Bound
from solvers.reusable.offers import match_probabilities
from solvers.reusable.scaling import GUIDE, ratio_by_inventory, scaled
from tests.reusable import brute_force as exact
from tests.support import dataset_of, declared_guarantees

FEWER = settings(max_examples=settings().max_examples // 5)
REPLICATES = 400


def is_online(algorithm, data):
    resources, asked, limit = data.draw(exact.rows(exact.ANY, choice := data.draw(st.booleans())))
    later = [(asked[-1][0] + wait, "a: 3" if choice else "a") for wait in (0, 0, 1)]
    before, after = (
        solvers.solve(exact.dataset(resources, each, offer_limit=limit), algorithm, replicates=1)
        for each in (asked, asked + later)
    )
    assert [r for r in after.assignment if int(r["request"]) <= len(asked)] == before.assignment


def is_never_idle(algorithm, data):
    dataset = data.draw(exact.datasets(durations=exact.ANY))
    fleet, loans = dataset.instance, solvers.solve(dataset, algorithm, replicates=1).solution
    for t in set(range(len(fleet.times))) - set(loans.offers.applicants.tolist()):
        out = loans.resources[(loans.requests < t) & (loans.returns > fleet.times[t])].tolist()
        assert all(out.count(i) == fleet.units[i] for i in fleet.options[fleet.entries(t)])


def earns_half(algorithm, data):
    fleet = data.draw(exact.datasets()).instance
    best = exact.expected_reward(fleet)
    assert exact.expected_reward(fleet, exact.POLICIES[algorithm]) >= best / 2 - 1e-9


ORACLES = {"online": is_online, "never-idle": is_never_idle, "half": earns_half}


@pytest.mark.parametrize(("algorithm", "guarantee"), declared_guarantees("reusable"))
@FEWER
@given(data=st.data())
def test_each_declared_guarantee_holds(algorithm, guarantee, data):
    ORACLES[guarantee](algorithm, data)


def agrees(result, expected):
    # Three margins are six standard errors; the rest allows for an event too rare to be drawn.
    return abs(result.metrics["mean_reward"] - expected) <= 3 * result.metrics["margin"] + 0.03


@pytest.mark.parametrize("algorithm", exact.POLICIES)
@FEWER
@given(dataset=exact.datasets())
def test_simulated_means_agree_with_enumeration(algorithm, dataset):
    result = solvers.solve(dataset, algorithm, replicates=REPLICATES)
    assert agrees(result, exact.expected_reward(dataset.instance, exact.POLICIES[algorithm]))


@FEWER
@given(dataset=exact.datasets(), damping=st.sampled_from([2, 0]))
def test_the_guided_policies_agree_with_enumeration(dataset, damping):
    fleet = dataset.instance
    for algorithm in ("fluid-guided", "fluid-fallback")[: 1 if fleet.has_choice else 2]:
        policy = exact.guided(exact.fluid_shares(fleet), damping, algorithm == "fluid-fallback")
        result = solvers.solve(dataset, algorithm, replicates=REPLICATES, damping=damping)
        assert agrees(result, exact.expected_reward(fleet, policy))


@given(dataset=exact.datasets(durations=exact.ANY, requests=8))
def test_the_guide_follows_its_definition(dataset):
    fleet, shares = dataset.instance, exact.fluid_shares(dataset.instance)
    found = solvers.solve(dataset, "fluid-guided", replicates=1).solution.simulation.shares
    expected = [shares[t].get(i, 0) for t, i in zip(fleet.owners, fleet.options, strict=True)]
    assert found.tolist() == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("spread", [0.1, 0.5, 3])
def test_condensing_old_loans_changes_no_share(spread):
    duration = f"lognormal(2, {spread})"
    asked = [(t // 2 / 7, "a; b") for t in range(650)]
    dataset = exact.dataset([("a", 9, 1, duration), ("b", 5, 1.1, duration)], asked)
    dataset.instance.memo["bound", False] = Bound(1, exact=True)
    found = solvers.solve(dataset, "fluid-guided", replicates=1).solution.simulation.shares
    expected = [own.get(i, 0) for own in plain_fluid_guide(dataset.instance) for i in (0, 1)]
    assert found.tolist() == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize(
    "duration", ["exponential(2)", "lognormal(0.5, 0.7)", "two-point(0.5, 9, 0.8)"]
)
def test_one_unit_earns_what_its_fluid_twin_does(duration):
    """The paper's Lemma 2."""
    dataset = exact.dataset([("a", 1, 1, duration)], [(t, "a") for t in range(6)])
    fluid = sum(share.get(0, 0) for share in exact.fluid_shares(dataset.instance))
    assert agrees(solvers.solve(dataset, "greedy", replicates=3000), fluid)


@given(
    st.lists(st.tuples(st.floats(0.01, 50), st.floats(0, 1)), min_size=1, max_size=6),
    st.floats(0, 9),
)
def test_probability_matching_meets_its_targets(members, weight_of_those_out):
    """The paper's Lemma 8."""
    weights, kept = np.array(members).T.copy()
    targets = kept * weights / (1 + weights.sum() + weight_of_those_out)
    last, chances = match_probabilities(weights, targets)
    offers = [weights * (last >= step) for step in range(len(weights))]
    chosen = sum(p * offer / (1 + offer.sum()) for p, offer in zip(chances, offers, strict=True))
    assert chosen == pytest.approx(targets)
    assert chances.min() >= 0 and chances.sum() <= 1 + 1e-9


def test_the_hard_order_halves_greedy_but_not_the_guide():
    (sample,) = (each for each in samples("reusable") if each.id == "hard-order")
    dataset = solvers.load("reusable", sample.folder)
    greedy, guided = solvers.compare(dataset, ["greedy", "fluid-guided"], replicates=5)
    assert greedy.metrics["ratio"] == pytest.approx(0.5, abs=0.005)
    assert guided.metrics["guide_ratio"] >= 1 - 1 / math.e


def test_the_guided_policy_nears_its_guide_as_inventories_grow():
    dataset = solvers.generate("reusable", order="hard", resources=6, units=5, requests=30)
    policy = dataset.problem.algorithm("fluid-guided")
    scaling = ratio_by_inventory(dataset.instance, [policy], Run())
    own, guide = (scaling.ratios[title] for title in (policy.title, GUIDE))
    assert own[0].mean / guide[0].mean < 0.65 < 0.8 < own[-1].mean / guide[-1].mean


def test_the_bound_scales_with_the_fleet():
    dataset = solvers.generate("reusable", requests=20, units=2, choice=True)
    larger = dataset_of("reusable", scaled(dataset.instance, 3))
    bounds = [solvers.solve(each, replicates=1).bound for each in (dataset, larger)]
    assert bounds[1] == pytest.approx(3 * bounds[0])


def test_policies_share_their_draws():
    dataset = exact.dataset([("a", 2, 1, "exponential(2)")], [(t, "a") for t in range(20)])
    first, second = solvers.compare(dataset, ["greedy", "rank-based"], replicates=9)
    assert first.details["earned"] == second.details["earned"]
    assert len(set(first.details["earned"])) > 1


def test_row_order_does_not_break_ties():
    resources = [(name, 1, 1, "never") for name in "abc"]
    winners = [
        [solvers.solve(dataset, seed=seed).assignment[0]["resource"] for seed in range(12)]
        for dataset in (exact.dataset(r, [(0, "a; b; c")]) for r in (resources, resources[::-1]))
    ]
    assert winners[0] == winners[1] and set(winners[0]) == set("abc")


def test_a_unit_is_back_on_time_whatever_the_rounding():
    dataset = exact.dataset([("a", 1, 1, "fixed(0.2)")], [(0.1, "a"), (0.3, "a")])
    result = solvers.solve(dataset, "fluid-guided")
    assert (result.metrics["mean_reward"], result.bound) == (2, pytest.approx(2))


@pytest.mark.parametrize(
    ("resources", "requests", "reward"),
    [
        ([], [], 0),
        ([("a", 1, 1, "never")], [], 0),
        ([("a", 0, 1, "fixed(0)")], [(0, "a"), (1, "")], 0),
        ([("a", 1, 0, "exponential(1)")], [(0, "a")], 0),
        ([("a", 10**9, 10**9, "lognormal(0, 1)")], [(10**9, "a")], 10**9),
    ],
)
def test_extreme_fleets_get_an_answer(resources, requests, reward):
    for result in solvers.compare(exact.dataset(resources, requests), replicates=2):
        assert (result.metrics["mean_reward"], result.bound) == (reward, pytest.approx(reward))


def test_a_stopped_run_says_so():
    dataset, cancel = solvers.generate("reusable"), threading.Event()
    cancel.set()
    result = solvers.solve(dataset, "greedy", cancel=cancel)
    assert (result.stopped, result.metrics["replicates"]) == ("cancelled", 1)
    assert result.bound >= solvers.solve(dataset, "greedy").bound
    assert solvers.solve(dataset, "fluid-guided", time_limit=0).status == "timeout"
