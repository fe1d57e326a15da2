"""The audit of sticky stability: the blocking pairs over which an applicant would appeal."""

import numpy as np

from solvers.core.audit import Check, LazyRows, Row
from solvers.two_sided.blocking import Stability
from solvers.two_sided.instance import NO_SUPERVISORS, ONE_PLACE_EACH, is_classic

_NAMES = "sticky-stable", "Sticky-stable: no wanted seat is empty, and no appeal is worth making"


def appeals_check(state: Stability) -> Check:
    """Not decided where a place does not simply take the best, or someone takes several places."""
    market = state.market
    if not (is_classic(market) and NO_SUPERVISORS.met(market) and ONE_PLACE_EACH.met(market)):
        return Check(*_NAMES, None)
    pairs, lists = state.blocking(), market.written.survey.applicant_lists
    who, where = market.applicant[pairs], market.place[pairs]
    after_the_end = lists.ranks[lists.starts[who + 1] - 1] + 1
    gains = np.minimum(state.applicants.thresholds[who], after_the_end)
    gains -= market.applicant_rank[pairs]
    degrees = np.array(market.policy.stickiness)[who]
    free = (state.places.loads < state.places.capacities)[where]
    worth, reasons = np.flatnonzero(free | (gains >= degrees)), state.evidence(pairs)

    def row(index: int) -> Row:
        own = reasons[at := int(worth[index])]
        gain = f" The gain in rank is {gains[at]:,}, and {degrees[at]:,} is worth an appeal."
        return own | {"reason": own["reason"] + gain * (not free[at])}

    return Check.unless(*_NAMES, LazyRows(len(worth), row))
