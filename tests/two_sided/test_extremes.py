import pytest

import solvers
from solvers.core.run import Run
from solvers.two_sided.lattice.browsing import Lattice
from tests.support import table

HUGE = 10**9


@pytest.mark.parametrize(
    ("applicants", "places", "matched"),
    [
        ("Ana,1,", "North,1,0", 0),
        ("Ana,1,North", "North,0,0", 0),
        ("Ana,0,North", "North,1,0", 0),
        ("Ana,1,North", f"North,{HUGE},0", 1),
        (f"Ana,{HUGE},North > East", f"North,{HUGE},1\nEast,{HUGE},1", 1),
        ("Ana,1,North > East", f"North,{HUGE},0\nEast,{HUGE},{HUGE}", None),
    ],
)
def test_every_algorithm_answers_on_extreme_tables(applicants, places, matched):
    dataset = solvers.load(
        "two-sided",
        table("applicants", f"name,capacity,preferences\n{applicants}"),
        table("places", f"name,capacity,minimum\n{places}"),
    )
    assert {result.metrics.get("matched") for result in solvers.compare(dataset)} == {matched}
    assert len(Lattice.of(dataset.instance, Run())) == 1
