"""The paper's algorithm: buckets for low scores, single suppliers for high ones, and both."""

import heapq
import math

import numpy as np

from solvers.core.algorithm import Outcome, Requirement, algorithm
from solvers.core.arrays import Flags, Floats, Ints, ints
from solvers.core.run import Run
from solvers.menus.instance import Menus, Platform

_ROUNDING = 1e-9
_ROOM_FOR_LOW_SCORES = Requirement(
    "menus long enough for every supplier whose score is below 1",
    lambda platform: platform.longest >= ((platform.scores > 0) & (platform.scores < 1)).sum(),
)


@algorithm(
    "bucketing",
    title="Short menus, with a guarantee",
    when="To study it: within a constant factor of the best, but cautious in practice.",
    method="Bucketing and a rounded linear program",
    source="Ashlagi, Krishnaswamy, Makhijani, Saban and Shiragur, 2019",
    requires=(_ROOM_FOR_LOW_SCORES,),
    order=20,
)
def bucketing(platform: Platform, run: Run) -> Outcome[Menus]:
    """Build short menus by the paper's method, proved within a constant factor of the best.

    Suppliers with a score below 1 are grouped into buckets of similar ones. A linear program says
    how many of each bucket go on a menu, and its rounded answer is dealt out in turn. A supplier
    with a higher score is shown alone. With both kinds, each kind gets half of the customers.

    The program has a closed form here, so the time is about that of filling the table of customers
    by suppliers.
    """
    order, customers = platform.drawn_order(run), platform.customers
    run.name_lottery()
    low, high = order[platform.scores[order] < 1], order[platform.scores[order] >= 1]
    for_low = 0 if not len(low) else customers // 2 if len(high) else customers
    shown = np.zeros((customers, len(platform.suppliers)), bool)
    if for_low:
        shown[:for_low, low] = _low_scores(platform.scores[low], platform.outside[low], for_low)
    if len(high):
        shown[for_low:, high] = one_each(platform.outside[high], customers - for_low)
    return Outcome(Menus(shown))


def one_each(outside: Floats, customers: int) -> Flags:
    """Menus of one supplier, shared out as would be best if every customer asked."""
    shown = np.zeros((customers, len(outside)), bool)
    gains = [(-1 / (1 + q), supplier, 0) for supplier, q in enumerate(outside.tolist())]
    heapq.heapify(gains)
    for customer in range(customers):
        _, supplier, has = gains[0]
        shown[customer, supplier], q = True, float(outside[supplier])
        heapq.heapreplace(gains, (-q / ((has + 1 + q) * (has + 2 + q)), supplier, has + 1))
    return shown


def bucket_shares(weights: Floats, choosiness: Floats, sizes: Ints, customers: int) -> Floats:
    """An optimum of the paper's linear program: suppliers of each bucket on one menu.

    Customers are alike, so they can share one solution, and the program becomes a fractional
    knapsack in which the least choosy buckets come first. Equally choosy ones fill evenly.
    """
    most = sizes * (choosiness / np.maximum(2 * weights * customers, choosiness))
    shares, room = np.zeros(len(sizes)), 1.0
    for level in np.unique(choosiness):
        equal = choosiness == level
        wanted = float(weights[equal] @ most[equal])
        shares[equal] = most[equal] * (1 if wanted <= room else room / wanted)
        room = max(room - wanted, 0.0)
    return shares


def _low_scores(scores: Floats, outside: Floats, customers: int) -> Flags:
    powers = np.column_stack([np.frexp(scores)[1], np.frexp(np.maximum(outside, 1))[1]]) - 1
    buckets, bucket_of, sizes = np.unique(powers, axis=0, return_inverse=True, return_counts=True)
    weights, choosiness = np.ldexp(1.0, buckets).T
    shown = np.zeros((customers, len(scores)), bool)
    extras_given = 0
    for bucket, share in enumerate(bucket_shares(weights, choosiness, sizes, customers)):
        counts = np.full(customers, math.floor(share + _ROUNDING))
        if not counts[0]:
            # Buckets come in order of score, so taking turns gives each extra to a customer who has
            # had fewest at this score. The turns run on across scores, or the first would get all.
            extras = math.ceil(share * customers - _ROUNDING)
            counts[(extras_given + np.arange(extras)) % customers] = 1
            extras_given += extras
        members = ints(np.flatnonzero(bucket_of == bucket))
        shown[np.repeat(np.arange(customers), counts), np.resize(members, counts.sum())] = True
    return shown
