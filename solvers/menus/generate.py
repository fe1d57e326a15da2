"""Seeded random platforms, drawn as in the paper's simulations."""

from typing import Annotated

import numpy as np

from solvers.core.parameters import Option
from solvers.core.random_lists import numbered
from solvers.menus.instance import MOST_CUSTOMERS, Platform

_SCORE_MEAN = Option(
    "Weakness of scores", "A score is top / (1 + an exponential draw with this mean).", 0, 1000
)
_OUTSIDE_MEAN = Option(
    "Choosiness of suppliers",
    "An outside option is 1 + an exponential draw with this mean.",
    0,
    1000,
)
_TOP_SCORE = Option("Top score", "Above 1, a supplier can beat choosing nobody.", 0.01, 1000, True)


def generate(
    rng: np.random.Generator,
    *,
    customers: Annotated[int, Option("Customers to make", minimum=1, maximum=MOST_CUSTOMERS)] = 30,
    suppliers: Annotated[int, Option("Suppliers to make", minimum=1, maximum=100_000)] = 20,
    score_mean: Annotated[float, _SCORE_MEAN] = 1.0,
    outside_mean: Annotated[float, _OUTSIDE_MEAN] = 1.0,
    top_score: Annotated[float, _TOP_SCORE] = 1.0,
) -> Platform:
    scores = top_score / (1 + rng.exponential(score_mean, suppliers))
    outside = 1 + rng.exponential(outside_mean, suppliers)
    return Platform(numbered("S", suppliers), scores.round(8), outside.round(8), customers)
