"""Exact answers to both questions: the fewest blocking triples, and the largest stable part."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from solvers.core.algorithm import Outcome, Requirement, algorithm
from solvers.core.arrays import Ints, ints
from solvers.core.run import Run
from solvers.engines.programs import Expression, Program, Solved, Variable, total, whole_bound
from solvers.trios.board import ALONE, Board
from solvers.trios.instance import Cohort, Trios
from solvers.trios.search import search

MOST_TRIOS = 3500
_SMALL = Requirement(
    f"at most {MOST_TRIOS:,} acceptable trios", lambda cohort: len(cohort.members) <= MOST_TRIOS
)
_ADDITIONS_TRIED = 2000


@algorithm(
    "fewest-blocking",
    title="Fewest blocking trios",
    when="For small cases: it finds stable trios, or proves that there are none.",
    method="Integer program for the maximally stable matching, from the local search's answer",
    guarantees=("fewest-blocking", "maximal"),
    proves="No other trios leave fewer blocking trios.",
    requires=(_SMALL,),
    order=10,
)
def fewest_blocking(cohort: Cohort, run: Run) -> Outcome[Trios]:
    """Find the trios that leave the fewest blocking triples.

    It runs `local_search`, and if anything still blocks, asks an integer program for a better
    answer. The program has a few variables for each acceptable trio, and can take exponential time.
    If stopped, it returns its best and a lower bound.
    """
    board = Board.of(cohort, run)
    best, history = search(board, run)
    known = history[-1]["blocking_triples"]
    if not known:
        return Outcome(board.trios(best), "optimal", 0)
    run.report(None, f"looking for fewer than {known:,} blocking trios")
    model = _Model.of(board)
    blocks = [model.program.variable() for _ in model.formed]
    for trio, block in enumerate(blocks):
        model.program.require(model.content(trio) + block >= 1)
    model.program.require(total(blocks) <= known - 1)
    solved = model.program.solve(total(blocks), run)
    if solved.values:
        best = board.filled(model.chosen(solved))
    count = int(board.blocking(best).sum())
    if solved.status in ("optimal", "none_exists"):
        return Outcome(board.trios(best), "optimal", count)
    bound = min(count, max(0, whole_bound(solved.bound or 0, maximise=False)))
    return Outcome(board.trios(best), "optimal" if bound == count else "feasible", bound)


@algorithm(
    "largest-stable",
    title="Most trios that hold together",
    when="When it is better to leave some people out than to have any trio tempted to break up.",
    method="Integer program for the maximum stable sub-matching, from the local search's answer",
    guarantees=("stable-among-placed", "largest-stable"),
    proves=(
        "No larger set of trios is stable among its own members. Those left out may still block it."
    ),
    order=30,
)
def largest_stable(cohort: Cohort, run: Run) -> Outcome[Trios]:
    """Find the most trios that are stable among their own members.

    It runs `local_search`, drops trios until none of those placed would regroup, and adds back what
    does no harm. With at most 3,500 acceptable trios, an integer program then looks for more. That
    can take exponential time. The result is `optimal` only if it meets the upper bound.
    """
    board = Board.of(cohort, run)
    best, bound = _stable_part(board, search(board, run)[0], run), cohort.most_trios
    if len(best) < bound and not _SMALL.met(cohort):
        run.warn(f"A proof needs {_SMALL.wording}, so this is the local search's answer.")
    elif len(best) < bound:
        best, bound = _enlarged(board, best, bound, run)
    return Outcome(board.trios(best), "optimal" if len(best) == bound else "feasible", bound)


def _enlarged(board: Board, best: Ints, bound: int, run: Run) -> tuple[Ints, int]:
    if not len(board.keys):
        return best, 0
    run.report(None, f"looking for more than {len(best):,} trios")
    model = _Model.of(board)
    for trio, people in enumerate(board.triples.tolist()):
        model.program.require(total(model.placed[p] for p in people) - model.content(trio) <= 2)
    model.program.require(total(model.formed) >= len(best) + 1)
    solved = model.program.solve(total(model.formed), run, maximise=True)
    if solved.values:
        best = model.chosen(solved)
    if solved.status in ("optimal", "none_exists"):
        return best, len(best)
    if solved.bound is not None:
        bound = min(bound, max(len(best), whole_bound(solved.bound, maximise=True)))
    return best, bound


@dataclass(frozen=True)
class _Model:
    """Disjoint trios. `as_good[seat]` is 1 if its person likes their trio at least as well."""

    program: Program
    formed: list[Variable]
    as_good: dict[int, Variable]
    placed: list[Expression]

    @classmethod
    def of(cls, board: Board) -> "_Model":
        program, as_good, placed = Program(), dict[int, Variable](), []
        formed = [program.variable() for _ in board.keys]
        for start, end in zip(board.starts, board.starts[1:], strict=False):
            so_far: Expression = 0
            for _, tier in groupby(board.seats[start:end].tolist(), board.ranks.__getitem__):
                seats, running = list(tier), program.variable(whole=False)
                program.require(running == so_far + total(formed[seat // 3] for seat in seats))
                as_good |= dict.fromkeys(seats, running)
                so_far = running
            placed.append(so_far)
        return cls(program, formed, as_good, placed)

    def content(self, trio: int) -> Expression:
        """How many members would not gain by this trio; if it is formed, they count as one."""
        return total(self.as_good[3 * trio + i] for i in range(3)) - 2 * self.formed[trio]

    def chosen(self, solved: Solved) -> Ints:
        return ints([trio for trio, each in enumerate(self.formed) if solved.chosen(each)])


def _stable_part(board: Board, chosen: Ints, run: Run) -> Ints:
    """Drop the trio in most blocking triples until none is left, then add what does no harm."""
    tempted = board.triples[board.blocking(chosen)]
    while len(tempted := tempted[(board.held(chosen)[tempted] < ALONE).all(axis=1)]):
        blame = np.bincount(tempted.ravel(), minlength=len(board.people))
        chosen = np.delete(chosen, blame[board.triples[chosen]].sum(axis=1).argmax())
    held = board.held(chosen)
    for trio in board.free(chosen)[:_ADDITIONS_TRIED]:
        people = board.triples[trio]
        if (held[people] < ALONE).any():
            continue
        if run.should_stop():
            break
        held[people] = board.ranks[3 * trio : 3 * trio + 3]
        near = np.concatenate([board.seats[board.starts[p] : board.starts[p + 1]] for p in people])
        theirs = held[board.triples[near // 3]]
        if ((board.ranks.reshape(-1, 3)[near // 3] < theirs) & (theirs < ALONE)).all(axis=1).any():
            held[people] = ALONE
        else:
            chosen = np.append(chosen, trio)
    return chosen
