"""Small groups, and their pairings and blocking pairs straight from the definitions."""

import math
import random

from hypothesis import strategies as st

from solvers.core.preferences import Preferences
from solvers.roommates.instance import Group
from tests.support.surveys import rank_maps


def group_of(lists):
    """Each list is tiers of people, or plain people where it has no ties."""
    tiers = [[tier if isinstance(tier, list) else [tier] for tier in each] for each in lists]
    return Group(tuple(f"p{i}" for i in range(len(lists))), Preferences.from_tiers(tiers))


def groups(most=8, ties=(0, 0, 0.15, 0.4)):
    return st.integers(0, 10**9).map(lambda seed: drawn_group(random.Random(seed), most, ties))


def drawn_group(rng, most, ties):
    """Random lists seldom lack a stable pairing, so most of these have cycles planted on top."""
    size, tie, density = rng.randint(0, most), rng.choice(ties), rng.choice((0.3, 0.6, 0.9, 1))
    size = max(size, rng.randint(0, most))
    lists = [
        [q for q in rng.sample(range(size), size) if rng.random() < density] for _ in range(size)
    ]
    start = 0
    while start + (length := rng.choice((3, 3, 3, 5, most + 1))) <= size:
        for step in range(length):
            top = [start + (step + 1) % length, start + (step - 1) % length]
            lists[start + step] = top + [q for q in lists[start + step] if q not in top]
        start += length
    return group_of([_tied(each, tie, rng) for each in lists])


def _tied(people, chance, rng):
    tiers = []
    for person in people:
        if tiers and rng.random() < chance:
            tiers[-1].append(person)
        else:
            tiers.append([person])
    return tiers


def acceptable_pairs(group):
    ranks = rank_maps(group.written)
    return [(p, q) for p, own in enumerate(ranks) for q in own if p < q and p in ranks[q]]


def all_pairings(group):
    pairings = [frozenset()]
    for pair in acceptable_pairs(group):
        pairings += [m | {pair} for m in pairings if not any({*pair} & {*other} for other in m)]
    return pairings


def blocking_counter(group):
    """A function from a pairing to its blocking pairs."""
    ranks, pairs = rank_maps(group.written), acceptable_pairs(group)

    def blocking(pairing):
        has = {p: ranks[p][q] for pair in pairing for p, q in (pair, pair[::-1])}
        return {
            (p, q)
            for p, q in pairs
            if ranks[p][q] < has.get(p, math.inf) and ranks[q][p] < has.get(q, math.inf)
        }

    return blocking
