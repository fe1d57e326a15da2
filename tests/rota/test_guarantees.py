from dataclasses import replace
from fractions import Fraction
from math import isclose, log, sqrt

import pytest
from hypothesis import given as for_all
from hypothesis import strategies as st

import solvers
from solvers import InputError
from tests.rota.brute_force import can_keep_pins, filled, given, labs, switches
from tests.support import declared_guarantees


def benefit(lab, rota, of_days=lambda days, wanted: sqrt(days)):
    return sum(
        p.weight * of_days(given(w), p.wanted) for p, w in zip(lab.people, rota, strict=True)
    )


def advice_score(lab, rota):
    return lab.served(rota), -lab.total_cost(rota)


def same_concessions(lab, rota):
    """The rotas in which nobody gives up anything more than they do in this one."""
    return [
        other
        for other in (lab.advised_rotas if lab.total_cost(rota) else lab.rotas)
        if all(lab.cost(p, (*rota[p], *other[p])) == lab.cost(p, rota[p]) for p in range(len(rota)))
    ]


def extends(other, rota):
    cells = [pair for weeks in zip(rota, other, strict=True) for pair in zip(*weeks, strict=True)]
    return other != rota and all(old in (None, new) for old, new in cells)


ORACLES = {
    "needs-met": lambda lab, rota: rota in lab.rotas,
    "no-seat-idle": lambda lab, rota: not any(extends(other, rota) for other in lab.rotas),
    "most-days": lambda lab, rota: filled(rota) == max(map(filled, same_concessions(lab, rota))),
    "fairest": lambda lab, rota: lab.shares(rota) == max(map(lab.shares, lab.rotas)),
    "most-benefit": lambda lab, rota: isclose(
        benefit(lab, rota), max(benefit(lab, other) for other in lab.rotas)
    ),
    "most-satisfied": lambda lab, rota: lab.served(rota) == max(map(lab.served, lab.rotas)),
    "best-advice": lambda lab, rota: (
        advice_score(lab, rota) == max(advice_score(lab, other) for other in lab.advised_rotas)
    ),
}
# These labs have no rules, so the wishes among rules are left to test_rules.py.
DECLARED = [pair for pair in declared_guarantees("rota") if pair[1] != "most-wishes"]


@pytest.mark.parametrize("algorithm", dict(DECLARED))
@for_all(lab=labs(), seed=st.integers(0, 9))
def test_each_declared_guarantee_holds(algorithm, lab, seed):
    result = solvers.solve(lab.load(), algorithm, seed=seed)
    rota = lab.rota_of(result)
    assert lab.has_seats_for(rota)
    assert all(lab.week_is_valid(who, week) for who, week in enumerate(rota))
    for guarantee in (g for each, g in DECLARED if each == algorithm):
        assert ORACLES[guarantee](lab, rota), guarantee
    if algorithm == "advice-search":
        assert result.bound >= max(map(lab.served, lab.advised_rotas))
        assert result.status == "feasible" or ORACLES["best-advice"](lab, rota)
    elif algorithm != "first-come":
        assert result.status == "optimal"


@pytest.mark.parametrize(
    ("algorithm", "goal"),
    [("fairest", lambda lab, r: lab.shares(r)), ("most-days", lambda _, r: filled(r))],
)
@for_all(lab=labs())
def test_tidying_is_best_in_its_stated_order(algorithm, goal, lab):
    def score(rota):
        return goal(lab, rota), -lab.changes(rota), lab.comfort(rota), -switches(rota)

    dataset = lab.load()
    best = max(map(score, lab.rotas))
    assert score(lab.rota_of(solvers.solve(dataset, algorithm))) == best
    assert score(lab.rota_of(solvers.solve(dataset, algorithm, tidy=False)))[0] == best[0]


@for_all(lab=labs())
def test_tidying_by_kinds_of_room_loses_no_share_and_no_wish(lab):
    def score(rota):
        return lab.shares(rota), -lab.changes(rota), lab.comfort(rota)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("solvers.rota.tidy.seating._SEATS_IN_FULL", 0)
        patch.setattr("solvers.rota.tidy.kinds_of_room._FEWEST_ROOMS_OF_A_KIND", 1)
        rota = lab.rota_of(solvers.solve(lab.load(), "fairest"))
    assert rota in lab.rotas
    assert score(rota) == max(map(score, lab.rotas))


@pytest.mark.parametrize("algorithm", ["advice", "most-satisfied"])
@for_all(lab=labs())
def test_among_equal_advice_the_fairest_and_then_the_tidiest_is_chosen(algorithm, lab):
    def score(rota):
        return advice_score(lab, rota), lab.shares(rota), -lab.changes(rota), lab.comfort(rota)

    rivals = lab.advised_rotas if algorithm == "advice" else lab.rotas
    assert score(lab.rota_of(solvers.solve(lab.load(), algorithm))) == max(map(score, rivals))


BENEFITS = [
    ({"benefit": "log"}, lambda days, _: log(1 + days)),
    ({"benefit": "linear"}, lambda days, _: days),
    ({"benefit": "share"}, lambda days, wanted: Fraction(days, wanted or 1)),
    ({"benefit": "harmonic"}, lambda days, _: sum(1 / n for n in range(1, days + 1))),
    ({"values": "0, 0.3, 0.4"}, lambda days, _: (0, 0.3, 0.4, 0.4)[days]),
]


@for_all(lab=labs(), case=st.sampled_from(BENEFITS))
def test_each_benefit_function_is_maximised(lab, case):
    parameters, of_days = case
    result = solvers.solve(lab.load(), "max-benefit", **parameters)
    best = max(benefit(lab, rota, of_days) for rota in lab.rotas)
    assert benefit(lab, lab.rota_of(result), of_days) == pytest.approx(best)
    assert result.details["benefit"] == pytest.approx(best)


@for_all(lab=labs(possible=False))
def test_pins_are_refused_exactly_when_no_rota_keeps_them(lab):
    try:
        lab.load()
    except InputError as error:
        assert not can_keep_pins(lab)
        assert all(fault.file == "pins" and fault.row for fault in error.faults)
    else:
        assert can_keep_pins(lab)


@for_all(
    lab=labs(), algorithm=st.sampled_from(["fairest", "max-benefit", "advice", "advice-search"])
)
def test_row_order_changes_nothing(lab, algorithm):
    flipped = [replace(table, rows=table.rows[::-1]) for table in lab.tables()]
    other = solvers.load("rota", *flipped, budget=lab.budget)
    assert lab.rota_of(solvers.solve(other, algorithm)) == lab.rota_of(
        solvers.solve(lab.load(), algorithm)
    )
