"""Deferred acceptance, with either side proposing."""

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags, Ints, kernel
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
from solvers.two_sided.sides import Side, strict_sides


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


def deferred_acceptance(proposers: Side, receivers: Side) -> Flags:
    """The pairs of the stable matching that is best for the proposers. Linear in the pairs."""
    return _propose(*proposers, *receivers, np.empty((0, 2), np.int64))


def proposals(proposers: Side, receivers: Side) -> Ints:
    """A row for each proposal of that run: its pair, and the pair rejected for it, or -1."""
    log = np.full((len(proposers.order), 2), -1)
    _propose(*proposers, *receivers, log)
    return log[log[:, 0] >= 0]


def _outcome(market: Market, held: Flags) -> Outcome[Matching]:
    # With ties, another lottery may give a stable matching that the proposers like better.
    return unless_short(market, held, "feasible" if market.has_ties else "optimal")


@kernel
def _propose(
    starts: Ints,
    order: Ints,
    proposer_of: Ints,
    capacities: Ints,
    receiver_starts: Ints,
    receiver_order: Ints,
    receiver_of: Ints,
    receiver_capacities: Ints,
    log: Ints,
) -> Flags:
    position = np.empty_like(order)
    for index, pair in enumerate(receiver_order):
        position[pair] = index
    held = np.zeros(len(order), np.bool_)
    cursor, wanted, room = starts[:-1].copy(), capacities.copy(), receiver_capacities.copy()
    # A receiver refuses everyone from its cut-off down. Cut-offs only rise, hence linear time.
    cut_off = receiver_starts[1:].copy()
    waiting, made = list(range(len(capacities) - 1, -1, -1)), 0
    while waiting:
        proposer = waiting.pop()
        while wanted[proposer] > 0 and cursor[proposer] < starts[proposer + 1]:
            pair = order[cursor[proposer]]
            cursor[proposer] += 1
            receiver, rejected = receiver_of[pair], pair
            if position[pair] < cut_off[receiver]:
                held[pair], rejected = True, -1
                wanted[proposer] -= 1
                room[receiver] -= 1
            while room[receiver] < 0:
                cut_off[receiver] -= 1
                worst = receiver_order[cut_off[receiver]]
                if held[worst]:
                    held[worst], rejected = False, worst
                    room[receiver] += 1
                    wanted[proposer_of[worst]] += 1
                    waiting.append(proposer_of[worst])
            if made < len(log):
                log[made, 0], log[made, 1] = pair, rejected
                made += 1
    return held
