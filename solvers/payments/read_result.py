"""A user's own rows to a settlement or a timetable, whatever rules they break."""

import numpy as np

from solvers.core.arrays import Ints
from solvers.payments.instance import NOBODY, Market, Queue, Settlement, Timetable
from solvers.payments.ledger import Ledger
from solvers.payments.read import amounts
from solvers.tables.names import NameIndex
from solvers.tables.sheet import Sheet


def read_settlement(market: Market, sheet: Sheet) -> Settlement:
    """A row with one name and no share or value is someone without a deal."""
    members = np.column_stack([_agents(market, sheet, i) for i in range(len(market.columns))])
    shares = amounts(sheet, [f"{column}_share" for column in market.columns]).T
    there, valued = members != NOBODY, np.array([bool(text) for text in sheet.texts("value")], bool)
    if len(market.sides) == 1:
        order = np.argsort(members)
        members, shares = np.sort(members), np.take_along_axis(shares, order, 1)
        there = members != NOBODY
    blank = there & np.isnan(shares)
    shares = np.where(there & ~blank, shares, 0)
    for row in np.flatnonzero(blank.sum(axis=1) > 1).tolist():
        columns = ", ".join(f"{column}_share" for column in market.columns)
        sheet.fault(f"The shares are missing. Only one of {columns} may be blank.", row)
    rest = Ledger(market, Settlement(members, shares)).values - shares.sum(axis=1)
    alone = there.any(axis=1) & (shares.any(axis=1) | (valued & (len(market.sides) == 3)))
    rows = np.lexsort(members.T[::-1])
    rows = rows[((there.sum(axis=1) > 1) | alone)[rows]]
    return Settlement(members[rows], (shares + blank * rest[:, None])[rows])


def read_timetable(queue: Queue, sheet: Sheet) -> Timetable:
    people, periods = (
        sheet.lookup("name", NameIndex(queue.names), "person"),
        sheet.counts("period", -1),
    )
    rows = np.argsort(periods, kind="stable")
    rows = rows[(people[rows] >= 0) & (periods[rows] >= 0)]
    return Timetable(
        people[rows], periods[rows], np.nan_to_num(amounts(sheet, ["payment"])[0])[rows]
    )


def _agents(market: Market, sheet: Sheet, column: int) -> Ints:
    side = column % len(market.sides)
    own = market.on_side(side)
    names = NameIndex(market.names[agent] for agent in own)
    return np.append(own, NOBODY)[sheet.lookup(market.columns[column], names, market.sides[side])]
