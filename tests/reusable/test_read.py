import math

import pytest

import solvers
from solvers import InputError
from solvers.core.table import Table
from solvers.reusable import parse_duration
from tests.reusable.brute_force import dataset

STOCK = [("Lens", 1, 2, "fixed(2)"), ("Tripod, tall", 2, 1, "never")]


@pytest.mark.parametrize(
    ("text", "values", "chances"),
    [
        ("Fixed (3)", (3,), (1,)),
        ("fixed(2,5)", (2.5,), (1,)),
        ("4", (4,), (1,)),
        ("never", (math.inf,), (1,)),
        ("two-point(50, 1, 0.25)", (1, 50), (0.75, 0.25)),
        ("two point(1; never; 0,5)", (1, math.inf), (0.5, 0.5)),
        ("3; 1; 3; 3", (1, 3), (0.25, 0.75)),
        ("1, 2", (1, 2), (0.5, 0.5)),
    ],
)
def test_discrete_durations(text, values, chances):
    duration = parse_duration(text)
    assert (duration.values, duration.chances) == (values, chances)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "soon",
        "fixed()",
        "fixed(-1)",
        "fixed(nan)",
        "gamma(2)",
        "two-point(1, 2, 3)",
        "lognormal(1)",
        "lognormal(1, 0)",
        "1,5 2,5",
    ],
)
def test_a_bad_duration_names_its_cell(text):
    with pytest.raises(InputError) as raised:
        dataset([("Lens", 1, 2, text)], [])
    assert [(f.row, f.column) for f in raised.value.faults] == [(2, "duration")]


def test_every_fault_of_the_requests_is_reported():
    with pytest.raises(InputError) as raised:
        dataset(STOCK, [("noon", "Lens"), (1, "Lenz"), (2, "Lens: -1")])
    faults = raised.value.faults
    assert [(f.row, f.column) for f in faults] == [(2, "time"), (3, "resources"), (4, "resources")]
    assert faults[1].suggestion == "Lens"


@pytest.mark.parametrize(
    ("times", "hours"),
    [(["1:30 PM", "9:15"], [9.25, 13.5]), (["2025-03-02 01:30", "2025-03-01T09:00"], [9, 25.5])],
)
def test_clock_times_are_hours_and_requests_are_sorted(times, hours):
    fleet = dataset(STOCK, [(time, "Tripod, tall") for time in times]).instance
    assert (fleet.times.tolist(), fleet.requests) == (hours, ("2", "1"))
    assert fleet.when(fleet.times[1]) in ("13:30", "01:30 on day 2")


@pytest.mark.parametrize(
    ("times", "message"),
    [(["01/02/2025", "03/02/2025"], "either way round"), (["2025-03-01", "9:00"], "other rows")],
)
def test_doubtful_dates_are_refused(times, message):
    with pytest.raises(InputError, match=message):
        dataset(STOCK, [(time, "Lens") for time in times])


def test_weights_may_be_in_the_list_or_apart():
    apart = Table.of(
        "requests", ("time", "resources", "weights"), [(0, "Tripod, tall; Lens", "2; 0,5")]
    )
    together = dataset(STOCK, [(0, "Lens (0.5); Tripod, tall = 2")])
    assert together.instance.weights.tolist() == [0.5, 2]
    assert solvers.load("reusable", together.tables()[0], apart).instance == together.instance


def test_counts_repeat_a_request_and_names_stay_distinct():
    asked = Table.of("requests", ("name", "time", "resources", "count"), [("Ana", 0, "Lens", 2)])
    stock = dataset(STOCK, []).tables()[0]
    assert solvers.load("reusable", stock, asked).instance.requests == ("Ana", "Ana (2)")
    with pytest.raises(InputError, match="more than"):
        solvers.load("reusable", stock, Table.of("requests", asked.header, [("", 0, "", 10**9)]))
