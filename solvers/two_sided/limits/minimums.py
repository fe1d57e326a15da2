"""Meeting the places' minimums with as few blocking pairs as possible."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solvers.core.algorithm import Outcome, Requirement, Status, algorithm
from solvers.core.arrays import Flags, Ints, ints
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.words import counted
from solvers.two_sided.deferred import best_for_applicants
from solvers.two_sided.instance import Market, fills_alike
from solvers.two_sided.limits.filling import Filling
from solvers.two_sided.limits.shortfall import in_words, short_places

_REPAIRS = 40
_MINIMUMS = Requirement("a place with a minimum", lambda market: market.survey.minimums.any())


class _Candidate(NamedTuple):
    blocking: int
    held: Flags


@algorithm(
    "least-unstable",
    title="Meet the minimums",
    when="When places need a least number: stable if that can be, else as nearly as can be.",
    method="Deferred acceptance, repair by flows, then an integer program",
    source="The problem is that of Hamada, Iwama and Miyazaki, 2016",
    guarantees=("fewest-blocking-pairs",),
    requires=(_MINIMUMS,),
    order=12,
)
def least_unstable(market: Market, run: Run) -> Outcome[Matching]:
    """NP-hard, so a search that is stopped returns its best with a lower bound."""
    stable = best_for_applicants(market, run)
    short = short_places(market, stable)
    if not short:
        return Outcome(market.matching(stable), "optimal", 0)
    filling = Filling(market, run)
    if proof := filling.impossible():
        return proof
    run.name_lottery()
    best, bound = _repaired(market, filling, stable, run), int(fills_alike(market))
    if best.blocking > bound:
        best, bound = _searched(market, filling.order, best, bound, run)
    if bound:
        which = "each" if fills_alike(market) else "the applicants' best"
        run.warn(
            f"No stable matching meets the minimums: {which} falls short at {in_words(short)}."
        )
    status: Status = "optimal" if best.blocking == bound else "feasible"
    return Outcome(market.matching(best.held), status, bound, details={"short": short})


def _repaired(market: Market, filling: Filling, stable: Flags, run: Run) -> _Candidate:
    """Move whoever blocks least by moving, pin them, match the rest stably, and repeat."""
    candidates, held, pinned = [], stable, np.zeros_like(stable)
    for _ in range(_REPAIRS):
        above, listed = _open_pairs_above(market, held)
        # A move must cost more than staying, and unpinning more than either.
        costs = np.where(pinned, 0, 2 * above + ~held)
        filled = filling.cheapest(costs, 2 * listed + 1)
        pinned = filled & (pinned | ~held)
        held = _stable_around(market, pinned, run.seed)
        met = not short_places(market, held)
        candidates += [filled, held] if met else [filled]
        if met or run.should_stop():
            break
        run.report(None, "moving applicants to the places that fall short")
    scored = (_Candidate(int(_blocking(market, each).sum()), each) for each in candidates)
    return min(scored, key=lambda candidate: candidate.blocking)


def _stable_around(market: Market, pinned: Flags, seed: int) -> Flags:
    survey, free = market.survey, np.flatnonzero(~pinned)

    def left(capacities: Ints, owner: Ints) -> Ints:
        return capacities - _loads(owner, pinned, capacities)

    supervisors = survey.supervisors and replace(
        survey.supervisors, capacities=left(survey.supervisors.capacities, market.supervisor)
    )
    rest = replace(
        survey,
        capacities=left(survey.capacities, market.place),
        applicant_capacities=left(survey.applicant_capacities, market.applicant),
        supervisors=supervisors,
    )
    columns = (market.applicant, market.place, market.applicant_rank, market.place_rank)
    held = pinned.copy()
    held[free] = best_for_applicants(Market(rest, *(c[free] for c in columns)), Run(seed))
    return held


def _searched(
    market: Market, order: Ints, best: _Candidate, bound: int, run: Run
) -> tuple[_Candidate, int]:
    from solvers.engines.programs import whole_bound
    from solvers.two_sided.limits.program import MOST_PAIRS, StabilityProgram

    if len(order) > MOST_PAIRS:
        run.warn(
            f"With over {MOST_PAIRS:,} pairs, no exact search for fewer blocking pairs is made."
        )
        return best, bound

    def report(blocking: float) -> None:
        run.report(None, f"{counted(round(blocking), 'blocking pair')} so far")

    report(best.blocking)
    model = StabilityProgram(market, order, best.held, run)
    for place in dict.fromkeys(market.place[order].tolist()):
        if minimum := int(market.survey.minimums[place]):
            model.program.require(model.load(place) >= minimum)
    solved = model.program.solve(model.count_blocking(), run, start=model.start, improved=report)
    if solved.values:
        held = model.held(solved)
        if (blocking := int(_blocking(market, held).sum())) < best.blocking:
            best = _Candidate(blocking, held)
    return best, bound if solved.bound is None else max(bound, whole_bound(solved.bound, False))


def _loads(owner: Ints, held: Flags, capacities: Ints) -> Ints:
    return np.bincount(owner[held & (owner >= 0)], minlength=len(capacities))


def _closed(owner: Ints, rank: Ints, capacities: Ints, held: Flags) -> Flags:
    """The pairs whose owner is full of pairs at least as good. An owner of -1 is never full."""
    worst = np.zeros(len(capacities) + 1, np.int64)
    np.maximum.at(worst, owner[held], rank[held])
    full = np.append(_loads(owner, held, capacities) >= capacities, False)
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
