"""A local search that improves on the greedy trios."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from solvers.core.algorithm import Outcome, Status, algorithm
from solvers.core.arrays import Ints, ints
from solvers.core.audit import Row
from solvers.core.compiling import kernel
from solvers.core.parameters import Option
from solvers.core.run import Run
from solvers.trios.board import ALONE, Board
from solvers.trios.greedy import greedy
from solvers.trios.instance import Cohort, Trios

_STAGES = 100
_STEPS_A_PERSON, _STEPS_A_TRIO = 4000, 100
# A step's harm grows with the number of people, so the temperature does too.
_HOT_A_PERSON, _COLD = 0.012, 0.5
_DRAWS = 6

Wishes = NDArray[np.int32]
"""For each entry of each list: its rank, and each partner with theirs. Small, to stay in cache."""

Steps = Annotated[
    int | None,
    Option("Steps of the search", "If blank, they grow with the data.", 0, 10**9, advanced=True),
]


@algorithm(
    "local-search",
    title="Few blocking trios, at any size",
    when="The usual choice for more than a handful of trios: near the best, in seconds.",
    method="Simulated annealing from the greedy answer",
    guarantees=("beats-greedy", "maximal"),
    proves="No three people would all rather be together.",
    order=20,
)
def local_search(cohort: Cohort, run: Run, *, steps: Steps = None) -> Outcome[Trios]:
    """Improve on the greedy trios by simulated annealing, to leave fewer blocking triples.

    Each step forms a trio that someone wants, and regroups those whom it leaves behind. The result
    is never worse than the greedy one, and is `optimal` only if nothing blocks. By default it takes
    at most 4,000 steps a person. A step reads part of the lists of at most nine people.
    """
    board = Board.of(cohort, run)
    chosen, history = search(board, run, steps)
    status: Status = "feasible" if history[-1]["blocking_triples"] else "optimal"
    return Outcome(board.trios(chosen), status, details={"history": history})


def search(board: Board, run: Run, steps: int | None = None) -> tuple[Ints, list[Row]]:
    """The best trios found, and how many triples blocked the best so far along the way."""
    people, best = len(board.people), greedy(board, run)
    if steps is None:
        steps = min(_STEPS_A_PERSON * people, _STEPS_A_TRIO * len(board.keys))
    team, held = np.full(people, -1), board.held(best)
    team[board.triples[best]] = best[:, None]
    best_team, wishes = team.copy(), _wishes(board)
    counts = np.full(2, board.blocking(best).sum())
    history = [{"step": 0, "blocking_triples": int(counts[1])}]
    marks = np.linspace(0, steps, _STAGES + 1).astype(np.int64).tolist()
    temperatures = np.geomspace(max(_HOT_A_PERSON * people, 1), _COLD, _STAGES)
    for stage, temperature in enumerate(temperatures):
        if not counts[1] or run.should_stop():
            break
        run.report(stage / _STAGES, f"{counts[1]:,} blocking trios so far")
        length, seed = marks[stage + 1] - marks[stage], int(run.rng.integers(2**31))
        _anneal(
            board, wishes, team, held, best_team, counts, length, temperature, seed, run.stop_flag
        )
        history.append({"step": marks[stage + 1], "blocking_triples": int(counts[1])})
    else:
        run.should_stop()
    best = board.filled(ints(np.unique(best_team[best_team >= 0])))
    history[-1]["blocking_triples"] = int(board.blocking(best).sum())
    return best, history


def _wishes(board: Board) -> Wishes:
    one, two = (board.seats - board.seats % 3 + (board.seats + step) % 3 for step in (1, 2))
    columns = [board.ranks[board.seats], board.members[one], board.ranks[one]]
    return np.column_stack([*columns, board.members[two], board.ranks[two]]).astype(np.int32)


@kernel
def _anneal(
    board: Board,
    wishes: Wishes,
    team: Ints,
    held: Ints,
    best_team: Ints,
    counts: Ints,
    steps: int,
    temperature: float,
    seed: int,
    stop_flag: np.ndarray,
) -> None:
    """Each step forms a trio that someone wants, and regroups those whom it leaves behind.

    `counts` holds the number of blocking triples now, and that of `best_team`.
    """
    np.random.seed(seed)
    moved, formed = np.empty(9, np.int64), np.empty(3, np.int64)
    old, new, teams = np.empty(9, np.int64), np.empty(9, np.int64), np.empty(9, np.int64)
    for _ in range(steps):
        if stop_flag[0] or not counts[1]:
            return
        formed[0] = _wanted(board, wishes, team, held)
        if formed[0] < 0:
            continue
        size = _displaced(board, team, formed[0], moved)
        _regroup(board, moved[3:size], formed)
        for i in range(size):
            old[i], new[i], teams[i] = held[moved[i]], ALONE, -1
            for trio in formed:
                for seat in range(3 * trio, 3 * trio + 3):
                    if trio >= 0 and board.members[seat] == moved[i]:
                        new[i], teams[i] = board.ranks[seat], trio
        allowed = int(-temperature * np.log(1 - np.random.random()))
        change = _change(board.starts, wishes, held, moved[:size], new, allowed)
        for i in range(size):
            if change > allowed:
                held[moved[i]] = old[i]
            else:
                team[moved[i]] = teams[i]
        if change <= allowed:
            counts[0] += change
            if counts[0] < counts[1]:
                counts[1] = counts[0]
                for person in range(len(team)):
                    best_team[person] = team[person]


@kernel
def _wanted(board: Board, wishes: Wishes, team: Ints, held: Ints) -> int:
    """Of a few trios from the top of one person's list, the one that its members like best."""
    person = np.random.randint(0, len(team))
    start, length = board.starts[person], board.starts[person + 1] - board.starts[person]
    best, least = -1, ALONE
    for _ in range(_DRAWS if length else 0):
        position = start + int(np.random.random() * min(length, 2 * held[person] + 4))
        cost = wishes[position, 0] + wishes[position, 2] + wishes[position, 4]
        if cost < least and board.seats[position] // 3 != team[person]:
            best, least = board.seats[position] // 3, cost
    return best


@kernel
def _displaced(board: Board, team: Ints, trio: int, moved: Ints) -> int:
    """Write the trio's members to `moved`, then in ascending order those they leave; count them."""
    size = 3
    for i in range(3):
        moved[i] = board.members[3 * trio + i]
    for i in range(3):
        left = team[moved[i]]
        for seat in range(3 * left, 3 * left + 3 if left >= 0 else 3 * left):
            person, known = board.members[seat], False
            for earlier in moved[:size]:
                known |= earlier == person
            if not known:
                position = size
                while position > 3 and moved[position - 1] > person:
                    moved[position] = moved[position - 1]
                    position -= 1
                moved[position] = person
                size += 1
    return size


@kernel
def _regroup(board: Board, people: Ints, formed: Ints) -> None:
    """Write to `formed[1:]` the best-liked trios, at most two, that these few people can form."""
    formed[1] = formed[2] = -1
    least, count = 3 * ALONE, len(people)
    for i in range(count):
        for j in range(i + 1, count):
            for k in range(j + 1, count):
                one, cost = _find(board, people[i], people[j], people[k])
                if one < 0:
                    continue
                a = b = c = -1
                for rest in range(count):
                    if rest != i and rest != j and rest != k:
                        a, b, c = b, c, people[rest]
                other, more = _find(board, a, b, c) if a >= 0 and i == 0 else (-1, ALONE)
                if cost + more < least:
                    formed[1], formed[2], least = one, other, cost + more


@kernel
def _find(board: Board, a: int, b: int, c: int) -> tuple[int, int]:
    """The trio of three people in ascending order, or -1, and the sum of its ranks."""
    key = (a * len(board.people) + b) * len(board.people) + c
    low, high = 0, len(board.keys) - 1
    while low < high:
        middle = (low + high) // 2
        if board.keys[middle] < key:
            low = middle + 1
        else:
            high = middle
    if board.keys[low] != key:
        return -1, ALONE
    return low, board.ranks[3 * low] + board.ranks[3 * low + 1] + board.ranks[3 * low + 2]


@kernel
def _change(starts: Ints, wishes: Wishes, held: Ints, moved: Ints, new: Ints, allowed: int) -> int:
    """Give people their new ranks, and return how many more triples block.

    Gains come first, so that counting can stop as soon as the losses pass `allowed`.
    """
    change = 0
    for sign in (-1, 1):
        for i, person in enumerate(moved):
            if sign * (new[i] - held[person]) <= 0:
                continue
            low, high = min(new[i], held[person]), max(new[i], held[person])
            position, end = starts[person], starts[person + 1]
            last = end
            while position < last:
                middle = (position + last) // 2
                if wishes[middle, 0] < low:
                    position = middle + 1
                else:
                    last = middle
            while position < end and wishes[position, 0] < high and change <= allowed:
                change += sign * (
                    (wishes[position, 2] < held[wishes[position, 1]])
                    & (wishes[position, 4] < held[wishes[position, 3]])
                )
                position += 1
            if change > allowed:
                return change
            held[person] = new[i]
    return change
