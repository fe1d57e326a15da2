"""How each policy's share of the bound changes with the size of the inventory."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from solvers.core.algorithm import Algorithm
from solvers.core.arrays import ints
from solvers.core.run import Run
from solvers.core.statistics import Estimate, estimate
from solvers.reusable.bound import upper_bound
from solvers.reusable.instance import Fleet

GUIDE = "The fluid guide itself"
_FACTORS = (1, 2, 4, 8, 16, 32, 64)
_MOST_SCALED_OPTIONS = 80_000
_REPLICATES = 20


@dataclass(frozen=True)
class Scaling:
    """`ratios` has, for each policy's title, a share of the bound at each of `factors`."""

    factors: list[int]
    ratios: dict[str, list[Estimate]]


def scaled(fleet: Fleet, factor: int) -> Fleet:
    """So many times the units, and so many requests in place of each."""
    requests = np.repeat(np.arange(len(fleet.requests)), factor)
    lengths = np.diff(fleet.starts)[requests]
    starts = ints(np.cumsum([0, *lengths]))
    pairs = np.arange(starts[-1]) + np.repeat(fleet.starts[requests] - starts[:-1], lengths)
    return replace(
        fleet,
        units=fleet.units * factor,
        requests=tuple(map(str, range(1, len(requests) + 1))),
        times=fleet.times[requests],
        starts=starts,
        options=fleet.options[pairs],
        weights=None if fleet.weights is None else fleet.weights[pairs],
    )


def ratio_by_inventory(fleet: Fleet, policies: Sequence[Algorithm], run: Run) -> Scaling:
    """The sizes that were finished before the run stopped; none if nothing can be earned."""
    bound = upper_bound(fleet, run)
    factors = [f for f in _FACTORS if f <= 2 or f * len(fleet.options) <= _MOST_SCALED_OPTIONS]
    scaling = Scaling([], {})
    for factor in factors if bound.value else ():
        larger, ratios = scaled(fleet, factor), {}
        # Every row of the linear program scales, and so does its optimum.
        most = bound.value * factor
        larger.memo["bound", False] = replace(bound, value=most)
        for policy in policies:
            outcome = policy.function(larger, run, replicates=_REPLICATES)
            if run.should_stop() or outcome.solution is None:
                return scaling
            simulation = outcome.solution.simulation
            ratios[policy.title] = estimate(simulation.earned / most)
            if simulation.shares is not None:
                ratios[GUIDE] = estimate([simulation.shares @ fleet.rewards[larger.options] / most])
        scaling.factors.append(factor)
        for title, ratio in ratios.items():
            scaling.ratios.setdefault(title, []).append(ratio)
    return scaling
