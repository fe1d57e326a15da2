"""A market as the PyPI packages `algmatch` and `matching` take it."""

import sys
import warnings
from typing import Any

from algmatch import HospitalResidentsProblem
from matching.games import HospitalResident

from solvers.core.preferences import Preferences
from solvers.two_sided import Market

Pairs = set[tuple[int, int]]


def plain_lists(lists: Preferences) -> dict[int, list[int]]:
    return {owner: lists.options[lists.entries(owner)].tolist() for owner in range(len(lists))}


def algmatch_input(market: Market) -> dict[str, Any]:
    capacities = market.survey.capacities.tolist()
    places = plain_lists(market.place_lists).items()
    return {
        "residents": plain_lists(market.lists),
        "hospitals": {p: {"capacity": capacities[p], "preferences": own} for p, own in places},
    }


def algmatch_pairs(given: dict[str, Any], side: str) -> Pairs:
    found = HospitalResidentsProblem(dictionary=given, optimised_side=side).get_stable_matching()
    return {(int(r[1:]), int(h[1:])) for r, h in found["resident_sided"].items() if h}


def matching_pairs(market: Market, side: str) -> Pairs:
    # The package deep-copies players that point at each other, and dislikes empty lists.
    sys.setrecursionlimit(100_000)
    places = {p: own for p, own in plain_lists(market.place_lists).items() if own}
    capacities = {p: int(market.survey.capacities[p]) for p in places}
    with warnings.catch_warnings(action="ignore"):
        game = HospitalResident.create_from_dictionaries(
            plain_lists(market.lists), places, capacities
        )
        solved = game.solve(optimal=side)
    return {(resident.name, place.name) for place, held in solved.items() for resident in held}
