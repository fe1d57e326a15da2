"""Meeting minimums by taking seats away from other places, so that honesty stays safe."""

from bisect import bisect_left
from collections.abc import Callable

import numpy as np

from solvers.core.algorithm import Outcome, Requirement, algorithm
from solvers.core.arrays import Flags, Ints
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.words import joined
from solvers.two_sided.instance import CLASSIC, NO_SUPERVISORS, ONE_PLACE_EACH, Market
from solvers.two_sided.limits.filling import Filling
from solvers.two_sided.limits.shortfall import short_places
from solvers.two_sided.proposing import deferred_acceptance
from solvers.two_sided.sides import strict_sides

_NEEDS = (
    Requirement("a place with a minimum", lambda market: market.survey.minimums.any()),
    Requirement(
        "complete lists, with every pair acceptable",
        lambda market: set(np.diff(market.lists.starts)) <= {0, len(market.survey.places)},
    ),
    NO_SUPERVISORS,
    ONE_PLACE_EACH,
    *CLASSIC,
)


@algorithm(
    "dynamic-quotas",
    title="Meet the minimums, cutting seats only as needed",
    when="When minimums must hold and honesty must stay safe. Some wanted seats stay empty.",
    method="Dynamic quotas deferred acceptance",
    source="Fragiadakis and Troyan, 2017",
    guarantees=("no-justified-envy", "strategy-proof"),
    requires=_NEEDS,
    order=14,
)
def dynamic_quotas(market: Market, run: Run) -> Outcome[Matching]:
    """Meet the minimums by cutting as few seats as needed from a fixed order of cuts.

    Nobody loses a seat to someone of lower priority, no lie pays, and nobody does worse than under
    `artificial_caps`. A minimum that is met stays met after a further cut, so bisection finds the
    number of cuts. Each step of it is one run of deferred acceptance, and the steps grow with the
    logarithm of the seats.
    """
    return _after_cuts(market, run, only_as_needed=True)


@algorithm(
    "artificial-caps",
    title="Meet the minimums, cutting seats in advance",
    when="To see the usual practice: seats are cut until any lists would meet the minimums.",
    method="Deferred acceptance under artificial caps",
    source="Described by Fragiadakis and Troyan, 2017",
    guarantees=("no-justified-envy", "strategy-proof"),
    requires=_NEEDS,
    order=15,
)
def artificial_caps(market: Market, run: Run) -> Outcome[Matching]:
    """Cut seats in advance until any lists would meet the minimums, and then match.

    Each cut takes a seat from the place with most room above its minimum. Nobody loses a seat to
    someone of lower priority, and no lie pays, but wanted seats may stay empty. It takes a sort of
    the seats and one run of deferred acceptance.
    """
    return _after_cuts(market, run, only_as_needed=False)


def _after_cuts(market: Market, run: Run, only_as_needed: bool) -> Outcome[Matching]:
    if proof := Filling(market, Run()).impossible():
        return proof
    survey = market.survey
    caps_after, cuts = _cuts(market, run)
    applicants, places = strict_sides(market, run)

    def matched(made: int) -> Flags:
        return deferred_acceptance(applicants, places._replace(capacities=caps_after(made)))

    if only_as_needed:
        cuts = bisect_left(range(cuts), True, key=lambda n: not short_places(market, matched(n)))
    caps = caps_after(cuts)
    cut = np.flatnonzero(caps < caps_after(0)).tolist()
    if cut:
        changes = [f"{survey.places[p]} to {caps[p]:,} of {survey.capacities[p]:,}" for p in cut]
        run.warn(f"To meet the minimums, seats were cut: {joined(changes)}.")
        run.name_lottery("Among places with equal room, the order of the cuts was decided")
    details = {"caps": {survey.places[place]: int(caps[place]) for place in cut}}
    return Outcome(market.matching(matched(cuts)), details=details)


def _cuts(market: Market, run: Run) -> tuple[Callable[[int], Ints], int]:
    """The capacities after so many cuts, and how many cuts make any lists meet the minimums.

    Each cut takes a seat from the place with the most room above its minimum. The order does not
    depend on anybody's list, which is why no lie pays.
    """
    minimums, people = market.survey.minimums, len(np.unique(market.applicant))
    caps = np.minimum(market.survey.capacities, people)
    owners = np.repeat(np.arange(len(caps)), caps - minimums)
    level = np.arange(len(owners)) - np.searchsorted(owners, owners)
    order = owners[np.lexsort((run.lottery(market.survey.places)[owners], -level))]

    def caps_after(made: int) -> Ints:
        return caps - np.bincount(order[:made], minlength=len(caps))

    def is_sure(made: int) -> bool:
        """Whether the other places together are too small to starve any one."""
        now = caps_after(made)
        return bool(now.sum() - (now - minimums)[minimums > 0].min() <= people)

    return caps_after, bisect_left(range(len(order)), True, key=is_sure)
