"""The declaration of two-sided matching."""

from solvers.core.algorithm import Algorithm, Requirement
from solvers.core.audit import Row
from solvers.core.preferences import Matching
from solvers.core.problem import Problem
from solvers.core.table import Column
from solvers.tables.preferences import PAIRS, pair_rows, read_pairs
from solvers.tables.sheet import Sheet
from solvers.two_sided import ties
from solvers.two_sided.audit import METRICS, audit
from solvers.two_sided.columns import claim
from solvers.two_sided.couples.lists import applicant_ranks
from solvers.two_sided.explain import why
from solvers.two_sided.generate import generate
from solvers.two_sided.instance import (
    FEATURES,
    ONLY_PLACES_RANKED,
    Market,
    is_classic,
    proposals_suffice,
)
from solvers.two_sided.mixes import FOR_PAIRS
from solvers.two_sided.read import market_sentences, read_market, write_market
from solvers.two_sided.review import review_of
from solvers.two_sided.roles import ROLES
from solvers.two_sided.rules.musts import keeping_musts
from solvers.two_sided.ties.largest import minimums_are_met_readily


def _default_algorithm(market: Market) -> str:
    if market.policy.has_own_choices:
        return "cumulative-offers" if market.policy.blocks else "with-neighbours"
    if market.written.policy.couples:
        return "with-couples"
    if market.policy.pairs and all(need.met(market) for need in FOR_PAIRS):
        return "cheapest-stable"
    if market.survey.minimums.any():
        readily = market.has_ties and is_classic(market) and minimums_are_met_readily(market)
        return "largest-stable" if readily else "least-unstable"
    if not proposals_suffice(market):
        return "least-unstable"
    # Districts that reserve seats break ties by lottery.
    by_lottery = not market.has_ties or market.policy.has_quotas
    return (
        "applicant-optimal" if by_lottery and not market.policy.has_leanings else "largest-stable"
    )


def _suited(market: Market) -> list[str]:
    """Goals that need a feature come first, and are offered only where the data has it."""
    stable = ["largest-stable", "applicant-optimal"] if market.has_ties else ["applicant-optimal"]
    special = ["with-couples", "roth-peranson", "late-round", "least-unstable", "dynamic-quotas"]
    special += ["sticky-stable", "separate-systems"]
    others = ["max-size", "place-optimal", "egalitarian", "boston", "largest-stable"]
    return [_default_algorithm(market), *special, *stable, *others]


def _rows(market: Market, matching: Matching) -> list[Row]:
    rows = pair_rows(market.written.survey, matching, applicant_ranks(market.written, matching))
    if not (review := review_of(market, matching)):
        return rows
    cells = sorted(
        zip(matching.pairs(), review.ranks, review.cells, strict=True), key=lambda e: e[:2]
    )
    return [row | {review.column: cell} for row, (*_, cell) in zip(rows, cells, strict=True)]


def _read_solution(market: Market, sheet: Sheet) -> Matching:
    if market.policy.neighbours:
        claim(sheet, Column("with"))  # It is worked out again, like the rank.
    if not market.policy.blocks:
        return read_pairs(market.survey, sheet)
    from solvers.two_sided.contracts.read import read_signed

    return read_signed(market, sheet)


def _further_needs(algorithm: Algorithm) -> tuple[Requirement, ...]:
    """Contracts and neighbours have a goal each, and no other goal would see them."""
    return () if algorithm.id in ("cumulative-offers", "with-neighbours") else (ONLY_PLACES_RANKED,)


PROBLEM: Problem = Problem(
    id="two-sided",
    title="Two-sided matching",
    package="solvers.two_sided",
    roles=ROLES,
    read=read_market,
    write=write_market,
    read_back=market_sentences,
    generate=generate,
    describe=Market.describe,
    assignment=PAIRS,
    rows=_rows,
    read_solution=_read_solution,
    audit=audit,
    metrics=METRICS,
    guarantees={
        "stable": "No applicant and place would both rather have each other.",
        "applicant-optimal": "Without ties, no stable matching is better for any applicant.",
        "place-optimal": "Without ties, no stable matching is better for any place or supervisor.",
        "most-first-choices": "Without ties, the most applicants get their best acceptable place.",
        "largest": "No matching places more applicants or fills more seats.",
        "egalitarian": "No stable matching has a lower sum of both sides' ranks.",
        "min-regret": "No stable matching has a better worst rank, counting both sides.",
        "sex-equal": "No stable matching has a smaller gap between the sides' sums of ranks.",
        "median": "Each applicant gets the middle one of their places over all stable matchings.",
        "pareto-optimal": "Without ties in the applicants' lists, none can gain unless one loses.",
        "strategy-proof": "Without ties in the applicants' lists, none can gain by misreporting.",
        "secure": "Nobody does worse than a place that ranks them within its number of seats.",
        "improves-on-stable": "No applicant does worse than under deferred acceptance.",
        "largest-popular": "It loses a vote to no matching, and no larger matching can say that.",
        "fewest-blocking-pairs": (
            "No matching that meets the minimums has fewer blocking pairs, and none with as few "
            "places more applicants."
        ),
        "no-justified-envy": "Nobody would rather have a place that took someone it ranks lower.",
        "no-worse-than-before": (
            "Whoever still lists their previous place, and fits there, keeps it or gets a better."
        ),
        "keeps-pairs": "It has every forced pair, and no forbidden one.",
        "cheapest": "No stable matching that does so costs less.",
        "sticky-stable": (
            "No wanted seat is empty, and nobody who was passed over would gain enough to appeal."
        ),
        "minimax-regret": (
            "No matching has a lower instability in the worst case, however the ties turn out."
        ),
        **ties.GUARANTEES,
    },
    default_algorithm=_default_algorithm,
    why=why,
    features=FEATURES,
    suited=_suited,
    around=keeping_musts,
    further_needs=_further_needs,
)
