"""Choosing among stable matchings, and the school choice mechanisms.

Random strict markets, with the audit included in each time. The first table has complete lists and
one seat a place, and sets `egalitarian` beside the linear program over all stable matchings, on
HiGHS. The second has 1,000 a side with complete lists. The third has 42,000 applicants, 6,000
places and lists of 13.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

import solvers
from benchmarks.harness import Report, Target, timed
from benchmarks.peers.stable_choices import least_rank_sum
from solvers import Dataset
from solvers.core.run import Run
from solvers.two_sided.lattice.counting import Census
from solvers.two_sided.lattice.rotations import Rotations

_CHOICES = ("egalitarian", "min-regret", "sex-equal", "median", "random-order")
_MECHANISMS = ("boston", "secure-boston", "top-trading-cycles", "eadam", "popular")


def measure() -> Report:
    solvers.compare(_complete(30), (*_CHOICES, *_MECHANISMS))
    races = [_race(size) for size in (40, 80)]
    thousand = _complete(1000)
    choices = _each(thousand, ("applicant-optimal", *_CHOICES))
    census, seconds = timed(lambda: Census.of(Rotations.of(thousand.instance, Run()), Run()))
    choices.append({"algorithm": f"counting all {census.count_in_words()}", "seconds": seconds})
    national = solvers.generate("two-sided", applicants=42_000, places=6_000, list_length=13)
    agreed, seconds = sum(race["same sum"] for race in races), choices[1]["seconds"]
    return Report(
        [races, choices, _each(national, ("applicant-optimal", *_MECHANISMS, *_CHOICES))],
        [
            Target(
                "`egalitarian` at 1,000 a side in a few seconds (5)",
                f"{seconds:.2f} s",
                seconds <= 5,
            ),
            Target(
                "the linear program's sum of ranks",
                f"{agreed} of {len(races)}",
                agreed == len(races),
            ),
        ],
    )


def _complete(size: int) -> Dataset:
    sizes = {"applicants": size, "places": size, "list_length": size}
    return solvers.generate("two-sided", seed=0, skew=0, agreement=0, **sizes)


def _race(size: int) -> dict[str, Any]:
    dataset = _complete(size)
    result, ours = timed(lambda: solvers.solve(dataset, "egalitarian"), 3)
    least, theirs = timed(lambda: least_rank_sum(dataset.instance))
    return {
        "a side": size,
        "egalitarian, s": ours,
        "linear program, s": theirs,
        "times as fast": theirs / ours,
        "same sum": result.metrics["rank_sum"] == least,
    }


def _each(dataset: Dataset, algorithms: Sequence[str]) -> list[dict[str, Any]]:
    rows = []
    for algorithm in algorithms:
        result, seconds = timed(partial(solvers.solve, dataset, algorithm))
        shown = ("matched", "blocking_pairs", "mean_rank", "place_mean_rank")
        figures = {metric.replace("_", " "): result.metrics[metric] for metric in shown}
        rows.append(
            {"algorithm": algorithm, "seconds": seconds, "status": result.status, **figures}
        )
    return rows
