"""The best allocation where a flow does not suffice: optional places, rules and their like."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from solvers.core.algorithm import Outcome, Status
from solvers.core.arrays import Flags, Ints, ints
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.one_sided import aims
from solvers.one_sided.aims import Aim
from solvers.one_sided.ascent import Ascent
from solvers.one_sided.breaches import breaches
from solvers.one_sided.instance import Pool
from solvers.one_sided.program import Program
from solvers.one_sided.shortlist import Shortlist
from solvers.rules import Rule, easier_numbers, minimal_conflict

_PAIRS_FOR_A_FALLBACK = 10_000
_ANY = Aim(lambda program: [{}], lambda shortlist: None)


def shortlist_for(pool: Pool, run: Run) -> "Shortlist | Search":
    """A flow if that is exact for this pool, and otherwise a search that takes the same goals."""
    several = map(aims.holds_several, (pool.previous, pool.kept))
    hard = (
        pool.rules
        or pool.survey.may_close.any()
        or (pool.fill and pool.several_each)
        or any(several)
    )
    shortlist = Search(pool, run) if hard else Shortlist(pool, run)
    if pool.kept is not None:
        shortlist.staying(pool.kept)
    return shortlist


class Search:
    """Takes goals as a `Shortlist` does, and works when its outcome is asked for."""

    def __init__(self, pool: Pool, run: Run) -> None:
        self.pool, self.run = pool, run
        self._aims: list[Aim] = []

    def largest(self) -> None:
        self._aims += [aims.most_people(self.pool)] * self.pool.several_each
        self._aims.append(aims.most_pairs(np.ones(self.pool.pair_count, bool)))

    def avoid(self, pairs: Flags) -> bool:
        """A short cut that a search does not need."""
        return True

    def by_levels(self, levels: Ints, sign: int) -> None:
        self._aims += [aims.at_level(levels, n, -sign) for n in np.unique(levels).tolist()]

    def heaviest(self, classes: Ints, weights: Sequence[int]) -> None:
        self._aims.append(aims.heaviest(classes, weights))

    def lowest_ranks(self) -> None:
        self._aims.append(aims.lowest_ranks(self.pool))

    def staying(self, before: Matching) -> None:
        self._aims += aims.staying(before)

    def outcome(self) -> Outcome[Matching]:
        pool, run = self.pool, self.run
        in_turn = [*self._aims, *_after_the_goal(pool)]
        large = pool.pair_count > _PAIRS_FOR_A_FALLBACK
        fallback = _by_closing(pool, run, in_turn) if large else None
        status, matching = best_allocation(pool, run, in_turn)
        if status == "none_exists":
            return _why_none(pool, run)
        if status == "timeout" and fallback is not None:
            return Outcome(fallback)
        return Outcome(matching, status)


def best_allocation(
    pool: Pool, run: Run, in_turn: Sequence[Aim] = ()
) -> tuple[Status, Matching | None]:
    """The valid allocation that is best by the first aim, then by the next, and so on.

    A flow that ignores what it cannot say goes first. If some valid allocation equals it in the
    first few aims, the arcs that those closed can stay closed. So the smallest such program is
    tried first, and ever larger ones after it.
    """
    relaxed = _relaxed(pool, run)
    if relaxed.stopped or relaxed.shortfall():
        return "timeout" if relaxed.stopped else "none_exists", None
    open_after, settled = _narrowed(relaxed, in_turn)
    if relaxed.stopped:
        return "timeout", None
    matching = relaxed.network.matching(relaxed.flow)
    if all(aim.narrow or aim is aims.WISHES for aim in in_turn) and _keeps_all(pool, matching):
        return "optimal", matching
    for done in _fewer_and_fewer(open_after, settled):
        ascent = Ascent(Program(relaxed.network, open_after >= done, relaxed.flow), run)
        status = ascent.through(in_turn[done:] or [_ANY], on_trial=done > 0)
        if ascent.values is not None:
            if status != "optimal" and not run.should_stop():
                run.stopped = "time-limit"  # One aim used up its share of the time.
            return status, ascent.program.matching(ascent.values)
        if run.should_stop():
            return "timeout", None
    return status, None


def is_possible(pool: Pool, run: Run, rules: Sequence[Rule]) -> bool | None:
    """Whether some allocation keeps these rules instead of the pool's; None if time ran out."""
    status, _ = best_allocation(replace(pool, rules=tuple(rules)), run)
    return None if status == "timeout" else status != "none_exists"


def _after_the_goal(pool: Pool) -> Iterator[Aim]:
    """In the order of `Shortlist.outcome`, with the wishes."""
    if pool.fill:
        yield aims.MOST_GIVEN
    if len(pool.musts) < len(pool.rules):
        yield aims.WISHES
    if pool.previous is not None:
        yield from aims.staying(pool.previous)
    yield aims.MOST_GIVEN._replace(nicety=True)
    if pool.several_each:
        yield aims.SHARED_OUT
    yield aims.EVEN


def _relaxed(pool: Pool, run: Run) -> Shortlist:
    relaxed = Shortlist(pool, run)
    if pool.pins:
        relaxed.staying(pool.pins)
    return relaxed


def _narrowed(relaxed: Shortlist, in_turn: Sequence[Aim]) -> tuple[Ints, int]:
    """After how many aims each arc was still open, and how many of the first aims a flow states."""
    open_after, settled = np.full(len(relaxed.flow), -1), 0
    open_after[relaxed.open] = 0
    for done, aim in enumerate(in_turn):
        if aim.narrow:
            aim.narrow(relaxed)
        if aim.narrow and settled == done and not aim.nicety:
            settled = open_after[relaxed.open] = done + 1
    return open_after, settled


def _fewer_and_fewer(open_after: Ints, settled: int) -> Iterator[int]:
    """Numbers of aims to take from the flow, down to none. Each leaves more arcs open."""
    closing = [n for n in np.unique(open_after).tolist() if 0 <= n < settled]
    candidates, at = [settled, *reversed(closing)], 0
    while at < len(candidates) and candidates[at] > 0:
        yield candidates[at]
        at += 1 + at // 3
    yield 0


def _short(pool: Pool, matching: Matching) -> Ints:
    """The places that have someone, but not their minimum; the emptiest first."""
    loads = np.bincount(matching.places, minlength=len(pool.seats))
    short = np.flatnonzero((loads > 0) & (loads < pool.survey.minimums))
    return short[np.argsort(loads[short] / pool.survey.minimums[short], kind="stable")]


def _keeps_all(pool: Pool, matching: Matching) -> bool:
    return not len(_short(pool, matching)) and not any(breaches(pool, matching))


def _by_closing(pool: Pool, run: Run, in_turn: Sequence[Aim]) -> Matching | None:
    """A quick answer for a large pool: close the emptiest places until the flow is valid."""
    capacities = pool.survey.capacities.copy()
    while True:
        relaxed = _relaxed(replace(pool, survey=replace(pool.survey, capacities=capacities)), run)
        _narrowed(relaxed, [aim for aim in in_turn if not aim.nicety])
        if relaxed.stopped or relaxed.shortfall():
            return None
        matching = relaxed.network.matching(relaxed.flow)
        if not len(short := _short(pool, matching)):
            return None if any(breaches(pool, matching, pool.musts)) else matching
        capacities[short[: len(short) // 3 + 1]] = 0


def _why_none(pool: Pool, run: Run) -> Outcome[Matching]:
    """Without rules only minimums can be in the way, and a flow decides that."""
    unruled = Shortlist(replace(pool, rules=()), run)
    if unruled.stopped:
        return Outcome(None, "none_exists", reason="No allocation keeps every minimum and rule.")
    if reason := unruled.shortfall():
        return Outcome(None, "none_exists", reason=reason)

    def possible(rules: Sequence[Rule]) -> bool | None:
        return is_possible(pool, run, rules)

    conflict = minimal_conflict(pool.musts, possible)
    ways_out = list(easier_numbers(conflict, possible, int(ints(pool.seats).max(initial=1))))
    return conflict.outcome(ways_out)
