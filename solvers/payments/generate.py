"""Seeded random markets and queues."""

from itertools import product
from typing import Annotated, Literal

import numpy as np

from solvers.core.arrays import Floats, ints
from solvers.core.errors import Fault, InputError
from solvers.core.parameters import Option
from solvers.core.random_lists import numbered
from solvers.payments.instance import NOBODY, ONE_GROUP, TWO_SIDES, Market, Queue

Kind = Literal["two-sides", "one-group", "three-sides", "queue"]

_LARGEST_THREE_SIDES = 60
_KIND = Option(
    "Kind",
    labels={
        "two-sides": "Buyers and sellers",
        "one-group": "Games in one group",
        "three-sides": "Three sides",
        "queue": "A queue",
    },
)
_SIZE = Option("People", "On each side, where there are sides.", 1, 2000)
_MORE_SELLERS = Option("More sellers than buyers", "Negative for fewer.", -2000, 2000, True)
_TYPES = Option(
    "Types of buyer and of seller", "Each values the other's type, not the person.", 1, 2000, True
)
_CAPACITY = Option("Most games for a player", "", 1, 100, True)
_PERIODS = Option(
    "Periods in which a queue arrives", "With 1, all arrive together.", 1, 10**6, True
)


def generate(
    rng: np.random.Generator,
    *,
    kind: Annotated[Kind, _KIND] = "two-sides",
    size: Annotated[int, _SIZE] = 8,
    more_sellers: Annotated[int, _MORE_SELLERS] = 0,
    types: Annotated[int, _TYPES] = 3,
    largest_capacity: Annotated[int, _CAPACITY] = 2,
    periods: Annotated[int, _PERIODS] = 4,
) -> Market | Queue:
    if kind == "queue":
        return Queue(
            numbered("Q", size), ints(rng.integers(1, periods + 1, size)), _whole(rng, 1, 20, size)
        )
    if kind == "one-group":
        games = ints(np.transpose(np.triu_indices(size, 1)))
        capacities = ints(rng.integers(1, largest_capacity + 1, size))
        return Market.of(
            ONE_GROUP, [numbered("P", size)], games, _whole(rng, 1, 100, len(games)), capacities
        )
    if kind == "three-sides":
        return _three_sides(rng, size)
    return _two_sides(rng, size, max(size + more_sellers, 1), types)


def _two_sides(rng: np.random.Generator, buyers: int, sellers: int, types: int) -> Market:
    """Kanoria, Saban and Sethuraman's: a term for the two types, and each one's for the other's."""
    deals = ints(np.indices((buyers, sellers)).reshape(2, -1).T)
    buyer, seller = deals.T
    buyer_type, seller_type = (
        rng.integers(types, size=buyers)[buyer],
        rng.integers(types, size=sellers)[seller],
    )
    values = (
        rng.random((types, types))[buyer_type, seller_type]
        + rng.random((buyers, types))[buyer, seller_type]
        + rng.random((sellers, types))[seller, buyer_type]
    )
    names = numbered("B", buyers), numbered("S", sellers)
    return Market.of(TWO_SIDES, names, deals, np.round(100 * values, 2))


def _three_sides(rng: np.random.Generator, size: int) -> Market:
    if size > _LARGEST_THREE_SIDES:
        message = f"Three sides are generated with up to {_LARGEST_THREE_SIDES} people on each."
        raise InputError(Fault(message, parameter="size"))
    deals = ints(list(product(range(NOBODY, size), repeat=3))[1:])
    values = _whole(rng, 0, 10, len(deals)) * (deals != NOBODY).sum(axis=1) ** 2
    return Market.of(
        ("first", "second", "third"), [numbered(p, size) for p in "ABC"], deals, values
    )


def _whole(rng: np.random.Generator, least: int, most: int, count: int) -> Floats:
    return rng.integers(least, most, count, endpoint=True).astype(float)
