import random

import networkx
import pytest

import solvers
from tests.payments.brute_force import (
    COLUMNS,
    blocking,
    can_be_stable,
    members,
    random_case,
    schedules,
    worth,
)
from tests.support import declared_guarantees


def close(case, expected):
    return pytest.approx(expected, abs=1e-8 * max([0, *(abs(value) for _, value in case.deals)]))


def payoffs(case, result):
    shares = case.shares(result.assignment).values()
    return {name: sum(each.get(name, 0) for each in shares) for name in case.agents}


def assert_in_core(case, paid):
    """No coalition could do better, whichever deals it made among itself."""
    spare = [
        sum(paid[n] for deal in s for n in members(deal)) - case.value(s) for s in schedules(case)
    ]
    assert min(spare) == close(case, 0), case
    assert min(paid.values()) >= 0
    assert sum(paid.values()) == close(case, worth(case, case.agents))


def test_every_guarantee_has_its_test_here_or_with_the_queues():
    assert {guarantee for _, guarantee in declared_guarantees("payments")} == {
        *("most-value", "stable", "buyer-optimal", "seller-optimal", "midpoint"),
        *("least-waiting", "pays-for-delay", "balanced", "truthful"),
    }


def test_prices_are_in_the_core_and_its_ends_are_what_each_agent_adds():
    for case in (random_case(2, seed) for seed in range(25)):
        results = solvers.compare(case.dataset(), ["buyer-optimal", "seller-optimal", "midpoint"])
        best, (buyers, sellers, middle) = (
            worth(case, case.agents),
            (payoffs(case, r) for r in results),
        )
        ranges = {row["name"]: row for row in results[2].audit.tables["Shares"]}
        for name in case.agents:
            high, low = (buyers[name], sellers[name])[:: 1 if name[0] == "a" else -1]
            assert high == close(case, best - worth(case, set(case.agents) - {name})), case
            assert middle[name] == close(case, (low + high) / 2)
            assert [ranges[name]["lowest_stable"], ranges[name]["highest_stable"]] == close(
                case, [low, high]
            )
        widths = [abs(buyers[name] - sellers[name]) for name in case.agents]
        assert results[0].metrics["core_size"] == close(case, sum(widths) / len(widths))
        for result, paid in zip(results, (buyers, sellers, middle), strict=True):
            assert_in_core(case, paid)
            for id, end in (("buyer-optimal", buyers), ("seller-optimal", sellers)):
                assert result.audit.check(id).holds == (paid == close(case, end))


@pytest.mark.parametrize("sides", [1, 3])
def test_stable_shares_are_found_or_proved_not_to_exist(sides):
    empty = 0
    for case in (random_case(sides, seed) for seed in range(60)):
        result, best = solvers.solve(case.dataset()), worth(case, case.agents)
        if result.status == "optimal":
            shares = case.shares(result.assignment)
            assert tuple(sorted(shares, key=[deal for deal, _ in case.deals].index)) in schedules(
                case
            )
            assert sum(payoffs(case, result).values()) == close(case, best)
            assert not blocking(case, shares), case
            assert all(share >= 0 for each in shares.values() for share in each.values())
            if sides == 3:
                assert_in_core(case, payoffs(case, result))
            continue
        empty += 1
        assert result.status == "none_exists"
        assert not any(can_be_stable(case, s) for s in sorted(schedules(case), key=case.value)[-8:])
        parts = {
            tuple(row[c] for c in COLUMNS[sides]): row["fraction"]
            for row in result.details["fractional_deals"]
        }
        for name, room in case.capacities:
            assert sum(part for deal, part in parts.items() if name in deal) <= room + 1e-9
        value = sum(part * case.value([deal]) for deal, part in parts.items())
        assert max(parts.values()) <= 1
        assert value > best
        assert result.details.get("subsidy", value - best) == close(case, value - best)
    assert empty >= 3


def test_a_large_group_with_an_odd_number_of_dates_is_decided():
    dataset = solvers.generate("payments", kind="one-group", size=51, largest_capacity=1)
    market, graph = dataset.instance, networkx.Graph()
    graph.add_weighted_edges_from(zip(*market.members.T, market.values, strict=True))
    best = sum(graph.edges[game]["weight"] for game in networkx.max_weight_matching(graph))
    result = solvers.solve(dataset)
    assert (result.status, result.stopped, result.details["best_value"]) == (
        "none_exists",
        None,
        best,
    )


@pytest.mark.parametrize("sides", [1, 2, 3])
def test_the_equal_split_has_most_value_whatever_the_order_of_rows(sides):
    for case in (random_case(sides, seed) for seed in range(12)):
        turned = case._replace(deals=case.deals[::-1], capacities=case.capacities[::-1])
        result, again = (solvers.solve(each.dataset(), "equal-split") for each in (case, turned))
        assert result.assignment == again.assignment
        assert result.metrics["value"] == close(case, worth(case, case.agents))
        for deal, shares in case.shares(result.assignment).items():
            assert list(shares.values()) == close(
                case, [case.value([deal]) / len(shares)] * len(shares)
            )
        assert (
            solvers.load("payments", *result.dataset.tables()).instance == result.dataset.instance
        )


@pytest.mark.parametrize("sides", [1, 2, 3])
def test_the_audit_finds_the_broken_rules_and_blocking_deals_of_any_rows(sides):
    seen = set()
    for seed in range(20):
        case, rng = random_case(sides, seed), random.Random(seed)
        dataset, listed = case.dataset(), [deal for deal, _ in case.deals]
        for wrong in (None, None, "extra", "overpaid") if listed else ():
            deals, shares = (
                {*rng.choice(schedules(case)), *rng.sample(listed, wrong == "extra")},
                {},
            )
            for deal in sorted(deals, key=listed.index):
                parts = {name: rng.randint(1, 3) for name in members(deal)}
                total = case.value([deal]) + (wrong == "overpaid")
                shares[deal] = {
                    name: total * part / sum(parts.values()) for name, part in parts.items()
                }
            result = solvers.check(dataset, case.rows(shares))
            valid = tuple(shares) in schedules(case) and not (shares and wrong == "overpaid")
            assert (result.status == "feasible") == valid, (case, shares)
            if valid:
                found = result.audit.tables["Blocking deals" if sides == 3 else "Blocking pairs"]
                assert {tuple(row[c] for c in COLUMNS[sides]) for row in found} == blocking(
                    case, shares
                )
                losing = any(case.value([deal]) < 0 for deal in shares)
                assert result.audit.check("stable").holds == (not found and not losing)
            seen.add(valid)
    assert seen == {True, False}
