import pytest

import solvers
from solvers.core.table import Table
from tests.support import table

MACHINES = table("machines", "machine,capacity,preferences\nLathe,7.5,Axle > Bolt")


def jobs(first, second):
    return table("jobs", f"job,size,preferences\nAxle,{first},Lathe\nBolt,{second},Lathe")


def test_fractional_sizes_and_capacities_are_kept_and_written_back():
    dataset = solvers.load("jobs", jobs(5.25, 4), MACHINES)
    result = solvers.solve(dataset, "fractional")
    assert [row["amount"] for row in result.assignment] == [5.25, 2.25]
    assert result.warnings == ()
    assert solvers.load("jobs", *dataset.tables()).instance == dataset.instance


def test_long_decimals_are_rounded_with_a_warning_and_the_answer_reads_back():
    dataset = solvers.load("jobs", jobs(16 / 3, 22 / 7), MACHINES)
    assert dataset.warnings == ("Sizes and capacities were rounded to 14 decimal places.",)
    checked = solvers.check(dataset, solvers.solve(dataset, "fractional").listing())
    assert (checked.metrics["blocking_pairs"], checked.metrics["total_congestion"]) == (0, 0)


def test_a_blank_size_is_1_and_a_blank_amount_is_the_whole_job():
    dataset = solvers.load("jobs", jobs("", 4), MACHINES)
    rows = [{"applicant": name, "place": "Lathe"} for name in ("Axle", "Bolt")]
    assert solvers.check(dataset, rows).metrics["size_placed"] == 5
    assert "size 1" in dataset.warnings[0]


def test_sizes_must_be_above_zero():
    with pytest.raises(solvers.InputError) as caught:
        solvers.load("jobs", jobs(0, -2), MACHINES)
    assert [(fault.row, fault.column) for fault in caught.value.faults] == [
        (2, "size"),
        (3, "size"),
    ]


def test_empty_tables_get_an_answer():
    tables = (Table(each.name, each.header, []) for each in (jobs(1, 1), MACHINES))
    results = solvers.compare(solvers.load("jobs", *tables))
    assert [result.metrics["size_placed"] for result in results] == [0] * 5


def test_a_listing_that_is_not_returned_is_named():
    machines = table("machines", "machine,capacity,preferences\nLathe,7.5,Axle")
    (warning,) = solvers.load("jobs", jobs(5, 4), machines).warnings
    assert warning.endswith("both to list each other: Bolt lists Lathe.")
