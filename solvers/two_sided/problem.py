"""The declaration of two-sided matching."""

from solvers.core.problem import Problem
from solvers.tables.preferences import (
    PAIRS,
    pair_rows,
    read_pairs,
    survey_roles,
    survey_sentences,
    write_survey,
)
from solvers.two_sided import ties
from solvers.two_sided.audit import METRICS, audit
from solvers.two_sided.generate import generate
from solvers.two_sided.instance import Market
from solvers.two_sided.read import read_market
from solvers.two_sided.ties.largest import minimums_are_met_readily


def _default_algorithm(market: Market) -> str:
    if market.survey.minimums.any() and not (market.has_ties and minimums_are_met_readily(market)):
        return "least-unstable"
    return "largest-stable" if market.has_ties else "applicant-optimal"


PROBLEM: Problem = Problem(
    id="two-sided",
    title="Two-sided matching",
    package="solvers.two_sided",
    roles=survey_roles(),
    read=read_market,
    write=lambda market: write_survey(market.survey),
    read_back=lambda market: survey_sentences(market.survey),
    generate=generate,
    describe=Market.describe,
    assignment=PAIRS,
    rows=lambda market, matching: pair_rows(market.survey, matching),
    read_solution=lambda market, sheet: read_pairs(market.survey, sheet),
    audit=audit,
    metrics=METRICS,
    guarantees={
        "stable": "No applicant and place would both rather have each other.",
        "applicant-optimal": "Without ties, no stable matching is better for any applicant.",
        "place-optimal": "Without ties, no stable matching is better for any place or supervisor.",
        "most-first-choices": "Without ties, the most applicants get their best acceptable place.",
        "largest": "No matching places more applicants, or has more pairs.",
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
        **ties.GUARANTEES,
    },
    default_algorithm=_default_algorithm,
)
