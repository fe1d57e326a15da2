"""Deferred acceptance, with either side proposing."""

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.choice.rule import applicants_propose_to_quotas
from solvers.two_sided.instance import (
    CLASSIC,
    QUOTAS_ALONE,
    SIMPLE_MINIMUMS,
    SINGLES_AT_FIXED_PLACES,
    Market,
)
from solvers.two_sided.limits.shortfall import unless_short
from solvers.two_sided.limits.supervisors import applicants_propose, supervisors_propose
from solvers.two_sided.proposing import deferred_acceptance
from solvers.two_sided.sides import strict_sides


@algorithm(
    "applicant-optimal",
    title="Stable, best for applicants",
    when="The usual choice: no applicant and place would both rather have each other.",
    method="Deferred acceptance, applicants proposing",
    source="Gale and Shapley, 1962",
    guarantees=("stable", "applicant-optimal"),
    proves=(
        "It is stable, and no stable matching is better for any applicant. An unstable one may be."
    ),
    requires=(SIMPLE_MINIMUMS, SINGLES_AT_FIXED_PLACES, QUOTAS_ALONE),
    order=10,
)
def applicant_optimal(market: Market, run: Run) -> Outcome[Matching]:
    """Find the stable matching that is best for every applicant.

    Applicants propose down their lists. Each place holds the best offers so far and refuses the
    rest. Ties are broken by lottery first, so with ties the result is stable but may not be the
    best.

    Each pair is proposed at most once, so after sorting the time is linear in the listed pairs.
    Reserves, ceilings and supervisors' limits add some work to each proposal.
    """
    return _outcome(market, best_for_applicants(market, run))


@algorithm(
    "place-optimal",
    title="Stable, best for places",
    when="When the places' wishes should decide among the stable matchings.",
    method="Deferred acceptance, places proposing",
    source="Gale and Shapley, 1962",
    guarantees=("stable", "place-optimal"),
    proves=(
        "It is stable, and no stable matching is better for any place or supervisor. An "
        "unstable one may be."
    ),
    requires=(SIMPLE_MINIMUMS, *CLASSIC),
    order=11,
)
def place_optimal(market: Market, run: Run) -> Outcome[Matching]:
    """Find the stable matching that is best for every place.

    Places offer their seats down their lists. Each applicant holds the best offers so far and
    refuses the rest. Ties are broken by lottery first, so with ties the result is stable but may
    not be the best.

    Without supervisors, each pair is offered at most once, so after sorting the time is linear in
    the listed pairs.
    """
    return _outcome(market, best_for_places(market, run))


def best_for_applicants(market: Market, run: Run) -> Flags:
    """The applicants' best stable matching under the run's lottery, minimums aside."""
    if market.policy.has_quotas:
        return applicants_propose_to_quotas(market, run)
    if market.survey.supervisors:
        return applicants_propose(market, run)
    return deferred_acceptance(*strict_sides(market, run))


def best_for_places(market: Market, run: Run) -> Flags:
    if market.survey.supervisors:
        return supervisors_propose(market, run)
    applicants, places = strict_sides(market, run)
    return deferred_acceptance(places, applicants)


def _outcome(market: Market, held: Flags) -> Outcome[Matching]:
    # With ties, another lottery may give a stable matching that the proposers like better.
    return unless_short(market, held, "feasible" if market.has_ties else "optimal")
