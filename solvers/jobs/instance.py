"""A market whose applicants have sizes, with all amounts as whole numbers of one small unit."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np

from solvers.core.arrays import ArrayEquality, Floats, Ints, ints
from solvers.core.words import counted
from solvers.two_sided import Market

# Every decimal of so many digits survives a float, so an amount reads back as it was written.
_DIGITS = 15


@dataclass(frozen=True, eq=False)
class Workload(ArrayEquality):
    """Jobs are the market's applicants and machines its places.

    Whether a machine is exactly full decides stability, and in floating point 0.1 + 0.2 exceeds
    0.3. So `sizes` and `capacities` count units of 10 ** -decimals, in Python's integers.
    """

    market: Market

    @property
    def jobs(self) -> tuple[str, ...]:
        return self.market.survey.applicants

    @property
    def machines(self) -> tuple[str, ...]:
        return self.market.survey.places

    @property
    def written_sizes(self) -> Floats:
        sizes = self.market.survey.sizes
        return np.ones(len(self.jobs)) if sizes is None else np.nan_to_num(sizes, nan=1.0)

    @cached_property
    def decimals(self) -> int:
        return _DIGITS - len(str(int(self.written_sizes.max(initial=1))))

    @cached_property
    def sizes(self) -> list[int]:
        return self.units(self.written_sizes)

    @cached_property
    def capacities(self) -> list[int]:
        return self.units(self.market.survey.capacities)

    def units(self, amounts: Floats | Ints) -> list[int]:
        values = amounts.tolist()
        exact = {value: round(Decimal(str(value)).scaleb(self.decimals)) for value in set(values)}
        return [exact[value] for value in values]

    def amount(self, units: int) -> float:
        """An amount as the user would write it: whole if it can be."""
        whole, rest = divmod(units, 10**self.decimals)
        return units / 10**self.decimals if rest else whole

    def words(self, units: int) -> str:
        return f"{Decimal(units).scaleb(-self.decimals).normalize():,f}"

    def allocation(self, by_pair: Mapping[int, int]) -> "Allocation":
        """The allocation that gives these units to these pairs of the market."""
        pairs = sorted(pair for pair, units in by_pair.items() if units)
        jobs, machines = self.market.applicant[ints(pairs)], self.market.place[ints(pairs)]
        return Allocation(jobs, machines, tuple(by_pair[pair] for pair in pairs))

    def describe(self) -> str:
        return (
            f"{counted(len(self.jobs), 'job')} of total size {self.words(sum(self.sizes))}, "
            f"{counted(len(self.machines), 'machine')} with room for "
            f"{self.words(sum(self.capacities))}" + (", with ties" if self.market.has_ties else "")
        )


@dataclass(frozen=True, eq=False)
class Allocation(ArrayEquality):
    """Row i puts `units[i]` of a job on a machine. A user's own rows may break any rule."""

    jobs: Ints
    machines: Ints
    units: tuple[int, ...]

    def rows(self) -> list[tuple[int, int, int]]:
        return list(zip(self.jobs.tolist(), self.machines.tolist(), self.units, strict=True))
