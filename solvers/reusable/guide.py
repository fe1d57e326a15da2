"""The fluid guide: rank-based allocation in a world where units are divisible and return surely.

This is Goyal, Iyengar and Udwani's G-ALG. To learn how much of a unit is back, they sum over all
its earlier loans. We avoid that where we can. With exponential durations, everything on loan
shrinks by one factor. With a few possible durations, we keep a cursor in the loans for each. Only
lognormal durations need the sum, and there old loans are merged to keep it short.
"""

import math
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, group_starts
from solvers.core.compiling import kernel
from solvers.core.run import Run
from solvers.reusable.durations import Kind
from solvers.reusable.layout import Demand, Stock
from solvers.reusable.ledger import Ledger, condense, with_room
from solvers.reusable.offers import OUT, best_offer

_NOTHING = 1e-12
_STEPS = 200
_EXPONENTIAL, _LOGNORMAL = int(Kind.EXPONENTIAL), int(Kind.LOGNORMAL)


class Guide(NamedTuple):
    """`shares` is the fraction of its request that each listed pair serves.

    With choice, request t's assortments are `offer_starts[t]:offer_starts[t + 1]` of `chances`.
    Each has a flag for every entry of the request's list, in `members` from `member_starts[t]`.
    """

    shares: Floats
    offer_starts: Ints
    chances: Floats
    member_starts: Ints
    members: Flags


def no_guide() -> Guide:
    none = np.zeros(0, np.int64)
    return Guide(np.zeros(0), none, np.zeros(0), none, np.zeros(0, bool))


def fluid_guide(demand: Demand, stock: Stock, run: Run) -> Guide | None:
    """The guide's answer to every request, or None if the run was stopped."""
    requests, pairs = len(demand.times), len(demand.options)
    rows = group_starts(demand.options, len(stock.rewards))[:-1]
    ledger = Ledger(
        np.zeros(len(stock.prices)),
        np.full(len(rows), -np.inf),
        rows.copy(),
        rows.copy(),
        np.repeat(rows, np.diff(stock.value_starts)),
        np.zeros(pairs),
        np.zeros((pairs, 3), np.int64),
        np.zeros(1, np.int64),
    )
    guide = Guide(
        np.zeros(pairs),
        np.zeros(requests + 1, np.int64),
        np.zeros(1),
        np.zeros(requests + 1, np.int64),
        np.zeros(1, bool),
    )
    amounts, allowed, done = np.zeros(1), np.full(len(rows), 100), 0
    longest = int(np.diff(demand.starts).max(initial=0))
    # A request touches each unit once at most, and makes one assortment a unit at most.
    units = len(stock.prices) + 1
    offers = units if demand.outside else 0
    while done < requests:
        if run.should_stop():
            return None
        run.report(done / requests / 2, "following the fluid guide")
        amounts = with_room(amounts, ledger.filled[0] + units)
        guide = guide._replace(
            chances=with_room(guide.chances, guide.offer_starts[done] + offers),
            members=with_room(guide.members, guide.member_starts[done] + offers * longest),
        )
        end = min(done - done % _STEPS + _STEPS, requests)
        done = _advance(demand, stock, ledger, amounts, guide, done, end, offers * longest)
        due = (stock.kinds == _LOGNORMAL) & (ledger.newest - ledger.oldest > allowed)
        for resource in np.flatnonzero(due).tolist() if done == end else ():
            amounts = condense(ledger, amounts, resource, stock.spreads[resource])
            allowed[resource] = 100 + 1.2 * (ledger.newest[resource] - ledger.oldest[resource])
    return guide


@kernel
def _advance(
    demand: Demand,
    stock: Stock,
    ledger: Ledger,
    amounts: Floats,
    guide: Guide,
    begin: int,
    stop: int,
    flags_needed: int,
) -> int:
    """Answer requests until `stop`, or until a buffer may run out. Gives the next request."""
    taken = np.zeros(len(stock.prices))
    for request in range(begin, stop):
        if (
            ledger.filled[0] + len(taken) >= len(amounts)
            or guide.member_starts[request] + flags_needed > len(guide.members)
            or (demand.outside and guide.offer_starts[request] + len(taken) >= len(guide.chances))
        ):
            return request
        options = demand.options[demand.starts[request] : demand.starts[request + 1]]
        now = demand.times[request]
        for resource in options:
            _return_fluid(stock, ledger, amounts, resource, now, demand.clock[request])
        lowest = _hand_out(demand, stock, ledger.busy, taken, guide, request)
        for entry in range(len(options)):
            _remember(stock, ledger, amounts, taken, options[entry], lowest[entry], now)
    return stop


@kernel
def _return_fluid(
    stock: Stock, ledger: Ledger, amounts: Floats, resource: int, now: float, clock: float
) -> None:
    busy, newest = ledger.busy, ledger.newest[resource]
    own = busy[stock.unit_starts[resource] : stock.unit_starts[resource + 1]]
    passed, scale = now - ledger.updated[resource], stock.scales[resource]
    ledger.updated[resource] = now
    if stock.kinds[resource] == _EXPONENTIAL:
        factor = math.exp(-passed / scale)
        for unit in range(len(own)):
            own[unit] *= factor
    elif stock.kinds[resource] == _LOGNORMAL and passed > 0:
        for unit in range(len(own)):
            own[unit] = 0.0
        width = stock.spreads[resource] * math.sqrt(2)
        for row in range(ledger.oldest[resource], newest):
            out = math.erfc(math.log((now - ledger.since[row]) / scale) / width) / 2
            if out < _NOTHING / 100:
                ledger.oldest[resource] = row + 1
            _add_row(busy, amounts, ledger.kept, row, out)
    for value in range(stock.value_starts[resource], stock.value_starts[resource + 1]):
        row = ledger.cursors[value]
        while row < newest and ledger.since[row] + stock.values[value] <= clock:
            _add_row(busy, amounts, ledger.kept, row, -stock.chances[value])
            row += 1
        ledger.cursors[value] = row


@kernel
def _add_row(busy: Floats, amounts: Floats, kept: Ints, row: int, factor: float) -> None:
    # Unsigned indices need no check for wrapping, which lets the loop be vectorised.
    source, target = np.uint64(kept[row, 0]), np.uint64(kept[row, 2])
    for offset in range(np.uint64(kept[row, 1] - kept[row, 0])):
        busy[target + offset] += factor * amounts[source + offset]


@kernel
def _hand_out(
    demand: Demand, stock: Stock, busy: Floats, taken: Floats, guide: Guide, request: int
) -> Ints:
    """Serve one whole request from the top free units. Gives the last unit reached of each."""
    first, end = demand.starts[request], demand.starts[request + 1]
    count, weights = end - first, demand.weights[first:end]
    units, ends = np.empty(count, np.int64), np.empty(count, np.int64)
    prices, offer = np.empty(count), np.zeros(count, np.bool_)
    for entry in range(count):
        units[entry] = stock.unit_starts[demand.options[first + entry]]
        ends[entry] = stock.unit_starts[demand.options[first + entry] + 1]
    guide.offer_starts[request + 1] = guide.offer_starts[request]
    guide.member_starts[request + 1] = guide.member_starts[request]
    wanted = 1.0
    while wanted > _NOTHING:
        for entry in range(count):
            while units[entry] < ends[entry] and busy[units[entry]] > 1 - _NOTHING:
                units[entry] += 1
            prices[entry] = stock.prices[units[entry]] if units[entry] < ends[entry] else OUT
        total = best_offer(prices, weights, demand.outside, demand.limit, offer, 0, count)
        if total == demand.outside:
            break
        step = wanted
        for entry in range(count):
            if offer[entry]:
                step = min(step, (1 - busy[units[entry]]) * total / weights[entry])
        for entry in range(count):
            if offer[entry]:
                amount = step * weights[entry] / total
                busy[units[entry]] += amount
                taken[units[entry]] += amount
                guide.shares[first + entry] += amount
        if demand.outside:
            _note_offer(guide, request, offer, step)
        wanted -= step
    return units


@kernel
def _note_offer(guide: Guide, request: int, offer: Flags, chance: float) -> None:
    position = guide.member_starts[request]
    for known in range(guide.offer_starts[request], guide.offer_starts[request + 1]):
        same = True
        for entry in range(len(offer)):
            same &= guide.members[position + entry] == offer[entry]
        if same:
            guide.chances[known] += chance
            return
        position += len(offer)
    for entry in range(len(offer)):
        guide.members[position + entry] = offer[entry]
    guide.chances[guide.offer_starts[request + 1]] = chance
    guide.offer_starts[request + 1] += 1
    guide.member_starts[request + 1] += len(offer)


@kernel
def _remember(
    stock: Stock,
    ledger: Ledger,
    amounts: Floats,
    taken: Floats,
    resource: int,
    lowest: int,
    now: float,
) -> None:
    """Move what this request took of the resource from `taken` to a row of the ledger."""
    first, end = stock.unit_starts[resource], min(lowest + 1, stock.unit_starts[resource + 1])
    while first < end and taken[first] == 0:
        first += 1
    while first < end and taken[end - 1] == 0:
        end -= 1
    start, row = ledger.filled[0], ledger.newest[resource]
    for unit in range(first, end):
        amounts[start + unit - first], taken[unit] = taken[unit], 0.0
    if first < end and stock.kinds[resource] != _EXPONENTIAL:
        ledger.filled[0] += end - first
        ledger.kept[row, 0], ledger.kept[row, 1] = start, ledger.filled[0]
        ledger.kept[row, 2], ledger.since[row] = first, now
        ledger.newest[resource] += 1
