"""Which titles most deserve another copy."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from solvers.core.algorithm import Algorithm
from solvers.core.arrays import Floats
from solvers.core.run import Run
from solvers.core.statistics import Estimate, estimate
from solvers.rental.audit import tallies_of
from solvers.rental.instance import Rental, Schedule


@dataclass(frozen=True)
class Purchase:
    """The skips that one more copy saves: of this title, and of all titles together."""

    title: str
    own: Estimate
    overall: Estimate


def another_copy(
    rental: Rental,
    schedule: Schedule,
    algorithm: Algorithm,
    settings: Mapping[str, Any],
    run: Run,
    candidates: int = 5,
) -> list[Purchase]:
    """Run again with one more copy of each title with most skips a copy; the best comes first.

    `run` must have the seed that gave `schedule`, so that return times are the same.
    """
    before = _skips(rental, schedule)
    pressure = before.mean(axis=0) / (rental.copies + 1)
    purchases = []
    for title in np.argsort(-pressure, kind="stable")[: min(candidates, (pressure > 0).sum())]:
        copies = rental.copies + (np.arange(len(pressure)) == title)
        stocked = replace(rental, survey=replace(rental.survey, capacities=copies))
        run.rng = np.random.default_rng(run.seed)
        again = algorithm.function(stocked, run, **settings).solution
        if again is None or run.stopped:
            break
        saved = before - _skips(stocked, again)[: len(before)]
        name = rental.survey.places[title]
        purchases.append(Purchase(name, estimate(saved[:, title]), estimate(saved.sum(axis=1))))
    return sorted(purchases, key=lambda purchase: -purchase.own.mean)


def _skips(rental: Rental, schedule: Schedule) -> Floats:
    return np.array([each.skips_by_title for each in tallies_of(rental, schedule)], np.float64)
