"""Seeded random cohorts."""

from typing import Annotated, Literal

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.errors import InputError
from solvers.core.parameters import Option
from solvers.core.random_lists import numbered
from solvers.trios.derive import listings_of, possible_trios
from solvers.trios.instance import Cohort

_SIDES = ("A", "B", "C")
# Theorem 3.3 splits each side into halves 0 and 1. For each side: (trio of halves, its position).
_FAVOURITES = (
    (((0, 0, 0), 0), ((0, 1, 1), 1), ((1, 1, 0), 0)),
    (((0, 0, 0), 0), ((0, 1, 1), 0), ((1, 1, 0), 1)),
    (((0, 0, 0), 1), ((0, 1, 1), 0), ((1, 1, 0), 0)),
)
_GROUPING = Option(
    "Who teams up", labels={"three-sided": "One from each side", "one-group": "Any three"}
)
_TASTES = Option(
    "Preferences",
    labels={
        "pairs": "Each pair judged on its own",
        "individuals": "The sum of two partners' appeal",
        "cycle": "A cycle of wishes, as in the paper",
    },
)


def generate(
    rng: np.random.Generator,
    *,
    size: Annotated[
        int, Option("Trios to form", "There are three times as many people.", 1, 75)
    ] = 5,
    grouping: Annotated[Literal["three-sided", "one-group"], _GROUPING] = "three-sided",
    tastes: Annotated[Literal["pairs", "individuals", "cycle"], _TASTES] = "pairs",
    agreement: Annotated[
        float, Option("Agreement on who is good", "1 is one common order.", 0, 1, True)
    ] = 0.0,
    acceptable: Annotated[
        float, Option("Share of trios that are acceptable", "", 0, 1, True)
    ] = 1.0,
) -> Cohort:
    sided, people = grouping == "three-sided", 3 * size
    if tastes == "cycle" and not sided:
        raise InputError("The cycle of wishes needs three sides.")
    side_of = np.arange(people) // (size if sided else people)
    trios = possible_trios(side_of, sided)
    trios = trios[rng.random(len(trios)) < acceptable]
    owners, partners = listings_of(trios)
    own = rng.random(len(owners))
    if tastes == "individuals":
        own = rng.random((people, people))[owners[:, None], partners].mean(axis=1)
    costs = agreement * rng.random(people)[partners].mean(axis=1) + (1 - agreement) * own
    if tastes == "cycle":
        costs += _cycle_classes(trios, size)
    if not sided:
        return Cohort.of(numbered("P", people), (), side_of, owners, partners, costs)
    names = tuple(name for side in _SIDES for name in numbered(side, size))
    return Cohort.of(names, _SIDES, side_of, owners, partners, costs)


def _cycle_classes(trios: Ints, size: int) -> Floats:
    halves = 2 * (trios % size) // size
    classes = np.full((3, len(trios)), 2.0)
    for side, favourites in enumerate(_FAVOURITES):
        for pattern, position in favourites:
            classes[side, (halves == pattern).all(axis=1)] = position
    return classes.ravel()
