"""The goals that the exact model serves: fewest blocks, most placed, and then the leanings."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from solvers.core.algorithm import Outcome, Status
from solvers.core.arrays import Flags
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.words import counted
from solvers.two_sided.exact.model import MatchingModel, Sum
from solvers.two_sided.exact.opening import count_of_blocks, opening
from solvers.two_sided.exact.reduction import stable_candidates
from solvers.two_sided.exact.shuffling import Shuffled
from solvers.two_sided.exact.stability import count_blocks
from solvers.two_sided.instance import Market, Size
from solvers.two_sided.limits.filling import Filling

MOST_MODEL_PAIRS = 30_000
"""Beyond this, building the model of stability takes longer than a user waits."""

_MOST_PAIRS_REDUCED = 150_000
_BLOCKS_TRIED_IN_TURN = 3
_SHARE_FOR_THE_GOAL = 0.7
_ROUNDING = 1e-6
_NO_MATCHING = "No matching meets the minimums within the other limits."
_NONE_STABLE = "No matching within the limits is stable."
_NONE_FOUND = "No stable matching was found, though there may be one."
_TOO_LARGE = "This market is too large for an exact search"
_LEANINGS = "the wishes and the previous matching"


def least_blocked(market: Market, run: Run, only_stable: bool = False) -> Outcome[Matching]:
    """The fewest blocks; then the most applicants placed, and the most pairs; then the leanings.

    `bound` is a floor on the blocks or, with `only_stable`, a ceiling on the people placed.
    """
    return _shuffled(market, run, lambda drawn: _least_blocked(drawn, run, only_stable))


def _least_blocked(market: Market, run: Run, only_stable: bool) -> Outcome[Matching]:
    if not isinstance(search := _begun(market, run), _Search):
        return search
    stable, floor = _stable_search(search, run, 1 if only_stable else 1 / 2)
    if stable is not None:
        search = stable
    elif only_stable:
        status: Status = "none_exists" if floor else "timeout"
        return Outcome(
            None, status, reason=_NONE_STABLE if floor else _NONE_FOUND, details={"short": []}
        )
    elif search.is_small:
        floor = search.fewest_blocks(floor)
    if floor:
        run.warn(_NONE_STABLE)
    if not search.is_small:
        run.warn(f"{_TOO_LARGE}, so a better matching may exist.")
        return search.outcome(False, None if only_stable else floor)
    search.keep_stability()
    largest = floor == search.count_of_blocks() and search.most_placed()
    bound = (search.size()[0] if largest else None) if only_stable else floor
    return search.outcome(largest and search.follow_leanings(), bound)


def _stable_search(whole: "_Search", run: Run, share: float) -> tuple["_Search | None", int]:
    """A search that holds a stable matching, if one is found; and a floor on the blocks.

    Looking for it may take this `share` of the time.
    """
    market, is_stable = whole.market, not whole.count_of_blocks()
    if len(market.place) > _MOST_PAIRS_REDUCED:
        return (whole if is_stable else None), 0
    kept = stable_candidates(market, run)
    search = _Search(market.only(kept), whole.held[kept], run)
    if is_stable or not search.is_small:
        return (search if is_stable else None), 0
    status = search.with_blocks(0, run if share == 1 else run.part(run.remaining * share))
    return (None if status in ("none_exists", "timeout") else search), int(status == "none_exists")


def largest_of_all(market: Market, run: Run) -> Outcome[Matching]:
    """Stable or not: the most people and pairs; then the leanings; then the least sum of ranks."""
    return _shuffled(market, run, lambda drawn: _largest_of_all(drawn, run))


def _largest_of_all(market: Market, run: Run) -> Outcome[Matching]:
    if not isinstance(search := _begun(market, run), _Search):
        return search
    largest = search.most_placed()
    if proved := largest and search.follow_leanings():
        search.best_ranks()
    return search.outcome(proved, int(search.held.sum()) if largest else None)


def with_leanings(
    market: Market, run: Run, goal: Callable[[Run], Outcome[Matching]]
) -> Outcome[Matching]:
    """The goal's answer, or one as large and as stable that does better by the leanings."""
    if not market.policy.has_leanings:
        return goal(run)
    part = run.part(run.remaining * _SHARE_FOR_THE_GOAL)
    with part.watched():
        outcome = goal(part)
    if outcome.solution is not None and len(market.place) > MOST_MODEL_PAIRS:
        run.warn(f"{_TOO_LARGE}, so {_LEANINGS} are only counted.")
        outcome = replace(outcome, status="feasible")
    elif outcome.solution is not None:
        drawn = Shuffled.of(market, run)
        search = _Search(drawn.market, drawn.held(outcome.solution), run)
        search.keep_stability()
        search.keep_size()
        status = outcome.status if search.follow_leanings() else "feasible"
        outcome = replace(
            outcome, solution=drawn.restored(drawn.market.matching(search.held)), status=status
        )
    run.stopped = run.stopped or part.stopped
    return outcome


def is_possible(market: Market, run: Run) -> bool | None:
    """Whether some matching, stable or not, keeps every limit. None if time ran out."""
    begun = _begun(market, run)
    return isinstance(begun, _Search) or (False if begun.status == "none_exists" else None)


def _shuffled(
    market: Market, run: Run, goal: Callable[[Market], Outcome[Matching]]
) -> Outcome[Matching]:
    drawn = Shuffled.of(market, run)
    outcome = goal(drawn.market)
    if outcome.solution is None:
        return outcome
    run.name_lottery("Among equal matchings, the choice was made")
    return replace(outcome, solution=drawn.restored(outcome.solution))


def _begun(market: Market, run: Run) -> "_Search | Outcome[Matching]":
    """A search that holds a matching within the limits, or else why there is none."""
    musts = replace(market.survey, minimums=market.survey.minimums * ~market.survey.may_close)
    if proof := Filling(replace(market, survey=musts), Run()).impossible():
        return proof
    held = opening(market, run)
    search = _Search(market, np.zeros(len(market.place), bool) if held is None else held, run)
    if held is None:
        status, held, _ = search.model.solve(run)
        if held is None:
            return Outcome(None, status, reason=_NO_MATCHING * (status == "none_exists"))
        search.held = held
    return search


class _Search:
    """`held` is the best matching so far. Each step keeps what the earlier ones reached.

    A step returns whether it proved its own part.
    """

    def __init__(self, market: Market, held: Flags, run: Run) -> None:
        self.held, self.market, self._run = held, market, run

    @cached_property
    def model(self) -> MatchingModel:
        return MatchingModel(self.market)

    def outcome(self, proved: bool, bound: int | None) -> Outcome[Matching]:
        status: Status = "optimal" if proved else "feasible"
        return Outcome(self.market.matching(self.held), status, bound)

    @property
    def is_small(self) -> bool:
        return len(self.held) <= MOST_MODEL_PAIRS

    def size(self) -> Size:
        return self.market.size(self.held)

    def count_of_blocks(self) -> int:
        return count_of_blocks(self.market, self.held)

    def with_blocks(self, most: int, run: Run) -> Status:
        run.report(None, f"looking for a matching with {counted(most, 'block')}")
        status, held, _ = self.model.solve(run, given=self._blocks <= most, hint=self.held)
        self.held = self.held if held is None else held
        return status

    def fewest_blocks(self, floor: int) -> int:
        """From a known floor on the blocks, to a better one.

        Asking for one block, and then for two, takes seconds where minimising finds nothing.
        """
        market, run = self.market, self._run
        while 0 < floor < min(self.count_of_blocks(), _BLOCKS_TRIED_IN_TURN):
            if self.with_blocks(floor, run.part(run.remaining / 2)) != "none_exists":
                break
            floor += 1
        if floor < self.count_of_blocks():
            _, held, bound = self.model.solve(run, -self._blocks, self._blocks >= floor, self.held)
            if held is not None and bound is not None:
                self.held = min(self.held, held, key=lambda each: count_of_blocks(market, each))
                floor = max(floor, math.ceil(-bound - _ROUNDING))
        return floor

    def keep_stability(self) -> None:
        self.model.model.add(self._blocks <= self.count_of_blocks())

    def keep_size(self) -> None:
        people, pairs = self.size()
        self.model.model.add(self._size >= pairs + people * self.model.worth_of_a_person)

    def most_placed(self) -> bool:
        self._run.report(None, f"{self.size()[0]:,} placed; looking for more")
        self.keep_size()
        return self._maximise(self._size)

    def follow_leanings(self) -> bool:
        proved = not self.market.policy.has_leanings or self._maximise(self.model.leanings())
        if not proved:
            self._run.warn(f"It was not proved that no equal matching suits {_LEANINGS} better.")
        return proved

    def best_ranks(self) -> bool:
        return self._maximise(-self.model.rank_sum())

    @cached_property
    def _blocks(self) -> Sum:
        return count_blocks(self.model, self._run)

    @cached_property
    def _size(self) -> Sum:
        return self.model.size()

    def _maximise(self, goal: Sum) -> bool:
        status, held, bound = self.model.solve(self._run, goal, hint=self.held)
        self.held = self.held if held is None else held
        if status == "optimal" and bound is not None:
            self.model.model.add(goal >= round(bound))
        return status == "optimal"
