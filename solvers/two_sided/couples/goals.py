"""Matching with couples, where no matching need be stable."""

from dataclasses import replace

from solvers.core.algorithm import Outcome, Requirement, algorithm
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.exact.opening import count_of_blocks, opening
from solvers.two_sided.exact.search import least_blocked
from solvers.two_sided.instance import LEANINGS, NO_MINIMUMS, Market

_COUPLES = Requirement("a table of couples", lambda market: bool(market.written.policy.couples))


@algorithm(
    "with-couples",
    title="Stable with couples, most people placed",
    when="The usual choice with couples: stable if that can be, else as nearly as can be.",
    method="Roth and Peranson's method, then an exact search",
    guarantees=("fewest-blocking-pairs",),
    proves=(
        "No matching within the limits has fewer blocks, and none with as few places more "
        "applicants. Ranks are not compared."
    ),
    requires=(_COUPLES,),
    order=13,
)
def with_couples(market: Market, run: Run) -> Outcome[Matching]:
    """The stable matching that places the most or, if none is stable, one with the fewest blocks.

    NP-hard, so a search that is stopped returns its best. `bound` is a floor on the blocks.
    """
    return least_blocked(market, run)


@algorithm(
    "roth-peranson",
    title="Add the couples one by one",
    when="To see what residency matches do: it is quick and mostly stable, but proves nothing.",
    method="Instability chaining",
    source="Roth and Peranson, 1999",
    requires=(replace(_COUPLES, limits=(LEANINGS,)), NO_MINIMUMS),
    order=16,
)
def roth_peranson(market: Market, run: Run) -> Outcome[Matching]:
    """It starts again with the couples in another order, a few times, if it meets a loop."""
    run.name_lottery("The order of the couples was decided")
    held = opening(market, run)
    assert held is not None
    if count_of_blocks(market, held):
        run.warn(
            "No stable matching was found, though there may be one. with-couples decides that."
        )
    return Outcome(market.matching(held))
