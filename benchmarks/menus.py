"""Menus.

Table 1 of Ashlagi, Krishnaswamy, Makhijani, Saban and Shiragur: 100 suppliers with score
1 / (1 + Exp) and outside option 1 + Exp, the row giving the two means, and 25 platforms a row.
Ratios are exact expected matches over the paper's upper bound. The ceiling is our tighter bound
over the paper's: no menus can have a higher ratio. The second table is whole solves, audit
included, of 1,000 customers and 1,000 suppliers.
"""

from functools import partial
from itertools import product
from statistics import mean, median
from typing import Any

import solvers
from benchmarks.harness import Report, Target, timed

_PLATFORMS, _AIM, _FEW_SECONDS = 25, 1.5, 10
_MEANS = tuple(product((1, 10), (1, 10)))
# As published, by customers and then in the order of _MEANS: matches, upper bound and mean ratio.
_PUBLISHED = {
    50: ((10.63, 23.50, 0.45), (5.76, 12.17, 0.47), (9.67, 23.78, 0.41), (5.44, 12.47, 0.44)),
    75: ((13.73, 30.88, 0.44), (7.50, 15.91, 0.47), (12.27, 30.67, 0.40), (7.00, 15.64, 0.45)),
    100: ((16.04, 36.74, 0.44), (8.83, 18.97, 0.47), (14.00, 36.63, 0.38), (8.21, 18.87, 0.44)),
    125: ((17.22, 41.40, 0.42), (9.78, 20.77, 0.47), (15.57, 41.37, 0.38), (9.55, 21.29, 0.45)),
    150: ((18.48, 45.98, 0.40), (10.90, 23.38, 0.47), (16.75, 45.72, 0.37), (10.17, 23.30, 0.44)),
    200: ((20.49, 52.36, 0.39), (12.49, 27.29, 0.46), (18.83, 52.71, 0.36), (11.93, 27.44, 0.44)),
}
_GAIN = "best-response over the paper"


def measure() -> Report:
    solvers.solve(solvers.generate("menus"))
    rows = [
        _row(customers, means, published)
        for customers, four in _PUBLISHED.items()
        for means, published in zip(_MEANS, four, strict=True)
    ]
    large = [_large(means) for means in _MEANS]
    gains, slowest = [row[_GAIN] for row in rows], max(row["seconds"] for row in large)
    reached = sum(gain >= _AIM for gain in gains)
    targets = [
        Target(
            f"`best-response` reaches {_AIM} times the paper's mean ratio in each row",
            f"{reached} of {len(rows)} rows; from {min(gains):.2f} to {max(gains):.2f} times",
            reached == len(rows),
        ),
        Target(
            f"1,000 customers and 1,000 suppliers in under {_FEW_SECONDS} s",
            f"{slowest:.1f} s at most",
            slowest < _FEW_SECONDS,
        ),
    ]
    return Report([rows, large], targets)


def _row(customers: int, means: tuple[int, int], paper: tuple[float, ...]) -> dict[str, Any]:
    methods = ("bucketing", "best-response", "show-all")
    runs = [
        solvers.compare(_platform(customers, 100, means, seed), methods, simulations=0)
        for seed in range(_PLATFORMS)
    ]
    bucketing, best, everything = ([_ratio(run[i]) for run in runs] for i in range(len(methods)))
    return {
        "customers": customers,
        "means": f"{means[0]}, {means[1]}",
        "paper: matches / bound": f"{paper[0]:.2f} / {paper[1]:.2f}",
        "bucketing: matches / bound": " / ".join(
            f"{mean(run[0].metrics[id] for run in runs):.2f}"
            for id in ("expected_matches", "upper_bound")
        ),
        "paper: mean": paper[2],
        "bucketing: mean, least, median": ", ".join(
            f"{figure(bucketing):.2f}" for figure in (mean, min, median)
        ),
        "show-all": mean(everything),
        "best-response": mean(best),
        "ceiling": mean(_ratio(run[0], "tight_bound") for run in runs),
        _GAIN: mean(best) / paper[2],
    }


def _large(means: tuple[int, int]) -> dict[str, Any]:
    result, seconds = timed(partial(solvers.solve, _platform(1000, 1000, means, 0)))
    return {
        "means": f"{means[0]}, {means[1]}",
        "seconds": seconds,
        "finished": result.stopped is None,
        "expected matches": result.metrics["expected_matches"],
        "simulated": result.metrics["simulated_matches"],
        "share of the tighter bound": result.metrics["share_of_bound"],
    }


def _platform(customers: int, suppliers: int, means: tuple[int, int], seed: int) -> solvers.Dataset:
    sizes = {"customers": customers, "suppliers": suppliers}
    return solvers.generate("menus", seed=seed, score_mean=means[0], outside_mean=means[1], **sizes)


def _ratio(result: solvers.Result, metric: str = "expected_matches") -> float:
    return result.metrics[metric] / result.metrics["upper_bound"]
