"""Searching the tie-breaks: simulated annealing over the places' cut-offs."""

from collections.abc import Iterator

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.compiling import kernel
from solvers.core.run import Run
from solvers.two_sided.ties.kiraly import settled
from solvers.two_sided.ties.lists import Lists, StopFlag
from solvers.two_sided.ties.seating import WORK, Seating, close_journal, improve, seating_of, shift

# Temperatures and the price of a fault are in unplaced applicants. A cheap fault lets the search
# cross unstable matchings, which is the only way between most stable ones.
_COOLING = (*np.geomspace(0.28, 0.13, 8).tolist(), 0.09, 0.05)
_FAULT = 0.6
_WORK_OF_A_MOVE = 100
_WORK_BETWEEN_REPORTS = 10_000_000


def climb(lists: Lists, start: Ints, bound: int, work: int, run: Run) -> Iterator[Ints]:
    """Move only among stable matchings, never to a smaller one. Yields the best so far."""
    return _search(lists, start, bound, [(0.0, np.inf, work)], run)


def anneal(lists: Lists, start: Ints, bound: int, work: int, run: Run) -> Iterator[Ints]:
    """Heat a stable matching and cool it again. Yields the best so far."""
    stages = [(temperature, _FAULT, work // len(_COOLING)) for temperature in _COOLING]
    return _search(lists, start, bound, stages, run)


def _search(
    lists: Lists, start: Ints, bound: int, stages: list[tuple[float, float, int]], run: Run
) -> Iterator[Ints]:
    seating, best = seating_of(lists, start), start.copy()
    for temperature, fault, work in stages:
        end = seating.counters[WORK] + work
        while seating.counters[WORK] < end:
            until = min(end, seating.counters[WORK] + _WORK_BETWEEN_REPORTS)
            seed, price = int(run.rng.integers(2**32)), min(fault, float(len(best)))
            size, stop = lists.worth(best), run.stop_flag
            _wander(lists, seating, best, size, bound, temperature, price, until, seed, stop)
            yield best.copy()
            if lists.worth(best) == bound or run.should_stop():
                return
    # In a large market some fault is nearly always left somewhere, and mending it costs little.
    yield max(best, settled(lists, seating.held), key=lambda held: _merit(lists, held))


def _merit(lists: Lists, held: Ints) -> tuple[int, int]:
    """Short of a minimum, the nearer matching is the better start for the next search."""
    return lists.worth(held), -int(lists.falls_short(held).sum())


@kernel
def _wander(
    lists: Lists,
    seating: Seating,
    best: Ints,
    size: int,
    bound: int,
    temperature: float,
    fault: float,
    until: int,
    seed: int,
    stop: StopFlag,
) -> None:
    """Move one cut-off at a time, and keep in `best` any stable matching that beats `size`."""
    np.random.seed(seed)
    cost = np.inf
    # The first move moves nothing: it only prices the matching that we start from.
    place = len(lists.seats) - 1
    old = seating.cut_off[place]
    while True:
        unplaced, faults = improve(lists, seating, stop)
        if not faults and len(best) - unplaced > size:
            size = len(best) - unplaced
            for who in range(len(best)):
                best[who] = seating.held[who]
        refused = unplaced + fault * faults > cost - temperature * np.log(1 - np.random.random())
        if refused:
            shift(lists, seating, place, old)
        else:
            cost = unplaced + fault * faults
        close_journal(lists, seating, refused)
        seating.counters[WORK] += _WORK_OF_A_MOVE
        if size == bound or stop[0] or seating.counters[WORK] >= until:
            return
        place = int(np.random.random() * len(lists.seats))
        old = seating.cut_off[place]
        shift(lists, seating, place, _nearby_cut_off(lists, seating, place))


@kernel
def _nearby_cut_off(lists: Lists, seating: Seating, place: int) -> int:
    """A few tiers up or down, not counting those whose applicants are all owed better."""
    top, opened = lists.first_tier[place], lists.first_tier[place + 1]
    cut_off = seating.cut_off[place]
    step = -1 if cut_off == opened or (cut_off > top and np.random.random() < 0.5) else 1
    while top <= cut_off + step <= opened:
        cut_off += step
        if cut_off == opened:
            break
        for entry in range(lists.tier_starts[cut_off], lists.tier_starts[cut_off + 1]):
            pair = lists.by_place[entry]
            if lists.rank[pair] <= seating.owed[lists.applicant[pair]]:
                if np.random.random() < 0.45:
                    return cut_off
                break
    return cut_off
