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
    title="Stable with couples, most applicants placed",
    when="The usual choice with couples: stable if that can be, else as nearly as can be.",
    method="Roth and Peranson's method, then an exact search",
    guarantees=("fewest-blocking-pairs",),
    proves=(
        "No matching within the limits has fewer blocking pairs, and none with as few places more "
        "applicants. Ranks are not compared."
    ),
    requires=(_COUPLES,),
    order=13,
)
def with_couples(market: Market, run: Run) -> Outcome[Matching]:
    """Find the largest stable matching with couples, or if none is stable, the least blocked.

    It starts from Roth and Peranson's method, and improves on that with a CP-SAT model. The search
    can take exponential time, and is skipped on very large markets. If stopped, it returns its
    best. No matching has fewer blocks than `bound`.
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
    """Look for a stable matching with couples, by the method of the US medical match.

    Single applicants are matched first. Couples then enter one at a time, and whoever they displace
    applies again. If that goes round in a loop, it starts again a few times with the couples in
    another order. It may miss a stable matching that exists, and warns if it found none.

    It costs one run of deferred acceptance and a chain of moves for each couple, for each order.
    """
    run.name_lottery("The order of the couples was decided")
    held = opening(market, run)
    assert held is not None
    if count_of_blocks(market, held):
        run.warn(
            "No stable matching was found, though there may be one. with-couples decides that."
        )
    return Outcome(market.matching(held))
