"""Trios

Generated instances with complete, independent preferences over pairs, unless a row says otherwise.
Times are processor seconds and include the audit. The first table sets `amsm` beside the paper's
own description of it, written with NumPy. The second gives means over three instances, of which
"random" groups people by chance. The third uses the paper's cycle of wishes, where the local search
leaves blocking triples and the integer program has something to prove; it has 10 seconds.
"""

from functools import partial
from statistics import fmean
from typing import Any

import numpy as np

import solvers
from benchmarks.harness import Report, Target, timed
from benchmarks.peers.greedy_trios import plain_greedy

_SEEDS = range(3)
_SECONDS = 10


def measure() -> Report:
    solvers.compare(solvers.generate("trios", size=2, tastes="cycle"))
    quality = [_quality(size, "three-sided") for size in (10, 20, 30)] + [_quality(30, "one-group")]
    thirty = quality[2]
    return Report(
        [
            [_beside_the_paper(size) for size in (8, 12, 16)],
            quality,
            [_proof(n) for n in (2, 6, 10)],
        ],
        [
            Target(
                f"30 a side in seconds (under {_SECONDS})",
                f"{thirty['greedy, s']:.2f} s greedy, {thirty['search, s']:.1f} s local search",
                thirty["search, s"] < _SECONDS,
            ),
            Target(
                "the local search improves on the greedy answer at every size",
                ", ".join(
                    f"{r['blocking, greedy']:.1f} to {r['blocking, search']:.1f}" for r in quality
                ),
                all(row["blocking, search"] < row["blocking, greedy"] for row in quality),
            ),
        ],
    )


def _beside_the_paper(size: int) -> dict[str, Any]:
    dataset = solvers.generate("trios", size=size)
    _, ours = timed(lambda: solvers.solve(dataset, "amsm"), 3)
    _, theirs = timed(lambda: plain_greedy(dataset.instance.members, dataset.instance.ranks))
    return {
        "a side": size,
        "amsm, s": ours,
        "as described, s": theirs,
        "times faster": theirs / ours,
    }


def _quality(size: int, grouping: str) -> dict[str, Any]:
    datasets = [solvers.generate("trios", seed=s, size=size, grouping=grouping) for s in _SEEDS]
    row: dict[str, Any] = {"trios": size, "grouping": grouping}
    row["blocking, random"] = fmean(
        each.problem.audit(each.instance, np.arange(3 * size).reshape(3, -1).T).metrics[
            "blocking_triples"
        ]
        for each in datasets
    )
    greedy = "amsm" if grouping == "three-sided" else "asa"
    for label, id in (("greedy", greedy), ("search", "local-search")):
        runs = [timed(partial(solvers.solve, each, id, time_limit=300)) for each in datasets]
        row[f"blocking, {label}"] = fmean(result.metrics["blocking_triples"] for result, _ in runs)
        row[f"{label}, s"] = fmean(seconds for _, seconds in runs)
    return row


def _proof(size: int) -> dict[str, Any]:
    dataset = solvers.generate("trios", size=size, tastes="cycle")
    row: dict[str, Any] = {"a side": size}
    for id, metric in (("fewest-blocking", "blocking_triples"), ("largest-stable", "trios")):
        result, seconds = timed(partial(solvers.solve, dataset, id, time_limit=_SECONDS))
        row |= {id: f"{result.metrics[metric]} ({result.status})", f"{id}, s": seconds}
    return row
