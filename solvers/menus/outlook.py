"""What menus lead to: exactly, by convolution, and by playing them out."""

from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Floats, Ints, ints
from solvers.core.compiling import kernel
from solvers.menus.instance import Menus, Platform

# Far below what a float can add to a probability, so dropping such a tail changes no digit.
_NEGLIGIBLE = 1e-24
_DRAWS_AT_ONCE = 250_000


@dataclass(frozen=True)
class Outlook:
    """By supplier: the menus that show them, expected requests, and the chance of a match.

    `next_request` is how much one more request would add to that chance. By customer, `asks` is
    the chance of choosing anyone.
    """

    exposure: Ints
    requests: Floats
    matched: Floats
    next_request: Floats
    asks: Floats

    @property
    def wasted(self) -> Floats:
        return np.maximum(self.requests - self.matched, 0)


def outlook_of(platform: Platform, menus: Menus) -> Outlook:
    weights = np.einsum("ij,j->i", menus.shown, platform.scores)
    shares = 1 / (1 + weights)
    by_supplier = np.ascontiguousarray(menus.shown.T)
    matched, next_request = _convolve(by_supplier, shares, platform.scores, platform.outside)
    requests = platform.scores * np.einsum("ji,i->j", by_supplier, shares)
    return Outlook(ints(menus.shown.sum(axis=0)), requests, matched, next_request, weights * shares)


def simulate(platform: Platform, menus: Menus, rounds: int, rng: np.random.Generator) -> Ints:
    """The number of matches in each of so many plays of the market."""
    width = len(platform.suppliers) + 1  # The last choice is nobody.
    matches = np.zeros(rounds, np.int64)
    step = max(1, _DRAWS_AT_ONCE // (platform.customers + width))
    listed = [np.append(np.flatnonzero(menu), width - 1) for menu in menus.shown]
    scores = np.append(platform.scores, 1)
    thresholds = [np.cumsum(scores[menu]) for menu in listed]
    for first in range(0, rounds, step):
        plays = np.arange(min(step, rounds - first))
        requests = np.zeros((len(plays), width))
        for menu, steps in zip(listed, thresholds, strict=True):
            requests[plays, menu[np.searchsorted(steps, rng.random(len(plays)) * steps[-1])]] += 1
        asked = requests[:, :-1]
        taken = rng.random(asked.shape) * (asked + platform.outside) < asked
        matches[first + plays] = taken.sum(axis=1)
    return matches


@kernel
def _convolve(
    shown: np.ndarray, shares: Floats, scores: Floats, outside: Floats
) -> tuple[Floats, Floats]:
    matched, with_one_more = np.zeros(len(scores)), np.zeros(len(scores))
    chances = np.empty(len(shares) + 2)  # Of each number of requests, from `low` to `high`.
    for supplier in range(len(scores)):
        chances[0], low, high = 1.0, 0, 0
        for customer in range(len(shares)):
            if not shown[supplier, customer]:
                continue
            asks, below = scores[supplier] * shares[customer], 0.0
            high += 1
            chances[high] = 0.0
            for count in range(low, high + 1):
                chances[count], below = chances[count] * (1 - asks) + below * asks, chances[count]
            while chances[low] < _NEGLIGIBLE:
                low += 1
            while chances[high] < _NEGLIGIBLE:
                high -= 1
        for count in range(low, high + 1):
            if count:
                matched[supplier] += chances[count] * count / (count + outside[supplier])
            with_one_more[supplier] += (
                chances[count] * (count + 1) / (count + 1 + outside[supplier])
            )
    return matched, with_one_more - matched
