import pytest
from hypothesis import given

import solvers
from solvers.core.run import Run
from solvers.reusable import occupancy
from solvers.reusable.bound import dual_bound, upper_bound
from tests.reusable import brute_force as exact


@given(dataset=exact.datasets(durations=exact.ANY))
def test_the_sparse_program_has_the_textbook_optimum(dataset):
    bound = upper_bound(dataset.instance, Run())
    assert bound.exact
    assert bound.value == pytest.approx(exact.textbook_bound(dataset.instance), abs=1e-6)


@given(dataset=exact.datasets())
def test_no_policy_that_knows_the_requests_beats_the_bound(dataset):
    fleet = dataset.instance
    assert exact.expected_reward(fleet) <= upper_bound(fleet, Run()).value + 1e-6


@pytest.mark.parametrize("choice", [False, True])
def test_the_quick_bound_is_a_little_above_the_exact_one(choice, monkeypatch):
    fleet = solvers.generate("reusable", choice=choice, load=2).instance
    optimum = upper_bound(fleet, Run()).value
    monkeypatch.setattr(occupancy, "_MOST_TERMS", 0)
    model = occupancy.occupancy_of(fleet, exactly=False)
    assert not model.exact
    assert optimum <= dual_bound(fleet, model, Run()) <= 1.06 * optimum
