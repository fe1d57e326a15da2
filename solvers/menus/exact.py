"""The best menus of a tiny platform, by enumeration."""

import math
from itertools import combinations, combinations_with_replacement, islice

import numpy as np

from solvers.core.algorithm import Outcome, Requirement, algorithm
from solvers.core.arrays import Flags, Floats, Ints, ints
from solvers.core.run import Run
from solvers.menus.bounds import tight_bound
from solvers.menus.instance import Menus, Platform

_MOST_MENU_CELLS, _MOST_STEPS = 1_100_000, 300_000_000
_CELLS_AT_ONCE = 500_000


def _effort(platform: Platform) -> tuple[int, int]:
    """The number of cases to try, and the steps that each takes."""
    suppliers, others = int((platform.scores > 0).sum()), max(platform.customers - 1, 0)
    menus = 0
    for length in range(1, platform.longest + 1):
        if (menus := menus + math.comb(suppliers, length)) * suppliers > _MOST_MENU_CELLS:
            return 1, _MOST_STEPS + 1
    return math.comb(max(menus, 1) + others - 1, others), menus + suppliers * (others + 1) ** 2


_TINY = Requirement(
    "a tiny case, such as 6 suppliers and 5 customers, or 4 and 8",
    lambda platform: math.prod(_effort(platform)) <= _MOST_STEPS,
)


@algorithm(
    "exact",
    title="Most matches, proved",
    when="For a handful of customers and suppliers, to see how good the other goals are.",
    method="Enumeration, up to the order of the customers",
    guarantees=("most-matches",),
    proves="No menus of the allowed length have more expected matches.",
    requires=(_TINY,),
    order=50,
)
def exact(platform: Platform, run: Run) -> Outcome[Menus]:
    """Find the menus with the most expected matches, by trying them all.

    Customers are alike, so it tries each collection of menus once, in whatever order, and gives the
    last customer their best menu. The time is exponential in both suppliers and customers, so only
    tiny platforms are accepted.
    """
    order = platform.drawn_order(run)
    if not len(order) or not platform.customers:
        return Outcome(Menus.among(platform, order, False), "optimal", 0.0)
    menus = _all_menus(len(order), platform.longest)
    asks = menus * platform.scores[order]
    asks /= 1 + asks.sum(axis=1, keepdims=True)
    count, steps = _effort(platform)
    cases = combinations_with_replacement(range(len(menus)), platform.customers - 1)
    best: list[int] = []
    most, tried = -1.0, 0
    while batch := list(islice(cases, max(1, _CELLS_AT_ONCE // steps))):
        if best and run.should_stop():
            return Outcome(Menus.among(platform, order, menus[best]), bound=tight_bound(platform))
        run.report(tried / count, "trying every set of menus")
        matches = _matches(ints(batch), asks, platform.outside[order])
        case, last = np.unravel_index(matches.argmax(), matches.shape)
        if matches[case, last] > most:
            best, most = [*batch[case], int(last)], float(matches[case, last])
        tried += len(batch)
    return Outcome(Menus.among(platform, order, menus[best]), "optimal", most)


def _all_menus(suppliers: int, longest: int) -> Flags:
    """The empty menu is left out, since a request never does harm."""
    lengths = range(1, min(longest, suppliers) + 1)
    subsets = [subset for length in lengths for subset in combinations(range(suppliers), length)]
    menus = np.zeros((len(subsets), suppliers), bool)
    for menu, subset in zip(menus, subsets, strict=True):
        menu[list(subset)] = True
    return menus


def _matches(cases: Ints, asks: Floats, outside: Floats) -> Floats:
    """The expected matches of each case, with each menu for the last customer."""
    others = cases.shape[1]
    chances = np.zeros((others + 1, len(cases), len(outside)))  # By number of requests.
    chances[0] = 1
    for customer in range(others):
        moved = chances[: customer + 1] * asks[cases[:, customer]]
        chances[: customer + 1] -= moved
        chances[1 : customer + 2] += moved
    counts = np.arange(1, others + 2)[:, None]
    accepts = np.vstack([np.zeros(len(outside)), counts / (counts + outside)])
    before = np.einsum("xcj,xj->c", chances, accepts[:-1])
    return before[:, None] + np.einsum("xcj,xj->cj", chances, np.diff(accepts, axis=0)) @ asks.T
