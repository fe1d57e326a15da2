"""One-sided allocation

Generated lists of 10 with the default skew of popularity, and a seat for each applicant, in places
of one seat or of ten. The peer is NetworkX's network simplex on exact exponential weights; building
its graph is not counted. Ours is the algorithm's processor time, the least of three runs, without
the audit.
"""

from functools import partial
from typing import Any

import numpy as np

import solvers
from benchmarks.harness import Report, Target, timed
from benchmarks.peers.network_simplex import simplex_profile, weighted_network
from solvers.core.run import Run
from solvers.one_sided import PROBLEM, Pool

APPLICANTS, TIMES_AS_FAST = 10_000, 50


def measure() -> Report:
    rows, targets = [], []
    for seats in (1, 10):
        pool = _pool(APPLICANTS, seats)
        rows += [_row(goal, seats, pool) for goal in ("rank-maximal", "fair")]
    for goal in ("rank-maximal", "fair"):
        own = [row for row in rows if row["algorithm"] == goal]
        least, same = min(r["times as fast"] for r in own), all(r["same profile"] for r in own)
        aim = f"`{goal}` is at least {TIMES_AS_FAST} times as fast at {APPLICANTS:,} applicants"
        targets.append(Target(aim, f"{least:,.0f} times or more", same and least >= TIMES_AS_FAST))
    return Report([rows], targets)


def _pool(applicants: int, seats: int) -> Pool:
    sizes = {"applicants": applicants, "places": applicants // seats, "list_length": 10}
    return solvers.generate("one-sided", seed=1, **sizes).instance


def _profile(pool: Pool, goal: str) -> list[int]:
    matching: Any = PROBLEM.algorithm(goal).function(pool, Run()).solution
    return np.bincount(pool.lists.rank_of(matching.applicants, matching.places))[1:].tolist()


def _row(goal: str, seats: int, pool: Pool) -> dict[str, Any]:
    profile, ours = timed(partial(_profile, pool, goal), 3)
    expected, theirs = timed(partial(simplex_profile, weighted_network(pool, goal)))
    return {
        "algorithm": goal,
        "seats a place": seats,
        "ours, s": ours,
        "NetworkX, s": theirs,
        "times as fast": theirs / ours,
        "same profile": profile == expected,
    }
