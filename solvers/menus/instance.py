"""A platform's suppliers and customers, and the menus that it shows."""

from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import ArrayEquality, Flags, Floats, Ints, sorted_by
from solvers.core.errors import InputError
from solvers.core.random_lists import MOST_LISTED_PAIRS
from solvers.core.run import Run
from solvers.core.words import counted

MOST_CUSTOMERS = 20_000


@dataclass(frozen=True, eq=False)
class Platform(ArrayEquality):
    """Customers are alike. One with menu M asks supplier j with chance `scores[j] / (1 + Σ_M)`.

    A supplier asked by x > 0 customers takes one with chance `x / (x + outside[j])`.
    """

    suppliers: tuple[str, ...]
    scores: Floats
    outside: Floats
    customers: int
    max_length: int | None = None

    def __post_init__(self) -> None:
        if (cells := self.customers * len(self.suppliers)) > MOST_LISTED_PAIRS:
            raise InputError(
                f"{self.customers:,} customers and {len(self.suppliers):,} suppliers make "
                f"{cells:,} pairs; the limit is {MOST_LISTED_PAIRS:,}."
            )

    @property
    def longest(self) -> int:
        """The most suppliers that one menu can hold."""
        everyone = len(self.suppliers)
        return everyone if self.max_length is None else min(self.max_length, everyone)

    def drawn_order(self, run: Run) -> Ints:
        """The suppliers who can be chosen at all, by lottery, so that row order favours nobody."""
        order = sorted_by(run.lottery(self.suppliers))
        return order[self.scores[order] > 0]

    def describe(self) -> str:
        limit = "" if self.max_length is None else f", menus of at most {self.max_length:,}"
        suppliers = counted(len(self.suppliers), "supplier")
        return f"{counted(self.customers, 'customer')}, {suppliers}{limit}"


@dataclass(frozen=True, eq=False)
class Menus(ArrayEquality):
    """`shown[i, j]` says whether customer i sees supplier j."""

    shown: Flags

    @classmethod
    def among(cls, platform: Platform, suppliers: Ints, shown: Flags | bool) -> "Menus":
        """Menus from columns for only these suppliers."""
        whole = np.zeros((platform.customers, len(platform.suppliers)), bool)
        whole[:, suppliers] = shown
        return cls(whole)
