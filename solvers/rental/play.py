"""Running a market forward period by period, so that no decision can see a later period."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.core.run import Run
from solvers.rental.instance import Rental, Schedule
from solvers.rental.terms import MONTH, UNLIMITED

Chooser = Callable[[int, Ints, Ints], Ints]
"""From the period, the open pairs of those who may borrow, and the free copies, to pairs."""
Lengths = Callable[[Ints, Ints], Ints]
"""From customers and how many loans each has had, to the days that their next will last."""


def play(
    rental: Rental,
    run: Run,
    choose: Chooser,
    periods: int,
    lengths: Lengths | None = None,
) -> Schedule:
    """The loans up to `periods`, or until the run stops."""
    lists, (at_once, a_month) = rental.lists, rental.limits
    given, free = np.zeros(len(lists.options), bool), rental.copies.copy()
    held, had, this_month = np.zeros((3, len(lists)), np.int64)
    due: defaultdict[int, list[int]] = defaultdict(list)
    loans = [np.zeros((4, 0), np.int64)]
    for period in range(1, periods + 1):
        if given.all() or run.should_stop():
            break
        back = ints(due.pop(period, []))
        np.add.at(free, lists.options[back], 1)
        np.subtract.at(held, lists.owners[back], 1)
        if period % MONTH == 1:
            this_month[:] = 0
        may_borrow = (held < at_once) & (this_month < a_month)
        waiting = rental.wishes.listed_in(period) & ~given & may_borrow[lists.owners]
        pairs = choose(period, np.flatnonzero(waiting), free)
        customers, titles = lists.owners[pairs], lists.options[pairs]
        days = lengths(customers, had[customers]) if lengths else np.ones_like(pairs)
        returns = np.minimum(period + days, UNLIMITED)
        for pair, day in zip(pairs.tolist(), returns.tolist(), strict=True):
            due[day].append(pair)
        given[pairs] = True
        np.subtract.at(free, titles, 1)
        for count in (held, had, this_month):
            count[customers] += 1
        loans.append(np.stack([customers, titles, np.full_like(pairs, period), returns]))
    columns = np.concatenate(loans, axis=1)
    return Schedule(columns[0], columns[1], columns[2], columns[3])


def positions(rental: Rental, pairs: Ints) -> Ints:
    """Where each of the ascending pairs stands among them: 1, plus those ranked above it."""
    index = np.arange(len(pairs))
    new_list = np.diff(rental.lists.owners[pairs], prepend=-1) != 0
    new_tier = new_list | (np.diff(rental.lists.ranks[pairs], prepend=0) != 0)
    return np.maximum.accumulate(index * new_tier) - np.maximum.accumulate(index * new_list) + 1
