import numpy as np
import pytest

from solvers.core.statistics import estimate, keyed_draws, keyed_lottery, name_keys, paired_gaps


def test_the_interval_is_students():
    found = estimate([1, 2, 3])
    assert (found.mean, found.margin) == (2, pytest.approx(4.3027 / 3**0.5, abs=1e-4))
    assert found.show() == "2.00 ± 2.48"


def test_one_value_has_no_interval_and_equal_values_an_empty_one():
    assert estimate([4]).margin is None
    assert estimate([0.1] * 7).margin == 0


@pytest.mark.parametrize(
    ("values", "sign"), [([1, 1.1, 0.9], 1), ([-1, -1.1, -0.9], -1), ([1, 2, 3], 0), ([5], 0)]
)
def test_a_sign_is_given_only_if_the_interval_excludes_zero(values, sign):
    assert estimate(values).sign == sign


def test_pairing_finds_a_gap_that_overlapping_intervals_hide():
    best, gaps = paired_gaps({"a": [10, 50, 90], "b": [11, 51, 91, 0]}, "lower")
    assert (best, gaps["b"].mean, gaps["b"].sign) == ("a", 1, 1)


def test_keyed_draws_are_uniform_and_streams_are_unrelated():
    keys = name_keys([str(i) for i in range(20_000)])
    first, second = keyed_draws(keys, 0, 1), keyed_draws(keys, 1, 0)
    assert np.abs(np.histogram(first, 10, (0, 1))[0] - 2000).max() < 170
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.03


def test_a_newcomer_changes_nobody_elses_order():
    names = list("abcdefgh")
    before, after = keyed_lottery(names, 3), keyed_lottery(["new", *names], 3)[1:]
    assert np.argsort(before).tolist() == np.argsort(after).tolist()
    assert before.tolist() != keyed_lottery(names, 4).tolist()
