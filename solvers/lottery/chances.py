"""A random assignment."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints, ints
from solvers.core.audit import Row
from solvers.core.preferences import Matching
from solvers.one_sided import Pool
from solvers.tables.preferences import pair_rows

NOTHING = -1


class Part(NamedTuple):
    """One matching of a lottery: its chance, and each applicant's place or NOTHING."""

    weight: Fraction
    places: Sequence[int]


class Rule(NamedTuple):
    """The mechanism, to be run on other lists. `steps` is roughly the microseconds of one run.

    It `eats` if it is probabilistic serial.
    """

    run: Callable[[Pool], "Chances"]
    steps: int
    eats: bool = False


@dataclass(frozen=True, eq=False)
class Chances:
    """Pair k of `pairs` has the chance `exact[k]`, above 0. A user's own may break any rule.

    `samples` is how many random orders the chances were estimated from, or None if they are exact.
    `parts` are the matchings that the mechanism itself chooses among, if it has a short list of
    them, and `drawn` is the outcome of the seeded draw.
    """

    pairs: Matching
    exact: Sequence[Fraction]
    samples: int | None = None
    parts: Sequence[Part] | None = None
    rule: Rule | None = None
    drawn: Matching | None = None

    @classmethod
    def of(cls, chances: Mapping[tuple[int, int], Fraction]) -> "Chances":
        pairs = sorted(pair for pair, chance in chances.items() if chance)
        return cls(Matching.from_pairs(pairs), [chances[pair] for pair in pairs])

    @cached_property
    def values(self) -> Floats:
        return np.array([float(chance) for chance in self.exact])

    @property
    def error(self) -> float | None:
        """A sampled chance is within this of the truth about 19 times in 20."""
        return None if self.samples is None else 0.98 / math.sqrt(self.samples)

    def on_lists(self, pool: Pool) -> Floats:
        """The chance of each entry of the lists."""
        entries = pool.lists.find(self.pairs.applicants, self.pairs.places)
        shares = np.zeros(pool.pair_count)
        shares[entries[entries >= 0]] = self.values[entries >= 0]
        return shares


def matching_of(places: Sequence[int] | Ints) -> Matching:
    placed = ints(np.flatnonzero(ints(places) != NOTHING))
    return Matching(placed, ints(places)[placed])


def drawn_rows(pool: Pool, matching: Matching) -> list[Row]:
    """Who gets what, followed by those who get nothing."""
    names = pool.survey.applicants
    unplaced = np.setdiff1d(np.arange(len(names)), matching.applicants)
    blanks = [{"applicant": names[a], "place": None, "rank": None} for a in unplaced]
    return [*pair_rows(pool.survey, matching), *blanks]


def equal_division(pool: Pool) -> tuple[Ints, int]:
    """Each place's seats, and the tickets among which they are dealt blindly."""
    seats = np.minimum(pool.survey.capacities, len(pool.lists))
    return seats, max(len(pool.lists), int(seats.sum()), 1)
