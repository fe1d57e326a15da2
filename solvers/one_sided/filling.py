"""Pointing out those who fill a seat without having been left over."""

from collections.abc import Callable

import numpy as np

from solvers.core.algorithm import Algorithm, Outcome
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.words import joined
from solvers.one_sided.instance import Pool
from solvers.one_sided.values import missed


def warn_of_unlisted_seats(
    _: Algorithm, pool: Pool, run: Run, solve: Callable[[], Outcome[Matching]]
) -> Outcome[Matching]:
    outcome, lists = solve(), pool.lists
    if (matching := outcome.solution) is None or not pool.fill:
        return outcome
    filled = matching.applicants[lists.find(matching.applicants, matching.places) < 0]
    loads = np.bincount(matching.places, minlength=len(pool.seats))
    has_room = (loads < pool.survey.capacities) & ~(pool.optional & (loads == 0))
    passed_over = lists.owners[missed(pool, matching) & has_room[lists.options]]
    if names := [pool.survey.applicants[a] for a in np.intersect1d(filled, passed_over)]:
        run.warn(
            f"{joined(names)} got a place that they did not list, though one that they listed has "
            "room. A minimum, a limit or a rule is the cause."
        )
    return outcome
