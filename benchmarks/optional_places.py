"""Projects that run with three to five students or not at all

Generated courses with lists of five, and the goal `fair`. The skew of popularity is the default of
0.7 for seeds 0 and 1, and 0.2 and 1.0 for seeds 2 and 3. The peer has a Boolean for each listed
pair and each project on CP-SAT, with one solve for the size and one for each rank, each hinted by
the last. It has one worker, as Matchboard has, and is given 60 s. Times are processor seconds.
Matchboard runs on default settings, so its times include filling places evenly and the audit.
"""

from typing import Any

import solvers
from benchmarks.harness import Report, Target, figure, proved_within, timed
from benchmarks.peers.plain_allocation_model import plain_fair
from solvers import Dataset

_SKEWS, _PEER_SECONDS = (0.7, 0.7, 0.2, 1.0), 60


def measure() -> Report:
    solvers.solve(_course(60, 24, 0))
    small, large = (
        [_row(students, projects, seed) for seed in range(len(_SKEWS))]
        for students, projects in ((60, 24), (1000, 300))
    )
    least = min(row["times as fast, at least"] for row in large)
    sound = all(row["proved"] and row["same profile"] is not False for row in large)
    targets = [
        proved_within("60 students and 24 projects proved in under 0.5 s", small, 0.5),
        proved_within("1,000 and 300 proved within the default limit of 25 s", large, 25),
        Target(
            "1,000 and 300 proved at least 3 times as fast as by the plain model",
            f"{figure(least)} times at the least",
            sound and least >= 3,
        ),
    ]
    return Report([small + large], targets)


def _course(students: int, projects: int, seed: int) -> Dataset:
    sizes = {"applicants": students, "places": projects, "seats": 5 * projects, "list_length": 5}
    return solvers.generate("one-sided", seed=seed, minimum=3, skew=_SKEWS[seed], **sizes)


def _row(students: int, projects: int, seed: int) -> dict[str, Any]:
    course = _course(students, projects, seed)
    result, seconds = timed(lambda: solvers.solve(course))
    theirs, their_seconds = timed(lambda: plain_fair(course.instance.survey, _PEER_SECONDS))
    profile = result.metrics["profile"]
    return {
        "students": students,
        "projects": projects,
        "seed": seed,
        "Matchboard, s": seconds,
        "proved": result.status == "optimal",
        "plain model, s": their_seconds,
        "it proved": theirs is not None,
        "same profile": theirs and theirs == profile + [0] * (len(theirs) - len(profile)),
        "times as fast, at least": their_seconds / seconds,
    }
