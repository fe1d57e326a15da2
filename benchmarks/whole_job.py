"""From file to answer.

Each program runs in a process of its own, from CSV files to JSON, on its default settings. "Whole"
is that process's processor time, the least of five runs taken in turn with the peer's. "Solve" is
the part that the program itself reports, which leaves out imports. Our whole job includes working
out what the files mean, and the audit; the peers do neither. They are short scripts, in
`benchmarks/peers/`, such as a capable user would write. Each peer's assignment is audited, to see
that it reaches the same figure as ours. A ratio is our time over the peer's.
"""

import compileall
import json
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import solvers
from benchmarks.harness import Report, Target, figure
from solvers.core import Table
from solvers.tables.export import csv_bytes

_PEERS, _RUNS = Path(__file__).with_name("peers"), 5
# A child's peak memory counts its parent's at the fork, so a small process in between starts it.
_MEASURED = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stderr=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
print(used.ru_utime + used.ru_stime, used.ru_maxrss / per_megabyte)
"""
_SMALL, _LARGE, _GRID = (
    "stable, 200 applicants",
    "stable, 42,000 applicants",
    "1,000 × 1,000 scores",
)
_ROTA, _UNTIDIED = "rota, 2,000 people", "rota, 2,000 people, `tidy=false`"
_SCRIPT, _FLOW = {"a plain script": ["plain_stable.py"]}, "one OR-Tools flow"
_PANDAS, _SCIPY = "`import pandas` alone", "pandas with SciPy"


class Job(NamedTuple):
    """`peers` has each one's script and arguments. `agreed` are metrics that they must reach."""

    title: str
    problem: str
    tables: Sequence[Table]
    peers: dict[str, list[str]]
    agreed: Sequence[str]
    flags: Sequence[str] = ()


class Cost(NamedTuple):
    whole: float
    megabytes: float
    answer: dict[str, Any]


def measure() -> Report:
    for package in ("solvers", "dashboard"):  # As an installer does.
        compileall.compile_dir(_PEERS.parents[1] / package, quiet=1)
    rows = {(job.title, row["peer"]): row for job in _jobs() for row in _race(job)}

    def within(aim: str, ratio: float, most: float) -> Target:
        return Target(f"{aim}, at most {most} times", f"{figure(ratio)} times", ratio <= most)

    def tidying(column: str) -> float:
        return float(rows[_ROTA, _FLOW][column] / rows[_UNTIDIED, _FLOW][column])

    grid, agree = rows[_GRID, _SCIPY], [row["as good"] for row in rows.values() if "as good" in row]
    targets = [
        Target("the peers' answers are as good", f"{sum(agree)} of {len(agree)}", all(agree)),
        within("42,000 beside the script", rows[_LARGE, "a plain script"]["whole, ratio"], 1.5),
        within("a small file beside importing pandas", rows[_SMALL, _PANDAS]["whole, ratio"], 1.5),
        within("the grid beside pandas with SciPy", grid["whole, ratio"], 1.5),
        within("its solve beside SciPy's", grid["solve, ratio"], 3),
        within("the tidied rota beside the untidied, whole", tidying("whole, s"), 3),
        within("the same for the solve alone", tidying("solve, s"), 3),
    ]
    ratios = ("job", "peer", "whole, ratio", "solve, ratio")
    details = [{k: v for k, v in row.items() if k not in ratios[2:]} for row in rows.values()]
    return Report([[{k: row.get(k) for k in ratios} for row in rows.values()], details], targets)


def _jobs() -> list[Job]:
    def market(problem: str, applicants: int, places: int, length: int) -> list[Table]:
        sizes = {"applicants": applicants, "places": places, "list_length": length}
        return solvers.generate(problem, **sizes).tables()

    scores = np.random.default_rng(0).integers(1, 1001, (1000, 1000)).tolist()
    header = ["name", *(f"P{number}" for number in range(1000))]
    grid = [Table.of("scores", header, ([f"A{n}", *row] for n, row in enumerate(scores)))]
    on_grid = {_SCIPY: ["plain_grid.py", "scipy"], "NumPy with lap": ["plain_grid.py", "lap"]}
    office = solvers.generate("rota", people=2000, rooms=1000).tables()
    stable, on_office = ("matched", "mean_rank"), {_FLOW: ["plain_flows.py", "rota"]}
    return [
        Job(_SMALL, "two-sided", market("two-sided", 200, 20, 4), _SCRIPT | {_PANDAS: []}, stable),
        Job(_LARGE, "two-sided", market("two-sided", 42_000, 6000, 13), _SCRIPT, stable),
        Job(
            "stable, 1,000 × 1,000", "two-sided", market("two-sided", *[1000] * 3), _SCRIPT, stable
        ),
        Job(_GRID, "one-sided", grid, on_grid, ["score"], ["-a", "max-weight"]),
        Job(
            "most placed, 100,000 applicants",
            "one-sided",
            market("one-sided", 100_000, 10_000, 10),
            {_FLOW: ["plain_flows.py", "one-sided"]},
            stable,
            ["-a", "max-size"],
        ),
        Job(_ROTA, "rota", office, on_office, ["days_filled"]),
        Job(_UNTIDIED, "rota", office, on_office, ["days_filled"], ["-p", "tidy=false"]),
    ]


def _race(job: Job) -> list[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as folder:
        for table in job.tables:
            Path(folder, f"{table.name}.csv").write_bytes(csv_bytes(table))
        commands = [["-m", "dashboard", "solve", job.problem, folder, "--format=json", *job.flags]]
        for own in job.peers.values():
            pandas = ["-c", "import pandas; print('{}')"]
            commands.append([str(_PEERS / own[0]), folder, *own[1:]] if own else pandas)
        turns = [list(map(_cost, commands)) for _ in range(_RUNS)]
        dataset = solvers.load(job.problem, folder)
    ours, *others = ((min(runs, key=lambda c: c.whole), runs) for runs in zip(*turns, strict=True))
    best, solve = ours[0], min(each.answer["seconds"] for each in ours[1])
    rows = []
    for name, (theirs, runs) in zip(job.peers, others, strict=True):
        row: dict[str, Any] = {"job": job.title, "peer": name, "whole, s": best.whole}
        row |= {"peer's whole, s": theirs.whole, "whole, ratio": best.whole / theirs.whole}
        if theirs.answer:
            their_solve = min(each.answer["seconds"] for each in runs)
            row |= {"solve, s": solve, "peer's solve, s": their_solve}
            row |= {"solve, ratio": solve / their_solve}
            row |= {"peak MB": best.megabytes, "peer's MB": theirs.megabytes}
            audited = solvers.check(dataset, theirs.answer["assignment"])
            same = all(audited.metrics[id] == best.answer["metrics"][id] for id in job.agreed)
            row["as good"] = same and audited.status == "feasible"
        rows.append(row)
    return rows


def _cost(arguments: Sequence[str]) -> Cost:
    printed = subprocess.check_output([sys.executable, "-c", _MEASURED, sys.executable, *arguments])
    answer, used = printed.splitlines()
    whole, megabytes = map(float, used.split())
    return Cost(whole, megabytes, json.loads(answer))
