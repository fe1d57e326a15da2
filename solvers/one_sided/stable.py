"""Stable matching, with each place preferring those who rank it higher."""

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags, Ints, sorted_by
from solvers.core.compiling import kernel
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.one_sided.instance import PLAIN, Pool


@algorithm(
    "stable",
    title="Places go to the keenest",
    when="When nobody should lose a place to someone who ranked it lower.",
    method="StableMatch",
    source="Abraham, Chen, Kumar and Mirrokni, 2006",
    guarantees=("stable", "pareto-optimal-without-ties"),
    requires=PLAIN,
    order=80,
)
def stable(pool: Pool, run: Run) -> Outcome[Matching]:
    """Give each place to those who rank it highest.

    Nobody misses a place that has room, or that went to someone who ranked it lower. All first
    choices are granted while seats last, then all second choices, and so on, with a lottery among
    equals. It takes a sort of the listed pairs and one pass over them.
    """
    lists, survey = pool.lists, pool.survey
    tickets, place_tickets = run.lottery(survey.applicants), run.lottery(survey.places)
    run.name_lottery()
    order = sorted_by(lists.ranks, tickets[lists.owners], place_tickets[lists.options])
    granted = _grant(order, lists.owners, lists.options, pool.wants.copy(), pool.seats.copy())
    return Outcome(pool.matching(granted))


@kernel
def _grant(order: Ints, owners: Ints, options: Ints, wants: Ints, seats: Ints) -> Flags:
    granted = np.zeros(len(order), np.bool_)
    for pair in order:
        granted[pair] = wants[owners[pair]] > 0 and seats[options[pair]] > 0
        wants[owners[pair]] -= granted[pair]
        seats[options[pair]] -= granted[pair]
    return granted
