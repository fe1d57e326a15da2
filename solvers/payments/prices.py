"""Stable prices for buyers and sellers: the two ends of the core, and its middle."""

from functools import partial

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.run import Run
from solvers.payments.ends import core_ends
from solvers.payments.instance import BUYERS_AND_SELLERS, Market, Settlement

LOTTERY = "Any choice between equally valuable deals was made"

_declare = partial(
    algorithm,
    method="Maximum-weight matching, then shortest paths",
    source="The core of Shapley and Shubik, 1971",
    requires=(BUYERS_AND_SELLERS,),
)


@_declare(
    "midpoint",
    title="Halfway between buyers and sellers",
    when="When neither side should be favoured: each gets the middle of their stable range.",
    guarantees=("most-value", "stable", "midpoint"),
    order=10,
)
def midpoint(market: Market, run: Run) -> Outcome[Settlement]:
    """Make the most valuable deals, and give each party the middle of their stable range.

    It averages the shares of `buyer_optimal` and `seller_optimal`, and that average is stable too.
    It costs what either of them does.
    """
    return _between_ends(market, run, 0.5)


@_declare(
    "buyer-optimal",
    title="Best for buyers",
    when="The lowest stable prices, as an auction among the buyers would set them.",
    guarantees=("most-value", "stable", "buyer-optimal"),
    order=20,
)
def buyer_optimal(market: Market, run: Run) -> Outcome[Settlement]:
    """Make the most valuable deals, at the lowest prices that tempt nobody to another deal.

    SciPy's assignment method finds the deals, in time at worst cubic in the buyers and sellers. The
    sellers' shares then start at 0, and rise only as far as other buyers' offers force them. That
    takes about one pass over the possible deals for each deal made, at most.
    """
    return _between_ends(market, run, 0)


@_declare(
    "seller-optimal",
    title="Best for sellers",
    when="The highest stable prices: each seller gets all that they add to the market.",
    guarantees=("most-value", "stable", "seller-optimal"),
    order=30,
)
def seller_optimal(market: Market, run: Run) -> Outcome[Settlement]:
    """Make the most valuable deals, at the highest prices that tempt nobody to another deal.

    The method and the cost are those of `buyer_optimal`, with the sides exchanged.
    """
    return _between_ends(market, run, 1)


def _between_ends(market: Market, run: Run, towards_sellers: float) -> Outcome[Settlement]:
    if (ends := core_ends(market, run)) is None:
        return Outcome(None, "timeout")
    run.name_lottery(LOTTERY)
    shares = (1 - towards_sellers) * ends.for_buyers + towards_sellers * ends.for_sellers
    members = market.members[ends.deals]
    return Outcome(Settlement(members, shares[members]), "optimal")
