"""Preferences over pairs that nobody wrote out: derived from individuals, or filled in."""

from itertools import combinations, product
from math import comb, prod
from typing import Literal

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.core.preferences import Preferences
from solvers.trios.instance import Cohort, refuse_too_many

Rule = Literal["sum", "best", "worst"]
RULES = {
    "sum": "the sum of the two ranks",
    "best": "the better partner, then the other",
    "worst": "the worse partner, then the other",
}


def derive(
    names: tuple[str, ...], sides: tuple[str, ...], side_of: Ints, lists: Preferences, rule: Rule
) -> Cohort:
    """Everyone accepts each pair of people whom they list. Ranks are counted within each side."""
    groups = [_by_side(lists, owner, side_of, bool(sides)) for owner in range(len(names))]
    refuse_too_many(
        sum(len(a) * len(b) if sides else len(a) * (len(a) - 1) // 2 for a, b in groups)
    )
    listings = [np.empty((0, 4), np.int64)]
    for owner, (one, other) in enumerate(groups):
        i, j = np.indices((len(one), len(other))).reshape(2, -1)
        if not sides:
            i, j = i[i < j], j[i < j]
        better, worse = np.sort([one[i, 1], other[j, 1]], axis=0)
        cost = {
            "sum": better + worse,
            "best": better * len(names) + worse,
            "worst": worse * len(names) + better,
        }[rule]
        listings.append(np.column_stack([np.full(len(i), owner), one[i, 0], other[j, 0], cost]))
    rows = np.concatenate(listings)
    return Cohort.of(names, sides, side_of, rows[:, 0], rows[:, 1:3], rows[:, 3], RULES[rule])


def completed(cohort: Cohort) -> Cohort:
    """The cohort with every pair that someone did not list tied at the end of their list."""
    owners, partners = listings_of(possible_trios(cohort.side_of, bool(cohort.sides)))
    return Cohort.of(
        cohort.names,
        cohort.sides,
        cohort.side_of,
        np.concatenate([cohort.owners, owners]),
        np.concatenate([cohort.partners, partners]),
        np.concatenate([cohort.tiers, np.full(len(owners), len(cohort.owners) + 1)]),
        cohort.rule,
    )


def possible_trios(side_of: Ints, sided: bool) -> Ints:
    sides = [np.flatnonzero(side_of == side).tolist() for side in range(3)]
    refuse_too_many(3 * (prod(map(len, sides)) if sided else comb(len(side_of), 3)))
    return ints(list(product(*sides) if sided else combinations(sides[0], 3))).reshape(-1, 3)


def listings_of(trios: Ints) -> tuple[Ints, Ints]:
    """An owner and two partners for every first member, then every second, then every third."""
    return trios.T.ravel(), np.concatenate([np.delete(trios, seat, axis=1) for seat in range(3)])


def _by_side(lists: Preferences, owner: int, side_of: Ints, sided: bool) -> tuple[Ints, Ints]:
    """Rows of (person, rank) for each of the two partners that the owner needs."""
    people, ranks = lists.options[lists.entries(owner)], lists.ranks[lists.entries(owner)]

    def ranked(step: int) -> Ints:
        kept = side_of[people] == (side_of[owner] + step) % 3 if sided else people != owner
        return ints(np.column_stack([people[kept], np.unique(ranks[kept], return_inverse=True)[1]]))

    return ranked(1), ranked(2)
