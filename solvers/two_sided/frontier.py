"""The trade-off between size and stability: the fewest blocks for each number of people placed."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.blocking import Stability
from solvers.two_sided.exact.model import MatchingModel
from solvers.two_sided.exact.opening import count_of_blocks, opening
from solvers.two_sided.exact.stability import count_blocks
from solvers.two_sided.instance import Market, is_classic
from solvers.two_sided.limits.filling import Filling

_MOST_PAIRS_PROVED = 5000
_SHARES_OF_TIME = 6
_ROUNDING = 1e-6
_PRICE_OF_A_BLOCK = 8


class FrontierPoint(NamedTuple):
    """`proved` says that no matching that places as many has fewer blocks."""

    placed: int
    blocks: int
    proved: bool
    matching: Matching


def trace_frontier(market: Market, known: Sequence[Matching], run: Run) -> list[FrontierPoint]:
    """From the most stable matching to the largest. `known` are valid ones to start from.

    Flows find points quickly. On a small market CP-SAT then improves and proves them.
    """
    found = _Found(market)
    for matching in known:
        found.add(Stability(market, matching).held)
    if (start := opening(market, run)) is not None:
        found.add(start)
    # A sweep may find a better start for the next.
    while found.best and is_classic(market) and not run.should_stop():
        start = found.from_size(0)[2]
        for held in _ever_larger(market, start, run):
            found.add(held)
        if found.from_size(0)[2] is start:
            break
    floors = _prove(found, run) if found.best and len(market.place) <= _MOST_PAIRS_PROVED else {}
    pinned, points, size = len(np.unique(market.pinned.applicants)), [], 0
    while size <= max(found.best, default=-1):
        size, blocks, held = found.from_size(size)
        floor = max((floor for least, floor in floors.items() if least <= size), default=0)
        matching = market.with_pins(market.matching(held))
        points.append(FrontierPoint(size + pinned, blocks, blocks <= floor, matching))
        size += 1
    return points


class _Found:
    """The least blocked matching seen of each size."""

    def __init__(self, market: Market) -> None:
        self.market, self.best = market, dict[int, tuple[int, Flags]]()

    def add(self, held: Flags) -> None:
        size, blocks = self.market.size(held)[0], count_of_blocks(self.market, held)
        if size not in self.best or blocks < self.best[size][0]:
            self.best[size] = blocks, held

    def from_size(self, least: int) -> tuple[int, int, Flags]:
        """Of those at least this large, the least blocked, and of those the largest."""
        size = min((s for s in self.best if s >= least), key=lambda s: (self.best[s][0], -s))
        return size, *self.best[size]


def _ever_larger(market: Market, held: Flags, run: Run) -> Iterator[Flags]:
    """Cheapest flows, as leaving a person out grows dearer.

    A new pair costs the blocks that it would bring if all else stayed as it is in `held`.
    """
    state, filling = Stability(market, market.matching(held)), Filling(market, Run(run.seed))
    welcome = held | (state.welcome > 0)
    keen = state.applicants.thresholds[market.applicant] > market.applicant_rank
    blocks = _ranked_above(market.applicant, market.applicant_rank, welcome)
    blocks += _ranked_above(market.place, market.place_rank, keen)
    costs = np.where(held, 0, 1 + _PRICE_OF_A_BLOCK * blocks)
    largest = filling.cheapest(costs)
    yield largest
    if_unplaced = np.bincount(market.applicant[welcome], minlength=len(market.lists))
    price, size = 0.5, market.size(held)[0]
    while size < market.size(largest)[0] and price <= costs.sum() and not run.should_stop():
        run.report(None, f"{size:,} placed; looking for more")
        larger = filling.cheapest(
            costs, _PRICE_OF_A_BLOCK * if_unplaced + int(_PRICE_OF_A_BLOCK * price)
        )
        price, size = price * 1.5, market.size(larger)[0]
        yield larger


def _ranked_above(owners: Ints, ranks: Ints, counted: Flags) -> Ints:
    """For each pair, how many of the `counted` pairs its owner ranks higher."""
    firsts = owners * (int(ranks.max(initial=0)) + 1)
    keys = np.sort((firsts + ranks)[counted])
    return np.searchsorted(keys, firsts + ranks) - np.searchsorted(keys, firsts)


def _prove(found: _Found, run: Run) -> dict[int, int]:
    """Improves what was found. Gives a floor on the blocks for each least size that it tried."""
    model = MatchingModel(found.market)
    size, blocks = model.size(), count_blocks(model, run)

    def share() -> Run:
        return run.part(run.remaining / _SHARES_OF_TIME)

    if (largest := model.solve(share(), size, hint=found.best[max(found.best)][1])[1]) is not None:
        found.add(largest)
    floors, floor, least = {}, 0, 0
    while least <= max(found.best) and not run.should_stop():
        _, fewest, start = found.from_size(least)
        if fewest > floor:
            run.report(None, f"the fewest blocking pairs with {least:,} placed")
            enough = size >= least * (model.worth_of_a_person or 1)
            _, held, bound = model.solve(share(), -blocks, enough, start)
            if held is not None and bound is not None:
                found.add(held)
                floor = max(floor, math.ceil(-bound - _ROUNDING))
        floors[least] = floor
        least = found.from_size(least)[0] + 1
    return floors
