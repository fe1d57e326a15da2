import numpy as np
import pytest
from scipy.optimize import linprog

import solvers
from solvers.menus.bucketing import bucket_shares
from tests.menus.brute_force import listed, platform_of
from tests.support import dataset_of


def bucketed(*platform):
    return solvers.solve(dataset_of("menus", platform_of(*platform)), "bucketing").solution


@pytest.mark.parametrize("seed", range(10))
def test_the_knapsack_solves_the_papers_program_with_a_variable_for_each_customer(seed):
    rng, customers = np.random.default_rng(seed), 1 + seed
    weights, choosiness = 0.5 ** rng.integers(1, 5, 6), 2.0 ** rng.integers(0, 3, 6)
    sizes, gains = rng.integers(1, 5, 6), 2 * weights / choosiness
    rows = np.vstack([np.kron(np.eye(customers), weights), np.tile(np.diag(gains), customers)])
    limits = np.concatenate([np.ones(customers), sizes])
    bounds = [(0, size) for size in np.tile(sizes, customers)]
    shares = np.tile(bucket_shares(weights, choosiness, sizes, customers), customers)
    best = -linprog(-np.tile(gains, customers), rows, limits, bounds=bounds).fun
    assert (rows @ shares <= limits + 1e-9).all()
    assert np.tile(gains, customers) @ shares == pytest.approx(best)


def test_a_buckets_suppliers_are_dealt_in_turn():
    shown = bucketed([0.3] * 8, [1] * 8, 8).shown
    # With w = 1/4 and Q = 1, the bucket's term reaches its size at two suppliers a menu.
    assert shown.sum(axis=1).tolist() == shown.sum(axis=0).tolist() == [2] * 8


def test_small_entries_are_pooled_and_go_to_different_customers():
    shown = bucketed([0.5, 0.5], [1, 2], 8).shown
    assert shown.sum(axis=0).tolist() == [1, 2]
    assert shown.sum(axis=1).max() == 1


def test_high_scores_are_shown_alone_and_mixed_scores_share_the_customers():
    assert sorted(listed(bucketed([2, 1], [1, 3], 4))) == [(0,), (0,), (1,), (1,)]
    assert listed(bucketed([0.1, 2], [1, 1], 4)) == ((0,), (0,), (1,), (1,))


def test_small_entries_of_different_scores_do_not_pile_on_the_same_customers():
    # A supplier is shown Q / 2w times: once, twice and four times here, so seven menus have one.
    shown = bucketed([0.5, 0.25, 0.125], [1, 1, 1], 8).shown
    assert shown.sum(axis=0).tolist() == [1, 2, 4]
    assert sorted(shown.sum(axis=1).tolist()) == [0] + [1] * 7
