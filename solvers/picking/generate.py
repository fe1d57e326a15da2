"""Seeded random lists over items."""

from typing import Annotated

import numpy as np

from solvers.core.parameters import Option
from solvers.core.random_lists import numbered, popularity, random_lists
from solvers.core.survey import Survey
from solvers.one_sided import Pool


def generate(
    rng: np.random.Generator,
    *,
    applicants: Annotated[int, Option("People", minimum=1, maximum=10_000)] = 4,
    places: Annotated[int, Option("Items", minimum=1, maximum=10_000)] = 12,
    skew: Annotated[
        float, Option("Agreement on what is best", "0 makes tastes independent.", 0, 3)
    ] = 1.0,
) -> Pool:
    lists = random_lists(rng, applicants, popularity(places, skew), places)
    return Pool(Survey.of(numbered("A", applicants), numbered("Item ", places), lists))
