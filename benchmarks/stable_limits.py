"""Supervisors' limits and minimums.

Student-project allocation beside the package `matching`, for both sides: on that package's tutorial
data, which each program reads from the files for itself, and on 100 random markets. The second
table is `least-unstable` on random markets with lists of 5, a quarter more seats than applicants,
skewed popularity and a minimum at every place, given 10 s. The third is the default goal, on
default settings, for the 928 WPI students of 2017 under one more limit.
"""

import csv
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

import solvers
from benchmarks.harness import REAL_DATA, Report, Target, timed
from benchmarks.peers.stable_choices import student_allocation
from solvers import Dataset
from solvers.core.preferences import Preferences
from solvers.core.survey import Supervisors
from solvers.two_sided import Market

_SIDES = {"applicant-optimal": "student", "place-optimal": "supervisor"}
_TUTORIAL = REAL_DATA / "project-allocation"
_WPI = REAL_DATA / "wpi-2017"


def measure() -> Report:
    agreed = sum(_agrees(seed) for seed in range(100))
    targets = [Target("the pairs of `matching`, at random", f"{agreed} of 100", agreed == 100)]
    tutorial = [_tutorial(algorithm) for algorithm in _SIDES] if _TUTORIAL.is_dir() else []
    if tutorial:
        same = sum(row["same pairs"] for row in tutorial)
        targets.append(Target("its pairs on its tutorial data", f"{same} of 2 sides", same == 2))
    wpi = _wpi_under_limits() if _WPI.is_dir() else []
    if wpi:
        least = min(row["placed"] for row in wpi[:2])
        targets.append(Target("926 WPI students under a harmless limit", f"{least}", least >= 926))
    return Report([tutorial, [_minimums(n) for n in (50, 200, 1_000, 10_000)], wpi], targets)


def _pairs(dataset: Dataset, algorithm: str) -> set[tuple[str, str]]:
    return {
        (row["applicant"], row["place"]) for row in solvers.solve(dataset, algorithm).assignment
    }


def _agrees(seed: int) -> bool:
    sizes = {"applicants": 20 + seed % 20, "places": 12, "seats": 40, "supervisors": 3 + seed % 4}
    dataset = solvers.generate("two-sided", seed=seed, agreement=0, **sizes)
    survey, staff = dataset.instance.survey, dataset.instance.survey.supervisors

    def named(lists: Preferences, owners: Any, options: Any) -> dict[str, list[str]]:
        return {name: [options[o] for (o,) in lists.tiers(i)] for i, name in enumerate(owners)}

    places = zip(survey.places, staff.of_place, survey.capacities.tolist(), strict=True)
    inputs = (
        named(survey.applicant_lists, survey.applicants, survey.places),
        named(staff.lists, staff.names, survey.applicants),
        {name: (staff.names[owner], seats) for name, owner, seats in places},
        dict(zip(staff.names, staff.capacities.tolist(), strict=True)),
    )
    return all(
        _pairs(dataset, a) == student_allocation(*inputs, side) for a, side in _SIDES.items()
    )


def _tutorial(algorithm: str) -> dict[str, Any]:
    ours, seconds = timed(lambda: _pairs(solvers.load("two-sided", _TUTORIAL), algorithm), 2)
    theirs, peer_seconds = timed(lambda: _tutorial_by_peer(_SIDES[algorithm]))
    return {
        "algorithm": algorithm,
        "placed": len(ours),
        "same pairs": ours == theirs,
        "seconds": seconds,
        "matching, s": peer_seconds,
    }


def _tutorial_by_peer(side: str) -> set[tuple[str, str]]:
    students, projects, staff = (
        list(csv.reader((_TUTORIAL / f"{name}.csv").read_text("utf-8").splitlines()))[1:]
        for name in ("students", "projects", "supervisors")
    )
    order = [row[0] for row in sorted(students, key=lambda row: float(row[1]))]
    return student_allocation(
        {row[0]: list(dict.fromkeys(filter(None, row[2:]))) for row in students},
        {name: order for name, _ in staff},
        {code: (owner, int(seats)) for code, seats, owner in projects},
        {name: int(limit) for name, limit in staff},
        side,
    )


def _minimums(size: int) -> dict[str, Any]:
    sizes = {"applicants": size, "places": size // 8, "seats": size * 5 // 4, "list_length": 5}
    dataset = solvers.generate("two-sided", seed=0, skew=0.7, minimum=4, **sizes)
    result, seconds = timed(partial(solvers.solve, dataset, time_limit=10))
    return {
        "applicants": size,
        "places short when stable": len(result.details.get("short", ())),
        "blocking pairs": result.metrics.get("blocking_pairs"),
        "lower bound": result.bound,
        "placed": result.metrics.get("matched"),
        "status": result.status,
        "seconds": seconds,
    }


def _wpi_under_limits() -> list[dict[str, Any]]:
    tables = ("student_preference", "project_preference", "project_capacity")
    plain = solvers.load("two-sided", *(_WPI / f"{name}.csv" for name in tables))
    survey = plain.instance.survey
    centres = np.arange(len(survey.places))

    def supervised(count: int, limit: int) -> dict[str, Any]:
        return {"supervisors": Supervisors(("S",), np.array([limit]), (centres < count) - 1)}

    limits: dict[str, dict[str, Any]] = {
        "a minimum of 1 at one centre": {"minimums": (centres == 0) * 1},
        "one supervisor with a limit of 999": supervised(1, 999),
        "every centre at least 80% full": {"minimums": survey.capacities * 4 // 5},
        "three centres of 56 seats limited to 50": supervised(3, 50),
    }
    rows = []
    for name, limit in limits.items():
        result = solvers.solve(Dataset(plain.problem, Market.of(replace(survey, **limit))))
        figures = {
            "placed": result.metrics["matched"],
            "bound": result.details["trace"][-1]["bound"],
        }
        rows.append({"limit": name, "goal": result.algorithm, **figures, "seconds": result.seconds})
    return rows
