import json
from collections import Counter

import pytest
from typer.testing import CliRunner

import solvers
from dashboard.cli import app
from solvers.rota.explain import Reasons
from tests.support import SHARED, needs_shared

pytestmark = needs_shared

LAB = SHARED / "data" / "lab-space"
DAYS_FILLED = {
    ("one-per-room", 3): (19, 37, 49, 68),
    ("one-per-room", 5): (15, 26, 35, 51),
    ("two-per-room", 3): (19, 38, 49, 70),
    ("two-per-room", 5): (15, 28, 35, 51),
}
ADVICE = {
    "one-per-room": {0: (20, 0), 4: (26, 32), 5: (28, 44), 10: (28, 44)},
    "two-per-room": {0: (20, 0), 4: (28, 36), 5: (31, 48), 10: (31, 48)},
}


def command(folder, algorithm, **parameters):
    options = [f"--parameter={name}={value}" for name, value in parameters.items()]
    ran = CliRunner().invoke(
        app, ["solve", "rota", str(folder), "-a", algorithm, "--format=json", *options]
    )
    assert ran.exit_code == 0, ran.output
    return json.loads(ran.stdout)


@pytest.mark.parametrize(("rooms", "day"), DAYS_FILLED)
def test_days_filled_at_each_pair_of_thresholds(rooms, day):
    results = [
        command(LAB / rooms, "fairest", day_threshold=day, need_threshold=n) for n in (2, 3, 4, 5)
    ]
    assert tuple(r["metrics"]["days_filled"] for r in results) == DAYS_FILLED[rooms, day]


def test_the_fairest_shares():
    rows = command(LAB / "one-per-room", "fairest", need_threshold=5)["tables"]["By person"]
    assert Counter(row["gets"] / row["wants"] for row in rows) == {0: 3, 0.8: 2, 1: 26}


def test_eleven_people_fit_no_room():
    result = solvers.solve(solvers.load("rota", LAB / "one-per-room"))
    rows = Reasons(result.dataset.instance, result.solution).overview()
    names = [row["person"] for row in rows if row["because"].startswith("no room")]
    assert " ".join(names) == "P01 P02 P03 P07 P09 P13 P15 P19 P24 P28 P31"


@pytest.mark.parametrize(
    ("rooms", "budget"), [(rooms, b) for rooms in ADVICE for b in ADVICE[rooms]]
)
def test_advice_is_proved(rooms, budget):
    result = solvers.solve(
        solvers.load("rota", LAB / rooms, budget=budget), "advice", time_limit=600
    )
    assert result.status == "optimal"
    assert (result.metrics["satisfied"], result.metrics["cost"]) == ADVICE[rooms][budget]


def test_a_form_export():
    def seats(result):
        return {(row["person"], row["room"], row["day"]) for row in result["assignment"]}

    folder = SHARED / "inputs" / "rota-form"
    fairest = command(folder, "fairest")
    assert seats(fairest) == {
        ("Ben", "A1", "Monday"),
        ("Ana", "A1", "Tuesday"),
        ("Cy", "B2", "Wednesday"),
    }
    assert "Cy wants 3 days but can come on 1." in fairest["warnings"]
    assert seats(command(folder, "most-satisfied")) == {
        ("Ana", "A1", "Monday"),
        ("Ana", "A1", "Tuesday"),
        ("Ben", "B2", "Wednesday"),
    }
