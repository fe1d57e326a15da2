"""How things stand at one time."""

from dataclasses import dataclass

import numpy as np

from solvers.arrivals.instance import Crowd, Decisions
from solvers.core.arrays import Ints, ints
from solvers.core.preferences import Matching
from solvers.two_sided import Stability


@dataclass(frozen=True)
class Moment:
    """`blocking` are the market's pairs that block in the end and whose fate is sealed by now."""

    time: float
    final: Matching
    pencilled: Matching
    blocking: Ints
    waiting: Ints


def moment_at(crowd: Crowd, decisions: Decisions, time: float) -> Moment:
    made = np.flatnonzero(decisions.times <= time)
    settled = made[decisions.final[made]]
    latest = ints(list(dict(zip(decisions.workers[made], made, strict=True)).values()))

    def pairs(indices: Ints) -> Matching:
        kept = indices[decisions.tasks[indices] >= 0]
        return Matching(decisions.workers[kept], decisions.tasks[kept])

    answered = np.bincount(decisions.workers[settled], minlength=len(crowd.arrives)) > 0
    filled_later = decisions.tasks[decisions.final & (decisions.times > time)]
    market = crowd.market
    blocking = Stability(market, decisions.matching).blocking()
    sealed = answered[market.applicant[blocking]] & ~np.isin(market.place[blocking], filled_later)
    waiting = np.flatnonzero((crowd.arrives <= time) & ~answered)
    return Moment(
        time, pairs(settled), pairs(latest[~decisions.final[latest]]), blocking[sealed], waiting
    )
