"""Optional places

Generated courses in which a project runs with three to five students or not at all, with lists of
five and the goal `fair`. The skew of popularity is the default of 0.7 for seeds 0 and 1, and 0.2
and 1.0 for seeds 2 and 3. Matchboard runs on default settings, so its times include filling places
evenly and the audit.

The peer has a Boolean for each listed pair and each project on CP-SAT, with one solve for the size
and one for each rank, each hinted by the last. It has one worker, as Matchboard has. It is stopped
after 60 s by the clock, and then counts as the processor time it had, which understates the ratio.
"""

from typing import Any

import solvers
from benchmarks.harness import Report, Target, figure, proved_within, timed
from benchmarks.peers.plain_allocation_model import plain_fair
from solvers import Dataset

_SKEWS, _PEER_SECONDS = (0.7, 0.7, 0.2, 1.0), 60


def measure() -> Report:
    solvers.solve(_course(60, 24, 0))
    small, middling, large = (
        [_row(students, projects, seed) for seed in range(len(_SKEWS))]
        for students, projects in ((60, 24), (200, 60), (1000, 300))
    )
    least = min(row["times as fast, at least"] for row in large)
    rows = small + middling + large
    compared = [row["same profile"] for row in rows if row["it proved"]]
    targets = [
        proved_within("60 students and 24 projects proved in under 0.5 s", small, 0.5),
        proved_within("1,000 and 300 proved within the default limit of 25 s", large, 25),
        Target(
            "1,000 and 300 proved at least 3 times as fast as by the plain model",
            f"{figure(least)} times at the least",
            all(row["proved"] for row in large) and least >= 3,
        ),
        Target(
            "the plain model's profile wherever it proves one",
            f"{sum(compared)} of {len(compared)}",
            all(compared),
        ),
    ]
    return Report([rows], targets)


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
