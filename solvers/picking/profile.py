"""The paper's setting: complete strict lists, and one of each item."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from solvers.one_sided import Pool
from solvers.picking.draft import Policies, Policy, Shelf


class Finding(NamedTuple):
    """A policy that was looked for, or None if there is none; `method` says how that is known."""

    policy: Policy | None
    method: str


class Stopped(Exception):
    """The run stopped before the question was settled."""


@dataclass(frozen=True)
class Profile:
    """Outside the class "any", everyone has `share` turns, and those after the last item pass."""

    lists: list[list[int]]

    @classmethod
    def of(cls, pool: Pool) -> "Profile":
        return cls(pool.lists.options.reshape(len(pool.lists), -1).tolist())

    @property
    def people(self) -> range:
        return range(len(self.lists))

    @property
    def items(self) -> range:
        return range(len(self.lists[0]))

    @property
    def share(self) -> int:
        return -(-len(self.items) // len(self.people))

    @cached_property
    def positions(self) -> list[list[int]]:
        """Where each person puts each item, from 0."""
        return [sorted(self.items, key=wishes.__getitem__) for wishes in self.lists]

    def shelf(self, policy: Iterable[int] = ()) -> Shelf:
        return Shelf(self.lists, [1] * len(self.items)).play(policy)

    def completed(self, policies: Policies, start: Policy) -> Policy:
        """A policy of the class that begins with these turns."""
        count, used = len(self.people), Counter(start)
        if policies == "any":
            return start + (start[-1:] or [0]) * (len(self.items) - len(start))
        if policies == "balanced":
            return start + [a for r in range(self.share) for a in self.people if used[a] <= r]
        if policies == "recursively-balanced":
            rounds = range(len(start) // count, self.share)
            return start + [a for r in rounds for a in self.people if used[a] <= r]
        first = list(dict.fromkeys([*start, *self.people]))
        second = first[::-1] if policies == "balanced-alternation" else first
        return ((first + second) * self.share)[: count * self.share]
