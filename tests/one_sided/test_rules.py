"""Random mixes of rules, optional places, slots, filling and previous allocations."""

import random
from collections import Counter
from dataclasses import replace
from functools import cache, partial
from operator import le

import pytest

import solvers
from solvers.core.audit import Audit
from solvers.core.preferences import Matching
from solvers.core.result import Result
from solvers.core.run import Run
from solvers.engines.constraints import ModelSolution
from solvers.engines.diving import Relaxation
from solvers.engines.indexed import IndexedModel
from solvers.one_sided import KINDS, PROBLEM, ascent, costs_of_rules, gain_from_closing, search
from solvers.one_sided.audit import audit
from solvers.rules import RULES, Rule, Selection
from tests.one_sided.ruled_pools import GOALS, Truth, holds, mixed_pool, pool_of_teams
from tests.support import dataset_of, table

SEEDS = range(400)


@cache
def truth_of(seed):
    return Truth(mixed_pool(seed))


def solved(truth, goal, **settings):
    return solvers.solve(dataset_of("one-sided", truth.pool), goal, **settings)


def unaudited(truth, goal):
    """All that a question about a result reads of it."""
    outcome = PROBLEM.algorithm(goal).function(truth.pool, Run())
    dataset = dataset_of("one-sided", truth.pool)
    return Result(dataset, goal, outcome.status, outcome.solution, Audit(""))


def assert_best(truth, goal, seed, aims=None):
    """By the first so many `aims` of `in_full`, or by all."""
    k = (1, 4, 60)[seed % 3]
    result = solved(truth, goal, seed=seed, **({"k": k} if goal == "max-weight" else {}))
    assert result.status == ("optimal" if truth.valid else "none_exists"), seed
    if truth.valid:
        matching, key = frozenset(result.solution.pairs()), partial(truth.in_full, goal, k=k)
        assert matching in truth.valid, seed
        assert aims or result.audit.check("pareto-optimal").holds, seed
        assert len(matching) == len(result.solution)
        assert key(matching)[:aims] == max(map(key, truth.valid))[:aims], seed


@pytest.mark.parametrize("goal", GOALS)
def test_each_goal_is_best_and_so_is_what_comes_after_it(goal):
    for seed in SEEDS[GOALS.index(goal) % 3 :: 3]:
        assert_best(truth_of(seed), goal, seed)


@pytest.mark.parametrize("effort", [True, False], ids=["CP-SAT", "branch and bound"])
def test_the_answer_is_the_same_where_no_dive_finds_it(monkeypatch, effort):
    solve = IndexedModel.solve

    def tried(model, *arguments, **options):
        gives_up = options.get("effort") and not effort
        return (
            ModelSolution("timeout", None, []) if gives_up else solve(model, *arguments, **options)
        )

    monkeypatch.setattr(IndexedModel, "solve", tried)
    monkeypatch.setattr(Relaxation, "dive", lambda *_: None)
    for seed in SEEDS[:80]:
        assert_best(truth_of(seed), GOALS[seed % 5], seed, None if effort else 3)


def test_teams_share_free_seats_as_well_as_they_could_one_by_one():
    for seed in SEEDS[:70]:
        assert_best(Truth(pool_of_teams(seed)), GOALS[seed % 5], seed)


def test_the_answer_is_the_same_from_a_draft(monkeypatch):
    monkeypatch.setattr(ascent, "_VARIABLES_FOR_A_DRAFT", 0)
    for seed in SEEDS[:50]:
        assert_best(truth_of(seed), GOALS[seed % 5], seed)


def test_a_search_that_is_stopped_after_its_draft_is_good_in_every_rank(monkeypatch):
    sizes = {"applicants": 120, "places": 36, "seats": 180, "minimum": 3, "list_length": 5}
    pool = solvers.generate("one-sided", **sizes).instance
    pairs = (Selection(pool.survey.applicants[a : a + 2], (a, a + 1)) for a in range(0, 12, 2))
    pool = replace(pool, rules=tuple(Rule(KINDS["together"], who) for who in pairs), fill=True)
    fair, run, branch = PROBLEM.algorithm("fair").function, Run(), Relaxation.branch
    best = fair(pool, Run())

    def then_stop(*arguments):
        if (found := branch(*arguments)).status == "optimal":
            run.cancel.set()
        return found

    monkeypatch.setattr(ascent, "_VARIABLES_FOR_A_DRAFT", 0)
    monkeypatch.setattr(Relaxation, "branch", then_stop)
    stopped = fair(pool, run)
    assert (best.status, stopped.status) == ("optimal", "feasible")
    one, other = (audit(pool, each.solution).metrics for each in (best, stopped))
    assert other["first_choices"] >= 0.9 * one["first_choices"]
    assert other["mean_rank"] <= 1.05 * one["mean_rank"]


def test_a_conflict_is_minimal_and_its_ways_out_work():
    sizes = Counter()
    for seed in range(900):
        if len((pool := mixed_pool(seed)).rules) < 3:
            continue
        pool = replace(pool, rules=tuple(replace(rule, importance=None) for rule in pool.rules))
        if search.is_possible(pool, Run(), pool.rules):
            continue
        result, truth = solvers.solve(dataset_of("one-sided", pool)), Truth(pool)
        assert result.status == "none_exists", seed
        assert ("conflict" in result.details) == bool(truth.within_limits), seed
        if not truth.within_limits:
            continue
        clash = [rule for rule in pool.rules if rule.row in result.details["conflict"]]
        sizes[len(clash)] += 1
        assert not truth.keeping(clash), seed
        for rule, record in zip(clash, result.details["conflict_rules"], strict=True):
            others = [other for other in clash if other is not rule]
            assert truth.keeping(others), seed
            assert str(rule) in result.verdict
            for way in record["ways_out"]:
                assert truth.keeping([*others, replace(rule, number=int(way["cells"]["number"]))])
    assert sizes[1] > 10
    assert sizes[2] > 5


def test_the_audit_judges_any_allocation():
    seen = Counter()
    for seed in SEEDS[:250]:
        truth, rng = truth_of(seed), random.Random(seed)
        every = [(a, p) for a in range(len(truth.ranks)) for p in range(truth.width)]
        tried = [frozenset(rng.sample(every, 3)), *rng.choices(truth.offered, k=2)]
        tried += [m for own in (truth.within_limits, truth.valid) if own for m in [rng.choice(own)]]
        for matching in tried:
            report = audit(truth.pool, Matching.from_pairs(matching))
            assert report.check("valid").holds == (matching in truth.valid), seed
            for rule, row in zip(truth.pool.rules, report.tables.get(RULES, ()), strict=True):
                assert row["kept"] == holds(rule, matching, truth.width)
                seen[rule.kind.id, row["kept"]] += 1
            if matching in truth.valid:
                pareto = report.check("pareto-optimal").holds
                assert bool(pareto) != _is_dominated(truth, matching), seed
                seen[pareto] += 1
    assert len(seen) == 2 * len(KINDS) + 3


def _is_dominated(truth, matching):
    def ranks(allocation):
        return [rank for lot in truth.lots(allocation) for rank in lot + [9] * (4 - len(lot))]

    old, stay = ranks(matching), matching & set(truth.pool.kept.pairs() if truth.pool.kept else ())
    others = (ranks(other) for other in truth.valid if stay <= other)
    return any(new != old and all(map(le, new, old)) for new in others)


def test_a_rule_costs_what_the_goal_gains_without_it():
    costly = 0
    for seed in SEEDS[:300]:
        truth, goal = truth_of(seed), GOALS[seed % 5]
        if not truth.valid or not truth.pool.musts:
            continue
        key = partial(truth.goal, goal)
        for rule, gain in costs_of_rules(unaudited(truth, goal)):
            looser = truth.keeping([other for other in truth.pool.musts if other is not rule])
            best = max(map(key, looser))
            assert frozenset(gain.then.pairs()) in looser
            assert key(frozenset(gain.then.pairs())) == best, seed
            assert (gain.as_cost() == "Costs nothing.") == (best == max(map(key, truth.valid))), (
                seed
            )
            costly += bool(gain.movers)
    assert costly > 30


def test_closing_is_offered_just_when_it_gains():
    offers = 0
    for seed in SEEDS[:250]:
        pool, goal = mixed_pool(seed), GOALS[seed % 5]
        truth = Truth(replace(pool, survey=replace(pool.survey, optional=None)))
        key, looser = partial(truth.goal, goal), truth.with_closing().valid
        now, best = (max(map(key, own), default=None) for own in (truth.valid, looser))
        gain = gain_from_closing(unaudited(truth, goal))
        if best == now or not any(looser):
            assert gain is None, seed
        elif gain or now:
            assert key(frozenset(gain.then.pairs())) == best, seed
            offers += 1
    assert offers > 30


def test_a_goal_takes_a_feature_or_refuses_it():
    has = {
        "optional places": lambda pool: pool.survey.may_close.any(),
        "rules": lambda pool: pool.rules,
        "slots": lambda pool: pool.slots and pool.several_each,
        "fill": lambda pool: pool.fill,
        "previous": lambda pool: pool.previous is not None,
    }
    for pool in map(mixed_pool, SEEDS):
        if any(test(pool) for test in has.values()):
            fitting = {id for id, each in PROBLEM.algorithms.items() if not each.misfit(pool)}
            assert fitting == set(GOALS)


def test_rows_in_another_order_give_the_same_allocation():
    dataset = solvers.generate("one-sided", applicants=40, places=16, seats=80, minimum=3, ties=0.3)
    turned = [replace(table, rows=table.rows[::-1]) for table in dataset.tables()]
    results = [solvers.solve(each) for each in (dataset, solvers.load("one-sided", *turned))]
    one, other = ({(row["applicant"], row["place"]) for row in r.assignment} for r in results)
    assert one == other


def test_a_large_search_that_finds_nothing_in_time_falls_back_on_closing_places(monkeypatch):
    monkeypatch.setattr(search, "best_allocation", lambda *_: ("timeout", None))
    sizes = {"applicants": 3000, "places": 900, "seats": 4500, "minimum": 3}
    pool = solvers.generate("one-sided", **sizes).instance
    outcome = PROBLEM.algorithm("fair").function(pool, Run())
    assert outcome.status == "feasible"
    assert audit(pool, outcome.solution).check("valid").holds
    assert len(outcome.solution) > 2900


def test_large_loads_are_evened_out():
    people = "name,preferences\n" + "\n".join(
        f"a{i},{'East' if i < 700 else 'East = West = North'}" for i in range(1500)
    )
    dataset = solvers.load("one-sided", table("applicants", people), capacity=2000)
    loads = Counter(row["place"] for row in solvers.solve(dataset).assignment)
    assert loads == {"East": 700, "West": 400, "North": 400}
