"""Two ceilings on the expected matches of any menus."""

import numpy as np

from solvers.core.arrays import Floats
from solvers.menus.instance import Platform

_BISECTIONS = 30


def paper_bound(platform: Platform) -> float:
    """The most of Σ x / (x + outside) over real x that sum to the customers, by water-filling.

    It supposes that every customer asks, and asks whom the platform likes.
    """
    outside = np.sort(platform.outside[platform.outside > 0])
    roots = np.sqrt(outside)
    # With the first k suppliers in use, supplier j gets `roots[j] * level - outside[j]`.
    levels = (platform.customers + np.cumsum(outside)) / np.cumsum(roots)
    used = int((levels > roots).sum())
    matches = used - roots[:used].sum() / levels[used - 1] if used else 0.0
    return float(min(matches + (platform.outside == 0).sum(), platform.customers))


def tight_bound(platform: Platform) -> float:
    """A lower ceiling, which counts the customers who walk away and the luck of their choices.

    Put any price r_j on a request to supplier j. The matches are at most what the suppliers could
    make above those prices, plus what each customer's best menu could collect. A supplier does
    best when requests come with the least spread, that is from customers who see no one else.
    Any prices give a true bound; the bisection on the customers who ask nobody finds good ones.
    """
    live = platform.scores > 0
    scores, customers = platform.scores[live], platform.customers
    if not customers or not len(scores):
        return 0.0
    chance, columns = scores / (1 + scores), np.arange(len(scores))
    matches = _matches_when_alone(chance, platform.outside[live], customers)
    slopes = np.diff(matches, axis=0)
    slopes /= chance
    best, low, high = paper_bound(platform), 0.0, float(customers)
    for _ in range(_BISECTIONS):
        idle = (low + high) / 2
        # Where `idle` customers ask nobody, supplier j gets at most `scores[j] * idle` requests.
        at_cap = np.minimum(idle * (1 + scores), customers - 1).astype(np.int64)
        collected = _best_collection(scores, slopes[at_cap, columns])
        prices = np.maximum(slopes[at_cap, columns], collected)
        seen_by = (slopes > prices).sum(axis=0)
        above_price = matches[seen_by, columns] - prices * chance * seen_by
        best = min(best, float(above_price.sum()) + customers * collected)
        requests = np.where(prices > collected, scores * idle, chance * seen_by)
        low, high = (idle, high) if idle + requests.sum() < customers else (low, idle)
    return best


def _matches_when_alone(chance: Floats, outside: Floats, customers: int) -> Floats:
    """Row k has each supplier's chance of a match when k customers see no one else."""
    matches = np.zeros((customers + 1, len(chance)))
    for k in range(1, customers + 1):
        matches[k] = k * (chance + (1 - chance) * matches[k - 1]) / (outside + k)
    return matches


def _best_collection(scores: Floats, prices: Floats) -> float:
    """The most that one menu collects; it is some number of the dearest suppliers."""
    order = np.argsort(-prices)
    return float((np.cumsum((scores * prices)[order]) / (1 + np.cumsum(scores[order]))).max())
