"""Random priority: a lottery sets the order, and people choose one after another."""

import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import permutations
from typing import Annotated

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags, Ints, by_name, ints, sorted_by
from solvers.core.compiling import kernel
from solvers.core.parameters import Option
from solvers.core.run import Run
from solvers.core.words import counted
from solvers.lottery.chances import NOTHING, Chances, Part, Rule
from solvers.lottery.draw import with_draw
from solvers.one_sided import Pool, serve_in_order

Tally = Counter[tuple[int, ...]]

_EXACT_APPLICANTS, _EXACT_APPLICANTS_WITH_TIES = 12, 7
_MOST_STATES = 120_000  # Enough for any eight applicants.
_MOST_KEPT_PAIRS = 1_500_000
_WAITING = -2
_SAMPLES = Option(
    "Orders to sample",
    "If blank, small cases are exact, and others take up to 10,000.",
    minimum=1,
    maximum=10**7,
    advanced=True,
)


@algorithm(
    "random-priority",
    title="Draw an order, then choose",
    when="When honesty must be safe and the rule easy to explain. Some chances may be wasted.",
    method="Random priority (random serial dictatorship)",
    source="Abdulkadiroğlu and Sönmez, 1998",
    guarantees=(
        "ex-post-efficient",
        "weakly-envy-free",
        "equal-treatment",
        "equal-division",
        "strategy-proof",
    ),
    order=20,
)
def random_priority(
    pool: Pool, run: Run, *, samples: Annotated[int | None, _SAMPLES] = None
) -> Outcome[Chances]:
    """Work out everyone's chances when a lottery sets the order and each takes their best place.

    No lie pays, and no draw leaves a gain that would hurt nobody. With ties, earlier people move
    between places that they like equally to make room for later ones.

    Exact chances take exponential time, so they are tried only up to 12 people, or 7 with ties.
    Otherwise it samples orders, at one serial dictatorship each, and says how large the error may
    be.
    """
    if samples is None and (tally := _every_order(pool, run)) is not None:
        orders = math.factorial(len(pool.lists))
        steps = 150 + orders * (200 if pool.lists.has_ties else 8)
        return with_draw(pool, replace(_chances(tally), rule=Rule(_exactly, steps)), run)
    effort = (pool.pair_count + 1) * (20 if pool.lists.has_ties else 1)
    chances = _sampled(pool, run, samples or min(max(3 * 10**8 // effort, 100), 10_000))
    run.warn(
        f"The chances are estimated from {counted(chances.samples or 0, 'random order')}: each is "
        f"within {100 * (chances.error or 0):.2g} percentage points about 19 times in 20."
    )
    return with_draw(pool, chances, run)


def _exactly(pool: Pool) -> Chances:
    return _chances(_every_order(pool, Run()) or Counter())


def _every_order(pool: Pool, run: Run) -> Tally | None:
    """How many orders lead to each matching; None if there are too many to count."""
    count = len(pool.lists)
    if not pool.lists.has_ties:
        return _merged_orders(pool, run) if count <= _EXACT_APPLICANTS else None
    if count > _EXACT_APPLICANTS_WITH_TIES:
        return None
    tally, names = Tally(), by_name(pool.survey.places)
    for order in permutations(range(count)):
        if run.should_stop():
            return None
        tally[_places(pool, serve_in_order(pool, ints(order), names))] += 1
    return tally


def _merged_orders(pool: Pool, run: Run) -> Tally | None:
    """Orders that have led to the same choices so far are followed together."""
    lists = [pool.lists.options[pool.lists.entries(a)].tolist() for a in range(len(pool.lists))]
    seats, states = pool.seats.tolist(), 0
    tally = Tally({(_WAITING,) * len(lists): 1})
    for _ in lists:
        before, tally = tally, Tally()
        for state, orders in before.items():
            if states + len(tally) > _MOST_STATES or run.should_stop():
                return None
            for applicant, wishes in enumerate(lists):
                if state[applicant] == _WAITING:
                    place = next((p for p in wishes if state.count(p) < seats[p]), NOTHING)
                    tally[(*state[:applicant], place, *state[applicant + 1 :])] += orders
        states += len(tally)
    return tally


def _sampled(pool: Pool, run: Run, samples: int) -> Chances:
    lists, names = pool.lists, by_name(pool.survey.places)
    applicants = sorted_by(by_name(pool.survey.applicants))
    counts, tally, done = np.zeros(pool.pair_count, np.int64), Tally(), 0
    keeping = True
    while done < samples and not (done and run.should_stop()):
        if done % 100 == 0:
            run.report(done / samples, "Sampling orders")
        order = run.rng.permutation(applicants)
        if lists.has_ties:
            chosen = serve_in_order(pool, order, names)
        else:
            chosen = _choose(order, lists.starts, lists.options, pool.seats.copy())
        counts += chosen
        done += 1
        if keeping:
            tally[_places(pool, chosen)] += 1
            keeping = len(tally) * (pool.pair_count + len(lists)) <= _MOST_KEPT_PAIRS
    exact = [Fraction(count, done) for count in counts[counts > 0].tolist()]
    return Chances(pool.matching(counts > 0), exact, done, _parts(tally) if keeping else None)


@kernel
def _choose(order: Ints, starts: Ints, options: Ints, seats: Ints) -> Flags:
    chosen = np.zeros(len(options), np.bool_)
    for applicant in order:
        for pair in range(starts[applicant], starts[applicant + 1]):
            if seats[options[pair]]:
                seats[options[pair]] -= 1
                chosen[pair] = True
                break
    return chosen


def _places(pool: Pool, chosen: Flags) -> tuple[int, ...]:
    places = np.full(len(pool.lists), NOTHING)
    places[pool.lists.owners[chosen]] = pool.lists.options[chosen]
    return tuple(places.tolist())


def _parts(tally: Tally) -> list[Part]:
    total = tally.total()
    return [Part(Fraction(orders, total), places) for places, orders in tally.items()]


def _chances(tally: Tally) -> Chances:
    counts: Counter[tuple[int, int]] = Counter()
    for places, orders in tally.items():
        for applicant, place in enumerate(places):
            counts[applicant, place] += orders * (place != NOTHING)
    total = tally.total()
    chances = Chances.of({pair: Fraction(count, total) for pair, count in counts.items()})
    return replace(chances, parts=_parts(tally))
