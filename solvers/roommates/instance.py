"""A group of people: their lists as written, and the pairs who list each other."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.core.arrays import ArrayEquality, Ints, group_starts, ints
from solvers.core.preferences import Preferences
from solvers.core.survey import Survey
from solvers.core.words import counted


@dataclass(frozen=True, eq=False)
class Group(ArrayEquality):
    """`written` may have one-way listings, and people on their own lists."""

    names: tuple[str, ...]
    written: Preferences

    @cached_property
    def lists(self) -> Preferences:
        """Each person's acceptable roommates, with their ranks as written."""
        written = self.written
        kept = (self._answers > 0) & (written.options != written.owners)
        starts = group_starts(written.owners[kept], len(self.names))
        return Preferences(starts, written.options[kept], written.ranks[kept])

    @cached_property
    def ranks_back(self) -> Ints:
        """For each entry of `lists`, the rank that its owner gets in return."""
        answers = self._answers[self.written.options != self.written.owners]
        return answers[answers > 0]

    @cached_property
    def one_way(self) -> Ints:
        """The entries of `written` that are not returned."""
        return np.flatnonzero(self._answers == 0)

    @property
    def survey(self) -> Survey:
        return Survey.of(self.names, self.names, self.written)

    def describe(self) -> str:
        return (
            f"{counted(len(self.names), 'person', 'people')}, "
            f"{counted(len(self.lists.options) // 2, 'acceptable pair')}"
            + (", with ties" if self.lists.has_ties else "")
        )

    @cached_property
    def _answers(self) -> Ints:
        return self.written.rank_of(self.written.options, self.written.owners)


@dataclass(frozen=True, eq=False)
class Pairing(ArrayEquality):
    """Pairs of people, by index, with `first <= second`. A user's own may break any rule."""

    first: Ints
    second: Ints

    @classmethod
    def from_pairs(cls, pairs: Iterable[tuple[int, int]]) -> "Pairing":
        """A pair counts once, however often and whichever way round it is given."""
        distinct = sorted({(min(pair), max(pair)) for pair in pairs})
        return cls(*map(ints, ints(distinct).reshape(-1, 2).T))

    def __len__(self) -> int:
        return len(self.first)

    def pairs(self) -> list[tuple[int, int]]:
        return list(zip(self.first.tolist(), self.second.tolist(), strict=True))

    def roommates_of(self, person: int) -> list[int]:
        found = [self.second[self.first == person], self.first[self.second == person]]
        return np.concatenate(found).tolist()
