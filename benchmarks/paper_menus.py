"""Menus on a two-sided platform.

Ashlagi, Krishnaswamy, Makhijani, Saban and Shiragur, *Assortment Planning for Two-Sided Sequential
Matching Markets*, Table 1. A platform shows each customer a menu of suppliers, and wants as many
matches as possible. The paper's algorithm, `bucketing`, is measured against an upper **bound** on
the matches of any menus.

Each row is the mean of 25 platforms with 100 suppliers. A supplier's score is 1 / (1 + x) and their
outside option is 1 + y, where x and y are exponential draws with the two means shown. We compute
expected matches exactly, where the paper simulates them. The last five columns are shares of the
bound. `show-all` shows everyone every supplier, and `best-response` is our default. No menus can
pass the ceiling, which is a tighter bound of our own.
"""

from itertools import product
from statistics import mean
from typing import Any

import solvers
from benchmarks.harness import Report, finding

_PLATFORMS = 25
_METHODS = ("bucketing", "show-all", "best-response")
MEANS = tuple(product((1, 10), (1, 10)))
# As published, by customers and then in the order of MEANS: matches, upper bound and mean ratio.
_PUBLISHED = {
    50: ((10.63, 23.50, 0.45), (5.76, 12.17, 0.47), (9.67, 23.78, 0.41), (5.44, 12.47, 0.44)),
    75: ((13.73, 30.88, 0.44), (7.50, 15.91, 0.47), (12.27, 30.67, 0.40), (7.00, 15.64, 0.45)),
    100: ((16.04, 36.74, 0.44), (8.83, 18.97, 0.47), (14.00, 36.63, 0.38), (8.21, 18.87, 0.44)),
    125: ((17.22, 41.40, 0.42), (9.78, 20.77, 0.47), (15.57, 41.37, 0.38), (9.55, 21.29, 0.45)),
    150: ((18.48, 45.98, 0.40), (10.90, 23.38, 0.47), (16.75, 45.72, 0.37), (10.17, 23.30, 0.44)),
    200: ((20.49, 52.36, 0.39), (12.49, 27.29, 0.46), (18.83, 52.71, 0.36), (11.93, 27.44, 0.44)),
}
_DISCUSSION = """
**Our matches are a little lower in every row, and we do not know why.** Our platforms are different
random draws from the paper's, and most of our bounds are a little lower too. The paper's linear
program also has many optimal solutions, and we take the one that treats all customers alike. Our
copy of the paper lacks its formulas, so the program's constants are rebuilt from its prose.

**`bucketing` is for study, not for use.** It keeps menus short so that its guarantee can be proved.
In every row, simply showing everyone every supplier gives more matches, and `best-response` gives
more still.
"""


def measure() -> Report:
    rows: list[dict[str, Any]] = []
    matches, bounds = [], []
    for customers, four in _PUBLISHED.items():
        for means, paper in zip(MEANS, four, strict=True):
            runs = [
                solvers.compare(platform(customers, 100, means, seed), _METHODS, simulations=0)
                for seed in range(_PLATFORMS)
            ]
            matched, bound = (
                mean(run[0].metrics[id] for run in runs)
                for id in ("expected_matches", "upper_bound")
            )
            matches.append(matched / paper[0] - 1)
            bounds.append(bound / paper[1] - 1)
            rows.append(
                {
                    "customers": customers,
                    "means": f"{means[0]}, {means[1]}",
                    "the paper's matches / bound": f"{paper[0]:.2f} / {paper[1]:.2f}",
                    "ours": f"{matched:.2f} / {bound:.2f}",
                    "the paper's share": paper[2],
                }
                | {id: mean(_ratio(run[i]) for run in runs) for i, id in enumerate(_METHODS)}
                | {"ceiling": mean(_ratio(run[0], "tight_bound") for run in runs)}
            )
    least = min(row["bucketing"] for row in rows)
    findings = [
        _close("The bounds are those of Table 1", bounds),
        _close("`bucketing` makes the matches of Table 1", matches),
        finding(
            "`bucketing` reaches at least a third of the bound.",
            f"The lowest row has {least:.2f}.",
            [row["bucketing"] >= 1 / 3 for row in rows],
        ),
    ]
    return Report([findings, rows], discussion=_DISCUSSION)


def _close(claim: str, gaps: list[float]) -> dict[str, Any]:
    return finding(
        f"{claim} (we ask for 5% in each row).",
        f"Ours differ by {min(gaps):+.1%} to {max(gaps):+.1%}.",
        [abs(gap) <= 0.05 for gap in gaps],
    )


def platform(customers: int, suppliers: int, means: tuple[int, int], seed: int) -> solvers.Dataset:
    sizes = {"customers": customers, "suppliers": suppliers}
    return solvers.generate("menus", seed=seed, score_mean=means[0], outside_mean=means[1], **sizes)


def _ratio(result: solvers.Result, metric: str = "expected_matches") -> float:
    return result.metrics[metric] / result.metrics["upper_bound"]
