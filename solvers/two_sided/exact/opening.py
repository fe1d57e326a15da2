"""A good matching for the exact search to start from, by deferred acceptance and its kin."""

from itertools import islice

import numpy as np

from solvers.core.arrays import Flags
from solvers.core.run import Run
from solvers.two_sided.blocking import Stability
from solvers.two_sided.blocks import Blocks
from solvers.two_sided.couples.chaining import attempts
from solvers.two_sided.deferred import best_for_applicants
from solvers.two_sided.instance import Market, proposals_suffice

_ORDERS_TRIED = 8
_SHARE_CLOSED_AT_ONCE = 0.1


def count_of_blocks(market: Market, held: Flags) -> int:
    return len(Blocks(Stability(market, market.matching(held))))


def opening(market: Market, run: Run) -> Flags | None:
    """Optional places that fall short are closed, the emptiest first, until none does.

    None if a place that must run is then below its minimum.
    """
    minimums, closed = market.survey.minimums, np.zeros_like(market.survey.may_close)
    tickets = run.lottery(market.survey.places)
    while True:
        held = _within_upper_limits(market, closed, run)
        loads = np.bincount(market.place[held], minlength=len(closed))
        short = np.flatnonzero(market.survey.may_close & (loads > 0) & (loads < minimums))
        if not len(short):
            return None if (~market.survey.may_close & (loads < minimums)).any() else held
        short = short[np.lexsort((tickets[short], loads[short] / minimums[short]))]
        count = len(short) if run.should_stop() else 1 + int(len(short) * _SHARE_CLOSED_AT_ONCE)
        closed[short[:count]] = True


def _within_upper_limits(market: Market, closed: Flags, run: Run) -> Flags:
    if proposals_suffice(market):
        open_pairs = ~closed[market.place]
        held = np.zeros_like(open_pairs)
        held[open_pairs] = best_for_applicants(market.only(open_pairs), Run(run.seed))
        return held
    tried = []
    for held, ended in islice(attempts(market, closed, run), _ORDERS_TRIED):
        if ended:
            return held
        tried.append(held)
        if run.should_stop():
            break
    return min(tried, key=lambda held: count_of_blocks(market, held))
