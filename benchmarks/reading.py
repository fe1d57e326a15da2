"""Reading files

A market of 42,000 applicants, 6,000 places and lists of 13, which the places return, goes from CSV
files to a validated instance, in each layout that suits it; then one of ten times that size. Each
reading has a process of its own, whose peak memory includes the interpreter and its libraries.
At ten times the size, one pair a row comes to 5.5 million rows a file.

The peer is the least that a reader must do: split the same files with Python's `csv` module, and
number each name in a dictionary. That is linear by construction, so its growth past ten times is
what this machine charges for names that no longer fit the processor's cache.
"""

import csv
import resource
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import count
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np

import solvers
from benchmarks.harness import Report, Target, timed
from solvers.core.arrays import Ints

APPLICANTS, PLACES, LENGTH = 42_000, 6_000, 13
LAYOUTS = ("one list", "choices across", "one pair a row")


def measure() -> Report:
    rows = [_row(layout, scale) for layout in LAYOUTS for scale in (1, 10)]
    small, large = rows[::2], rows[1::2]
    for a, b in zip(small, large, strict=True):
        b |= {"growth": b["seconds"] / a["seconds"], "peer's growth": b["peer (s)"] / a["peer (s)"]}
    growth = max(row["growth"] for row in large)
    beside = max(row["growth"] / row["peer's growth"] for row in large)
    slowest, fullest = (max(row[key] for row in small) for key in ("seconds", "peak MB"))
    return Report(
        [rows],
        [
            Target(
                "42,000 applicants are read in about 2 s", f"at most {slowest:.1f} s", slowest < 2.5
            ),
            Target("that takes far under 1 GB", f"at most {fullest:,.0f} MB", fullest < 600),
            Target(
                "ten times the size takes at most 15 times as long",
                f"at most {growth:.1f} times",
                growth <= 15,
            ),
            Target(
                "time grows no faster than the linear peer's",
                f"at most {beside:.2f} of its growth",
                beside <= 1,
            ),
        ],
    )


def _row(layout: str, scale: int) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _in_a_process(_write, folder, layout, scale)
        size = sum(file.stat().st_size for file in folder.iterdir()) / 2**20
        pairs, seconds, peak, least = _in_a_process(_read, folder)
    assert pairs == APPLICANTS * scale * LENGTH
    return {
        "layout": layout,
        "applicants": APPLICANTS * scale,
        "file MB": size,
        "seconds": seconds,
        "peer (s)": least,
        "peak MB": peak,
    }


def _in_a_process(work: Any, *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def _write(folder: Path, layout: str, scale: int) -> None:
    rng = np.random.default_rng(0)
    applicants, places = APPLICANTS * scale, PLACES * scale
    steps = rng.integers(1, places // LENGTH, (applicants, LENGTH)).cumsum(axis=1)
    choices = ((rng.integers(places, size=(applicants, 1)) + steps) % places).ravel()
    shuffled = rng.permutation(len(choices))
    answers = shuffled[np.argsort(choices[shuffled], kind="stable")] // LENGTH
    sides = {
        "applicants": (layout, "a", "p", np.split(choices, applicants)),
        # A place's list has about 90 names, which nobody would put in a column each.
        "places": (
            layout.replace("choices across", "one list"),
            "p",
            "a",
            np.split(answers, np.bincount(choices, minlength=places).cumsum()[:-1]),
        ),
    }
    for name, side in sides.items():
        with (folder / f"{name}.csv").open("w") as file:
            file.writelines(f"{line}\n" for line in _lines(*side))


def _lines(layout: str, own: str, other: str, lists: list[Ints]) -> Iterator[str]:
    across = ",".join(f"choice {rank}" for rank in range(1, LENGTH + 1))
    yield "name," + dict(zip(LAYOUTS, ("preferences", across, "option,rank"), strict=True))[layout]
    for owner, options in enumerate(lists):
        names = [f"{other}{option}" for option in options.tolist()]
        if layout == "one pair a row":
            yield from (f"{own}{owner},{name},{rank}" for rank, name in enumerate(names, 1))
        else:
            yield f"{own}{owner}," + (" > " if layout == "one list" else ",").join(names)


def _read(folder: Path) -> tuple[int, float, float, float]:
    """The acceptable pairs, the seconds, the peak memory, and the seconds of the peer."""
    solvers.load("two-sided", *solvers.generate("two-sided").tables())
    dataset, seconds = timed(lambda: solvers.load("two-sided", folder))
    unit = 2**20 if sys.platform == "darwin" else 2**10
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit
    return len(dataset.instance.place), seconds, peak, timed(lambda: _number_names(folder))[1]


def _number_names(folder: Path) -> list[int]:
    numbers: dict[str, int] = defaultdict(count().__next__)
    listed: list[int] = []
    for path in folder.iterdir():
        with path.open(newline="") as file:
            for row in csv.reader(file):
                listed += map(numbers.__getitem__, [*row[:-1], *row[-1].split(" > ")])
    return listed
