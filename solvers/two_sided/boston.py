"""The Boston mechanism: acceptances are final."""

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Ints, sorted_by
from solvers.core.compiling import kernel
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.instance import ONE_PLACE_EACH, PLAIN, Market
from solvers.two_sided.sides import positions_in, strict_sides

ACCEPTED, REFUSED = 1, 2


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
    """Give seats in rounds, and never take one back.

    In round k, everyone still unplaced asks their k-th acceptable place, which fills its free seats
    by priority. Without ties, this gives the most applicants their first choice. The result need
    not be stable, and a lie can pay. It takes a sort of the listed pairs and one pass over them.
    """
    pairs, _, answers = requests(market, run)
    return Outcome(market.matching(np.sort(pairs[answers == ACCEPTED])))


def requests(market: Market, run: Run) -> tuple[Ints, Ints, Ints]:
    """The pair, round (from 0) and answer of each request, in the order of the answers."""
    applicants, places = strict_sides(market, run)
    rounds = positions_in(applicants)
    pairs = places.order[sorted_by(rounds[places.order])]
    answers = _answer(
        pairs, market.applicant, market.place, applicants.capacities, places.capacities
    )
    return pairs[answers > 0], rounds[pairs[answers > 0]], answers[answers > 0]


@kernel
def _answer(pairs: Ints, applicant: Ints, place: Ints, wants: Ints, seats: Ints) -> Ints:
    answers = np.zeros_like(pairs)
    wanted, room = wants.copy(), seats.copy()
    for index, pair in enumerate(pairs):
        if wanted[applicant[pair]] and room[place[pair]]:
            answers[index] = ACCEPTED
            wanted[applicant[pair]] -= 1
            room[place[pair]] -= 1
        elif wanted[applicant[pair]]:
            answers[index] = REFUSED
    return answers
