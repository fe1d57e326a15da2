"""Envy, equal treatment and the equal-division bound, from the chances alone."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.audit import Row
from solvers.lottery.chances import Chances
from solvers.one_sided import Pool

_MOST_NAMED = 4
_MOST_COMPARISONS, _MOST_CELLS = 300_000_000, 20_000_000


@dataclass(frozen=True)
class Wishes:
    """One applicant's list. Chances are compared on its top tier, its top two tiers, and so on."""

    name: str
    names: tuple[str, ...]
    places: Ints
    tier_ends: Ints

    @classmethod
    def of(cls, pool: Pool, applicant: int) -> "Wishes":
        span, survey = pool.lists.entries(applicant), pool.survey
        ends = np.flatnonzero(np.diff(pool.lists.ranks[span], append=0))
        return cls(survey.applicants[applicant], survey.places, pool.lists.options[span], ends)

    def totals(self, chances: Floats) -> Floats:
        """The chance of each tier or better, from chances in the order of the list."""
        return np.cumsum(chances, axis=0)[self.tier_ends]

    def top(self, tier: int) -> str:
        places = self.places[: self.tier_ends[tier] + 1]
        if len(places) > _MOST_NAMED:
            return f"one of their top {len(places):,} places"
        *others, last = (self.names[place] for place in places)
        return f"{', '.join(others)} or {last}" if others else last


def percent(chance: float) -> str:
    return f"{100 * chance:.3g}%"


def envy(pool: Pool, chances: Chances, margin: float) -> tuple[list[Row], list[Row]] | None:
    """A row for each who envies someone, and for each who does so outright; None if too large."""
    count, width = len(pool.lists), len(pool.seats)
    if count * pool.pair_count > _MOST_COMPARISONS or count * width > _MOST_CELLS:
        return None
    matrix = np.zeros((width, count))
    matrix[chances.pairs.places, chances.pairs.applicants] = chances.values
    partly: list[Row] = []
    outright: list[Row] = []
    for applicant, wishes in _everyone(pool):
        totals = wishes.totals(matrix[wishes.places])
        gaps = totals - totals[:, [applicant]]
        ahead = gaps.max(axis=0)
        never_behind = gaps.min(axis=0) >= -margin
        for rows, leads, ending in (
            (partly, ahead, "."),
            (outright, ahead * never_behind, ", and is behind nowhere on that list."),
        ):
            if leads[other := int(leads.argmax())] > margin:
                tier, rival = int(gaps[:, other].argmax()), pool.survey.applicants[other]
                reason = (
                    f"{wishes.name} gets {wishes.top(tier)} with chance "
                    f"{percent(totals[tier, applicant])}; "
                    f"{rival} has {percent(totals[tier, other])} for the same{ending}"
                )
                rows.append({"applicant": wishes.name, "envies": rival, "reason": reason})
    return partly, outright


def unequal_equals(pool: Pool, shares: Floats, margin: float) -> list[Row]:
    lists, survey = pool.lists, pool.survey
    equals = defaultdict(list)
    for applicant in range(len(lists)):
        equals[tuple(map(frozenset, lists.tiers(applicant)))].append(applicant)
    rows = []
    for first, *others in equals.values():
        for other in others:
            entries = [
                lists.starts[a] + np.argsort(lists.options[lists.entries(a)])
                for a in (first, other)
            ]
            gaps = np.abs(shares[entries[0]] - shares[entries[1]])
            if gaps.max(initial=0) > margin:
                one, two = (own[gaps.argmax()] for own in entries)
                reason = (
                    f"{survey.applicants[first]} and {survey.applicants[other]} have the same "
                    f"list, but get {survey.places[lists.options[one]]} with chances "
                    f"{percent(shares[one])} and {percent(shares[two])}."
                )
                rows.append({"applicant": survey.applicants[other], "reason": reason})
    return rows


def below_equal_division(pool: Pool, shares: Floats, margin: float) -> list[Row]:
    seats = np.minimum(pool.survey.capacities, len(pool.lists))
    equal, rows = seats / max(len(pool.lists), seats.sum(), 1), []
    for applicant, wishes in _everyone(pool):
        own = wishes.totals(shares[pool.lists.entries(applicant)])
        due = wishes.totals(equal[wishes.places])
        tier = int((due - own).argmax())
        if due[tier] - own[tier] > margin:
            reason = (
                f"{wishes.name} gets {wishes.top(tier)} with chance {percent(own[tier])}; "
                f"dealing the seats blindly would give {percent(due[tier])}."
            )
            rows.append({"applicant": wishes.name, "reason": reason})
    return rows


def _everyone(pool: Pool) -> Iterator[tuple[int, Wishes]]:
    """Those who listed anything."""
    return ((a, Wishes.of(pool, a)) for a in np.flatnonzero(np.diff(pool.lists.starts)).tolist())
