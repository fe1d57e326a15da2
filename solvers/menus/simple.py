"""The menus that a platform shows when it does not think about congestion."""

from typing import Annotated

import numpy as np

from solvers.core.algorithm import Outcome, Requirement, algorithm
from solvers.core.arrays import Ints
from solvers.core.parameters import Option
from solvers.core.run import Run
from solvers.menus.instance import Menus, Platform

_ROOM_FOR_ALL = Requirement(
    "menus long enough for every supplier",
    lambda platform: platform.longest == len(platform.suppliers),
)


@algorithm(
    "show-all",
    title="Show everybody everything",
    when="A baseline: the most requests, but the popular suppliers are swamped.",
    method="Full menus",
    guarantees=("most-requests",),
    requires=(_ROOM_FOR_ALL,),
    order=30,
)
def show_all(platform: Platform, run: Run) -> Outcome[Menus]:
    """Show every supplier to every customer.

    No menus lead to more requests, but many of those go to the same few suppliers and are wasted.
    The only cost is that of filling the table of customers by suppliers.
    """
    return Outcome(Menus.among(platform, np.arange(len(platform.suppliers)), True))


@algorithm(
    "top-k",
    title="Show the best-liked few",
    when="A baseline: everybody gets the same first page of results.",
    method="The k highest scores",
    order=40,
)
def top_k(
    platform: Platform,
    run: Run,
    *,
    k: Annotated[
        int, Option("Suppliers on a menu", "The longest menu allowed comes first.", 1)
    ] = 5,
) -> Outcome[Menus]:
    """Show every customer the same k suppliers, those with the highest scores.

    This is a baseline, and guarantees nothing. It costs a sort of the suppliers, and filling the
    table of customers by suppliers.
    """
    order, length = platform.drawn_order(run), min(k, platform.longest)
    ranked = by_score(platform, order)
    if 0 < length < len(ranked) and np.ptp(platform.scores[ranked[length - 1 : length + 1]]) == 0:
        run.name_lottery()
    return Outcome(Menus.among(platform, ranked[:length], True))


def by_score(platform: Platform, suppliers: Ints) -> Ints:
    """These suppliers, the best-liked first."""
    return suppliers[np.argsort(-platform.scores[suppliers], kind="stable")]
