"""The greedy AMSM and ASA: form the trio that rules out the most blocking triples, and repeat."""

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags, Ints, ints
from solvers.core.compiling import kernel
from solvers.core.run import Run
from solvers.trios.board import Board
from solvers.trios.instance import ONE_GROUP, THREE_SIDES, Cohort, Trios

SOURCE = "Ostrovsky and Rosenbaum, 2015"


@algorithm(
    "amsm",
    title="Quick, from three sides",
    when="For an answer at once: it forms the safest trio, then the next, and never looks back.",
    method="Greedy AMSM",
    source=SOURCE,
    guarantees=("greedy", "four-ninths", "maximal"),
    requires=(THREE_SIDES,),
    order=40,
)
def amsm(cohort: Cohort, run: Run) -> Outcome[Trios]:
    """Form trios from three sides, each time taking the one that rules out most blocking triples.

    With complete lists and equal sides, at least 4/9 of all triples do not block. Those left out
    can form no trio. Each trio formed costs a pass over the acceptable trios, and for each
    promising one, a look at those that share two members with it.
    """
    board = Board.of(cohort, run)
    return Outcome(board.trios(greedy(board, run, announce=True)))


@algorithm(
    "asa",
    title="Quick, within one group",
    when="For an answer at once, when anyone may team up with anyone.",
    method="Greedy ASA",
    source=SOURCE,
    guarantees=("greedy", "four-ninths", "maximal"),
    requires=(ONE_GROUP,),
    order=41,
)
def asa(cohort: Cohort, run: Run) -> Outcome[Trios]:
    """Form trios within one group, each time taking the one that rules out most blocking triples.

    The rule, the guarantees and the cost are those of `amsm`. Only the trios on offer differ.
    """
    return amsm(cohort, run)


def greedy(board: Board, run: Run, announce: bool = False) -> Ints:
    """The trios in the order formed. With `announce`, a tie that the lottery broke is reported.

    A trio's stable set holds the remaining trios that one of its members likes no better. Its
    size comes by inclusion and exclusion, so a round is linear in the trios where the paper's
    is quadratic.
    """
    pairs = np.column_stack(
        [board.triples[:, i] * len(board.people) + board.triples[:, j] for i, j in _PAIRS]
    ).ravel()
    by_pair = ints(np.argsort(pairs, kind="stable"))
    first, last = (ints(np.searchsorted(pairs[by_pair], pairs, end)) for end in ("left", "right"))
    remaining, chosen = np.ones(len(board.keys), bool), list[int]()
    while remaining.any() and not run.should_stop():
        run.report(3 * len(chosen) / len(board.people), "forming trios")
        trio, tied = _safest(*board[1:4], by_pair, first, last, remaining)
        if tied and announce:
            run.name_lottery()
        chosen.append(trio)
        for person in board.triples[trio]:
            remaining[board.seats[board.starts[person] : board.starts[person + 1]] // 3] = False
    return board.filled(ints(chosen))


# Seat i of a trio stands for the pair of its members i and i + 1, lower number first.
_PAIRS = ((0, 1), (1, 2), (0, 2))


@kernel
def _safest(
    ranks: Ints,
    starts: Ints,
    seats: Ints,
    by_pair: Ints,
    first: Ints,
    last: Ints,
    remaining: Flags,
) -> tuple[int, bool]:
    no_better = np.zeros(len(remaining), np.int64)
    for person in range(len(starts) - 1):
        count, counted_from = 0, starts[person + 1]
        for position in range(starts[person + 1] - 1, starts[person] - 1, -1):
            seat = seats[position]
            while counted_from > starts[person] and ranks[seats[counted_from - 1]] >= ranks[seat]:
                counted_from -= 1
                count += remaining[seats[counted_from] // 3]
            no_better[seat // 3] += count
    best, largest, tied = -1, 0, False
    for trio in range(len(remaining)):
        if not remaining[trio] or no_better[trio] - 2 < largest:
            continue
        size = no_better[trio] + 1
        for seat in range(3 * trio, 3 * trio + 3):
            low, high = _PAIRS[seat % 3]
            for other in by_pair[first[seat] : last[seat]]:
                other_low, other_high = _PAIRS[other % 3]
                base = other - other % 3
                size -= (
                    remaining[other // 3]
                    and ranks[base + other_low] >= ranks[3 * trio + low]
                    and ranks[base + other_high] >= ranks[3 * trio + high]
                )
        if size >= largest:
            tied = size == largest
            best, largest = best if tied else trio, size
    return best, tied
