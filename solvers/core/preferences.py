"""Preference lists and matchings as integer arrays."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from solvers.core.arrays import ArrayEquality, Floats, Ints, group_starts, ints, kernel, sorted_by


@dataclass(frozen=True, eq=False)
class Preferences(ArrayEquality):
    """One list an owner, in compressed sparse rows.

    Owner i's entries are `starts[i]:starts[i + 1]`, best first. Rank 1 is best, equal ranks tie,
    and ranks may have gaps where entries were dropped. `scores` are kept if the user gave any.
    """

    starts: Ints
    options: Ints
    ranks: Ints
    scores: Floats | None = None

    @classmethod
    def from_entries(
        cls, size: int, owners: Ints, options: Ints, ranks: Ints, scores: Floats | None = None
    ) -> "Preferences":
        """Lists for `size` owners from entries in any order, none of them repeated."""
        order = sorted_by(owners, ranks, options)
        kept = None if scores is None else scores[order]
        return cls(group_starts(owners, size), ints(options[order]), ints(ranks[order]), kept)

    @classmethod
    def from_tiers(cls, lists: Sequence[Iterable[Iterable[int]]]) -> "Preferences":
        """Lists from nested tiers: `[[[2], [0, 1]]]` is one owner with 2 > 0 = 1."""
        entries = [
            (owner, option, rank)
            for owner, tiers in enumerate(lists)
            for rank, tier in enumerate(tiers, 1)
            for option in tier
        ]
        owners, options, ranks = map(ints, ints(entries).reshape(-1, 3).T)
        return cls.from_entries(len(lists), owners, options, ranks)

    def __len__(self) -> int:
        return len(self.starts) - 1

    @cached_property
    def owners(self) -> Ints:
        """The owner of each entry."""
        return np.repeat(np.arange(len(self), dtype=np.int64), np.diff(self.starts))

    @cached_property
    def has_ties(self) -> bool:
        return bool(np.any((np.diff(self.ranks) == 0) & (np.diff(self.owners) == 0)))

    def entries(self, owner: int) -> slice:
        return slice(int(self.starts[owner]), int(self.starts[owner + 1]))

    def tiers(self, owner: int) -> list[list[int]]:
        span = self.entries(owner)
        ranked = zip(self.ranks[span].tolist(), self.options[span].tolist(), strict=True)
        return [[option for _, option in tier] for _, tier in groupby(ranked, lambda e: e[0])]

    def find(self, owners: Ints, options: Ints) -> Ints:
        """The entry of each (owner, option), or -1 where it is not listed. Linear time."""
        width = 1 + int(max(self.options.max(initial=0), options.max(initial=0)))
        return _find(
            self.starts, self.options, sorted_by(owners), ints(owners), ints(options), width
        )

    def rank_of(self, owners: Ints, options: Ints) -> Ints:
        """The rank of each (owner, option), or 0 where it is not listed."""
        return np.append(self.ranks, 0)[self.find(owners, options)]


@dataclass(frozen=True, eq=False)
class Matching(ArrayEquality):
    """Pairs of an applicant and a place, by index. A user's own pairs may break any rule."""

    applicants: Ints
    places: Ints

    @classmethod
    def from_pairs(cls, pairs: Iterable[tuple[int, int]]) -> "Matching":
        return cls(*map(ints, ints(list(pairs)).reshape(-1, 2).T))

    def __len__(self) -> int:
        return len(self.applicants)

    def pairs(self) -> list[tuple[int, int]]:
        return list(zip(self.applicants.tolist(), self.places.tolist(), strict=True))


@kernel
def _find(starts: Ints, listed: Ints, order: Ints, owners: Ints, options: Ints, width: int) -> Ints:
    found = np.full(len(owners), -1)
    # Owners come in ascending order, so an entry before this owner's first is a stale one.
    entry_of = np.full(width, -1)
    current = -1
    for query in order:
        if owners[query] != current:
            current = owners[query]
            for entry in range(starts[current], starts[current + 1]):
                entry_of[listed[entry]] = entry
        if entry_of[options[query]] >= starts[current]:
            found[query] = entry_of[options[query]]
    return found
