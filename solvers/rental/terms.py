"""What the optional tables and columns of a rental market say, as they were given."""

from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import ArrayEquality, Flags, Floats, Ints
from solvers.reusable import Duration

MONTH = 30
UNLIMITED = 10**9
MOST_PERIODS = 3660


@dataclass(frozen=True, eq=False)
class Values(ArrayEquality):
    """Period 0 stands for every period without a row of its own."""

    applicants: Ints
    places: Ints
    periods: Ints
    amounts: Floats


@dataclass(frozen=True, eq=False)
class Updates(ArrayEquality):
    """Changes to the lists, in order of period. Rank 0 adds at the end."""

    periods: Ints
    applicants: Ints
    places: Ints
    adds: Flags
    ranks: Ints


@dataclass(frozen=True, eq=False)
class Plans(ArrayEquality):
    """Subscription plans. `new_wishes` is how many titles a customer adds in a month."""

    names: tuple[str, ...]
    at_once: Ints
    a_month: Ints
    return_times: tuple[Duration, ...]
    new_wishes: Floats
    of_customer: Ints


@dataclass(frozen=True, eq=False)
class Catalogue(ArrayEquality):
    """For each title: its first period, its popularity then, and the days in which that halves."""

    releases: Ints
    popularity: Floats
    half_lives: Floats

    @classmethod
    def plain(cls, titles: int) -> "Catalogue":
        return cls(np.ones(titles, np.int64), np.ones(titles), np.full(titles, np.inf))


@dataclass(frozen=True)
class Terms:
    catalogue: Catalogue
    values: Values | None = None
    updates: Updates | None = None
    plans: Plans | None = None
