"""Small cohorts, and the paper's definitions spelled out on them."""

from itertools import combinations

import numpy as np
from hypothesis import strategies as st

import solvers
from solvers.core.table import Table


@st.composite
def wishes(draw, sided=None):
    """A side for each name, and the rank of each (name, pair) that is listed."""
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    if draw(st.booleans()) if sided is None else sided:
        sizes = draw(st.sampled_from([(2, 2, 2), (3, 3, 3), (3, 3, 3), (1, 2, 3), (3, 2, 3)]))
        sides = {f"{s}{i}": s for s, size in zip("abc", sizes, strict=True) for i in range(size)}
    else:
        sides = {f"p{i}": "" for i in range(draw(st.sampled_from([6, 7, 8, 1, 3, 5])))}
    levels, kept = draw(st.sampled_from([1000, 1000, 3])), draw(st.sampled_from([1, 1, 0.8]))
    ranks = {
        (name, trio - {name}): int(rng.integers(1, levels + 1))
        for trio in possible(sides)
        for name in sorted(trio)
        if rng.random() < kept
    }
    return sides, ranks


def possible(sides):
    trios = combinations(sides, 3)
    return [frozenset(t) for t in trios if len({sides[name] or name for name in t}) == 3]


def load(sides, ranks, reverse=False):
    rows = [(name, side, None, None, None) for name, side in sides.items()]
    rows += [(name, None, *sorted(pair), rank) for (name, pair), rank in ranks.items()]
    header = ("name", "side", "partner 1", "partner 2", "rank")
    return solvers.load("trios", Table.of("preferences", header, rows[:: -1 if reverse else 1]))


def trios_of(result):
    return [frozenset(row[f"member {i}"] for i in (1, 2, 3)) for row in result.assignment]


def acceptable(sides, ranks):
    return [t for t in possible(sides) if all((name, t - {name}) in ranks for name in t)]


def matchings(sides, ranks):
    found = [[]]
    for trio in acceptable(sides, ranks):
        found += [[*each, trio] for each in found if not any(trio & other for other in each)]
    return found


def blocking(sides, ranks, matching, among_placed=False):
    held = {name: ranks[name, trio - {name}] for trio in matching for name in trio}
    alone = 0 if among_placed else float("inf")
    return [
        trio
        for trio in acceptable(sides, ranks)
        if all(ranks[name, trio - {name}] < held.get(name, alone) for name in trio)
    ]


def is_greedy(ranks, remaining, matching):
    """Whether some order of the trios takes a largest stable set at every step."""

    def stable_set(trio):
        return sum(
            any(ranks[n, other - {n}] >= ranks[n, trio - {n}] for n in trio & other)
            for other in remaining
        )

    if not remaining:
        return not matching
    largest = max(map(stable_set, remaining))
    return any(
        is_greedy(ranks, [t for t in remaining if not t & trio], set(matching) - {trio})
        for trio in matching
        if stable_set(trio) == largest
    )
