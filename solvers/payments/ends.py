"""The two ends of the core of a market of buyers and sellers."""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.run import Run
from solvers.payments.instance import Market

_ROUNDING = 1e-6  # Of the market's tolerance.


class Ends(NamedTuple):
    """The `deals` of a most valuable matching, and each agent's share at either end of the core."""

    deals: Ints
    for_buyers: Floats
    for_sellers: Floats


def core_ends(market: Market, run: Run) -> Ends | None:
    """None if the run was stopped. The shares are the same for every most valuable matching."""
    deals = best_matching(market, run)
    for_buyers, for_sellers = (_best_for(side, market, deals, run) for side in (0, 1))
    return (
        None if for_buyers is None or for_sellers is None else Ends(deals, for_buyers, for_sellers)
    )


def best_matching(market: Market, run: Run) -> Ints:
    from scipy.optimize import linear_sum_assignment

    sides = [[market.names[agent] for agent in market.on_side(side)] for side in (0, 1)]
    tickets = np.concatenate([run.lottery(names) for names in sides])
    rows, columns = tickets[market.members].T
    worth = np.zeros([len(names) for names in sides])
    worth[rows, columns] = np.maximum(market.values, 0)
    partners = np.full(len(worth), -1)
    buyers, sellers = linear_sum_assignment(worth, maximize=True)
    partners[buyers] = sellers
    return np.flatnonzero((partners[rows] == columns) & (market.values > 0))


def _best_for(side: int, market: Market, deals: Ints, run: Run) -> Floats | None:
    """Raise the other side's shares from 0 only as far as outside offers force them.

    These are Bellman and Ford's rounds, so there is at most one for each deal made.
    """
    own, other = market.members[:, side], market.members[:, 1 - side]
    shares = np.zeros(len(market.names))
    for _ in range(len(deals) + 2):
        shares[own[deals]] = market.values[deals] - shares[other[deals]]
        offers = market.values - shares[own]
        higher = np.flatnonzero(offers > shares[other] + _ROUNDING * market.tolerance)
        if not len(higher):
            break
        if run.should_stop():
            return None
        np.maximum.at(shares, other[higher], offers[higher])
    return shares
