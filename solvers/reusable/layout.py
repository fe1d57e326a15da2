"""A fleet as the plain arrays that the compiled code needs."""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints, ints, sorted_by
from solvers.reusable.instance import Fleet


class Demand(NamedTuple):
    """The requests. Plain matching is an offer of one resource, with no weight on walking away."""

    times: Floats
    clock: Floats
    starts: Ints
    options: Ints
    weights: Floats
    outside: float
    limit: int


class Stock(NamedTuple):
    """The resources.

    Resource i's units are `unit_starts[i]:unit_starts[i + 1]`, the highest-numbered first, and
    `prices` are their reduced prices. Units that no course of events can reach are left out.
    Its duration's values are `value_starts[i]:value_starts[i + 1]`.
    """

    rewards: Floats
    unit_starts: Ints
    prices: Floats
    kinds: Ints
    scales: Floats
    spreads: Floats
    value_starts: Ints
    values: Floats
    chances: Floats


def demand_of(fleet: Fleet, tickets: Ints) -> tuple[Demand, Ints]:
    """The requests with each list in order of ticket, and the fleet's pair at each position."""
    order = sorted_by(fleet.owners, tickets[fleet.options])
    weights = np.ones(len(order)) if fleet.weights is None else fleet.weights[order]
    limit = (fleet.offer_limit or len(fleet.resources)) if fleet.has_choice else 1
    options, outside = fleet.options[order], float(fleet.has_choice)
    return Demand(fleet.times, fleet.clock, fleet.starts, options, weights, outside, limit), order


def stock_of(fleet: Fleet) -> Stock:
    asked = np.bincount(fleet.options, minlength=len(fleet.resources))
    reachable = np.minimum(fleet.units, asked)
    unit_starts = ints(np.cumsum([0, *reachable]))
    resource = np.repeat(np.arange(len(reachable)), reachable)
    numbers = fleet.units[resource] - (np.arange(len(resource)) - unit_starts[resource])
    durations = fleet.durations
    return Stock(
        fleet.rewards,
        unit_starts,
        fleet.rewards[resource] * -np.expm1(-numbers / fleet.units[resource]),
        ints([d.kind for d in durations]),
        np.array([d.scale for d in durations], np.float64),
        np.array([d.spread for d in durations], np.float64),
        ints(np.cumsum([0, *(len(d.values) for d in durations)])),
        np.array([value for d in durations for value in d.values], np.float64),
        np.array([chance for d in durations for chance in d.chances], np.float64),
    )
