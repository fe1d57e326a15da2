import random
import threading

import pytest

import solvers
from solvers.core.run import Run
from solvers.exchange import prospects
from tests.exchange.brute_force import chances, plan_of, plans, random_case, worst_cases
from tests.support import declared_guarantees

VALUES = {
    "most-transplants": ("transplants", lambda case, plan: len(plan)),
    "most-weight": ("weight", lambda case, plan: case.weight(plan)),
    "most-expected": ("expected_transplants", lambda case, plan: sum(chances(case, plan).values())),
}
CASES = [random_case(seed) for seed in range(60)] + [random_case(seed, 9) for seed in range(6)]


def test_every_guarantee_has_its_test_here():
    own = [(id, id) for id in VALUES] + [("robust", "best-worst-case"), ("greedy", "maximal")]
    assert declared_guarantees("exchange") == own


@pytest.mark.parametrize("goal", VALUES)
def test_no_plan_is_worth_more(goal):
    (metric, value), tried = VALUES[goal], 0
    for case in CASES:
        dataset = case.dataset()
        if not dataset.problem.algorithm(goal).misfit(dataset.instance):
            result, tried = solvers.solve(dataset, goal), tried + 1
            best = pytest.approx(max(value(case, plan) for plan in plans(case)), rel=1e-11)
            assert plan_of(result) in plans(case)
            assert (result.status, value(case, plan_of(result))) == ("optimal", best), case
            assert result.metrics[metric] == best
            assert result.bound == best
    assert tried > 30


def test_nothing_can_be_added_to_the_greedy_plan():
    for case in CASES:
        plan = plan_of(solvers.solve(case.dataset(), "greedy"))
        assert plan in plans(case)
        assert not any(plan < other for other in plans(case)), case


@pytest.mark.parametrize("repair", ["none", "within", "full"])
def test_no_plan_has_a_better_worst_case_and_the_audit_finds_any_plans(repair):
    for seed in range(18):
        case, failures = random_case(seed, 6 - seed % 2), (1, 2, 1, 0, 1, 2)[seed % 6]
        dataset, worst = (
            case.dataset(failures=failures, repair=repair),
            worst_cases(case, failures, repair),
        )
        result = solvers.solve(dataset, "robust")
        plan, best = plan_of(result), max((worst[each], len(each)) for each in worst)
        assert (result.status, worst[plan], len(plan)) == ("optimal", *best), case
        assert result.metrics["worst_case"] == result.bound == best[0]
        other = random.Random(seed).choice(list(worst))
        checked = solvers.check(dataset, [{"donor": d, "patient": p} for d, p in other])
        assert checked.metrics["worst_case"] == worst[other], case


def test_the_order_of_rows_decides_nothing():
    for case in CASES[:6]:
        turned = case._replace(partners=case.partners[::-1], arcs=case.arcs[::-1])
        one, other = (solvers.compare(each.dataset(), seed=5) for each in (case, turned))
        assert [r.assignment for r in one] == [r.assignment for r in other]


def test_each_prospect_is_the_best_plan_of_the_changed_pool():
    for case in (random_case(seed, 5) for seed in range(10)):
        patients = sorted({own for _, own in case.partners if own})
        for prospect in prospects(case.dataset().instance, Run()):
            *_, last = prospect.change.split()
            changed = case
            if prospect.kind == "altruist":
                suited = patients if last == "all" else [p for d, p, *_ in case.arcs if d == last]
                arcs = (*case.arcs, *(("new", patient, 1, 0) for patient in suited))
                changed = case._replace(partners=(*case.partners, ("new", None)), arcs=arcs)
            elif prospect.change.startswith("No limits"):
                changed = case._replace(max_cycle=99, max_chain=99)
            elif prospect.kind == "limits":
                changed = case._replace(**{f"max_{prospect.change[:5].lower()}": int(last)})
            assert prospect[2:] == (max(map(len, plans(changed))), True), (prospect, case)


@pytest.mark.parametrize("repair", ["none", "within", "full"])
def test_a_cancelled_search_gives_a_valid_plan_and_claims_nothing(repair):
    tables = solvers.generate("exchange", pairs=30, largest_weight=9, largest_failure=0.5).tables()
    dataset, cancel = solvers.load("exchange", *tables, repair=repair), threading.Event()
    cancel.set()
    for goal in dataset.problem.algorithms:
        result = solvers.solve(dataset, goal, cancel=cancel)
        assert (result.status, result.metrics["transplants"] > 0) == ("feasible", True), goal


def test_too_many_cycles_are_refused_with_the_limit():
    dataset = solvers.load(
        "exchange", *solvers.generate("exchange", pairs=150).tables(), max_cycle=7
    )
    with pytest.raises(solvers.InputError, match=r"at most 5,000,000 cycles.*Lower max_cycle"):
        solvers.solve(dataset)
