"""The measures of Abraham, Chen, Kumar and Mirrokni: values and skips."""

import numpy as np

from solvers.core.arrays import Flags, Ints, ints
from solvers.core.preferences import Matching
from solvers.one_sided.instance import Pool


def rank_values(items: int, ranks: Ints, k: int) -> list[int]:
    """The value (items - rank + 1)^k of each rank, in exact integers."""
    return [(items - rank + 1) ** k for rank in ranks.tolist()]


def total_value(items: int, ranks: Ints, k: int) -> int:
    """The exact value of a matching whose pairs have these ranks."""
    distinct, counts = np.unique(ranks, return_counts=True)
    values = rank_values(items, distinct, k)
    return sum(value * count for value, count in zip(values, counts.tolist(), strict=True))


def held_pairs(pool: Pool, matching: Matching) -> Flags:
    """Which of the listed pairs the matching has."""
    pairs = pool.lists.find(matching.applicants, matching.places)
    held = np.zeros(pool.pair_count, bool)
    held[pairs[pairs >= 0]] = True
    return held


def missed(pool: Pool, matching: Matching) -> Flags:
    """The pairs that their applicant would rather have than a place they got, or than a gap."""
    lists, survey = pool.lists, pool.survey
    pairs = lists.find(matching.applicants, matching.places)
    pairs = pairs[pairs >= 0]
    worst = np.zeros(len(lists), np.int64)
    np.maximum.at(worst, lists.owners[pairs], lists.ranks[pairs])
    loads = np.bincount(lists.owners[pairs], minlength=len(lists))
    worst[loads < survey.applicant_capacities] = pool.items + 1
    wanted = lists.ranks < worst[lists.owners]
    wanted[pairs] = False
    if pool.slots:  # The place that they have in the same slot would have to go.
        slot = pool.slot[lists.options]
        times = lists.owners * (len(pool.slots.names) + 1) + slot + 1
        _, times = np.unique(times, return_inverse=True)
        rival = np.full(len(times), pool.items + 1)
        rival[times[pairs]] = lists.ranks[pairs]
        wanted &= (slot < 0) | (lists.ranks < rival[times])
    return wanted


def skips(pool: Pool, matching: Matching) -> Ints:
    """How many better places each applicant missed: their whole list, if they got nothing."""
    return ints(np.bincount(pool.lists.owners[missed(pool, matching)], minlength=len(pool.lists)))
