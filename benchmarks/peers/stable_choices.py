"""References for the choice among stable matchings and for supervisors' limits."""

import sys
import warnings

import numpy as np
from scipy.sparse import csr_array, vstack

from solvers.engines.linear import maximise_linear
from solvers.two_sided import Market


def least_rank_sum(market: Market) -> int:
    """By the linear program of Vande Vate, whose corners are the one-to-one stable matchings."""
    pairs = np.arange(len(market.place))
    ones = np.ones(len(pairs))
    once = vstack([csr_array((ones, (end, pairs))) for end in (market.applicant, market.place)])
    as_good = [
        np.flatnonzero(
            ((market.applicant == market.applicant[k]) & (pairs <= k))
            | ((market.place == market.place[k]) & (market.place_rank < market.place_rank[k]))
        )
        for k in pairs
    ]
    starts = np.cumsum([0, *map(len, as_good)])
    unblocked = csr_array((-np.ones(starts[-1]), np.concatenate(as_good), starts))
    limits = np.concatenate([np.ones(once.shape[0]), -ones])
    costs = (market.applicant_rank + market.place_rank).astype(float)
    return round(-maximise_linear(-costs, (vstack([once, unblocked]), limits)).objective)


def student_allocation(
    choices: dict[str, list[str]],
    rankings: dict[str, list[str]],
    projects: dict[str, tuple[str, int]],
    limits: dict[str, int],
    optimal: str,
) -> set[tuple[str, str]]:
    """By the package `matching`. `projects` gives each one's supervisor and capacity.

    That package wants no empty lists, and would change a limit that its projects cannot reach.
    """
    from matching.games import StudentAllocation

    listed = {project for each in choices.values() for project in each}
    owner = {project: projects[project][0] for project in sorted(listed)}
    seats = {project: min(projects[project][1], limits[owner[project]]) for project in owner}
    asked = {(owner[project], student) for student, each in choices.items() for project in each}
    staff = sorted(set(owner.values()))
    reach = {
        one: sum(seats[project] for project in owner if owner[project] == one) for one in staff
    }
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 100_000))  # It deep-copies its players.
    with warnings.catch_warnings(action="ignore"):
        game = StudentAllocation.create_from_dictionaries(
            {student: each for student, each in choices.items() if each},
            {one: [s for s in rankings[one] if (one, s) in asked] for one in staff},
            owner,
            seats,
            {one: min(limits[one], reach[one]) for one in staff},
        )
    solved = game.solve(optimal=optimal)
    return {(student.name, project.name) for project in solved for student in solved[project]}
