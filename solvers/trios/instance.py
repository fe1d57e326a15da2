"""People who rank pairs of partners, and the trios that all three members accept."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solvers.core.algorithm import Requirement
from solvers.core.arrays import ArrayEquality, Ints, ints
from solvers.core.errors import InputError
from solvers.core.words import counted

MOST_LISTINGS = 1_500_000

Trios = Ints
"""A solution: a row of three people for each trio. A user's own may break any rule."""


@dataclass(frozen=True, eq=False)
class Cohort(ArrayEquality):
    """Listing k says that `owners[k]` gives the pair `partners[k]` the rank `tiers[k]`.

    `sides` is empty for one group, and `side_of` is then all 0. `rule` words how the ranks were
    derived, if they were.
    """

    names: tuple[str, ...]
    sides: tuple[str, ...]
    side_of: Ints
    owners: Ints
    partners: Ints
    tiers: Ints
    rule: str = field(default="", compare=False)

    @classmethod
    def of(
        cls,
        names: tuple[str, ...],
        sides: tuple[str, ...],
        side_of: Ints,
        owners: Ints,
        partners: Ints,
        costs: np.ndarray,
        rule: str = "",
    ) -> "Cohort":
        """From listings in any order. A lower cost is better, and a repeat keeps its best."""
        partners = np.sort(ints(partners).reshape(-1, 2), axis=1)
        order = np.lexsort((partners[:, 1], partners[:, 0], costs, owners))
        keys = (owners[order] * len(names) + partners[order, 0]) * len(names) + partners[order, 1]
        kept = order[np.sort(np.unique(keys, return_index=True)[1])]
        owners, costs = ints(owners[kept]), costs[kept]
        steps = np.cumsum(np.diff(costs, prepend=costs[:1]) != 0)
        tiers = steps - steps[np.searchsorted(owners, owners)] + 1
        return cls(names, sides, ints(side_of), owners, partners[kept], ints(tiers), rule)

    @property
    def members(self) -> Ints:
        """The acceptable trios, a row of three people each. Rows and members ascend."""
        return self._acceptable[0]

    @property
    def ranks(self) -> Ints:
        """The rank that each member of each acceptable trio gives the other two."""
        return self._acceptable[1]

    @property
    def most_trios(self) -> int:
        """How many trios the numbers allow at once."""
        return int(np.bincount(self.side_of).min()) if self.sides else len(self.names) // 3

    def in_side_order(self, trio: list[int]) -> list[int]:
        return sorted(trio, key=lambda person: (self.side_of[person], person))

    def describe(self) -> str:
        return (
            f"{counted(len(self.names), 'person', 'people')} "
            f"{'on three sides' if self.sides else 'in one group'}, "
            f"{counted(len(self.members), 'acceptable trio')}"
            + (f"; pairs ranked by {self.rule}" if self.rule else "")
        )

    @cached_property
    def _acceptable(self) -> tuple[Ints, Ints]:
        people = np.sort(np.column_stack([self.owners, self.partners]), axis=1)
        keys = trio_keys(people, len(self.names))
        order = np.lexsort((self.owners, keys))
        firsts = np.flatnonzero(keys[order][:-2] == keys[order][2:])
        listings = order[firsts[:, None] + np.arange(3)]
        return ints(self.owners[listings]), ints(self.tiers[listings])


THREE_SIDES = Requirement("three sides", lambda cohort: bool(cohort.sides))
ONE_GROUP = Requirement("one group, without sides", lambda cohort: not cohort.sides)


def trio_keys(ascending: Ints, people: int) -> Ints:
    """One number for each row of three people, in the order of the rows themselves."""
    return (ascending[:, 0] * people + ascending[:, 1]) * people + ascending[:, 2]


def refuse_too_many(listings: int) -> None:
    if listings > MOST_LISTINGS:
        raise InputError(f"That makes {listings:,} ranked pairs; the limit is {MOST_LISTINGS:,}.")
