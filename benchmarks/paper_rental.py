"""Rental markets.

Abraham, Chen, Kumar and Mirrokni, *Assignment Problems in Rental Markets*, Table 2 and Figure 1.
The paper simulates three months of a DVD rental service under six matching rules. A customer
**skips** each title that they ranked above the one they get, or their whole list if they get none.
A loan's **value** is (151 − its position in the list) to the power 1 or 4.

The paper's data is private, so we make up markets of its size: 2,000 customers on its two plans,
150 titles, 5,000 copies and 90 days. The *quiet* market is tuned to have about the paper's loans
and skips under `fair`. The *busy* one has longer lists and more demand for the hits. Ties go to a
new lottery each day, except in *quiet, one queue*, where they go the same way every day. Our
figures are means of three runs, and ± is half a 95% interval. "Worst 50" is the mean skips of the
50 customers who have most. The paper gives no mean position, so we estimate it from its two values.
"""

from typing import Any

import numpy as np

import solvers
from benchmarks.harness import Report, finding
from solvers.core.arrays import Floats
from solvers.core.run import Run
from solvers.core.statistics import estimate
from solvers.rental import by_replicate, tallies_of

_TITLES = 150
_SIZE: dict[str, Any] = {"model": "plans", "customers": 2000, "titles": _TITLES, "copies": 5000}
_QUIET = _SIZE | {"list_length": 3, "new_wishes": 0.2, "skew": 0.3}
BUSY = _SIZE | {"list_length": 8, "new_wishes": 4}
PUBLISHED = {
    "fair": (12_316, 1_135_668, 3.7861e12),
    "max-weight": (12_522, 1_137_456, 3.7921e12),
    "max-weight-4": (12_962, 1_137_555, 3.7963e12),
    "rank-maximal": (15_802, 1_139_654, 3.8078e12),
    "order": (17_059, 1_141_082, 3.8148e12),
    "stable": (25_788, 1_139_025, 3.8126e12),
}
"""Table 2, from the fewest skips to the most: skips, and the value at powers 1 and 4."""
_DISCUSSION = """
**We do not know why the paper's gaps in skips are so much wider than ours.** Our six rules, the
value of a loan and the count of skips follow its definitions. It does not describe its customers'
lists, the copies of each title, the return times or how it breaks ties, and its customers start
with a rental history where ours start with nothing on loan.

The markets do differ. In our quiet one nearly every loan is a first choice, so the rules have
little to disagree about. The paper's customers more often got a lower choice. That cannot be the
whole reason, because our busy market is far more crowded and its gaps are small too.

Do not choose `simulate-fair` to protect the worst-served customers over a season. It is fair
within each day, and does not remember who was skipped the day before.
"""

Figures = dict[str, dict[str, Floats]]
"""By rule and then by metric, a value for each run."""


def measure() -> Report:
    markets = {
        "quiet": _simulated(_QUIET, same_queue=False),
        "quiet, one queue": _simulated(_QUIET, same_queue=True),
        "busy": _simulated(BUSY, same_queue=False),
    }
    tables = [_rows(market, figures) for market, figures in markets.items()]
    return Report([_findings(markets), _published_rows(), *tables], discussion=_DISCUSSION)


def _simulated(settings: dict[str, Any], same_queue: bool) -> Figures:
    dataset, figures = solvers.generate("rental", **settings), {}
    for name in PUBLISHED:
        simulate = dataset.problem.algorithm(f"simulate-{name}").function
        schedule = simulate(dataset.instance, Run(), replicates=3, same_queue=same_queue).solution
        assert schedule is not None
        figures[name] = by_replicate(dataset.instance, tallies_of(dataset.instance, schedule))
    return figures


def _published_rows() -> list[dict[str, Any]]:
    # Near the top of a list, each step down lowers the ratio of the two values by about 3 / n.
    return [
        {"the paper's market": name, "skips": skips}
        | _values(1 + _TITLES * (1 - fourth / first / _TITLES**3) / 3, first, fourth)
        for name, (skips, first, fourth) in PUBLISHED.items()
    ]


def _rows(market: str, figures: Figures) -> list[dict[str, Any]]:
    return [
        {
            market: name,
            "skips": estimate(own["skips"]).show(0),
            "worst 50": estimate(own["worst_skips"]).show(1),
        }
        | _values(
            _TITLES + 1 - own["value_1"].sum() / own["loans"].sum(),
            own["value_1"].mean(),
            own["value_4"].mean(),
        )
        for name, own in figures.items()
    ]


def _values(position: float, first: float, fourth: float) -> dict[str, Any]:
    return {
        "mean position": f"{position:.2f}",
        "value, power 1": first,
        "value, power 4": f"{fourth:.4e}",
    }


def _findings(markets: dict[str, Figures]) -> list[dict[str, Any]]:
    def means(metric: str) -> Floats:
        """A row for each market and a column for each rule, `fair` first."""
        return np.array([[own[metric].mean() for own in m.values()] for m in markets.values()])

    def by_market(figures: Floats, style: str) -> str:
        return "; ".join(f"{x:{style}} ({m})" for m, x in zip(markets, figures, strict=True))

    values = np.array([means("value_1"), means("value_4")])
    shortfalls = (1 - values / values.max(axis=2, keepdims=True)).max(axis=0)
    spread, loss = shortfalls.max(axis=1), shortfalls[:, 0]
    skips, worst = means("skips"), means("worst_skips")
    stable_over_fair = skips[:, -1] / skips[:, 0]
    fair_over_others = worst[:, 0] / worst[:, 1:].mean(axis=1)
    return [
        finding(
            "The six rules reach nearly the same value, within 1%.",
            f"The widest gap is {by_market(spread, '.2%')}.",
            spread < 0.01,
        ),
        finding(
            "`fair` gives up very little value (we ask for under 1%).",
            f"It gives up {by_market(loss, '.2%')}.",
            loss < 0.01,
        ),
        finding(
            "`stable` causes about twice the skips of `fair`.",
            f"The ratio is {by_market(stable_over_fair, '.2f')}.",
            stable_over_fair > 1.5,
        ),
        finding(
            "`fair` is much better for the worst 50 (we ask for a tenth fewer skips).",
            f"Against the other rules' mean it has {by_market(fair_over_others - 1, '+.0%')}.",
            fair_over_others <= 0.9,
        ),
    ]
