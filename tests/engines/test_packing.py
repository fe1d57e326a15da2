from itertools import product

import numpy as np
import pytest
from scipy.sparse import csc_array

from solvers.core.run import Run
from solvers.engines.packing import best_packing, relaxed_packing


@pytest.mark.parametrize("unit", [1, 0.01, np.pi * 1e-7, 1e8])
def test_no_choice_of_columns_is_worth_more(unit):
    choices, gaps = np.array(list(product((0, 1), repeat=12))), 0
    for rng in map(np.random.default_rng, range(30)):
        matrix, limits = (rng.random((7, 12)) < 0.4) * 1.0, rng.integers(1, 3, 7) * 1.0
        gains = unit * (2 * matrix.sum(axis=0) + rng.integers(0, 2, 12) * matrix.any(axis=0))
        best = (choices[(choices @ matrix.T <= limits).all(axis=1)] @ gains).max()
        packing = best_packing(csc_array(matrix), gains, limits, Run())
        assert (matrix[:, packing.chosen].sum(axis=1) <= limits).all()
        assert packing.proved
        assert [gains[packing.chosen].sum(), packing.bound] == pytest.approx([best, best], rel=1e-9)
        gaps += relaxed_packing(csc_array(matrix), gains, limits, Run())[0] @ gains > best * 1.001
    assert gaps > 3
