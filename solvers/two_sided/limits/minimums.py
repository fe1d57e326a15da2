"""Meeting the places' minimums with as few blocking pairs as possible."""

from dataclasses import replace

import numpy as np

from solvers.core.algorithm import Outcome, Requirement, Status, algorithm
from solvers.core.arrays import Flags
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.words import counted
from solvers.two_sided.deferred import best_for_applicants
from solvers.two_sided.exact.search import least_blocked, with_leanings
from solvers.two_sided.instance import (
    Market,
    Size,
    fills_alike,
    needs_exact_model,
    proposals_suffice,
)
from solvers.two_sided.limits.filling import Filling
from solvers.two_sided.limits.repair import Candidate, local_search
from solvers.two_sided.limits.shortfall import in_words, short_places
from solvers.two_sided.ties.largest import begin_search, pursue

_ROUNDS_FOR_A_STABLE_ONE = 3
# With blocking pairs allowed, proving the size takes seconds at this many pairs, and is out of
# reach at twice as many.
_MOST_PAIRS_FOR_SIZE = 1_000
_MINIMUMS = Requirement(
    "a place with a minimum, couples, or quotas under supervisors",
    lambda market: market.survey.minimums.any() or not proposals_suffice(market),
)


@algorithm(
    "least-unstable",
    title="Meet the minimums and limits",
    when="When places need a least number: stable if that can be, else as nearly as can be.",
    method="Deferred acceptance, local search, then an integer program",
    source="The problem is that of Hamada, Iwama and Miyazaki, 2016",
    guarantees=("fewest-blocking-pairs",),
    requires=(_MINIMUMS,),
    order=12,
)
def least_unstable(market: Market, run: Run) -> Outcome[Matching]:
    """Meet every minimum with the fewest blocking pairs, and then place the most people.

    If deferred acceptance meets the minimums and no ties or limits leave a choice, that one run is
    the answer. Otherwise a flow checks that they can be met, a local search finds a matching, and
    an integer program improves it. Couples and similar rules go to a CP-SAT model instead.

    The exact search can take exponential time, and is skipped on very large markets. If stopped, it
    returns its best. No matching has fewer blocking pairs than `bound`.
    """
    if needs_exact_model(market):
        return least_blocked(market, run)
    return with_leanings(market, run, lambda part: _least_unstable(market, part))


def _least_unstable(market: Market, run: Run) -> Outcome[Matching]:
    stable = best_for_applicants(market, run if fills_alike(market) else Run(run.seed))
    short = short_places(market, stable)
    if not short and fills_alike(market):
        return Outcome(market.matching(stable), "optimal", 0)
    filling = Filling(market, run)
    if proof := filling.impossible():
        return proof
    favoured = np.zeros_like(stable)
    if fills_alike(market):
        # Each missing applicant starts an alternating path of its own, on which some pair blocks.
        bound = sum(row["minimum"] - row["filled"] for row in short)
    else:
        search = begin_search(market, run)
        pursue(search, run, _ROUNDS_FOR_A_STABLE_ONE, any_will_do=True)
        if search.best() is not None:
            pursue(search, run, None)
        if (held := search.best()) is not None:
            return replace(search.trace.outcome(market, held, search.finished), bound=0)
        bound, favoured = int(search.finished), _large_and_stable(market, run)
    run.name_lottery()
    ceiling = market.size(filling.cheapest(market.applicant_rank))
    best = local_search(filling, (-bound, *ceiling), favoured, run)
    if best.faults > bound:
        best, bound = _searched(filling, best, bound, run)
    if bound:
        which = "each" if fills_alike(market) else "the one that deferred acceptance finds"
        run.warn(
            f"No stable matching meets the minimums: {which} falls short at {in_words(short)}."
        )
    held, proved = best.held, False
    if best.faults == bound:
        held, proved = _largest(filling, best, ceiling, run)
    status: Status = "optimal" if proved else "feasible"
    return Outcome(market.matching(held), status, bound, details={"short": short})


def _large_and_stable(market: Market, run: Run) -> Flags:
    """A stable matching that places many, minimums aside."""
    survey = replace(market.survey, minimums=np.zeros_like(market.survey.minimums))
    search = begin_search(replace(market, survey=survey), run)
    pursue(search, run, 1)
    held = search.best()
    assert held is not None
    return held


def _largest(filling: Filling, best: Candidate, bound: Size, run: Run) -> tuple[Flags, bool]:
    """The largest found with no more blocking pairs, and whether it is proved so."""
    from solvers.two_sided.limits.program import most_placed

    market, held = filling.market, best.held
    if market.size(held) < bound and len(held) <= _MOST_PAIRS_FOR_SIZE and not run.should_stop():
        run.report(None, f"{counted(best.faults, 'blocking pair')}; now placing the most")
        found, bound = most_placed(filling, held, bound, best.faults, run) or (held, bound)
        held = max(held, found, key=market.size)
    if market.size(held) < bound:
        run.warn(
            "No matching that meets the minimums has fewer blocking pairs. It was not proved "
            "that none with as few is larger."
        )
    return held, market.size(held) >= bound


def _searched(filling: Filling, best: Candidate, bound: int, run: Run) -> tuple[Candidate, int]:
    from solvers.engines.programs import whole_bound
    from solvers.two_sided.limits.program import MOST_PROGRAM_PAIRS, StabilityProgram

    market, order = filling.market, filling.order
    if len(order) > MOST_PROGRAM_PAIRS:
        run.warn(
            f"With over {MOST_PROGRAM_PAIRS:,} pairs, no exact search for fewer blocking pairs "
            "is made."
        )
        return best, bound

    def report(blocking: float) -> None:
        run.report(None, f"exact search, {counted(round(blocking), 'blocking pair')} so far")

    report(best.faults)
    model = StabilityProgram(market, order, best.held, run)
    model.meet_minimums()
    blocking = model.count_blocking()
    model.program.require(blocking >= bound)
    solved = model.program.solve(blocking, run, start=model.start, improved=report)
    if solved.values:
        found = Candidate.of(market, model.held(solved))
        best = max(best, found, key=lambda each: each.merit(market))
    return best, bound if solved.bound is None else max(bound, whole_bound(solved.bound, False))
