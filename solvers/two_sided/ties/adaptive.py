"""Adaptive search: mend the worst blocking pair, and shake the matching when that does not help."""

from typing import Annotated

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Ints
from solvers.core.compiling import kernel
from solvers.core.parameters import Option
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.instance import ONE_PLACE_EACH, PLAIN, Market
from solvers.two_sided.ties.lists import Lists, StopFlag, size_of
from solvers.two_sided.ties.trace import opening

_SECOND_MEND = 0.98
_PAIRS_BETWEEN_REPORTS = 5_000_000
_STEPS = Option("Steps for each applicant", minimum=0, maximum=10**9, advanced=True)


@algorithm(
    "adaptive-search",
    title="Stable and large, by local search",
    when="With ties, to compare a published local search: usually the largest, seldom proved so.",
    method="Adaptive search",
    source="Munera, Diaz, Abreu, Rossi, Saraswat and Codognet, 2015",
    guarantees=("stable",),
    proves="It is stable, and no stable matching places more applicants.",
    requires=(*PLAIN, ONE_PLACE_EACH),
    order=23,
)
def adaptive_search(
    market: Market, run: Run, *, steps: Annotated[int, _STEPS] = 500
) -> Outcome[Matching]:
    """Look for a large stable matching under ties, by local search.

    Each step mends the worst blocking pair, or makes a random move if mending has stopped helping.
    It returns the largest stable matching that it met, which is `optimal` only if it reaches the
    upper bound. It takes at most `steps` steps for each applicant, and a step is linear in the
    listed pairs.
    """
    lists, best, _, trace = opening(market, run)
    held, left = best.copy(), steps * lists.applicant_count
    while left and trace.size < trace.bound and not run.should_stop():
        batch = min(left, 1 + _PAIRS_BETWEEN_REPORTS // (len(lists.place) + len(held)))
        _search(lists, held, best, trace.bound, batch, int(run.rng.integers(2**32)), run.stop_flag)
        trace.note("adaptive search", size_of(best) - trace.size)
        left -= batch
    return trace.outcome(market, lists.original_pairs(best), trace.size == trace.bound)


@kernel
def _search(
    lists: Lists, held: Ints, best: Ints, bound: int, steps: int, seed: int, stop: StopFlag
) -> None:
    """The cost of a matching is its blocked applicants first, and its unplaced second."""
    np.random.seed(seed)
    most, before = 0, np.inf
    for pair in best:
        most += pair >= 0
    weakest = np.empty(len(lists.seats), np.int64)
    for _ in range(steps):
        size = _find_weakest(lists, held, weakest)
        blocked, worst, second = _worst_blocking_pairs(lists, held, weakest)
        if not blocked:
            # A stable matching as large as the best replaces it; from a smaller one we go back.
            source, target = (held, best) if size >= most else (best, held)
            for who in range(len(held)):
                target[who] = source[who]
            most = max(most, size)
        if most == bound or stop[0]:
            return
        cost = float(blocked * len(held) - size)
        stuck, before = cost >= before, cost
        if blocked:
            _swap(lists, held, worst, weakest)
        if blocked and not stuck:
            continue
        _find_weakest(lists, held, weakest)
        if not blocked or np.random.random() >= _SECOND_MEND:
            _swap(lists, held, _shake(lists, held, weakest), weakest)
        elif blocked > 1:
            _swap(lists, held, second, weakest)


@kernel
def _find_weakest(lists: Lists, held: Ints, weakest: Ints) -> int:
    """Note the pair that each full place likes least, and -1 for the others. Gives the size."""
    room, size = lists.seats.copy(), 0
    weakest[:] = -1
    # Starting anywhere shares the bad luck among the equally weak.
    start = int(np.random.random() * len(held))
    for who in range(start - len(held), start):
        if held[who] >= 0:
            place = lists.place[held[who]]
            room[place] -= 1
            size += 1
            if weakest[place] < 0 or lists.tier[held[who]] > lists.tier[weakest[place]]:
                weakest[place] = held[who]
    for place in range(len(room)):
        if room[place]:
            weakest[place] = -1
    return size


@kernel
def _worst_blocking_pairs(lists: Lists, held: Ints, weakest: Ints) -> tuple[int, int, int]:
    """How many applicants block, and the two best pairs of theirs that gain the place the most."""
    blocked, worst, second, largest, next_largest = 0, -1, -1, 0.0, 0.0
    for who in range(len(held)):
        for pair in range(lists.starts[who], lists.starts[who + 1]):
            if held[who] >= 0 and lists.rank[pair] >= lists.rank[held[who]]:
                break
            place = lists.place[pair]
            rival = (
                lists.first_tier[place + 1] if weakest[place] < 0 else lists.tier[weakest[place]]
            )
            if rival > lists.tier[pair]:
                blocked += 1
                error = rival - lists.tier[pair] + np.random.random()
                if error > largest:
                    worst, second, largest, next_largest = pair, worst, error, largest
                elif error > next_largest:
                    second, next_largest = pair, error
                break
    return blocked, worst, second


@kernel
def _shake(lists: Lists, held: Ints, weakest: Ints) -> int:
    """A random pair, by preference one that only a tie keeps apart."""
    pair = 0
    for _ in range(len(held)):
        pair = int(np.random.random() * len(lists.place))
        own, rival = held[lists.applicant[pair]], weakest[lists.place[pair]]
        willing = own < 0 or lists.rank[pair] <= lists.rank[own]
        if own != pair and willing and (rival < 0 or lists.tier[pair] <= lists.tier[rival]):
            break
    return pair


@kernel
def _swap(lists: Lists, held: Ints, pair: int, weakest: Ints) -> None:
    """Make the pair. Whoever loses a seat by it gets the one left behind, if they listed it."""
    old, lost = held[lists.applicant[pair]], weakest[lists.place[pair]]
    if old == pair:
        return
    held[lists.applicant[pair]] = pair
    if lost >= 0:
        loser = lists.applicant[lost]
        held[loser] = -1
        for other in range(lists.starts[loser], lists.starts[loser + 1]):
            if old >= 0 and lists.place[other] == lists.place[old]:
                held[loser] = other
