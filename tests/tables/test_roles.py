"""Files find their roles in any order and under any names, or the user is asked."""

import random
from dataclasses import replace
from itertools import permutations

import pytest

import solvers
from sample_data import samples
from solvers import InputError
from solvers.api.loading import tables_of
from solvers.catalog import PROBLEM_IDS, find_problem
from solvers.tables.reading import Reading, unreadable
from tests.tables.helpers import faults, reading_of, tables_in

FILES = {
    "applicants": "name,choice 1,choice 2\nAna,North,East\nBen,East,\nCy,North,",
    "places": "name,supervisor,preferences\nNorth,Li,Ana > Cy\nEast,Ng,Ben",
    "capacities": "name,capacity\nNorth,2\nEast,1",
    "supervisors": "name,capacity\nLi,2\nNg,1",
}
MIRRORED = {"x.csv": "name,preferences\nA,C > D\nB,D", "y.csv": "name,preferences\nC,A\nD,B > A"}


def roles_of(tables, **options):
    reading = reading_of(tables, **options)
    reading.raise_faults()
    return [None if sheet is None else sheet.role.name for sheet in reading.placed]


@pytest.mark.parametrize("order", list(permutations(FILES)))
def test_any_order_and_any_names(order):
    assert roles_of(tables_in({f"{i}.csv": FILES[role] for i, role in enumerate(order)})) == [
        *order
    ]


@pytest.mark.parametrize(
    "sample", [s for id in PROBLEM_IDS for s in samples(id)], ids=lambda s: s.id
)
def test_a_sample_without_its_file_names_is_read_rightly_or_asked_about(sample):
    roles, tables = find_problem(sample.problem).roles, tables_of(sample.folder, {})
    random.Random(0).shuffle(tables)
    named = Reading(roles, tables, {})
    bare = Reading(roles, [replace(t, name=f"{i}.csv") for i, t in enumerate(tables)], {})
    if bare.faults:
        assert "It is not clear whether" in bare.faults[0].message
    else:
        assert [sheet.role for sheet in bare.placed] == [sheet.role for sheet in named.placed]


def test_sides_that_look_alike_go_by_name_order_or_choice_and_else_are_asked_about():
    tables = tables_in(MIRRORED)
    assert "not clear" in faults(roles_of, tables)[0].message
    assert roles_of(tables, ordered=True) == ["applicants", "places"]
    assert roles_of([replace(tables[0], role="places"), tables[1]]) == ["places", "applicants"]
    hinted = [replace(tables[0], name="HospitalRanks2026.csv"), tables[1]]
    assert roles_of(hinted) == ["places", "applicants"]


def test_the_larger_side_is_taken_for_the_applicants_with_a_warning():
    reading = reading_of(tables_in({**MIRRORED, "y.csv": MIRRORED["y.csv"] + "\nE,A"}))
    assert reading.sheets["applicants"].table.name == "y.csv"
    assert "Took y.csv for the applicants" in reading.warnings[0]


def test_exact_names_overrule_the_order():
    tables = tables_in({"places.csv": FILES["places"], "applicants.csv": FILES["applicants"]})
    assert roles_of(tables, ordered=True) == ["places", "applicants"]


def test_a_table_that_is_not_data_is_left_out_with_a_warning():
    reading = reading_of(tables_in({"a.csv": FILES["applicants"], "n.csv": "To do\nBook a hall"}))
    assert (list(reading.sheets), reading.faults) == (["applicants"], [])
    assert "n.csv: Ignored" in reading.warnings[0]


def test_two_data_sets_together_are_refused(tmp_path):
    for year in ("2025", "2026"):
        (tmp_path / f"{year}.csv").write_text(FILES["applicants"])
    (fault,) = faults(solvers.load, "two-sided", tmp_path)
    assert "2025.csv and 2026.csv could each be the table of applicants" in fault.message


def test_a_file_that_could_not_be_read_stops_the_reading():
    broken = unreadable("b.xlsx", InputError("Damaged."))
    tables = [*tables_in({"a.csv": FILES["applicants"]}), broken]
    assert [str(fault) for fault in faults(roles_of, tables)] == ["b.xlsx: Damaged."]
