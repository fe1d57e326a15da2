"""Largest stable matching with ties: real and large markets

The first row is the 2017 project-centre match of Worcester Polytechnic Institute (Wiratchotisatian,
Atef Yekta and Trapp), run as a user would: the command in a new process with an empty kernel cache
and the default time limit, timed by the clock from start to end. The other rows are made-up markets
of 42,000 applicants and 4,000 places, each stopped after 10 s.
"""

import json
import os
import subprocess
import sys
import time
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import solvers
from benchmarks.harness import REAL_DATA, Report, Target

_WPI_TABLES = ("student_preference", "project_preference", "project_capacity")
_LIMIT = 10
_LARGE: dict[str, dict[str, Any]] = {
    "indifferent places, lists of 3": {"list_length": 3, "place_ties": 1},
    "few ties, lists of 10": {"list_length": 10, "place_ties": 0.1},
    "many ties, lists of 10": {"list_length": 10, "place_ties": 0.7, "ties": 0.3},
}


def measure() -> Report:
    rows, targets = [], []
    if (REAL_DATA / "wpi-2017").is_dir():
        answer, seconds = _wpi_from_cold()
        rows.append(_row("WPI 2017, 928 students", answer, seconds))
        placed, blocking = answer["metrics"]["matched"], answer["metrics"]["blocking_pairs"]
        targets.append(
            Target(
                "the most WPI students placed, and proved so, within 30 s, with no blocking pair",
                f"{placed} of at most {answer['bound']} in {seconds:.1f} s, with {blocking} blocks",
                answer["status"] == "optimal" and seconds <= 30 and not blocking,
            )
        )
    solvers.solve(solvers.generate("two-sided", applicants=300, places=60, place_ties=0.7))
    for name, settings in _LARGE.items():
        dataset = solvers.generate("two-sided", applicants=42_000, places=4_000, **settings)
        result = solvers.solve(dataset, "largest-stable", time_limit=_LIMIT)
        rows.append(_row(name, {"details": result.details}, result.seconds))
    return Report([rows], targets)


def _wpi_from_cold() -> tuple[dict[str, Any], float]:
    paths = [str(REAL_DATA / "wpi-2017" / f"{name}.csv") for name in _WPI_TABLES]
    command = [sys.executable, "-m", "dashboard", "solve", "two-sided", *paths, "--format", "json"]
    with TemporaryDirectory() as cache:
        started = time.perf_counter()
        printed = subprocess.run(
            command,
            cwd=Path(__file__).parents[1],
            env={**os.environ, "NUMBA_CACHE_DIR": cache},
            capture_output=True,
            check=True,
        )
        return json.loads(printed.stdout), time.perf_counter() - started


def _row(name: str, answer: Mapping[str, Any], seconds: float) -> dict[str, Any]:
    trace = answer["details"]["trace"]
    last = trace[-1]
    return {
        "market": name,
        "placed by lottery": trace[0]["size"],
        "by `largest-stable`": last["size"],
        "bound": last["bound"],
        "seconds to that size": next(p["seconds"] for p in trace if p["size"] == last["size"]),
        "seconds in all": seconds,
    }
