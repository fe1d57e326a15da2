"""What each mechanism does over a prior: worked out exactly when small, and sampled otherwise."""

from collections.abc import Callable
from itertools import permutations
from math import factorial
from typing import Annotated

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags, Floats, Ints, group_starts, ints
from solvers.core.parameters import Option
from solvers.core.run import Run
from solvers.two_sided import Market, deferred_acceptance, match_in_order, strict_sides
from solvers.uncertain.instance import STRICT, Forecast, Prior
from solvers.uncertain.profiles import (
    Profiles,
    all_profiles,
    draw_profiles,
    profile_size,
    side_by_side,
)

# All three count agents and list entries, summed over the profiles.
_MOST_EXACT, _MOST_SAMPLED, _BATCH = 1_500_000, 6_000_000, 300_000
_USUAL_SAMPLES = 10_000
_MOST_ORDERED = 8
_GUARANTEES = ("exact-when-small", "ex-post-stable")

Samples = Annotated[
    int | None,
    Option(
        "Sets of lists to sample",
        f"If blank, all are worked through where they are few, or else {_USUAL_SAMPLES:,} drawn.",
        1,
        10**6,
        advanced=True,
    ),
]
Mechanism = Callable[[Market], Flags | Floats]
"""The chance of each pair, in a market of profiles side by side."""


@algorithm(
    "applicant-optimal",
    title="Stable, best for applicants",
    when="The usual clearing house: once the lists are known, no pair would rather leave.",
    method="Deferred acceptance, applicants proposing",
    source="Gale and Shapley, 1962",
    guarantees=_GUARANTEES,
    requires=(STRICT,),
    order=10,
)
def applicant_optimal(prior: Prior, run: Run, *, samples: Samples = None) -> Outcome[Forecast]:
    """Work out each pair's chance when applicants propose, over all the lists that people may have.

    Once the lists are known, each outcome is stable. Small cases go through every profile of lists
    and are exact. Larger ones are sampled, and say so. The profiles are laid side by side in one
    run of deferred acceptance, so the time follows the profiles times the pairs in each.
    """
    return _forecast(prior, run, samples, lambda market: _deferred(market, run, 0))


@algorithm(
    "place-optimal",
    title="Stable, best for places",
    when="The same clearing house, with the places' wishes deciding.",
    method="Deferred acceptance, places proposing",
    source="Gale and Shapley, 1962",
    guarantees=_GUARANTEES,
    requires=(STRICT,),
    order=11,
)
def place_optimal(prior: Prior, run: Run, *, samples: Samples = None) -> Outcome[Forecast]:
    """Work out each pair's chance when places propose, over all the lists that people may have.

    Once the lists are known, each outcome is stable. The method and the cost are those of
    `applicant_optimal`, with the sides exchanged.
    """
    return _forecast(prior, run, samples, lambda market: _deferred(market, run, 1))


@algorithm(
    "random-order",
    title="Stable, by a fair draw",
    when="When neither side should be favoured: everybody joins the market in a random order.",
    method="Random order mechanism",
    source="Ma, 1996",
    guarantees=_GUARANTEES,
    requires=(STRICT,),
    order=20,
)
def random_order(prior: Prior, run: Run, *, samples: Samples = None) -> Outcome[Forecast]:
    """Work out each pair's chance when everyone arrives in a random order and proposes.

    Once the lists are known, each outcome is stable. The order matters only in a profile with
    several stable matchings. For those it tries every order if there are at most eight people and
    places, at a factorial cost. Otherwise it samples profiles with one order each, and says so.
    """
    if samples is None and _is_small(prior) and (exact := _over_every_order(prior, run)):
        return Outcome(exact)

    def in_a_drawn_order(market: Market) -> Flags:
        everybody = len(market.survey.applicants) + len(market.survey.places)
        return match_in_order(*strict_sides(market, run), run.rng.permutation(everybody))

    return Outcome(_sampled(prior, run, samples, in_a_drawn_order))


@algorithm(
    "uniform",
    title="Pairs at random",
    when="As a baseline that ignores the ranks. A pair who do not list each other stay unmatched.",
    method="Uniformly random matching",
    source="Arnosti, Immorlica and Lucier, 2015",
    guarantees=("exact-when-small",),
    order=30,
)
def uniform(prior: Prior, run: Run, *, samples: Samples = None) -> Outcome[Forecast]:
    """Work out the outcome of matching at random, without looking at anyone's list.

    Every pair has the same chance, so the outcome need not be stable. Profiles are listed or
    sampled as in `applicant_optimal`, for the audit's sake. The time follows the profiles times the
    pairs in each.
    """
    chance = 1 / max(1, *(len(side.names) for side in prior.sides))
    return _forecast(prior, run, samples, lambda market: np.full(len(market.place), chance))


def _deferred(market: Market, run: Run, proposing: int) -> Flags:
    sides = strict_sides(market, run)
    return deferred_acceptance(sides[proposing], sides[1 - proposing])


def _is_small(prior: Prior) -> bool:
    return prior.profile_count == 1 or prior.profile_count * profile_size(prior) <= _MOST_EXACT


def _forecast(
    prior: Prior, run: Run, samples: int | None, mechanism: Mechanism
) -> Outcome[Forecast]:
    if samples is not None or not _is_small(prior):
        return Outcome(_sampled(prior, run, samples, mechanism))
    profiles, weights = all_profiles(prior)
    market = side_by_side(prior, profiles)
    return Outcome(Forecast(weights, *_entries(prior, market), mechanism(market).astype(float)))


def _entries(prior: Prior, market: Market, first_case: int = 0) -> tuple[Ints, Ints, Ints]:
    """The `cases`, `pairs` and `ranks` of a forecast."""
    cases, applicants = np.divmod(market.applicant, len(prior.applicants.names))
    pairs = np.stack([applicants, market.place % len(prior.places.names)])
    return first_case + cases, pairs, np.stack([market.applicant_rank, market.place_rank])


def _sampled(prior: Prior, run: Run, samples: int | None, mechanism: Mechanism) -> Forecast:
    size, asked = profile_size(prior), samples or _USUAL_SAMPLES
    wanted = max(1, min(asked, _MOST_SAMPLED // size))
    parts, done = [], 0
    while done < wanted and not (done and run.should_stop()):
        run.report(done / wanted, f"{done:,} profiles sampled")
        count = min(wanted - done, max(1, _BATCH // size))
        market = side_by_side(prior, draw_profiles(prior, count, run.rng))
        parts.append((*_entries(prior, market, done), mechanism(market).astype(float)))
        done += count
    run.warn(
        f"These are estimates, from a sample of {done:,} drawn with seed {run.seed}"
        + (": the most that is kept for a market of this size." if wanted < asked else ".")
    )
    cases, pairs, ranks, chances = (np.concatenate(each, -1) for each in zip(*parts, strict=True))
    return Forecast(np.full(done, 1 / done), cases, pairs, ranks, chances, sampled=True)


def _over_every_order(prior: Prior, run: Run) -> Forecast | None:
    """None if there are too many orders. They matter only with several stable matchings."""
    profiles, weights = all_profiles(prior)
    market, agents = side_by_side(prior, profiles), profiles.shape[1]
    cases, pairs, ranks = _entries(prior, market)
    chances = _deferred(market, run, 0).astype(float)
    undecided = np.unique(cases[chances != _deferred(market, run, 1)])
    if len(undecided) and (
        agents > _MOST_ORDERED
        or len(undecided) * factorial(agents) * profile_size(prior) > _MOST_SAMPLED
    ):
        return None
    starts = group_starts(cases, len(profiles))
    for case in undecided:
        chances[starts[case] : starts[case + 1]] = _mean_over_orders(prior, profiles[[case]], run)
    return Forecast(weights, cases, pairs, ranks, chances)


def _mean_over_orders(prior: Prior, profile: Profiles, run: Run) -> Floats:
    orders = ints(list(permutations(range(profile.shape[1]))))
    applicants, places = (len(side.names) for side in prior.sides)
    copies = np.arange(len(orders))[:, None]
    arrivals = orders + np.where(
        orders < applicants, copies * applicants, (len(orders) - 1) * applicants + copies * places
    )
    market = side_by_side(prior, np.repeat(profile, len(orders), axis=0))
    held = match_in_order(*strict_sides(market, run), arrivals.ravel())
    return held.reshape(len(orders), -1).mean(axis=0)
