"""A second round, in which those who are placed already can only gain."""

from dataclasses import replace

import numpy as np

from solvers.core.algorithm import Outcome, Requirement, algorithm
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.deferred import best_for_applicants
from solvers.two_sided.instance import CLASSIC, NO_MINIMUMS, Market
from solvers.two_sided.sides import favouring

_PREVIOUS = Requirement('a table "previous"', lambda market: market.policy.previous is not None)


@algorithm(
    "late-round",
    title="Late round: nobody loses a place",
    when="For latecomers, appeals or new seats: people keep their place unless they get a better.",
    method="Deferred acceptance, with holders first at their own places",
    source="After Dur and Kesten, 2015",
    guarantees=("no-worse-than-before",),
    requires=(_PREVIOUS, NO_MINIMUMS, *CLASSIC),
    order=17,
)
def late_round(market: Market, run: Run) -> Outcome[Matching]:
    """Match again with latecomers, so that those who already have a place can only gain.

    Each place moves its present holders to the top of its list, and deferred acceptance runs once.
    A latecomer may outrank a holder, so the result need not be stable by the places' own lists. It
    costs what `applicant_optimal` does.
    """
    assert market.policy.previous is not None
    holds = np.isin(np.arange(len(market.place)), market.numbers(market.policy.previous.pairs()))
    behind = np.where(holds, 0, market.place_rank.max(initial=0))
    second = replace(market, place_rank=market.place_rank + behind)
    held = best_for_applicants(favouring(second, holds) if market.has_ties else second, run)
    return Outcome(market.matching(held))
