import pytest

import solvers
from solvers import InputError
from solvers.trios.explain import explain_person
from tests.support import table

PAIRS = "name,partner 1,partner 2,rank\n"
FIVE = "name,preferences\nA,B > C > D > E\nB,A > C\nC,A > B\nD,\nE,"


def load(text, **parameters):
    return solvers.load("trios", table("preferences", text), **parameters)


def listed(dataset, name):
    rows = dataset.tables()[0].rows
    return {"".join(row[-3:-1]): int(row[-1]) for row in rows if row[0] == name and row[-1]}


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("sum", {"BC": 1, "BD": 2, "BE": 3, "CD": 3, "CE": 4, "DE": 5}),
        ("best", {"BC": 1, "BD": 2, "BE": 3, "CD": 4, "CE": 5, "DE": 6}),
        ("worst", {"BC": 1, "BD": 2, "CD": 3, "BE": 4, "CE": 5, "DE": 6}),
    ],
)
def test_a_rule_turns_individuals_into_pairs(rule, expected):
    assert listed(load(FIVE, rule=rule), "A") == expected


def test_ranks_of_individuals_count_within_each_side():
    dataset = load("name,side,preferences\nA,x,B > C > E > D\nB,y,\nC,y,\nD,z,\nE,z,")
    assert listed(dataset, "A") == {"BE": 1, "BD": 2, "CE": 2, "CD": 3}


def test_individuals_may_come_one_a_row():
    rows = "name,partner,score\nA,B,9\nA,C,7\nA,D,2\nA,E,1\nB,A,2\nB,C,1\nC,A,2\nC,B,1\nD,,\nE,,"
    assert load(rows).instance == load(FIVE).instance


def test_an_unlisted_pair_is_unacceptable_or_last():
    text = PAIRS + "A,C,B,4\nA,B,C,9\nB,,,\nC,,,\nD,,,"
    assert "Dropped 1 listed pair" in load(text).warnings[0]
    assert solvers.solve(load(text)).metrics["trios"] == 0
    assert listed(load(text, unlisted="last"), "A") == {"BC": 1, "BD": 2, "CD": 2}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PAIRS + "Ana,Bem,Cy,1\nBen,,,\nCy,,,", 'row 2, column "partner 1".*Did you mean "Ben"'),
        (PAIRS + "A,B,,1\nB,,,", 'row 2, column "partner 2": A pair needs two names'),
        (PAIRS + "A,A,B,1\nB,,,", "row 2.*must be different people"),
        (PAIRS + "A,B,C,first thing\nB,,,\nC,,,", 'row 2, column "rank"'),
        ("name,partner 1,partner 2\nA,B,C\nB,,\nC,,", 'no column "rank"'),
        ("name,side,preferences\nA,x,B\nB,y,A", "three sides or none"),
        ("name,side,preferences\nA,x,D\nB,y,\nC,z,\nD,x,", "row 2.*on different sides"),
        ("name,side,preferences\nA,x,\nB,y,\nC,z,\nD,,", "row 5.*D has no side"),
        ("name,side,partner,rank\nA,x,,\nA,y,,", 'already on the side "x"'),
        ("name,age\nA,old", "no preferences"),
    ],
)
def test_a_fault_names_its_place_and_cause(text, message):
    with pytest.raises(InputError, match=message):
        load(text)


@pytest.mark.parametrize("text", [PAIRS, PAIRS + "A,,,", "name,side,preferences"])
def test_too_few_people_give_no_trios(text):
    results = solvers.compare(load(text))
    assert [result.metrics["trios"] for result in results] == [0] * 4


def test_too_large_a_cohort_is_refused():
    with pytest.raises(InputError, match="the limit is"):
        solvers.generate("trios", size=75, grouping="one-group")


def test_an_assignment_that_breaks_rules_is_invalid():
    own = table("assignment", "member 1,member 2,member 3\nA,B,C\nA,D,E")
    result = solvers.check(load(FIVE), own)
    assert result.status == "invalid"
    assert [row["reason"] for row in result.audit.check("valid").evidence] == [
        "A, D and E did not each list the other two.",
        "A is placed 2 times.",
    ]


def test_an_explanation_names_who_stands_in_the_way():
    dataset = load("name,preferences\nA,B > C > D\nB,A > C > D\nC,A > B\nD,A > B > C")
    result = solvers.solve(dataset)
    why = explain_person(dataset.instance, result.solution, 3)
    assert why.summary.startswith("D is in no trio. They listed 3 pairs.")
    assert why.better[0]["reason"].startswith("A has rank 1 and gives this trio rank 2; B has")
    assert why.better[1]["reason"] == "One of them did not list this trio."
