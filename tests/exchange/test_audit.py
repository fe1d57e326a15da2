import random

import pytest

import solvers
from tests.exchange.brute_force import Case, chances, plans, random_case

PARTNERS = (("a", "A"), ("a2", "A"), ("b", "B"), ("c", "C"), ("free", None))
ARCS = "a B, a2 C, b A, b C, c A, free A, free B"
CASE = Case(PARTNERS, tuple((*arc.split(), 1, 0) for arc in ARCS.split(", ")), 2, 1)


def check(dataset, pairs):
    return solvers.check(
        dataset, [{"donor": donor, "patient": patient} for donor, patient in pairs]
    )


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ("free C", "Donor free is not compatible with C."),
        ("a B", "Donor a gives, but their patient A receives nothing."),
        ("free A, free B", "Donor free gives 2 times."),
        ("a B, b A, free A", "A receives 2 times."),
        ("a B, b A, a2 C", "a and a2 give for A, but only one donor of a patient may."),
        ("a B, b C, c A", "Cycle 1 has 3 transplants, and the limit is 2."),
        ("free A, a B", "Chain 1 has 2 transplants, and the limit is 1."),
    ],
)
def test_a_broken_rule_is_named(rows, reason):
    result = check(CASE.dataset(), map(str.split, rows.split(", ")))
    assert result.status == "invalid"
    assert {"reason": reason} in result.audit.check("valid").evidence


def test_any_rows_are_valid_exactly_if_enumeration_has_them():
    invalid = 0
    for seed in range(40):
        case, rng = random_case(seed), random.Random(seed)
        dataset, every = case.dataset(), plans(case)
        pairs = [(d, p) for d, _ in case.partners for _, p in case.partners if p]
        for changes in (0, 0, 1, 1, 2) if pairs else ():
            source = rng.choice([pairs, [arc[:2] for arc in case.arcs] or pairs])
            plan = rng.choice(list(every)) ^ set(rng.choices(source, k=changes))
            result = check(dataset, plan)
            assert (result.status == "feasible") == (plan in every), (case, plan)
            assert {(row["donor"], row["patient"]) for row in result.assignment} == plan
            invalid += plan not in every
            if plan in every:
                assert result.audit.check("maximal").holds == (not any(plan < o for o in every))
                assert result.metrics["cycles"] == sum(is_cycle for is_cycle, _ in every[plan])
                assert len({row["exchange"] for row in result.assignment}) == len(every[plan])
                expected = pytest.approx(sum(chances(case, plan).values()))
                assert result.metrics["expected_transplants"] in (None, expected)
    assert invalid > 60


def test_the_last_gift_of_a_chain_is_reported_apart():
    result = check(CASE.dataset(), [("free", "A")])
    assert (result.metrics["transplants"], result.metrics["waiting_list_gifts"]) == (1, 1)
    gifts = result.audit.tables["Gifts to the waiting list"]
    assert gifts == [{"donor": "a or a2", "after": "Chain 1"}]
