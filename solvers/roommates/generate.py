"""Seeded random groups."""

from typing import Annotated

import numpy as np

from solvers.core.arrays import Ints, group_starts, ints
from solvers.core.errors import InputError
from solvers.core.parameters import Option
from solvers.core.preferences import Preferences
from solvers.core.random_lists import MOST_LISTED_PAIRS, numbered
from solvers.roommates.instance import Group


def generate(
    rng: np.random.Generator,
    *,
    people: Annotated[int, Option("People", minimum=1, maximum=1_000_000)] = 16,
    list_length: Annotated[
        int | None, Option("Names on a list, on average", "Everyone if blank.", 1, 1_000_000)
    ] = None,
    ties: Annotated[float, Option("Chance of a tie in a list", "", 0, 1)] = 0.0,
    agreement: Annotated[
        float, Option("Agreement on who is popular", "1 is one common order.", 0, 1, True)
    ] = 0.0,
) -> Group:
    """Every listing is mutual."""
    length = people - 1 if list_length is None else min(list_length, people - 1)
    if people * length > MOST_LISTED_PAIRS:
        raise InputError(
            f"That makes {people * length:,} listed pairs; the limit is {MOST_LISTED_PAIRS:,}."
        )
    first, second = _acquaintances(rng, people, people * length // 2)
    owners, options = np.concatenate([first, second]), np.concatenate([second, first])
    liking = agreement * rng.random(people)[options] + (1 - agreement) * rng.random(len(options))
    order = np.lexsort((liking, owners))
    owners, options = owners[order], options[order]
    steps = np.cumsum(rng.random(len(options)) >= ties)
    ranks = steps - steps[group_starts(owners, people)[owners]] + 1
    return Group(numbered("P", people), Preferences.from_entries(people, owners, options, ranks))


def _acquaintances(rng: np.random.Generator, people: int, count: int) -> tuple[Ints, Ints]:
    """So many distinct pairs, drawn by their number in the triangle of all pairs."""
    numbers = rng.choice(people * (people - 1) // 2, count, replace=False)
    pairs_before = np.arange(people) * np.arange(-1, people - 1) // 2
    second = ints(np.searchsorted(pairs_before, numbers, side="right") - 1)
    return ints(numbers - pairs_before[second]), second
