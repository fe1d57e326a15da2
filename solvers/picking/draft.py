"""Policies, the drafts that they produce, and the questions that can be asked about them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from solvers.core.algorithm import Requirement
from solvers.core.preferences import Matching
from solvers.one_sided import Pool

Policies = Literal[
    "any", "balanced", "recursively-balanced", "strict-alternation", "balanced-alternation"
]
Kind = Literal["item", "set", "subset", "assignment"]
Policy = list[int]

PASS = -1
POLICY_TITLES: dict[str, str] = {
    "any": "any order of turns",
    "balanced": "equal turns in any order",
    "recursively-balanced": "any order within each round",
    "strict-alternation": "the same order in each round",
    "balanced-alternation": "rounds that go there and back",
}


@dataclass(frozen=True)
class Question:
    """Does `applicant` get `items`, or with `kind` "assignment", does item i go to `owners[i]`?"""

    kind: Kind
    applicant: int = 0
    items: frozenset[int] = frozenset()
    owners: tuple[int, ...] = ()

    def holds(self, picks: Iterable[tuple[int, int]]) -> bool:
        if self.kind == "assignment":
            return {item: a for a, item in picks if item != PASS} == dict(enumerate(self.owners))
        own = {item for a, item in picks if a == self.applicant and item != PASS}
        return own == self.items if self.kind == "set" else own >= self.items


@dataclass(frozen=True)
class Claim:
    """What a draft is meant to show: a policy of this class makes the question true, or false."""

    policies: Policies
    question: Question
    holds: bool
    verdict: str


@dataclass(frozen=True)
class Draft:
    """Each turn's applicant and item, or PASS. A user's own pairs are not `in_order`.

    If it is `shared`, the members of a group may hold the same item.
    """

    picks: Sequence[tuple[int, int]]
    in_order: bool = True
    claim: Claim | None = None
    shared: bool = False

    @property
    def policy(self) -> Policy:
        return [applicant for applicant, _ in self.picks]

    @cached_property
    def matching(self) -> Matching:
        return Matching.from_pairs(pick for pick in self.picks if pick[1] != PASS)


class Shelf:
    """The items left in a draft. `lists` are strict; nobody takes the same item twice."""

    def __init__(self, lists: Sequence[Sequence[int]], copies: Sequence[int]) -> None:
        self.copies = list(copies)
        self.picks: list[tuple[int, int]] = []
        self._lists = lists
        self._next = [0] * len(lists)

    def best(self, applicant: int) -> int:
        """What the applicant would pick now."""
        wishes, position = self._lists[applicant], self._next[applicant]
        while position < len(wishes) and not self.copies[wishes[position]]:
            position += 1
        self._next[applicant] = position
        return wishes[position] if position < len(wishes) else PASS

    def turn(self, applicant: int) -> int:
        if (item := self.best(applicant)) != PASS:
            self.copies[item] -= 1
            self._next[applicant] += 1
        self.picks.append((applicant, item))
        return item

    def play(self, policy: Iterable[int]) -> "Shelf":
        for applicant in policy:
            self.turn(applicant)
        return self


def fair_share(pool: Pool) -> int:
    """The turns that each needs for all the items to go."""
    return -(-int(pool.seats.sum()) // max(len(pool.lists), 1))


ONE_OF_EACH = Requirement(
    "one of each item", lambda pool: bool((pool.survey.capacities == 1).all())
)
CLASSICAL = (
    Requirement("at least one person and one item", lambda pool: pool.pair_count > 0),
    Requirement(
        "lists that rank every item without ties",
        lambda pool: (
            pool.pair_count == len(pool.lists) * len(pool.seats) and not pool.lists.has_ties
        ),
    ),
    ONE_OF_EACH,
)
