"""The largest matching, stable or not."""

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.exact.search import largest_of_all
from solvers.two_sided.instance import Market, needs_exact_model
from solvers.two_sided.limits.filling import Filling


@algorithm(
    "max-size",
    title="Most applicants placed",
    when="When placing applicants matters more than stability.",
    method="Minimum-cost maximum flow",
    guarantees=("largest",),
    proves=(
        "No matching within the limits places more applicants or fills more seats. It need not "
        "be stable."
    ),
    order=60,
)
def max_size(market: Market, run: Run) -> Outcome[Matching]:
    """Place the most people and make the most pairs, whether or not that is stable.

    Among the largest matchings, it takes one with the lowest sum of the applicants' ranks. That is
    a minimum-cost flow with an arc for each listed pair. Rules that a flow cannot state, such as
    couples, call for a CP-SAT search that can take exponential time.
    """
    if needs_exact_model(market) or market.policy.has_leanings:
        return largest_of_all(market, run)
    filling = Filling(market, run)
    if proof := filling.impossible():
        return proof
    run.name_lottery()
    matching = market.matching(filling.cheapest(market.applicant_rank))
    return Outcome(matching, "optimal", len(matching))
