import random
from itertools import product

import pytest

import solvers
from tests.payments.brute_force import least_waiting, queue_dataset, random_queue


def test_the_wait_is_least_and_each_pays_for_the_delay_to_the_others():
    for people in map(random_queue, range(40)):
        result, least = solvers.solve(queue_dataset(people)), least_waiting(people)
        assert result.metrics["waiting_cost"] == least
        for row in result.assignment:
            others = [person for person in people if person[0] != row["name"]]
            assert row["payment"] == least - row["waiting_cost"] - least_waiting(others), people


@pytest.mark.parametrize("goal", ["pay-for-delay", "balanced"])
def test_no_false_cost_pays(goal):
    for people in (random_queue(seed, goal == "balanced") for seed in range(6)):
        honest = solvers.solve(queue_dataset(people), goal)
        assert honest.metrics["waiting_cost"] == least_waiting(people)
        assert goal != "balanced" or abs(sum(r["payment"] for r in honest.assignment)) < 1e-8
        for (name, arrival, cost), false in product(people, (0, 1.5, 2.5, 9)):
            stated = [(name, arrival, false) if each[0] == name else each for each in people]
            lied = solvers.solve(queue_dataset(stated), goal)
            true, gamed = (
                next(
                    cost * r["waits"] + r["payment"] for r in result.assignment if r["name"] == name
                )
                for result in (honest, lied)
            )
            assert true <= gamed + 1e-8, (people, name, false)


def test_first_come_is_served_first():
    for people in map(random_queue, range(10)):
        rows = solvers.solve(queue_dataset(people), "first-come").assignment
        assert [row["period"] - row["waits"] for row in rows] == sorted(each[1] for each in people)


def test_the_audit_judges_any_timetable():
    seen = set()
    for seed in range(120):
        people, rng = random_queue(seed), random.Random(seed)
        periods = {
            name: max(arrival + rng.choice([-1, 0, 0, 0, 1, 1, 2, 2, 3, 4]), 0)
            for name, arrival, _ in people
        }
        rows = [{"name": name, "period": period, "payment": 1} for name, period in periods.items()]
        result = solvers.check(queue_dataset(people), rows)
        valid = len({*periods.values()}) == len(people) and all(
            periods[n] >= a for n, a, _ in people
        )
        assert (result.status == "feasible") == valid
        if valid:
            is_least = sum((periods[n] - a) * cost for n, a, cost in people) == least_waiting(
                people
            )
            assert result.audit.check("least-waiting").holds == is_least
            assert not result.audit.check("balanced").holds
            seen.add(is_least)
    assert seen == {True, False}


def test_the_audit_names_a_wrong_payment_and_a_missing_person():
    dataset = queue_dataset([("Ana", 1, 5), ("Bo", 1, 2)])
    rows = [{"name": "Ana", "period": 1, "payment": 3}, {"name": "Bo", "period": 2, "payment": 0}]
    wrong = solvers.check(dataset, rows).audit.check("pays-for-delay").evidence
    assert wrong == [{"reason": "Ana pays 3, and costs the others 2."}]
    assert solvers.check(dataset, rows[:1]).status == "invalid"
