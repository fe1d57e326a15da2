"""A prior over preference lists, and a forecast of what a mechanism makes of it."""

from dataclasses import dataclass
from functools import cached_property
from math import prod

import numpy as np

from solvers.core.algorithm import Requirement
from solvers.core.arrays import ArrayEquality, Floats, Ints
from solvers.core.preferences import Preferences
from solvers.core.words import counted

TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Beliefs(ArrayEquality):
    """One side. Agent `agents[i]` has list i with probability `chances[i]`; `agents` ascends."""

    names: tuple[str, ...]
    agents: Ints
    chances: Floats
    lists: Preferences

    @cached_property
    def possible(self) -> list[Ints]:
        """The lists that each agent may have."""
        kept = np.flatnonzero(self.chances > 0)
        ends = np.searchsorted(self.agents[kept], np.arange(len(self.names)), "right")
        return np.split(kept, ends)[:-1]

    @cached_property
    def depths(self) -> Ints:
        """Each agent's lowest rank in any of their lists."""
        depths = np.zeros(len(self.names), np.int64)
        np.maximum.at(depths, self.agents[self.lists.owners], self.lists.ranks)
        return depths

    @property
    def depth(self) -> int:
        return int(self.depths.max(initial=0))


@dataclass(frozen=True, eq=False)
class Prior(ArrayEquality):
    """Every agent's list is drawn independently. A profile is one list for each agent."""

    applicants: Beliefs
    places: Beliefs

    @property
    def sides(self) -> tuple[Beliefs, Beliefs]:
        return self.applicants, self.places

    @cached_property
    def profile_count(self) -> int:
        return prod(len(lists) for side in self.sides for lists in side.possible)

    def describe(self) -> str:
        unsure = sum(len(lists) > 1 for side in self.sides for lists in side.possible)
        count = self.profile_count
        ways = "over a billion ways" if count > 10**9 else counted(count, "way")
        return (
            f"{counted(len(self.applicants.names), 'applicant')} and "
            f"{counted(len(self.places.names), 'place')}, {unsure:,} of them unsure; "
            f"{ways} for the lists to fall"
        )


@dataclass(frozen=True, eq=False)
class Forecast:
    """Who is matched with whom, in each of some cases whose probabilities are `weights`.

    In case `cases[k]`, the agents `pairs[:, k]` give each other `ranks[:, k]` and are matched
    with probability `chances[k]`. A mechanism's cases are profiles, each with all its acceptable
    pairs. A table made elsewhere is one case that mixes the profiles, and is not `by_profile`.
    """

    weights: Floats
    cases: Ints
    pairs: Ints
    ranks: Ints
    chances: Floats
    sampled: bool = False
    by_profile: bool = True


STRICT = Requirement(
    "lists without ties", lambda prior: not any(side.lists.has_ties for side in prior.sides)
)
