import pytest

import solvers
from solvers.core.table import Table
from tests.support import table

SUPPLIERS = table("suppliers", "name,score,outside\nAce,2,1\nBrook,0.5,0")


def test_parameters_come_before_the_settings_table_and_are_written_back():
    settings = table("settings", "customers,max_length\n7,1")
    assert solvers.load("menus", SUPPLIERS, settings).instance.customers == 7
    dataset = solvers.load("menus", SUPPLIERS, settings, customers=3)
    assert (dataset.instance.customers, dataset.instance.max_length) == (3, 1)
    assert solvers.load("menus", *dataset.tables()).instance == dataset.instance


def test_what_is_assumed_is_reported():
    dataset = solvers.load("menus", table("suppliers", "name,score\nAce,2\nBrook,1"))
    assert (dataset.instance.customers, dataset.instance.outside.tolist()) == (2, [1, 1])
    assert len(dataset.warnings) == 2


def test_every_bad_cell_is_reported_at_once():
    bad = table("suppliers", "name,score,outside\nAce,,1\nBrook,-1,lots\nace,1,1")
    with pytest.raises(solvers.InputError) as caught:
        solvers.load("menus", bad, customers=2)
    places = {(fault.row, fault.column) for fault in caught.value.faults}
    assert places == {(2, "score"), (3, "score"), (3, "outside"), (4, "name")}


def test_too_large_a_platform_is_refused():
    with pytest.raises(solvers.InputError, match="the limit is 10,000,000"):
        solvers.generate("menus", customers=20_000, suppliers=501)
    with pytest.raises(solvers.InputError, match="limit is 20,000 customers"):
        solvers.load("menus", SUPPLIERS, table("settings", "customers\n20001"))


@pytest.mark.parametrize(("rows", "customers"), [([], 0), ([], 3), (SUPPLIERS.rows, 0)])
def test_an_empty_side_gives_no_matches(rows, customers):
    dataset = solvers.load("menus", Table("suppliers", SUPPLIERS.header, rows), customers=customers)
    assert [r.metrics["expected_matches"] for r in solvers.compare(dataset)] == [0] * 5
