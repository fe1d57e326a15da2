"""Give one customer at a time the best menu against all the others, until none can improve."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags, Floats, Ints
from solvers.core.compiling import kernel
from solvers.core.parameters import Option
from solvers.core.run import Run
from solvers.menus.bounds import tight_bound
from solvers.menus.bucketing import one_each
from solvers.menus.instance import Menus, Platform

# A menu is changed only if its worth grows by some share. On a large platform a finer share takes
# hundreds of sweeps more, for a gain in the fifth digit.
_FINEST, _COARSEST, _SHARE_A_PAIR = 1e-6, 5e-4, 1e-8
_GRID_STEP = 0.65
_RESTARTS = Option("Random starts", "Beside the three fixed ones.", 0, 1000, advanced=True)


@algorithm(
    "best-response",
    title="Most matches",
    when="The usual choice: spreads requests to the suppliers who are likely to accept them.",
    method="Best-response sweeps from several starts",
    guarantees=("no-better-menu", "beats-same-for-all"),
    proves="No supplier would ever be asked, so no menus can make a match.",
    order=10,
)
def best_response(
    platform: Platform, run: Run, *, restarts: Annotated[int, _RESTARTS] = 1
) -> Outcome[Menus]:
    """Give one customer at a time the best menu against all the others, until none can improve.

    The result is a local optimum, and is no worse than showing the top suppliers to everyone. It is
    the best of three fixed starts and `restarts` random ones. One sweep over the customers takes
    time in proportion to customers times suppliers, and sweeps go on until no menu changes.
    """
    order = platform.drawn_order(run)
    if not len(order):
        return Outcome(Menus.among(platform, order, False), "optimal", 0.0)
    scores, outside = platform.scores[order], platform.outside[order]
    nodes, weights = _quadrature(outside, platform.customers)
    best, most = np.zeros((platform.customers, len(order)), bool), -1.0
    least = min(max(best.size * _SHARE_A_PAIR, _FINEST), _COARSEST)
    for done, shown in enumerate(_starts(platform, scores, outside, restarts, run)):
        changed = True
        while changed:
            run.report(done / (3 + restarts), "improving one menu at a time")
            changed, matches = _sweep(
                shown, scores, nodes, weights, platform.longest, least, run.stop_flag
            )
            changed = changed and not run.should_stop()
        if matches > most:
            best, most = shown, matches
        if run.should_stop():
            break
    return Outcome(Menus.among(platform, order, best), bound=tight_bound(platform))


def _starts(
    platform: Platform, scores: Floats, outside: Floats, restarts: int, run: Run
) -> Iterator[Flags]:
    shape = (platform.customers, len(scores))
    same_for_all = np.zeros(shape, bool)
    same_for_all[:, np.argsort(-scores, kind="stable")[: platform.longest]] = True
    yield same_for_all
    yield np.zeros(shape, bool)
    yield one_each(outside, platform.customers)
    for _ in range(restarts):
        drawn = np.zeros(shape, bool)
        drawn[np.arange(shape[0]), run.rng.integers(shape[1], size=shape[0])] = True
        yield drawn


def _quadrature(outside: Floats, customers: int) -> tuple[Floats, Floats]:
    """Nodes u and, by supplier, weights w such that x / (x + q) = Σ w (1 − (1 − u)^x).

    This is the trapezoid rule on q ∫ exp(−qs) (1 − exp(−xs)) ds in log s, good to about five
    digits. Under expectation (1 − u)^x is a product with a factor a customer, so one customer
    can be taken out and put back at a cost that does not grow with the others.
    """
    shortest = 3e-3 / (customers + outside.max() + 1)
    spans = np.exp(np.arange(np.log(shortest), np.log(25), _GRID_STEP))
    nodes = -np.expm1(-spans)
    weights = _GRID_STEP * outside[:, None] * spans * np.exp(-outside[:, None] * spans)
    # The long spans all have u = 1. Their weight is whatever makes a first request exact.
    rest = 1 / (1 + outside) - (weights * nodes).sum(axis=1)
    return np.append(nodes, 1.0), np.column_stack([weights, rest])


@kernel
def _sweep(
    shown: Flags,
    scores: Floats,
    nodes: Floats,
    weights: Floats,
    longest: int,
    least: float,
    stop: np.ndarray,
) -> tuple[bool, float]:
    """Improve each menu once. Says whether any changed, and the expected matches afterwards."""
    terms, gains = weights.copy(), np.zeros(len(scores))
    for supplier in range(len(scores)):
        for node in range(len(nodes)):
            gains[supplier] += terms[supplier, node] * nodes[node]
    for menu in shown:
        _count(menu, scores, nodes, terms, gains, True)
    changed = False
    for menu in shown:
        if stop[0]:
            return True, (weights - terms).sum()
        _count(menu, scores, nodes, terms, gains, False)
        changed |= _improve(menu, scores, gains, longest, least)
        _count(menu, scores, nodes, terms, gains, True)
    return changed, (weights - terms).sum()


@kernel
def _count(
    menu: Flags, scores: Floats, nodes: Floats, terms: Floats, gains: Floats, present: bool
) -> None:
    """Put a customer in or take them out. `gains` is what one more request to each would add."""
    total = 1.0
    for supplier in range(len(menu)):
        total += scores[supplier] * menu[supplier]
    for supplier in range(len(menu)):
        if menu[supplier]:
            asks, gain = scores[supplier] / total, 0.0
            for node in range(len(nodes)):
                factor = 1 - asks * nodes[node]
                terms[supplier, node] *= factor if present else 1 / factor
                gain += terms[supplier, node] * nodes[node]
            gains[supplier] = gain


@kernel
def _improve(menu: Flags, scores: Floats, gains: Floats, longest: int, least: float) -> bool:
    """Dinkelbach's method: a menu beats `worth` if Σ score × (gain − worth) exceeds it."""
    chosen, length = np.empty(len(menu), np.int64), 0
    for supplier in range(len(menu)):
        chosen[length] = supplier
        length += menu[supplier]
    before = worth = _worth(chosen[:length], scores, gains)
    while True:
        length = _above(worth, scores, gains, longest, chosen)
        reached = _worth(chosen[:length], scores, gains)
        if reached <= worth:
            break
        worth = reached
    if reached <= before + least * abs(before):
        return False
    menu[:] = False
    for supplier in chosen[:length]:
        menu[supplier] = True
    return True


@kernel
def _worth(suppliers: Ints, scores: Floats, gains: Floats) -> float:
    collected, total = 0.0, 1.0
    for supplier in suppliers:
        collected += scores[supplier] * gains[supplier]
        total += scores[supplier]
    return collected / total


@kernel
def _above(worth: float, scores: Floats, gains: Floats, longest: int, chosen: Ints) -> int:
    """Fill `chosen` with those who would add most above `worth`, and say how many they are."""
    length = 0
    for supplier in range(len(scores)):
        chosen[length] = supplier
        length += gains[supplier] > worth
    if length <= longest:
        return length
    adds = np.empty(length)
    for place in range(length):  # An insertion sort that keeps only the first `longest`.
        supplier, at = chosen[place], min(place, longest)
        own = scores[supplier] * (gains[supplier] - worth)
        while at and adds[at - 1] < own:
            adds[at], chosen[at], at = adds[at - 1], chosen[at - 1], at - 1
        adds[at], chosen[at] = own, supplier
    return longest
