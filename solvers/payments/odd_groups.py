"""Extra limits that speed up the search for the best games.

Each game uses two dates. So if some players have an odd number of dates in all, games among them
must leave one free. Without that limit, the search would try every way of leaving one free.
"""

from typing import Any

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints
from solvers.core.run import Run
from solvers.engines.packing import relaxed_packing

_MOST_ROUNDS = 10


def with_odd_groups(
    matrix: Any, limits: Floats, games: Ints, values: Floats, run: Run
) -> tuple[Any, Floats]:
    """The rows of the players, and more for the groups whose part-time games break that rule."""
    from scipy.sparse import csc_array, vstack

    dates = np.minimum(limits, np.bincount(games.ravel(), minlength=len(limits)))
    for _ in range(_MOST_ROUNDS):
        if (relaxed := relaxed_packing(matrix, values, limits, run)) is None:
            break
        fractions, count = relaxed[0], len(limits)
        # A group is those linked by the games now played, or by all games above some value.
        for linking in (fractions > 1e-9, *(values >= least for least in _thresholds(values))):
            groups = _groups(games, linking, len(dates))
            first, second = groups[games].T
            inside, most = np.flatnonzero(first == second), np.bincount(groups, dates) // 2
            played = np.bincount(first[inside], fractions[inside], len(most))
            rows = csc_array(
                (np.ones(len(inside)), (first[inside], inside)), (len(most), len(games))
            )
            broken = np.flatnonzero(played > most + 1e-6)
            matrix, limits = vstack([matrix, rows[broken]], "csc"), np.append(limits, most[broken])
        if len(limits) == count:
            break
    return matrix, limits


def _thresholds(values: Floats) -> Floats:
    return np.unique(np.quantile(values, (0, 0.25, 0.5, 0.75, 0.9))) if len(values) else values


def _groups(games: Ints, linking: Flags, players: int) -> Ints:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    graph = coo_array((np.ones(linking.sum()), games[linking].T), (players, players))
    return connected_components(graph, directed=False)[1]
