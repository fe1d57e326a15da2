import pytest
from hypothesis import given as for_all
from hypothesis import strategies as st

import solvers
from solvers import InputError
from tests.rota.brute_force import any_rota, filled, labs, rows_of, switches
from tests.rota.test_guarantees import extends, same_concessions
from tests.support import table

PEOPLE = table(
    "people", "name,days,Mon,Tue,wifi,quiet\nAna,2,y,y,must,4\nBen,1,y,n,,\nCy,1,y,y,5,5"
)
ROOMS = table("rooms", "room,wifi,quiet,closed\nA,y,y,Tue\nB,y,n,\nC,n,n,")


def check(text, **parameters):
    dataset = solvers.load("rota", PEOPLE, ROOMS, **parameters)
    return solvers.check(dataset, table("mine", "person,day,room\n" + text))


@for_all(lab=labs(), data=st.data())
def test_any_rota_is_valid_exactly_if_it_keeps_the_rules(lab, data):
    rota = list(data.draw(st.sampled_from(lab.advised_rotas)))
    who = data.draw(st.integers(0, len(rota) - 1))
    rota[who] = data.draw(any_rota(lab))[who]
    result = solvers.check(lab.load(), rows_of(rota))
    assert (result.status == "feasible") == (tuple(rota) in lab.advised_rotas)


@for_all(lab=labs(), data=st.data())
def test_figures_and_checks_agree_with_enumeration(lab, data):
    rota = data.draw(st.sampled_from(sorted(lab.advised_rotas, key=filled, reverse=True)))
    result = solvers.check(lab.load(), rows_of(rota))
    rivals, shares = same_concessions(lab, rota), lab.shares(rota)
    assert {check.id: check.holds for check in result.checks} == {
        "valid": True,
        "needs-met": lab.total_cost(rota) == 0,
        "no-seat-idle": not any(extends(other, rota) for other in rivals),
        "most-days": filled(rota) == max(map(filled, rivals)),
        "fairest": shares == max(map(lab.shares, rivals)),
    }
    expected = {
        "days_filled": filled(rota),
        "satisfied": lab.served(rota),
        "worst_share": float(shares[0]),
        "mean_share": float(sum(shares) / len(shares)),
        "cost": lab.total_cost(rota),
        "room_switches": switches(rota),
        "changes": lab.changes(rota) if lab.previous else None,
    }
    assert {id: result.metrics[id] for id in expected} == pytest.approx(expected)
    everyone = any(lab.served(other) == len(rota) for other in rivals)
    assert result.verdict.startswith("Everyone") == everyone


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ("Ana,Mon,A\nBen,Mon,A", "A has 2 people on Mon but seats 1."),
        ("Ana,Tue,A", "A is closed on Tue."),
        ("Ben,Tue,B", "Ben cannot come on Tue."),
        ("Ana,Mon,A\nAna,Mon,B", "Ana has more than one seat on Mon."),
        ("Cy,Mon,A\nCy,Tue,B", "Cy has 2 days but wants 1."),
        ("Ana,Mon,C", "Ana can never use C, because of wifi."),
        (
            "Cy,Mon,C",
            "Cy would have to do without wifi and do without quiet, which costs 10; "
            "their budget is 5.",
        ),
    ],
)
def test_a_broken_rule_is_named(rows, reason):
    result = check(rows)
    assert result.status == "invalid"
    assert [row["reason"] for row in result.audit.check("valid").evidence] == [reason]
    assert result.audit.check("fairest").holds is None


def test_a_concession_within_the_budget_is_valid_and_reads_as_a_request():
    rows = "Ana,monday,B\nAna,Tue,B\nBen,Mon,C\nCy,Mon,A"
    result = check(rows)
    assert result.verdict.startswith("Everyone can be served if 1 person gives up a need")
    (request,) = result.audit.tables["Advice"]
    assert request["reason"] == "Ask Ana to do without quiet: gains 2 days"
    assert [row["gives up"] for row in result.assignment] == ["do without quiet"] * 2 + [None] * 2
    assert check(rows, budget=3).status == "invalid"


def test_a_concession_that_gains_nothing_says_so():
    (request,) = check("Cy,Mon,B").audit.tables["Advice"]
    assert request["gains"] == 0


def test_wishes_are_counted_on_each_day():
    metrics = check("Ana,Mon,A\nAna,Tue,B", need_threshold=6).metrics
    assert (metrics["wishes_met"], metrics["wishes_missed"], metrics["seat_use"]) == (1, 1, 0.4)


def test_unknown_names_in_a_rota_are_all_reported():
    with pytest.raises(InputError) as raised:
        check("Anna,Mon,A\nBen,Fri,B\nCy,Mon,D\nCy,Mondy,A")
    faults = raised.value.faults
    assert [(f.row, f.column) for f in faults] == [
        (2, "person"),
        (3, "day"),
        (4, "room"),
        (5, "day"),
    ]
    assert (faults[0].suggestion, faults[3].suggestion) == ("Ana", "Monday")
