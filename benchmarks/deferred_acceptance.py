"""Deferred acceptance.

Random strict markets. Both programs start from the same Python lists, and the time covers building
the instance and solving it; ours also covers the audit. Agreement is on 200 markets of 5 to 60
applicants, for both sides. The last table is `matchboard solve` in a process of its own, from CSV
files to audited JSON.
"""

import subprocess
import sys
import tempfile
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

import solvers
from benchmarks.harness import Report, Target, timed
from benchmarks.peers import hospital_residents as peers
from solvers.core.arrays import ints
from solvers.core.preferences import Preferences
from solvers.core.survey import Survey
from solvers.tables.export import csv_bytes
from solvers.two_sided import Market

# A child's peak memory counts its parent's at the fork, so a small process in between starts it.
_MEASURED = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
print(used.ru_utime + used.ru_stime, used.ru_maxrss / per_megabyte)
"""


def measure() -> Report:
    agreed = sum(_agrees(seed) for seed in range(200))
    races = [_race(1_000, 100), _race(10_000, 1_000)]
    whole = _from_files()
    ratio, seconds, memory = races[-1]["times as fast"], whole["seconds"], whole["peak MB"]
    return Report(
        [races, [whole]],
        [
            Target("the same pairs as algmatch and matching", f"{agreed} of 200", agreed == 200),
            Target("300 times as fast as algmatch at 10,000", f"{ratio:,.0f} times", ratio >= 300),
            Target(
                "42,000 applicants in a few seconds (10) and under 1 GB",
                f"{seconds:.1f} s and {memory:.0f} MB",
                seconds <= 10 and memory < 1000,
            ),
        ],
    )


def _agrees(seed: int) -> bool:
    applicants, places, length = np.random.default_rng(seed).integers([5, 2, 1], [61, 12, 7])
    sizes = {"applicants": applicants, "places": places, "list_length": length}
    dataset = solvers.generate("two-sided", seed=seed, seats=max(places, applicants - 2), **sizes)
    return all(
        set(solvers.solve(dataset, ours).solution.pairs())
        == peers.algmatch_pairs(peers.algmatch_input(dataset.instance), side + "s")
        == peers.matching_pairs(dataset.instance, side)
        for ours, side in (("applicant-optimal", "resident"), ("place-optimal", "hospital"))
    )


def _race(applicants: int, places: int) -> dict[str, Any]:
    dataset = solvers.generate("two-sided", applicants=applicants, places=places, list_length=12)
    given = peers.algmatch_input(dataset.instance)
    ours, seconds = timed(partial(_solve_lists, dataset, given), repeats=5)
    theirs, their_seconds = timed(partial(peers.algmatch_pairs, given, "residents"))
    return {
        "applicants": applicants,
        "places": places,
        "list length": 12,
        "ours (s)": seconds,
        "algmatch (s)": their_seconds,
        "times as fast": their_seconds / seconds,
        "same pairs": ours == theirs,
    }


def _solve_lists(like: solvers.Dataset, given: dict[str, Any]) -> peers.Pairs:
    hospitals = given["hospitals"].values()
    survey = Survey.of(
        list(map(str, given["residents"])),
        list(map(str, given["hospitals"])),
        _preferences(list(given["residents"].values())),
        _preferences([hospital["preferences"] for hospital in hospitals]),
        [hospital["capacity"] for hospital in hospitals],
    )
    dataset = solvers.Dataset(like.problem, Market.of(survey))
    return set(solvers.solve(dataset, "applicant-optimal").solution.pairs())


def _preferences(lists: list[list[int]]) -> Preferences:
    owners = np.repeat(np.arange(len(lists)), list(map(len, lists)))
    ranks = ints([rank for own in lists for rank in range(1, len(own) + 1)])
    return Preferences.from_entries(len(lists), owners, ints(list(chain(*lists))), ranks)


def _from_files() -> dict[str, Any]:
    dataset = solvers.generate("two-sided", applicants=42_000, places=6_000, list_length=13)
    with tempfile.TemporaryDirectory() as folder:
        for table in dataset.tables():
            Path(folder, f"{table.name}.csv").write_bytes(csv_bytes(table))
        command = ["-m", "dashboard", "solve", "two-sided", folder, "--format", "json"]
        used = subprocess.check_output([sys.executable, "-c", _MEASURED, sys.executable, *command])
    seconds, memory = map(float, used.split())
    sizes = {"applicants": 42_000, "places": 6_000, "list length": 13}
    return sizes | {"seconds": seconds, "peak MB": memory}
