"""Preference lists and matchings as integer arrays."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from solvers.core.arrays import ArrayEquality, Floats, Ints, group_starts, ints, sorted_by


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
        later, same = owners[1:] > owners[:-1], owners[1:] == owners[:-1]
        in_order = (later | (same & (ranks[1:] > ranks[:-1]))).all()
        order = slice(None) if in_order else sorted_by(owners, ranks, options)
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
        """The entry of each (owner, option), or -1 where it is not listed."""
        entries, keys, width = self._by_pair
        wanted = np.where(
            (options >= 0) & (options < width), owners * width + options, len(self) * width
        )
        # A search in ascending order stays within the processor's cache.
        order = sorted_by(wanted)
        wanted = wanted[order]
        found = np.empty_like(order)
        if np.array_equal(wanted, keys[:-1]):
            found[order] = entries[:-1]
        else:
            at = np.searchsorted(keys[:-1], wanted)
            found[order] = np.where(keys[at] == wanted, entries[at], -1)
        return found

    @cached_property
    def _by_pair(self) -> tuple[Ints, Ints, int]:
        """The entries in order of owner and option, and those two as one key. Both end in -1."""
        width = int(self.options.max(initial=0)) + 1
        keys = self.owners * width + self.options
        entries = sorted_by(keys)
        return np.append(entries, -1), np.append(keys[entries], -1), width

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
