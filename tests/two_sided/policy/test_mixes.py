"""Reserves, ceilings, couples, optional places and rules, alone and mixed, against enumeration."""

import random
from dataclasses import replace

import solvers
from solvers.two_sided import costs_of_rules
from tests.two_sided.policy.districts import district, each_mix, pairs_of, rows_of, seeds, size


def check_conflict(market, result):
    def under(rows):
        return replace(market, rules=[market.rules[row - 2] for row in rows]).valid

    if not under([]):
        return
    rows = result.details["conflict"]
    assert not under(rows)
    assert all(under([other for other in rows if other != row]) for row in rows)


def check_goals(market, seed):
    dataset = market.load()
    problem, valid = dataset.problem, market.valid
    fitting = [id for id, each in problem.algorithms.items() if not each.misfit(dataset.instance)]
    assert problem.default_algorithm(dataset.instance) in fitting
    blocks = {matching: len(market.blocks(matching)) for matching in valid}
    merits = {
        "max-size": lambda m: (size(m), market.leaning(m)),
        **dict.fromkeys(
            ("largest-stable", "least-unstable", "with-couples"),
            lambda m: (-blocks[m], size(m), market.leaning(m)),
        ),
    }
    for id in fitting if not dataset.instance.clashes else fitting[:1]:
        result = solvers.solve(dataset, id, seed=seed)
        promises = problem.algorithm(id).guarantees
        if not valid:
            assert result.status == "none_exists", id
            check_conflict(market, result)
        elif result.status == "none_exists":
            assert (
                "super-stable" in promises or "strongly-stable" in promises or all(blocks.values())
            ), id
            assert "stable" in promises, id
        else:
            found = pairs_of(result)
            assert result.metrics["blocking_pairs"] == blocks[found], id
            assert "stable" not in promises or not blocks[found], id
            if id in merits:
                assert (result.status, merits[id](found)) == (
                    "optimal",
                    max(map(merits[id], valid)),
                ), id


def check_audit(market, seed):
    dataset, rng = market.load(), random.Random(seed)
    assert (
        solvers.load("two-sided", *dataset.tables(), **market.settings).instance == dataset.instance
    )
    for matching in rng.sample(market.valid, min(6, len(market.valid))):
        result = solvers.check(dataset, rows_of(matching))
        assert result.status == "feasible"
        assert result.metrics["blocking_pairs"] == len(market.blocks(matching))
        assert len(list(result.audit.check("stable").evidence)) == len(market.blocks(matching))
        other = matching ^ {(rng.choice(market.people), rng.choice(list(market.seats)))}
        assert (solvers.check(dataset, rows_of(other)).status == "feasible") == (
            other in market.valid
        )


@each_mix
def test_every_goal_that_fits_agrees_with_enumeration(features):
    for seed in seeds(features, 8):
        check_goals(district(seed, features), seed)


@each_mix
def test_the_audit_agrees_with_the_definitions(features):
    for seed in seeds(features, 12):
        check_audit(district(seed, features), seed)


def test_a_rule_costs_what_the_goal_gains_without_it():
    costly = free = 0
    for seed in seeds(["rules"], 60):
        feature, goal = (("ties", "largest-stable"), ("couples", "with-couples"))[seed % 2]
        dataset = (market := district(seed, ["rules", feature])).load()
        if dataset.problem.algorithm(goal).misfit(dataset.instance):
            continue
        result = solvers.solve(dataset, goal, seed=seed)
        for rule, gain in costs_of_rules(result):
            others = [each for row, each in enumerate(market.rules, 2) if row != rule.row]
            looser, survey = replace(market, rules=others), result.dataset.instance.survey
            merits = {m: (-len(looser.blocks(m)), size(m)) for m in looser.valid}
            best = [m for m, merit in merits.items() if merit == max(merits.values())]
            now = pairs_of(result)
            then = {(survey.applicants[a], survey.places[p]) for a, p in gain.then.pairs()}
            assert then in best, seed
            assert len(now - then) == min(len(now - other) for other in best), seed
            assert set(gain.movers) == {name for name, _ in now ^ then}
            costly, free = costly + (now != then), free + (gain.as_cost() == "Costs nothing.")
    assert min(costly, free) > 5
