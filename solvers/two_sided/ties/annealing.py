"""Searching the tie-breaks: simulated annealing over the places' cut-offs."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.compiling import inner_kernel, kernel
from solvers.core.run import Run
from solvers.two_sided.ties.kiraly import settled
from solvers.two_sided.ties.lists import Lists, StopFlag
from solvers.two_sided.ties.seating import (
    WORK,
    Seating,
    close_journal,
    find_crowd,
    improve,
    ranks_added,
    seating_of,
    shift,
)


class Stage(NamedTuple):
    """The temperature, and the prices of a fault and of one rank, are in unplaced applicants.

    `aimed` is the share of moves that open a way out of the crowded places.
    """

    temperature: float
    fault: float
    rank: float = 0.0
    aimed: float = 0.0


# A fault costs little, so that the search can cross unstable matchings, which is the only way
# between most stable ones.
_COOLING = [Stage(heat, 1.1, aimed=0.4) for heat in (*np.geomspace(0.35, 0.15, 9).tolist(), 0.05)]
_RANKING = [Stage(heat, 1.1, rank=0.04) for heat in np.geomspace(0.1, 0.01, 5).tolist()]
_WORK_OF_A_MOVE = 100
_WORK_BETWEEN_REPORTS = 10_000_000
_MOST_WAYS_COMPARED = 200.0
# Without this the search gives up on those who are hard to place, and stays where it is.
_MOVES_BETWEEN_RISES, _RISE, _URGENCY_KEPT = 100, 0.015, 0.995
# A step passes this many applicants or, on long lists, up to a share of a place's list.
_SHORT_STEP, _LONG_STEP = 2.2, 0.06


def climb(lists: Lists, start: Ints, bound: int, work: int, run: Run) -> Iterator[Ints]:
    """Move only among stable matchings, never to a smaller one. Yields the best so far."""
    return _search(lists, start, bound, [Stage(0.0, float(len(start)))], work, run)


def anneal(lists: Lists, start: Ints, bound: int, work: int, run: Run) -> Iterator[Ints]:
    """Heat a stable matching and cool it again. Yields the best so far."""
    return _search(lists, start, bound, _COOLING, work, run)


def anneal_ranks(lists: Lists, start: Ints, work: int, run: Run) -> Iterator[Ints]:
    """Look for better ranks in a stable matching that is no smaller. Yields the best so far."""
    return _search(lists, start, len(start) + 1, _RANKING, work, run)


def wander(
    lists: Lists, seating: Seating, best: Ints, bound: int, stage: Stage, work: int, run: Run
) -> None:
    """Move the cut-offs for so much work, and keep in `best` any better stable matching."""
    size, seed = lists.worth(best), int(run.rng.integers(2**32))
    until, crowded = seating.counters[WORK] + work, np.zeros(len(lists.seats), np.bool_)
    _wander(lists, seating, best, size, bound, stage, until, crowded, seed, run.stop_flag)


def _search(
    lists: Lists, start: Ints, bound: int, stages: list[Stage], work: int, run: Run
) -> Iterator[Ints]:
    seating, best = seating_of(lists, start), start.copy()
    for stage in stages:
        end = seating.counters[WORK] + work // len(stages)
        while (left := end - seating.counters[WORK]) > 0:
            wander(lists, seating, best, bound, stage, min(left, _WORK_BETWEEN_REPORTS), run)
            yield best.copy()
            if lists.worth(best) == bound or run.should_stop():
                return
    # In a large market some fault is nearly always left somewhere, and mending it costs little.
    yield max(best, settled(lists, seating.held), key=lists.merit)


@kernel
def _wander(
    lists: Lists,
    seating: Seating,
    best: Ints,
    size: int,
    bound: int,
    stage: Stage,
    until: int,
    crowded: Flags,
    seed: int,
    stop: StopFlag,
) -> None:
    np.random.seed(seed)
    kept, people, crowd = seating.cut_off.copy(), best.copy(), 0
    cost, ranks, best_ranks, moves = np.inf, -ranks_added(lists, seating), 0, 0
    for who in range(len(best)):
        ranks += lists.rank[seating.held[who]] if seating.held[who] >= 0 else 0
        best_ranks += lists.rank[best[who]] if best[who] >= 0 else 0
    # The first move moves nothing: it only prices the matching that we start from.
    while True:
        unplaced, faults = improve(lists, seating, stop)
        placed, new_ranks = len(best) - unplaced, ranks + ranks_added(lists, seating)
        if not faults and (placed > size or (placed == size and new_ranks < best_ranks)):
            size, best_ranks = placed, new_ranks
            for who in range(len(best)):
                best[who] = seating.held[who]
        new_cost = unplaced + stage.fault * faults + stage.rank * new_ranks
        new_cost += _price_of_the_stranded(seating, 0.0) if stage.aimed else 0.0
        refused = new_cost > cost - stage.temperature * np.log(1 - np.random.random())
        for place in range(len(kept)):
            if refused and kept[place] != seating.cut_off[place]:
                shift(lists, seating, place, kept[place])
            kept[place] = seating.cut_off[place]
        if not refused:
            cost, ranks, crowd = new_cost, new_ranks, 0
        close_journal(lists, seating, refused)
        seating.counters[WORK] += _WORK_OF_A_MOVE
        if size == bound or stop[0] or seating.counters[WORK] >= until:
            return
        moves += 1
        if stage.aimed and moves % _MOVES_BETWEEN_RISES == 0:
            cost -= _price_of_the_stranded(seating, 0.0)
            for who in range(len(best)):
                seating.urgency[who] *= _URGENCY_KEPT
            cost += _price_of_the_stranded(seating, _RISE)
        if np.random.random() < stage.aimed:
            crowd = crowd or find_crowd(lists, seating, crowded, people)
            if crowd and _open_a_way_out(lists, seating, crowded, people, crowd):
                continue
        place = int(np.random.random() * len(lists.seats))
        shift(lists, seating, place, _nearby_cut_off(lists, seating, place))


@inner_kernel
def _price_of_the_stranded(seating: Seating, rise: float) -> float:
    """The urgency of those whom no place admits, after raising each by `rise`."""
    price = 0.0
    for seat in range(seating.first_seat[-1], seating.first_seat[-1] + seating.load[-1]):
        who = seating.members[seat]
        if not seating.option_count[who]:
            seating.urgency[who] += rise
            price += seating.urgency[who]
    return price


@inner_kernel
def _open_a_way_out(lists: Lists, seating: Seating, crowded: Flags, people: Ints, n: int) -> bool:
    """Let one of the first n people take a place that is not crowded, moving cut-offs little.

    That place must admit them, and every place that they prefer must turn them away.
    """
    way, shortest = -1, len(lists.place) + 1
    for _ in range(1 + int(min(_MOST_WAYS_COMPARED, n) ** np.random.random())):
        who = people[int(np.random.random() * n)]
        first = lists.starts[who]
        pair = first + int(np.random.random() * (lists.starts[who + 1] - first))
        if pair < lists.starts[who + 1] and not crowded[lists.place[pair]]:
            distance = max(0, lists.tier[pair] - seating.cut_off[lists.place[pair]])
            while lists.rank[first] < lists.rank[pair]:
                distance += max(0, seating.cut_off[lists.place[first]] - lists.tier[first])
                first += 1
            if distance < shortest:
                way, shortest = pair, distance
        seating.counters[WORK] += 4
    if way < 0:
        return False
    for pair in range(lists.starts[lists.applicant[way]], way + 1):
        margin = seating.cut_off[lists.place[pair]] - lists.tier[pair]
        if margin < 0 if pair == way else margin > 0 and lists.rank[pair] < lists.rank[way]:
            shift(lists, seating, lists.place[pair], lists.tier[pair])
    return True


@inner_kernel
def _nearby_cut_off(lists: Lists, seating: Seating, place: int) -> int:
    """A few tiers up or down, not counting those whose applicants are all owed better."""
    top, opened = lists.first_tier[place], lists.first_tier[place + 1]
    cut_off = seating.cut_off[place]
    step = -1 if cut_off == opened or (cut_off > top and np.random.random() < 0.5) else 1
    longest = max(1.0, (opened - top) * _LONG_STEP / _SHORT_STEP)
    mean_step = _SHORT_STEP * longest ** np.random.random()
    while top <= cut_off + step <= opened:
        cut_off += step
        if cut_off == opened:
            break
        for entry in range(lists.tier_starts[cut_off], lists.tier_starts[cut_off + 1]):
            pair = lists.by_place[entry]
            if lists.rank[pair] <= seating.owed[lists.applicant[pair]]:
                if np.random.random() * mean_step < 1:
                    return cut_off
                break
    return cut_off
