"""Assortments under multinomial-logit choice: the best one, and a mix that meets given chances."""

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints
from solvers.core.compiling import kernel

OUT = -1.0
"""The price of a resource that has nothing free."""


@kernel
def best_offer(
    prices: Floats, weights: Floats, outside: float, limit: int, offer: Flags, first: int, end: int
) -> float:
    """Mark in `offer[first:end]` the set that earns most, and give its weight with `outside`.

    Dinkelbach's iteration: a set beats the revenue R exactly if its sum of weight × (price − R)
    exceeds R, and the best `limit` terms make that sum largest. Ties go to the earlier entry.
    """
    revenue = 0.0
    while True:
        total, income = outside, 0.0
        for entry in range(first, end):
            offer[entry] = False
        for _ in range(limit):
            # Without choice, even a loan that earns nothing is made.
            best, best_gain = -1, 0.0 if outside else OUT / 2
            for entry in range(first, end):
                gain = weights[entry] * (prices[entry] - revenue)
                if gain > best_gain and not offer[entry]:
                    best, best_gain = entry, gain
            if best < 0:
                break
            offer[best] = True
            total += weights[best]
            income += weights[best] * prices[best]
        if not outside or income / total <= revenue * (1 + 1e-12):
            return total
        revenue = income / total


@kernel
def match_probabilities(weights: Floats, targets: Floats) -> tuple[Ints, Floats]:
    """Nested offers under which each entry is chosen with its target chance (Lemma 8).

    Gives `(last, chances)`: offer k is made with chance `chances[k]`, and holds the entries with
    `last >= k`. If the targets are at most the chances of choice from some superset, `chances`
    sum to at most 1.
    """
    count = len(weights)
    last, chances = np.full(count, count), np.zeros(count)
    reached = 0.0
    for step in range(count):
        total, lowest, level = 1.0, -1, np.inf
        for entry in range(count):
            if last[entry] == count:
                total += weights[entry]
                if targets[entry] / weights[entry] < level:
                    lowest, level = entry, targets[entry] / weights[entry]
        last[lowest], chances[step] = step, (level - reached) * total
        reached = level
    return last, chances
