"""The Boston mechanism: acceptances are final."""

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags, Ints, kernel, sorted_by
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.instance import ONE_PLACE_EACH, PLAIN, Market
from solvers.two_sided.sides import strict_sides


@algorithm(
    "boston",
    title="First choices first",
    when="To see what many schools do: most first choices, but it pays to misreport.",
    method="Boston mechanism (immediate acceptance)",
    source="Abdulkadiroğlu and Sönmez, 2003",
    guarantees=("most-first-choices",),
    requires=(*PLAIN, ONE_PLACE_EACH),
    order=50,
)
def boston(market: Market, run: Run) -> Outcome[Matching]:
    """In round k everyone still unplaced asks their k-th acceptable place."""
    applicants, places = strict_sides(market, run)
    rounds = np.empty_like(applicants.order)
    rounds[applicants.order] = np.arange(len(rounds)) - applicants.starts[market.applicant]
    requests = places.order[sorted_by(rounds[places.order])]
    accepted = _accept(
        requests, market.applicant, market.place, applicants.capacities, places.capacities
    )
    return Outcome(market.matching(accepted))


@kernel
def _accept(requests: Ints, applicant: Ints, place: Ints, wants: Ints, seats: Ints) -> Flags:
    accepted = np.zeros(len(requests), np.bool_)
    wanted, room = wants.copy(), seats.copy()
    for pair in requests:
        if wanted[applicant[pair]] and room[place[pair]]:
            accepted[pair] = True
            wanted[applicant[pair]] -= 1
            room[place[pair]] -= 1
    return accepted
