"""Seeded random preference lists, for the generators."""

import numpy as np

from solvers.core.arrays import Floats, Ints, group_starts, ints
from solvers.core.errors import InputError
from solvers.core.preferences import Preferences

MOST_LISTED_PAIRS = 10_000_000
_CELLS_AT_ONCE = 2_000_000


def numbered(prefix: str, count: int) -> tuple[str, ...]:
    """Made-up names that sort in their own order: A01, A02, …"""
    return tuple(f"{prefix}{i:0{len(str(count))}}" for i in range(1, count + 1))


def popularity(options: int, skew: float) -> Floats:
    """Chances that fall off as position ** -skew; 0 makes every option equally popular."""
    weights = np.arange(1, options + 1, dtype=np.float64) ** -skew
    return weights / weights.sum()


def random_lists(
    rng: np.random.Generator, owners: int, chances: Floats, length: int, ties: float = 0.0
) -> Preferences:
    """Lists drawn without replacement; an entry ties with the one before with chance `ties`."""
    length = min(length, len(chances))
    if owners * length > MOST_LISTED_PAIRS:
        raise InputError(
            f"That makes {owners * length:,} listed pairs; the limit is {MOST_LISTED_PAIRS:,}."
        )
    chosen = _draw(rng, owners, chances, length)
    return _ranked(rng, owners, np.repeat(np.arange(owners), length), chosen.ravel(), ties)


def answering_lists(
    rng: np.random.Generator, asked: Preferences, owners: int, agreement: float, ties: float = 0.0
) -> Preferences:
    """The other side's lists of exactly those who listed them.

    `agreement` goes from 0 (independent tastes) to 1 (one common order).
    """
    merit = rng.random(len(asked))[asked.owners]
    order = np.lexsort(
        (agreement * merit + (1 - agreement) * rng.random(len(merit)), asked.options)
    )
    return _ranked(rng, owners, asked.options[order], asked.owners[order], ties)


def _draw(rng: np.random.Generator, owners: int, chances: Floats, length: int) -> Ints:
    chosen = np.empty((owners, length), np.int64)
    # Redrawing repeats is quick only while a list leaves a fair part of the chances untaken.
    if np.sort(chances)[::-1][:length].sum() < 0.9 and length <= 50:
        for position in range(length):
            pending = np.arange(owners)
            while len(pending):
                drawn = rng.choice(len(chances), len(pending), p=chances)
                chosen[pending, position] = drawn
                pending = pending[(chosen[pending, :position] == drawn[:, None]).any(axis=1)]
        return chosen
    batch = max(1, _CELLS_AT_ONCE // len(chances))
    for first in range(0, owners, batch):
        clocks = rng.exponential(size=(min(batch, owners - first), len(chances))) / chances
        chosen[first : first + batch] = np.argsort(clocks, axis=1)[:, :length]
    return chosen


def _ranked(
    rng: np.random.Generator, size: int, owners: Ints, options: Ints, ties: float
) -> Preferences:
    steps = np.cumsum(rng.random(len(options)) >= ties)
    ranks = steps - steps[group_starts(owners, size)[owners]] + 1
    return Preferences.from_entries(size, ints(owners), ints(options), ints(ranks))
