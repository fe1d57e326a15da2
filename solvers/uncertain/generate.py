"""Seeded random priors."""

from typing import Annotated

import numpy as np

from solvers.core.arrays import ints
from solvers.core.parameters import Option
from solvers.core.preferences import Preferences
from solvers.core.random_lists import numbered
from solvers.uncertain.instance import Beliefs, Prior


def generate(
    rng: np.random.Generator,
    *,
    applicants: Annotated[int, Option("Applicants", minimum=1, maximum=200)] = 3,
    places: Annotated[int, Option("Places", minimum=1, maximum=200)] = 3,
    lists: Annotated[int, Option("Possible lists of each who is unsure", "", 1, 12)] = 2,
    unsure: Annotated[float, Option("Share who are unsure", "", 0, 1)] = 1.0,
    doubt: Annotated[
        float, Option("How much one's possible lists differ", "1 makes them unrelated.", 0, 1)
    ] = 0.5,
    agreement: Annotated[
        float, Option("Agreement on who is good", "1 is one common order.", 0, 1, True)
    ] = 0.3,
    list_length: Annotated[
        int | None, Option("Names in a list", "All if blank.", 1, advanced=True)
    ] = None,
) -> Prior:
    def beliefs(prefix: str, count: int, others: int) -> Beliefs:
        agents = np.repeat(np.arange(count), np.where(rng.random(count) < unsure, lists, 1))
        taste = agreement * rng.random(others) + (1 - agreement) * rng.random((count, others))
        appeal = (1 - doubt) * taste[agents] + doubt * rng.random((len(agents), others))
        chosen = np.argsort(appeal, axis=1)[:, :list_length]
        owners, positions = np.indices(chosen.shape).reshape(2, -1)
        weights = rng.integers(1, 10, len(agents))
        return Beliefs(
            numbered(prefix, count),
            ints(agents),
            weights / np.bincount(agents, weights)[agents],
            Preferences.from_entries(len(agents), owners, chosen.ravel(), positions + 1),
        )

    return Prior(beliefs("A", applicants, places), beliefs("P", places, applicants))
