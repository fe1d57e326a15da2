"""Reusable resources.

Goyal, Iyengar and Udwani, *Online Allocation of Reusable Resources via Algorithms Guided by Fluid
Approximations*. The paper has theorems and no experiment, so we try its theorems on one hard case.
Its **guide** is an imaginary policy that may lend fractions of a unit. Its real policy,
`fluid-guided`, follows the guide at random, and refuses some requests on purpose so that it seldom
runs out. We call that holding back **damping**.

The case is the sample `hard-order`, with its units and requests scaled up in step. Each figure is
the reward earned, as a share of an upper bound on what any policy could earn, and is the mean of 20
runs. The last column is the guide's share less the damping: with c units, it is divided by
1 + √(2 ln c / c). No loan ends before the last request, so this case does not test returns.
"""

import math
from itertools import pairwise

import solvers
from benchmarks.harness import Report, finding
from sample_data import samples
from solvers.core.run import Run
from solvers.reusable.scaling import GUIDE, ratio_by_inventory

_PROMISED = 1 - 1 / math.e
_DISCUSSION = """
**`fluid-guided` is below 0.632 at every size here, and that does not contradict the paper.** The
promise holds only in the limit of large stocks. The damping accounts for the gap, as the last
column shows. By that formula, this case would reach 0.632 at about {enough:,} units of each
resource. Our copy of the paper lacks its formulas, so the 2 in the damping is our choice; the
parameter `damping` changes it.

With tens of units, `fluid-guided` earns less than `greedy`. Use `rank-based`, or `fluid-fallback`,
which follows the guide but refuses nobody while a unit is free.
"""


def measure() -> Report:
    (sample,) = (each for each in samples("reusable") if each.id == "hard-order")
    dataset = solvers.load("reusable", sample.folder)
    policies = list(dataset.problem.algorithms.values())
    scaling = ratio_by_inventory(dataset.instance, policies, Run())
    titles = {each.id: each.title for each in policies} | {"the guide": GUIDE}
    shares = {name: [r.mean for r in scaling.ratios[title]] for name, title in titles.items()}
    greedy, guide, guided = shares["greedy"], shares["the guide"], shares["fluid-guided"]
    sizes = [int(dataset.instance.units[0]) * factor for factor in scaling.factors]
    shares["the guide, damped"] = [_damped(*pair) for pair in zip(guide, sizes, strict=True)]
    rows = [
        {"units of each resource": size} | {name: own[step] for name, own in shares.items()}
        for step, size in enumerate(sizes)
    ]
    nearness = [own / ideal for own, ideal in zip(guided, guide, strict=True)]
    findings = [
        finding(
            "`greedy` can fall to half of the best.",
            f"It earns at most {max(greedy):.3f}.",
            [share < 0.51 for share in greedy],
        ),
        finding(
            "With large stocks, the guide earns at least 1 − 1/e = 0.632.",
            f"It earns at least {min(guide):.3f}.",
            [share >= _PROMISED for share in guide],
        ),
        finding(
            "`fluid-guided` comes closer to the guide as stocks grow.",
            f"It goes from {nearness[0]:.0%} of the guide to {nearness[-1]:.0%}.",
            [a < b for a, b in pairwise(nearness)],
        ),
    ]
    enough = next(c for c in range(1000, 10**6, 1000) if _damped(guide[-1], c) >= _PROMISED)
    return Report([findings, rows], discussion=_DISCUSSION.format(enough=enough))


def _damped(share: float, units: int) -> float:
    return share / (1 + math.sqrt(2 * math.log(units) / units))
