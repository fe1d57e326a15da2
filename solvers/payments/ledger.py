"""What any settlement gives each agent, and which deals would tempt them away."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.audit import LazyRows, Row
from solvers.core.words import joined
from solvers.payments.instance import NOBODY, Market, Settlement, present


class Ledger:
    """`deals` has the market's deal for each row, or −1 if it lists none.

    `asks` is what each agent gives up to make another deal: their least share if they are full.
    """

    def __init__(self, market: Market, settlement: Settlement) -> None:
        self.market, self.settlement = market, settlement
        there, size = settlement.members != NOBODY, len(market.names)
        agents, shares = settlement.members[there], settlement.shares[there]
        self.counts, self.totals = (np.bincount(agents, w, size) for w in (None, shares))
        least = np.full(size, np.inf)
        np.minimum.at(least, agents, shares)
        self.asks = np.where(self.counts >= market.capacities, least, 0)
        keys, wanted = (_keys(members, size) for members in (market.members, settlement.members))
        found = np.searchsorted(keys, wanted)
        self.deals = np.where(np.append(keys, -1)[found] == wanted, found, -1)
        self.values = np.append(market.values, 0)[self.deals]

    @cached_property
    def gains(self) -> Floats:
        """What each deal of the market is worth beyond its members' asks."""
        return self.market.values - np.append(self.asks, 0)[self.market.members].sum(axis=1)

    @cached_property
    def blocking(self) -> Ints:
        """The deals not made that would leave all their members better off, the best first."""
        deals = np.setdiff1d(np.flatnonzero(self.gains > self.market.tolerance), self.deals)
        return deals[np.argsort(-self.gains[deals], kind="stable")]

    def who(self, members: Sequence[int] | Ints) -> str:
        return joined([self.market.labels[member] for member in present(members)])

    def rows(self) -> list[Row]:
        market, settlement = self.market, self.settlement
        return [
            self._named(members)
            | {"value": market.amount(value)}
            | {
                f"{column}_share": None if member == NOBODY else market.amount(share)
                for column, member, share in zip(market.columns, members, shares, strict=True)
            }
            for members, shares, value in zip(
                settlement.members, settlement.shares, self.values, strict=True
            )
        ]

    def blocking_rows(self) -> LazyRows:
        return LazyRows(len(self.blocking), lambda index: self._temptation(self.blocking[index]))

    def _temptation(self, deal: int) -> Row:
        market, members = self.market, self.market.members[deal]
        value, gain = market.values[deal], self.gains[deal]
        how = "together" if len(present(members)) > 1 else "alone"
        reason = (
            f"{self.who(members)} could make {market.words(value)} {how}, "
            f"and would give up only {market.words(value - gain)}."
        )
        figures = {"value": market.amount(value), "gain": market.amount(gain)}
        return self._named(members) | figures | {"reason": reason}

    def _named(self, members: Ints) -> Row:
        names = (None if member == NOBODY else self.market.names[member] for member in members)
        return dict(zip(self.market.columns, names, strict=True))


def _keys(members: Ints, agents: int) -> Ints:
    """One number for each row, in the rows' own order."""
    return (members + 1) @ (agents + 1) ** np.arange(members.shape[1])[::-1]
