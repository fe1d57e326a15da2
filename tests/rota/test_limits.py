import json
import threading
from unittest.mock import patch

import pytest
from hypothesis import given

import solvers
from solvers import InputError
from solvers.rota.advice import goals
from solvers.rota.tidy import seating
from solvers.rota.write import previous_table
from tests.rota.brute_force import labs
from tests.support import table


@pytest.mark.parametrize(
    ("people", "rooms", "filled"),
    [
        ("name,days", "room", 0),
        ("name,days\nAna,2", "room", 0),
        ("name,days,wifi", "room,wifi\nA,no", 0),
        ("name,days\nAna,2", "room,seats\nA,0", 0),
        ("name,days\nAna,0", "room\nA", 0),
        ("name,days,available\nAna,1,", "room\nA", 0),
        ("name,days,weight,budget\nAna,1e9,1e9,1e9", "room,seats\nA,1e9", 5),
    ],
)
def test_degenerate_offices_get_an_answer(people, rooms, filled):
    dataset = solvers.load("rota", table("people", people), table("rooms", rooms))
    for result in solvers.compare(dataset):
        assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["verdict"]
        assert result.metrics["days_filled"] == filled


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ("1, 2, 3", "start at zero"),
        ("0, 3, 2", "never decrease"),
        ("0, 1, 3", "diminishing returns"),
        ("0, one", "must be numbers"),
    ],
)
def test_an_invalid_benefit_is_refused_with_the_property_that_fails(values, cause):
    with pytest.raises(InputError, match=cause):
        solvers.solve(solvers.generate("rota"), "max-benefit", values=values)


@pytest.mark.parametrize("algorithm", ["advice", "advice-search", "most-satisfied", "first-come"])
def test_a_cancelled_search_gives_a_valid_rota_and_claims_nothing(algorithm):
    cancel = threading.Event()
    cancel.set()
    result = solvers.solve(solvers.generate("rota"), algorithm, cancel=cancel)
    assert result.status == "feasible"
    assert result.stopped == "cancelled" or algorithm == "first-come"
    assert result.metrics["days_filled"] > 0


def test_advice_stopped_before_its_proof_gives_its_best_and_a_bound():
    dataset = solvers.generate("rota", model="paper", people=44, rooms=12)
    cancel = threading.Event()

    def progress(_, message):
        if "integer program" in message:
            cancel.set()

    stopped = solvers.solve(dataset, "advice", progress=progress, cancel=cancel)
    assert (stopped.status, stopped.stopped) == ("feasible", "cancelled")
    assert stopped.bound >= stopped.metrics["satisfied"] > 0
    assert stopped.details["cost_bound"] <= stopped.metrics["cost"]


@given(lab=labs())
def test_advice_started_from_the_search_is_still_the_best(lab):
    with patch.object(goals, "_SMALL_OFFICE", 0):
        result = solvers.solve(lab.load(), "advice", tidy=False)
    best = max((lab.served(rota), -lab.total_cost(rota)) for rota in lab.advised_rotas)
    assert result.status == "optimal"
    assert (result.metrics["satisfied"], -result.metrics["cost"]) == best


def test_tidying_from_shortlists_keeps_the_goal_and_the_previous_rota(monkeypatch):
    dataset = solvers.generate("rota", people=60, rooms=30, features=2)
    first = solvers.solve(dataset)
    monkeypatch.setattr(seating, "_SEATS_IN_FULL", 10)
    monkeypatch.setattr(seating, "_FEWEST_ROOMS", 3)
    tables = [*dataset.tables(), previous_table(dataset.instance, first.solution)]
    again = solvers.solve(solvers.load("rota", *tables), seed=1)
    assert again.metrics["changes"] == 0
    assert any("tried only about 3" in warning for warning in again.warnings)


@pytest.mark.parametrize("term", [{}, {"start": "2026-03-02", "weeks": 3}])
def test_in_rooms_of_one_kind_people_whose_days_fit_together_never_switch(monkeypatch, term):
    halves = ["Mon; Tue; Wed"] * 9 + ["Thu; Fri"] * 9
    rows = [f"p{n},{days.count(';') + 1},{days}" for n, days in enumerate(halves)]
    people = table("people", "\n".join(["name,days,available", *rows]))
    rooms = table("rooms", "\n".join(["room,seats", "big,2", *(f"r{n},1" for n in range(7))]))
    monkeypatch.setattr(seating, "_SEATS_IN_FULL", 10)
    result = solvers.solve(solvers.load("rota", people, rooms, **term))
    assert (result.metrics["satisfied"], result.metrics["room_switches"]) == (18, 0)
    assert not result.warnings


def test_a_sign_up_sheet_follows_the_rows_or_a_lottery():
    people = table("people", "name,days,available\nZed,1,Mon\nAna,1,Mon")
    dataset = solvers.load("rota", people, table("rooms", "room\nA"))

    def winners(**order):
        results = (solvers.solve(dataset, "first-come", seed=s, **order) for s in range(8))
        return {result.assignment[0]["person"] for result in results}

    assert (winners(), winners(order="lottery")) == ({"Zed"}, {"Zed", "Ana"})
