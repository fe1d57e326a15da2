import pytest

import solvers
from solvers import InputError
from tests.support import table
from tests.uncertain.brute_force import pairs_of

HEADER = "name,probability,preferences\n"
PLACES = HEADER + "X,,A > B\nY,,A > B"


def load(applicants, places=PLACES, **parameters):
    tables = table("applicants", applicants), table("places", places)
    return solvers.load("uncertain", *tables, **parameters)


@pytest.mark.parametrize("text", ["0.25", "25%", "1/4", "1 - 3p", "p", "P/2 + 0.125", "1−3*p"])
def test_a_probability_has_many_spellings_and_blanks_share_the_rest(text):
    dataset = load(HEADER + f"A,{text},X\nB,,X\nA,,Y\nA,,X > Y", p=0.25)
    side = dataset.instance.applicants
    assert side.chances.tolist() == [0.25, 0.375, 0.375, 1]
    assert [side.lists.tiers(row) for row in range(4)] == [[[0]], [[1]], [[0], [1]], [[0]]]


def test_rounded_probabilities_are_scaled_and_reported():
    dataset = load(HEADER + "A,0.33,X\nA,0.33,Y\nA,0.33,\nB,1,X")
    assert dataset.instance.applicants.chances[0] == pytest.approx(1 / 3)
    assert "scaled" in dataset.warnings[0]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,0.5,X\nA,0.2,Y", "row 2.*add up to 0.7, not 1"),
        ("A,likely,X", "row 2.*not a probability"),
        ("A,1/0,X", "not a probability"),
        ("A,1 - 20p,X", "makes -1"),
        ("A,1,Z", 'no place "Z"'),
        ("A,1,X\n,1,Y", "row 3.*name is missing"),
    ],
)
def test_a_fault_names_its_place_and_cause(rows, message):
    with pytest.raises(InputError, match=message):
        load(HEADER + rows + "\nB,1,X")


def test_a_capacity_is_refused_and_not_ignored():
    with pytest.raises(InputError, match="exactly one partner"):
        load(HEADER + "A,,X", "name,capacity,preferences\nX,2,A")


def test_ties_leave_only_the_uniform_mechanism():
    results = solvers.compare(load(HEADER + "A,,X = Y\nB,,X"))
    assert [result.algorithm for result in results] == ["uniform"]


@pytest.mark.parametrize("samples", [None, 5])
@pytest.mark.parametrize("tables", [("", ""), ("A,,", ""), ("", "X,,"), ("A,,X", "X,,")])
def test_a_market_without_pairs_has_an_answer(tables, samples):
    results = solvers.compare(load(*(HEADER + rows for rows in tables)), samples=samples)
    assert [result.metrics["matched"] for result in results] == [0] * 4


def test_a_fixed_matching_can_be_checked():
    dataset = load(HEADER + "A,0.5,X > Y\nA,0.5,X > Y\nB,,X > Y")
    result = solvers.check(dataset, table("assignment", "applicant,place\nA,Y\nB,X"))
    assert result.status == "feasible"
    assert pairs_of(result, "ex-ante-stable") == {("A", "X")}
    assert result.audit.check("ex-post-stable").holds is None


def test_a_forecast_that_breaks_rules_is_invalid():
    dataset = load(HEADER + "A,0.5,X\nA,0.5,Y\nB,,X > Y")
    rows = "applicant,place,applicant rank,place rank,probability\nA,X,,,\nB,X,2,2,0.5"
    result = solvers.check(dataset, table("assignment", rows))
    assert [row["reason"] for row in result.audit.check("valid").evidence] == [
        "A and X may not list each other.",
        "B and X never give each other ranks 2 and 2.",
        "The chances of X add up to 150%.",
    ]
