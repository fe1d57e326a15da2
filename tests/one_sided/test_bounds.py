import pytest
from hypothesis import given

import solvers
from sample_data import samples
from solvers.one_sided import Pool
from solvers.one_sided.bounds import beside_bounds
from tests.one_sided.brute_force import plain
from tests.support import dataset_of, table

SAMPLES = {sample.id: sample for sample in samples("one-sided")}


@given(survey=plain(applicants=6, places=5))
def test_no_measured_ratio_is_below_its_worst_case(survey):
    dataset = dataset_of("one-sided", Pool(survey))
    results = [
        *solvers.compare(dataset),
        *(solvers.solve(dataset, "max-weight", k=k) for k in (4, 9)),
    ]
    assert [row for row in beside_bounds(results) if row["here"] < (row["worst case"] or 0)] == []


@pytest.mark.parametrize(
    ("id", "ratio", "expected"),
    [
        ("worst-rank-maximal", "size_ratio", 3 / 5),
        ("worst-fair", "ratio_1", 7 / 10),
        ("worst-high-power", "size_ratio", 4 / 7),
        ("worst-low-power", "size_ratio", 3 / 4),
        ("worst-stable", "ratio_4", 1 / 2),
        ("worst-serial", "ratio_4", (6**4 + 5**4 + 4**4 + 3**4 + 2**4 + 1) / (5 * 6**4)),
    ],
)
def test_the_worst_case_samples_show_their_ratios(id, ratio, expected):
    sample = SAMPLES[id]
    dataset = solvers.load("one-sided", sample.folder)
    result = solvers.solve(dataset, sample.algorithm, **sample.parameters)
    assert result.metrics[ratio] == pytest.approx(expected)


def test_serial_dictatorship_can_fall_below_half_even_at_the_power_one():
    choosy = [
        f"a{j},{' > '.join(f'p{i}' for i in [*range(1, j + 1), 10 + j])}" for j in range(1, 11)
    ]
    late = [f"b{j},p{j}" for j in range(1, 11)]
    dataset = solvers.load(
        "one-sided", table("applicants", "\n".join(["name,preferences", *choosy, *late]))
    )
    assert solvers.solve(dataset, "serial-dictatorship", order="given").metrics["ratio_1"] < 0.45
