"""The two kinds of instance, a market of deals and a queue, and their solutions."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from solvers.core.algorithm import Requirement
from solvers.core.arrays import ArrayEquality, Floats, Ints, ints
from solvers.core.words import counted

NOBODY = -1
TWO_SIDES, ONE_GROUP = ("buyer", "seller"), ("player",)
_COLUMNS = {1: ("player", "opponent"), 2: TWO_SIDES, 3: ("first", "second", "third")}
_PRECISION, _DIGITS = 1e-8, 12


@dataclass(frozen=True, eq=False)
class Market(ArrayEquality):
    """Agents on one, two or three `sides`, and the deals that they could make.

    A deal is a row of `members` with its value. With sides, each has its own column, which may hold
    NOBODY. In one group a deal is two players, the lower first. Agents and deals are sorted.
    """

    sides: tuple[str, ...]
    names: tuple[str, ...]
    side_of: Ints
    capacities: Ints
    members: Ints
    values: Floats

    @classmethod
    def of(
        cls,
        sides: tuple[str, ...],
        names: Sequence[Sequence[str]],
        members: Ints,
        values: Floats,
        capacities: Ints | None = None,
    ) -> "Market":
        """From each side's names, and deals whose members are numbered within their sides."""
        agents = [(side, name) for side, own in enumerate(names) for name in own]
        order = sorted(range(len(agents)), key=lambda a: (agents[a][0], _naturally(agents[a][1])))
        firsts = np.cumsum([0, *map(len, names)])[:-1]
        numbers = np.append(np.argsort(ints(order)), NOBODY)
        members = numbers[np.where(members == NOBODY, NOBODY, members + firsts)]
        members = np.sort(members) if len(sides) == 1 else members
        rows = np.lexsort(members.T[::-1])
        return cls(
            sides,
            tuple(agents[agent][1] for agent in order),
            ints([agents[agent][0] for agent in order]),
            np.ones(len(agents), np.int64) if capacities is None else capacities[order],
            members[rows],
            values[rows],
        )

    @property
    def columns(self) -> tuple[str, ...]:
        """What a result's rows call the members of a deal."""
        return _COLUMNS[len(self.sides)]

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """The names, with its side before one that two sides use."""
        uses, sides = Counter(self.names), self.side_of.tolist()
        return tuple(
            f"{self.sides[side]} {name}" if uses[name] > 1 else name
            for name, side in zip(self.names, sides, strict=True)
        )

    @cached_property
    def tolerance(self) -> float:
        """Amounts that differ by no more than this count as equal."""
        return _PRECISION * float(self.values.max(initial=0) or 1)

    def on_side(self, side: int) -> Ints:
        return np.flatnonzero(self.side_of == side)

    def amount(self, value: float) -> float:
        return tidy(value, self.tolerance / _PRECISION)

    def words(self, value: float) -> str:
        return money(self.amount(value))

    def describe(self) -> str:
        agents = [counted(len(self.on_side(s)), side) for s, side in enumerate(self.sides)]
        if len(self.sides) == 3:
            agents = [f"{counted(len(self.names), 'participant')} on three sides"]
        deal = "possible game" if len(self.sides) == 1 else "possible deal"
        return f"{', '.join(agents)} and {counted(len(self.values), deal)}"


@dataclass(frozen=True, eq=False)
class Settlement(ArrayEquality):
    """The deals made, and each member's share. A user's own rows may break any rule."""

    members: Ints
    shares: Floats


@dataclass(frozen=True, eq=False)
class Queue(ArrayEquality):
    """One person is served in each period. `costs` are for each period spent waiting."""

    names: tuple[str, ...]
    arrivals: Ints
    costs: Floats

    @cached_property
    def scale(self) -> float:
        """No payment is larger."""
        return len(self.names) * float(self.costs.max(initial=0)) or 1.0

    def amount(self, value: float) -> float:
        return tidy(value, self.scale)

    def words(self, value: float) -> str:
        return money(self.amount(value))

    def describe(self) -> str:
        return f"{counted(len(self.names), 'person', 'people')} in a queue"


@dataclass(frozen=True, eq=False)
class Timetable(ArrayEquality):
    """Who is served in which period, and what they pay. A negative payment is received."""

    people: Ints
    periods: Ints
    payments: Floats


def tidy(value: float, scale: float) -> float:
    """An amount without the last digits that arithmetic has blurred, and whole if it can be."""
    rounded = round(float(value), _DIGITS - math.ceil(math.log10(max(scale, abs(value)))))
    return int(rounded) if rounded.is_integer() else rounded


def money(amount: float) -> str:
    if 0 < abs(amount) < 1:
        return f"{amount:.3g}"
    return f"{amount:,.2f}".rstrip("0").rstrip(".")


def present(members: Iterable[int]) -> list[int]:
    return [int(member) for member in members if member != NOBODY]


def _naturally(name: str) -> tuple[bool, int, str]:
    return not name.isdecimal(), len(name) * name.isdecimal(), name


def _has_sides(instance: Any, *counts: int) -> bool:
    return isinstance(instance, Market) and len(instance.sides) in counts


BUYERS_AND_SELLERS = Requirement("buyers and sellers", lambda each: _has_sides(each, 2))
GAMES_OR_THREE_SIDES = Requirement("games or three sides", lambda each: _has_sides(each, 1, 3))
DEALS = Requirement("values of deals", lambda each: isinstance(each, Market))
QUEUE = Requirement("a queue", lambda each: isinstance(each, Queue))
