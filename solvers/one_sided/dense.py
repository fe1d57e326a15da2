"""The heaviest allocation of a full grid with one seat a place, by SciPy's assignment method."""

from collections.abc import Sequence

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.core.compiling import loading
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.one_sided.instance import Pool

# With fewer pairs the flow is done before SciPy is imported, and with a sparser grid it is faster.
_FEWEST_PAIRS, _CELLS_FOR_A_PAIR = 50_000, 4
# The method cannot be stopped, and takes some seconds at this size.
_MOST_CELLS = 25_000_000
# It only adds and subtracts, which floating point does exactly below 2^53.
_EXACT_BELOW = 2**50


def suits_a_grid(pool: Pool, weights: Sequence[int]) -> bool:
    people, places = len(pool.lists), len(pool.seats)
    if pool.pair_count < _FEWEST_PAIRS or not pool.is_plain or pool.rules or pool.several_each:
        return False
    ties_matter = pool.previous is not None or pool.seats.max() > 1
    limited = pool.survey.supervisors is not None or pool.needed.any()
    dense = people * places <= min(_CELLS_FOR_A_PAIR * pool.pair_count, _MOST_CELLS)
    exact = min(weights) >= 0 and (max(weights) + 1) * (people + 1) ** 2 < _EXACT_BELOW
    return dense and exact and not (ties_matter or limited)


def heaviest_in_grid(pool: Pool, run: Run, classes: Ints, weights: Sequence[int]) -> Matching:
    """Of the allocations of most weight, one with the most pairs."""
    with loading():
        from scipy.optimize import linear_sum_assignment

    lists = pool.lists
    rows, columns = run.lottery(pool.survey.applicants), run.lottery(pool.survey.places)
    run.name_lottery()
    # All pairs together add less than one unit of weight.
    costs = -(np.array(weights, np.float64) * (len(rows) + 1) + 1)
    grid = np.zeros((len(rows), len(columns)))
    grid.ravel()[(rows * len(columns))[lists.owners] + columns[lists.options]] = costs[classes]
    grid[rows[pool.wants == 0]] = grid[:, columns[pool.seats == 0]] = 0
    across, down = linear_sum_assignment(grid)
    listed = grid[across, down] < 0
    people, places = np.argsort(rows)[across[listed]], np.argsort(columns)[down[listed]]
    in_order = np.argsort(people)
    return Matching(ints(people[in_order]), ints(places[in_order]))
