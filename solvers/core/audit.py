"""What an audit returns: metrics, checked properties and their evidence."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

Row = dict[str, Any]
Better = Literal["higher", "lower"]

UNLISTED_COST = 1e300
_LONG_NUMBER = 10**13
_ROUNDING_ERROR = 1e-12


class LazyRows(Sequence[Row]):
    """Rows worded only when read: a large market can have a million blocking pairs."""

    def __init__(self, length: int, row_at: Callable[[int], Row]) -> None:
        self._indices = range(length)
        self._row_at = row_at

    def __len__(self) -> int:
        return len(self._indices)

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        if isinstance(index, slice):
            return [self._row_at(i) for i in self._indices[index]]
        return self._row_at(self._indices[index])


@dataclass(frozen=True)
class Metric:
    """A figure that the audit reports under `id`. A `share` is shown as a percentage."""

    id: str
    title: str
    better: Better | None = None
    help: str = ""
    share: bool = False
    headline: bool = False

    def show(self, value: Any) -> str:
        if value is None:
            return "–"
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, list | tuple):
            return ", ".join(self.show(item) for item in value)
        if self.share:
            # Rounding must not turn "nearly all" into "all".
            return f"{min(value, 0.999):.1%}" if 0.99 < value < 1 else f"{value:.0%}"
        if isinstance(value, int | float) and _LONG_NUMBER <= abs(value) < math.inf:
            return f"{Decimal(value):.5e}"
        if isinstance(value, float):
            return f"{value:.3g}" if _ROUNDING_ERROR < abs(value) < 0.005 else f"{value:,.2f}"
        return f"{value:,}" if isinstance(value, int) else str(value)


@dataclass(frozen=True)
class Check:
    """A property of one solution. `holds` is None where it was not decided.

    Rows of `evidence` say why it fails, each with a `reason` in words. An `extreme` is what only
    some goals aim at, so that to miss it is no fault.
    """

    id: str
    title: str
    holds: bool | None
    evidence: Sequence[Row] = ()
    extreme: bool = False

    @classmethod
    def unless(cls, id: str, title: str, evidence: Sequence[Row]) -> "Check":
        """A check that holds exactly when there is no evidence against it."""
        return cls(id, title, not len(evidence), evidence)


@dataclass(frozen=True)
class Standing:
    """How each person fares, for comparing two results.

    NaN means that they got nothing, or for the `unlisted`, only what they did not list.
    """

    title: str
    better: Better
    names: Sequence[str]
    values: NDArray[np.float64]
    share: bool = False
    unlisted: Sequence[int] = ()

    @property
    def costs(self) -> NDArray[np.float64]:
        """The values with lower as better. What is not listed comes last, but before nothing."""
        costs = np.where(np.isnan(self.values), np.inf, self.values * self._sign)
        costs[list(self.unlisted)] = UNLISTED_COST
        return costs

    @property
    def _sign(self) -> int:
        return 1 if self.better == "lower" else -1

    def show_cost(self, cost: float) -> str:
        if cost >= UNLISTED_COST:
            return "nothing" if cost == np.inf else "not on their list"
        value = cost * self._sign
        return f"{value:.0%}" if self.share else f"{value:,.6g}"


@dataclass(frozen=True)
class Audit:
    """An independent account of a solution, whoever made it.

    `checks` includes one with the id "valid". `unmatched` rows have the assignment's columns,
    so that the two can be listed together. `tables` are further views, such as one row a place.
    All values are plain Python, ready for JSON.
    """

    verdict: str
    metrics: Mapping[str, Any] = field(default_factory=dict)
    checks: tuple[Check, ...] = ()
    unmatched: Sequence[Row] = ()
    tables: Mapping[str, Sequence[Row]] = field(default_factory=dict)
    standing: Standing | None = None

    def check(self, id: str) -> Check:
        return {check.id: check for check in self.checks}[id]
