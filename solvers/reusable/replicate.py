"""One course of events under one policy."""

import heapq
import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from solvers.core.arrays import Flags, Floats, Ints
from solvers.core.compiling import kernel
from solvers.reusable.durations import Kind
from solvers.reusable.guide import Guide
from solvers.reusable.layout import Demand, Stock
from solvers.reusable.offers import OUT, best_offer, match_probabilities


class Rule(IntEnum):
    """How free resources are priced. Under `NONE`, only the guide makes offers."""

    NONE = 0
    GREEDY = 1
    BALANCE = 2
    RANK = 3


_NONE, _GREEDY, _BALANCE = int(Rule.NONE), int(Rule.GREEDY), int(Rule.BALANCE)
_EXPONENTIAL, _LOGNORMAL = int(Kind.EXPONENTIAL), int(Kind.LOGNORMAL)


class Course(NamedTuple):
    """`taken` (an entry, or -1) and `returns` are by request; `offer` and `prices` by entry."""

    taken: Ints
    returns: Floats
    offer: Flags
    prices: Floats


def replicate(
    demand: Demand, stock: Stock, rule: Rule, guide: Guide, keep: Floats, seed: tuple[int, int]
) -> Course:
    """`keep` is the part of the guide's share that the policy draws, for each resource.

    Request t always gets row t of the draws, whatever the policy and whatever comes later.
    """
    requests, entries = len(demand.times), len(demand.options)
    draws = np.random.default_rng(seed).random((requests, 3))
    lognormal = (stock.kinds == Kind.LOGNORMAL).any()
    normals = ndtri(draws[:, 0]) if lognormal else np.zeros(requests)
    course = Course(
        np.full(requests, -1), np.zeros(requests), np.zeros(entries, bool), np.zeros(entries)
    )
    _play(demand, stock, int(rule), guide, keep, draws, normals, course)
    return course


@kernel
def _play(
    demand: Demand,
    stock: Stock,
    rule: int,
    guide: Guide,
    keep: Floats,
    draws: Floats,
    normals: Floats,
    course: Course,
) -> None:
    prices, offer, unit_starts = course.prices, course.offer, stock.unit_starts
    out = np.zeros(len(stock.prices), np.bool_)
    top, lent = np.empty(len(keep), np.int64), np.zeros(len(keep), np.int64)
    for resource in range(len(keep)):
        top[resource] = unit_starts[resource]
    due = [(np.inf, -1, -1)]
    for request in range(len(demand.times)):
        while due[0][0] <= demand.clock[request]:
            _, resource, unit = heapq.heappop(due)
            out[unit], top[resource] = False, min(top[resource], unit)
            lent[resource] -= 1
        first, end = demand.starts[request], demand.starts[request + 1]
        for entry in range(first, end):
            resource = demand.options[entry]
            if top[resource] == unit_starts[resource + 1]:
                prices[entry] = OUT
            elif rule == _GREEDY:
                prices[entry] = stock.rewards[resource]
            elif rule == _BALANCE:
                prices[entry] = stock.prices[unit_starts[resource] + lent[resource]]
            else:
                prices[entry] = stock.prices[top[resource]]
        total = demand.outside
        if len(guide.shares):
            total = _guided_offer(demand, guide, keep, prices, offer, request, draws[request, 2])
        if total == demand.outside and rule != _NONE:
            total = best_offer(
                prices, demand.weights, demand.outside, demand.limit, offer, first, end
            )
        choice = draws[request, 1] * total
        for entry in range(first, end):
            choice -= demand.weights[entry] if offer[entry] else 0.0
            if choice < 0:
                resource = demand.options[entry]
                length = _duration(stock, resource, draws[request, 0], normals[request])
                course.taken[request] = entry
                course.returns[request] = demand.times[request] + length
                heapq.heappush(due, (course.returns[request], resource, top[resource]))
                out[top[resource]] = True
                lent[resource] += 1
                while top[resource] < unit_starts[resource + 1] and out[top[resource]]:
                    top[resource] += 1
                break


@kernel
def _duration(stock: Stock, resource: int, level: float, normal: float) -> float:
    if stock.kinds[resource] == _EXPONENTIAL:
        return -stock.scales[resource] * math.log1p(-level)
    if stock.kinds[resource] == _LOGNORMAL:
        return stock.scales[resource] * math.exp(stock.spreads[resource] * normal)
    value, last = stock.value_starts[resource], stock.value_starts[resource + 1] - 1
    while value < last and level >= stock.chances[value]:
        level -= stock.chances[value]
        value += 1
    return stock.values[value]


@kernel
def _guided_offer(
    demand: Demand,
    guide: Guide,
    keep: Floats,
    prices: Floats,
    offer: Flags,
    request: int,
    draw: float,
) -> float:
    """Mark the offer that the draw stands for, and give its weight with walking away."""
    first, end = demand.starts[request], demand.starts[request + 1]
    if not demand.outside:
        for entry in range(first, end):
            draw -= guide.shares[entry] * keep[demand.options[entry]]
            if draw < 0:
                offer[entry] = prices[entry] != OUT
                return 1.0 if offer[entry] else 0.0
        return 0.0
    position = guide.member_starts[request]
    for known in range(guide.offer_starts[request], guide.offer_starts[request + 1]):
        if draw < guide.chances[known]:
            members = guide.members[position : position + end - first]
            return _thinned(
                demand, keep, prices, offer, first, members, draw / guide.chances[known]
            )
        draw -= guide.chances[known]
        position += end - first
    return 1.0


@kernel
def _thinned(
    demand: Demand,
    keep: Floats,
    prices: Floats,
    offer: Flags,
    first: int,
    members: Flags,
    draw: float,
) -> float:
    """Offer a part of the guide's assortment, so that each free member keeps its damped chance."""
    free = np.empty(len(members), np.int64)
    weights, targets = np.empty(len(members)), np.empty(len(members))
    whole, count = 1.0, 0
    for entry in range(first, first + len(members)):
        whole += demand.weights[entry] if members[entry - first] else 0.0
    for entry in range(first, first + len(members)):
        if members[entry - first] and prices[entry] != OUT:
            free[count], weights[count] = entry, demand.weights[entry]
            targets[count] = weights[count] / whole * keep[demand.options[entry]]
            count += 1
    last, chances = match_probabilities(weights[:count], targets[:count])
    step, total = 0, 1.0
    while step < count and draw >= chances[step]:
        draw -= chances[step]
        step += 1
    for member in range(count):
        if last[member] >= step:
            offer[free[member]] = True
            total += weights[member]
    return total
