import pytest

import solvers
from solvers.core.table import Table
from solvers.reusable.explain import explain_request
from tests.reusable.brute_force import dataset

STOCK = [("Lens", 1, 2, "two-point(2, 5, 0.5)"), ("Tripod", 1, 1, "never")]
DESK = dataset(STOCK, [(0, "Lens; Tripod"), (1, "Lens"), (2, "Lens")])
SHOP = dataset(STOCK, [(0, "Lens: 1; Tripod: 1"), (1, "Lens: 1")], offer_limit=1)


def checked(data, *rows):
    header = ("request", "resource", "returns", "offered")
    return solvers.check(data, Table.of("assignment", header, [(*r, "", "")[:4] for r in rows]))


@pytest.mark.parametrize(
    ("data", "rows", "reason"),
    [
        (DESK, [(2, "Tripod")], "did not ask for"),
        (DESK, [(1, "Lens"), (2, "Lens")], "Request 2 gets Lens while every unit is out"),
        (DESK, [(1, "Lens", 5), (3, "Lens")], "Request 3 gets Lens while every unit is out"),
        (DESK, [(1, "Lens", 1)], "duration rules out"),
        (DESK, [(1, "Lens"), (1, "Tripod")], "gets 2 resources"),
        (SHOP, [(1, "Lens", "", "Tripod")], "was not offered"),
        (SHOP, [(1, "Lens", "", "Lens; Tripod")], "is offered 2 resources"),
        (SHOP, [(1, "Lens"), (2, "", "", "Lens")], "is offered Lens, which is out"),
    ],
)
def test_a_broken_rule_is_found(data, rows, reason):
    result = checked(data, *rows)
    (evidence,) = result.audit.check("valid").evidence
    assert result.status == "invalid" and reason in evidence["reason"]


def test_sound_loans_are_valued_and_idleness_is_found():
    result = checked(DESK, (1, "Tripod"), (3, "Lens"))
    assert (result.status, result.metrics["reward"]) == ("feasible", 3)
    (evidence,) = result.audit.check("never-idle").evidence
    assert evidence["reason"] == "Request 2 is turned away with 1 unit of Lens free."


def test_a_refusal_is_explained_by_what_is_out():
    result = checked(DESK, (1, "Lens", 5))
    why = explain_request(DESK.instance, result.solution, result.algorithm, 1)
    assert why.sentences[1] == "The first to come back is a unit of Lens, at 5."
    assert why.options[0]["free units"] == 0


def test_units_in_use_are_means_over_the_replicates():
    in_use = solvers.solve(DESK, "greedy").solution.simulation.in_use
    assert in_use.tolist() == [[1, 1, 1], [0, 0, 0]]
