import pytest

import solvers
from solvers.core.table import Table
from tests.support import table

SELF_LISTED = table("people", "name,preferences\nAna,Ben > Ana > Cy\nBen,Dan\nCy,Ana\nDan,Ben")


def pairs(dataset):
    return {(row["person"], row["roommate"]) for row in solvers.solve(dataset).assignment}


def test_ones_own_name_is_ignored_with_a_warning():
    dataset = solvers.load("roommates", SELF_LISTED)
    assert pairs(dataset) == {("Ana", "Cy"), ("Ben", "Dan")}
    assert "own_name=alone" in [getattr(each, "setting", "") for each in dataset.warnings]
    assert any("1 one-way listing" in warning for warning in dataset.warnings)


@pytest.mark.parametrize("unlisted", ["refused", "last"])
def test_ones_own_name_can_end_the_list(unlisted):
    dataset = solvers.load("roommates", SELF_LISTED, own_name="alone", unlisted=unlisted)
    assert pairs(dataset) == {("Ben", "Dan")}


def test_as_a_last_resort_everybody_is_paired():
    people = table("people", "name,preferences\nAna,Ben\nBen,Ana\nCy,Ana\nDan,")
    assert pairs(solvers.load("roommates", people)) == {("Ana", "Ben")}
    dataset = solvers.load("roommates", people, unlisted="last")
    assert pairs(dataset) == {("Ana", "Ben"), ("Cy", "Dan")}
    assert solvers.load("roommates", *dataset.tables()).instance == dataset.instance


def test_a_misspelt_name_is_refused_with_its_place():
    with pytest.raises(solvers.InputError, match=r'row 2.*"Benn".*"Ben"'):
        solvers.load("roommates", table("people", "name,preferences\nAna,Benn\nBen,Ana"))


@pytest.mark.parametrize("rows", [[], [["Ana", ""]]])
def test_nobody_or_one_person_gets_an_answer(rows):
    dataset = solvers.load("roommates", Table("people", ("name", "preferences"), rows))
    for result in solvers.compare(dataset):
        assert (result.status, result.assignment, len(result.unmatched)) == (
            "optimal",
            [],
            len(rows),
        )
