"""The discrete-event simulator: subscribers, return times, and one matching a day."""

from collections.abc import Callable
from dataclasses import replace
from typing import Annotated, Any

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Ints, ints
from solvers.core.parameters import Option
from solvers.core.run import Run
from solvers.core.statistics import keyed_draws, name_keys
from solvers.rental.instance import PLANS, Rental, Schedule
from solvers.rental.matchers import match
from solvers.rental.play import Lengths, play, positions
from solvers.rental.static import PAPER
from solvers.rental.terms import MONTH, UNLIMITED

Replicates = Annotated[
    int, Option("Simulated runs", "How often the days are played, with new return times.", 1, 1000)
]
SameQueue = Annotated[
    bool,
    Option(
        "Break ties the same way every day",
        "As an order of sign-up would. Otherwise there is a new lottery each day.",
        advanced=True,
    ),
]


def simulate(
    rental: Rental, run: Run, matcher: str, replicates: int, same_queue: bool, **settings: Any
) -> Outcome[Schedule]:
    """The bound is on the mean value at k = 1, for anyone who knows these wishes and returns."""
    schedules: list[Schedule] = []
    most_loans = []

    def choose(day: int, pairs: Ints, copies: Ints) -> Ints:
        run.report((len(schedules) + day / rental.periods) / replicates, f"day {day:,}")
        draw = run.seed << 24 | len(schedules) << 12 | (0 if same_queue else day)
        ranks = positions(rental, pairs)
        return match(rental, run, matcher, pairs, copies, ranks=ranks, draw=draw, **settings)

    for replicate in range(replicates):
        lengths = _return_times(rental, run.seed, replicate)
        schedule = play(rental, run, choose, rental.periods, lengths)
        if run.stopped:
            break
        schedules.append(schedule)
        most_loans.append(_most_loans(rental, lengths))
    if not schedules:
        return Outcome(None, "timeout", reason="It was stopped before the last day.")
    bound = rental.items * float(np.mean(most_loans))
    return Outcome(replace(schedules[0], reruns=tuple(schedules[1:]), ceiling=bound), bound=bound)


def _return_times(rental: Rental, seed: int, replicate: int) -> Lengths:
    """A customer's n-th loan lasts equally long under every matcher, whatever the title."""
    plans, keys = rental.terms.plans, name_keys(rental.survey.applicants)
    assert plans is not None

    def lengths(customers: Ints, had: Ints) -> Ints:
        # The first stream keeps these draws apart from those of the new wishes.
        days = keyed_draws(keys[customers], UNLIMITED, seed, replicate, had)
        for plan in np.unique(plans.of_customer[customers]).tolist():
            own = plans.of_customer[customers] == plan
            days[own] = plans.return_times[plan].quantile(days[own])
        return ints(np.clip(np.ceil(days), 1, UNLIMITED))

    return lengths


def _most_loans(rental: Rental, lengths: Lengths) -> int:
    """The loans if copies never ran out and no wish were withdrawn. Waiting never gives more."""
    (at_once, a_month), wishes, last = rental.limits, rental.wishes, rental.periods
    wanted_from = np.full(len(rental.lists.options), last + 1)
    np.minimum.at(wanted_from, wishes.pairs, wishes.firsts)
    wanted, had, this_month = np.zeros((3, len(at_once)), np.int64)
    holders, returns = ints([]), ints([])
    for day in range(1, last + 1):
        np.add.at(wanted, rental.lists.owners[wanted_from == day], 1)
        holders, returns = holders[returns > day], returns[returns > day]
        this_month *= day % MONTH != 1
        held = np.bincount(holders, minlength=len(had))
        served = np.flatnonzero((held < at_once) & (this_month < a_month) & (had < wanted))
        holders = np.append(holders, served)
        returns = np.append(returns, day + lengths(served, had[served]))
        had[served] += 1
        this_month[served] += 1
    return int(had.sum())


def _declared(
    id: str, title: str, when: str, method: str, order: int, matcher: str, **settings: Any
) -> Callable[..., Outcome[Schedule]]:
    @algorithm(
        f"simulate-{id}",
        title=f"Simulate: {title}",
        when=when,
        method=f"{method} each day",
        source=PAPER,
        guarantees=("online", "in-time", "loan-bound"),
        requires=(PLANS,),
        order=order,
    )
    def simulation(
        rental: Rental, run: Run, *, replicates: Replicates = 5, same_queue: SameQueue = False
    ) -> Outcome[Schedule]:
        """Play the subscribers' days forward, with one matching of the chosen kind each day.

        Copies come back after random times, and those whose plans allow a loan are matched to the
        free ones. No day's matching looks ahead or remembers earlier skips, so what it guarantees
        holds only within that day. It costs one matching for each day of each replicate.
        """
        return simulate(rental, run, matcher, replicates, same_queue, **settings)

    return simulation


fair = _declared(
    "fair",
    "serve the most",
    "The usual choice for subscribers: few go without, and few get a low choice.",
    "FairMatch",
    60,
    "fair",
)
max_weight = _declared(
    "max-weight",
    "highest value",
    "When one customer's loss may be traded against another's gain.",
    "MaxWeightMatch at k = 1",
    61,
    "max-weight",
    k=1,
)
max_weight_4 = _declared(
    "max-weight-4",
    "highest value, favouring the top",
    "When the gap between a first and a second choice matters most.",
    "MaxWeightMatch at k = 4",
    62,
    "max-weight",
    k=4,
)
rank_maximal = _declared(
    "rank-maximal",
    "most first choices",
    "When first choices count above everything else.",
    "RankMaxMatch",
    63,
    "rank-maximal",
)
in_order = _declared(
    "order",
    "choose in turn",
    "To see what a simple queue would do: each day, customers choose in a random order.",
    "OrderMatch",
    64,
    "serial-dictatorship",
)
stable = _declared(
    "stable",
    "to the keenest",
    "When nobody should lose a title to someone who ranked it lower.",
    "StableMatch",
    65,
    "stable",
)
