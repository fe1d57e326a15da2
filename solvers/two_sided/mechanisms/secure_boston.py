"""The secure Boston mechanism."""

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import sorted_by
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.instance import ONE_PLACE_EACH, PLAIN, Market
from solvers.two_sided.proposing import deferred_acceptance
from solvers.two_sided.sides import positions_in, strict_sides, without_ties


@algorithm(
    "secure-boston",
    title="First choices first, with a safe seat",
    when="Like first choices first, but aiming high never costs a seat where you rank at the top.",
    method="Secure Boston mechanism",
    source="Dur, Hammond and Morrill, 2019",
    guarantees=("secure",),
    requires=(*PLAIN, ONE_PLACE_EACH),
    order=51,
)
def secure_boston(market: Market, run: Run) -> Outcome[Matching]:
    """Run the Boston mechanism, but keep a seat safe for those whom a place ranks highest.

    A place with c seats keeps its top c applicants first, so they never do worse than that place.
    It orders the others by how high they put it, and only then by priority. The cost is a sort of
    the listed pairs and one run of deferred acceptance.
    """
    strict = without_ties(market, run)
    applicants, places = strict_sides(strict, run)
    secure = strict.place_rank <= places.capacities[strict.place]
    eagerness = (positions_in(applicants) + 1) * ~secure
    reordered = places._replace(order=sorted_by(strict.place, eagerness, strict.place_rank))
    return Outcome(strict.matching(deferred_acceptance(applicants, reordered)))
