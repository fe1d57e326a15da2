import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solvers
from solvers.rental.matchers import MATCHERS
from tests.rental import brute_force as exact
from tests.support import declared_guarantees

FEWER = settings(max_examples=settings().max_examples // 4)
PLAN = (2, 2, "1; 2")


def solved(algorithm, data, kinds=("fixed", "updates", "values")):
    if algorithm in ("fewest-periods", "dynamic-value"):
        market, top = data.draw(exact.markets(["fixed"])), data.draw(st.sampled_from([1, 2]))
        return market, solvers.solve(market.dataset(), algorithm, top=top), top
    market = data.draw(exact.markets(kinds))
    return market, solvers.solve(market.dataset(), algorithm), 9


def is_best(algorithm, data):
    market, result, _ = solved(algorithm, data)
    value, _, skips = exact.replayed(market, result.assignment)
    assert (result.status, result.metrics["skips"]) == ("optimal", skips)
    assert [value, result.metrics["value"]] == pytest.approx([exact.most_value(market)] * 2)


def gets_half(algorithm, data, kinds=("fixed", "updates", "values")):
    market, result, _ = solved(algorithm, data, kinds)
    value, best = exact.replayed(market, result.assignment)[0], exact.most_value(market)
    assert best / 2 - 1e-9 <= value and best <= result.bound + 1e-9
    if algorithm == "online":
        assert result.metrics["ratio"] == (pytest.approx(value / best) if best else None)
    assert result.status == "feasible" or value == pytest.approx(best)


def is_online(algorithm, data):
    market = replace(data.draw(exact.markets(["updates"])), periods=3)
    if algorithm == "online":
        options = {"matcher": data.draw(st.sampled_from(list(MATCHERS)))}
    else:
        market.plan, options = PLAN, {"replicates": 1}
    changed = replace(market, updates=market.updates + data.draw(exact.updates(3)))
    before, after = (solvers.solve(m.dataset(), algorithm, **options) for m in (market, changed))
    early = [[row for row in each.assignment if row["period"] < 3] for each in (before, after)]
    assert early[0] == early[1]


def is_shortest(algorithm, data):
    market, result, top = solved(algorithm, data)
    fewest = exact.fewest_periods(market, top)
    if fewest == math.inf:
        assert result.status == "none_exists"
        return
    exact.replayed(market, result.assignment, fewest, top)
    assert (result.status, result.bound, result.metrics["periods"]) == ("optimal", fewest, fewest)
    assert len(result.assignment) == sum(len(market.ranks(c, 1)) for c in market.lists)


def is_best_by_position(algorithm, data):
    market, result, top = solved(algorithm, data)
    value = exact.replayed(market, result.assignment, top=top)[1]
    assert result.status == "optimal"
    assert value == result.metrics["position_value"] == exact.most_value(market, top)


def keeps_its_bound(algorithm, data):
    """With this plan, the simulator's market is the one that can be enumerated."""
    market = replace(data.draw(exact.markets(["fixed", "updates"])), power=1)
    result = solvers.solve(replace(market, plan=(1, "", 1)).dataset(), algorithm, replicates=1)
    _, value, skips = exact.replayed(market, result.assignment)
    assert (result.metrics["value_1"], result.metrics["skips"]) == (value, skips)
    assert exact.most_value(market, top=9) <= result.bound


ORACLES = {
    "most-value": is_best,
    "half": gets_half,
    "half-if-fading": lambda algorithm, data: gets_half(algorithm, data, ("fixed", "updates")),
    "online": is_online,
    "fewest-periods": is_shortest,
    "most-position-value": is_best_by_position,
    "loan-bound": keeps_its_bound,
}
# Each algorithm's other oracles replay its schedule, which fails on a late, low or missing loan.
IN_EVERY_REPLAY = ("in-time", "within-top", "everyone-served")


@pytest.mark.parametrize(
    ("algorithm", "guarantee"),
    [each for each in declared_guarantees("rental") if each[1] not in IN_EVERY_REPLAY],
)
@FEWER
@given(data=st.data())
def test_each_declared_guarantee_holds(algorithm, guarantee, data):
    ORACLES[guarantee](algorithm, data)
