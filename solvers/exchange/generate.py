"""Seeded random pools, from blood groups and a chance that a patient rejects a donor."""

from typing import Annotated

import numpy as np

from solvers.core.arrays import Flags, Ints, ints
from solvers.core.parameters import Option
from solvers.core.random_lists import numbered
from solvers.exchange.instance import ALTRUIST, Pool

# Round figures for O, A, B and AB. A group's two bits are its antigens.
_BLOOD_GROUPS = (0.45, 0.35, 0.15, 0.05)
_USUAL_REJECTION, _HIGH_REJECTION = 0.15, 0.9

_SENSITISED = Option("Share who are hard to match", "They reject nine donors in ten.", 0, 1)
_SECOND = Option("Share with a second donor", "", 0, 1, True)
_WEIGHT = Option("Largest weight", "Weights are whole, and start at 1.", 1, 1000, True)
_FAILURE = Option("Largest failure chance", "Chances are in hundredths, from 0.", 0, 1, True)


def generate(
    rng: np.random.Generator,
    *,
    pairs: Annotated[int, Option("Patients, each with a donor", minimum=1, maximum=2000)] = 20,
    altruists: Annotated[int, Option("Altruists", minimum=0, maximum=500)] = 1,
    sensitised: Annotated[float, _SENSITISED] = 0.3,
    second_donors: Annotated[float, _SECOND] = 0.0,
    largest_weight: Annotated[int, _WEIGHT] = 1,
    largest_failure: Annotated[float, _FAILURE] = 0.0,
) -> Pool:
    hard = rng.random(pairs) < sensitised
    rejection = np.where(hard, _HIGH_REJECTION, _USUAL_REJECTION)
    seconds = np.flatnonzero(rng.random(pairs) < second_donors)
    partners = ints(np.concatenate([np.arange(pairs), seconds, np.full(altruists, ALTRUIST)]))
    own, given = (
        rng.choice(4, pairs, p=_BLOOD_GROUPS),
        rng.choice(4, len(partners), p=_BLOOD_GROUPS),
    )

    def suit(donors: Ints, patients: Ints) -> Flags:
        blood = given[donors] & ~own[patients] == 0
        return blood & (rng.random(blood.shape) >= rejection[patients])

    # A pair joins only if its donor does not suit its patient, so the others are drawn again.
    again = np.arange(pairs)
    while len(again := again[suit(again, again)]):
        own[again], given[again] = rng.choice(4, (2, len(again)), p=_BLOOD_GROUPS)
    compatible = suit(np.arange(len(partners))[:, None], np.arange(pairs))
    givers, takers = map(ints, np.nonzero(compatible & (partners[:, None] != np.arange(pairs))))
    first_donors = numbered("D", pairs)
    return Pool(
        numbered("P", pairs),
        (*first_donors, *(f"{first_donors[p]}b" for p in seconds), *numbered("A", altruists)),
        partners,
        givers,
        takers,
        rng.integers(1, largest_weight, len(givers), endpoint=True).astype(float),
        np.round(rng.uniform(0, largest_failure, len(givers)), 2),
    )
