"""A local search for a matching that meets the minimums with few blocking pairs.

Some applicants are pinned to the places that need them, and the rest are matched stably.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, ints
from solvers.core.run import Run
from solvers.core.words import counted
from solvers.two_sided.deferred import best_for_applicants
from solvers.two_sided.instance import Market
from solvers.two_sided.limits.filling import Filling
from solvers.two_sided.limits.shortfall import short_places
from solvers.two_sided.sides import favouring

_ROUNDS = 20
_PATIENCE = 300
_RELEASED = 4
_PAIR_COST = 8


class Candidate(NamedTuple):
    """`blocking` holds the numbers of the pairs that block the matching `held`."""

    held: Flags
    blocking: Ints

    @classmethod
    def of(cls, market: Market, held: Flags) -> "Candidate":
        return cls(held, np.flatnonzero(_blocking(market, held)))

    @property
    def faults(self) -> int:
        return len(self.blocking)

    def merit(self, market: Market) -> tuple[int, int, int]:
        """Higher is better: fewer blocking pairs, then more people, then more pairs."""
        return -self.faults, *market.size(self.held)


def local_search(
    filling: Filling, aim: tuple[int, int, int], favoured: Flags, run: Run
) -> Candidate:
    """Release a few pins, the costly ones most often, repair, and keep what is no worse.

    It ends early at the merit `aim`. Ties are broken for the `favoured` pairs.
    """
    market = filling.market
    best, idle = _repaired(filling, np.zeros(len(market.place), bool), favoured, run), 0
    patience = min(_PATIENCE, len(best.held))
    while best.merit(market) < aim and idle < patience and not run.should_stop():
        run.report(None, f"{counted(best.faults, 'blocking pair')} so far")
        costs = np.bincount(market.applicant[best.blocking], minlength=len(market.lists))
        weights = costs[market.applicant] ** 2 * best.held
        released = _draws(filling, run) < np.minimum(
            _RELEASED * weights / max(weights.sum(), 1), 0.7
        )
        found = _repaired(filling, (weights > 0) & ~released, favoured, run)
        idle = 0 if found.merit(market) > best.merit(market) else idle + 1
        best = max(found, best, key=lambda each: each.merit(market))
    return best


def _repaired(filling: Filling, pinned: Flags, favoured: Flags, run: Run) -> Candidate:
    """Pin whoever blocks least by moving to a place that falls short, until none does."""
    market = filling.market
    for _ in range(_ROUNDS):
        held = _stable_around(market, pinned, favoured, run.seed)
        if not short_places(market, held):
            return Candidate.of(market, held)
        above, listed = _open_pairs_above(market, held)
        # Each move has a small random cost, so that nobody moves needlessly and each try differs.
        moves = ~held * (1 + ints(_draws(filling, run) * _PAIR_COST))
        costs = np.where(pinned, 0, _PAIR_COST * above + moves)
        filled = filling.cheapest(costs, _PAIR_COST * listed + 1)
        pinned = filled & (pinned | ~held)
        if run.should_stop():
            break
    return Candidate.of(market, filled)


def _draws(filling: Filling, run: Run) -> Floats:
    """A random number for each pair, which does not depend on row order."""
    draws = np.empty(len(filling.order))
    draws[filling.order] = run.rng.random(len(draws))
    return draws


def _stable_around(market: Market, pinned: Flags, favoured: Flags, seed: int) -> Flags:
    held, rest = pinned.copy(), without(market, pinned)
    if favoured.any():
        rest = favouring(rest, favoured[~pinned])
    held[~pinned] = best_for_applicants(rest, Run(seed))
    return held


def without(market: Market, pinned: Flags) -> Market:
    """The market of the other pairs, and of the room that the pinned ones leave."""
    survey, free = market.survey, np.flatnonzero(~pinned)

    def left(capacities: Ints, owner: Ints) -> Ints:
        return capacities - loads(owner, pinned, capacities)

    supervisors = survey.supervisors and replace(
        survey.supervisors, capacities=left(survey.supervisors.capacities, market.supervisor)
    )
    rest = replace(
        survey,
        capacities=left(survey.capacities, market.place),
        minimums=np.maximum(left(survey.minimums, market.place), 0),
        applicant_capacities=left(survey.applicant_capacities, market.applicant),
        supervisors=supervisors,
    )
    return replace(market.only(free), survey=rest)


def loads(owner: Ints, held: Flags, capacities: Ints) -> Ints:
    return np.bincount(owner[held & (owner >= 0)], minlength=len(capacities))


def _closed(owner: Ints, rank: Ints, capacities: Ints, held: Flags) -> Flags:
    """The pairs whose owner is full of pairs at least as good. An owner of -1 is never full."""
    worst = np.zeros(len(capacities) + 1, np.int64)
    np.maximum.at(worst, owner[held], rank[held])
    full = np.append(loads(owner, held, capacities) >= capacities, False)
    return full[owner] & (rank >= worst[owner])


def _refused(market: Market, held: Flags) -> Flags:
    survey = market.survey
    refused = _closed(market.place, market.place_rank, survey.capacities, held)
    if survey.supervisors:
        limited = _closed(market.supervisor, market.place_rank, survey.supervisors.capacities, held)
        for own in np.flatnonzero(held).tolist():
            for pair in range(market.lists.starts[market.applicant[own]], own):
                limited[pair] &= (
                    market.supervisor[pair] != market.supervisor[own]
                    or market.applicant_rank[pair] == market.applicant_rank[own]
                    or market.place_rank[pair] > market.place_rank[own]
                )
        refused |= limited
    return refused & ~held


def _blocking(market: Market, held: Flags) -> Flags:
    wanted = market.survey.applicant_capacities
    content = _closed(market.applicant, market.applicant_rank, wanted, held)
    return ~(held | content | _refused(market, held))


def _open_pairs_above(market: Market, held: Flags) -> tuple[Ints, Ints]:
    """How many places that would take the applicant are preferred to each pair, and to nothing."""
    so_far = np.append(0, np.cumsum(~_refused(market, held)))
    starts = market.lists.starts
    new_tier = np.diff(market.applicant, prepend=-1) | np.diff(market.applicant_rank, prepend=0)
    tier_start = np.maximum.accumulate(np.where(new_tier, np.arange(len(held)), 0))
    return ints(so_far[tier_start] - so_far[starts[market.applicant]]), ints(
        np.diff(so_far[starts])
    )
