"""Pairs that block while everyone concerned is present: Gujar and Faltings' Definition 5."""

from typing import NamedTuple

import numpy as np

from solvers.arrivals.instance import Crowd, Decisions
from solvers.core.arrays import ints

_WORST = np.iinfo(np.int64).max


class Block(NamedTuple):
    """At `time`, the market's `pair` blocks for the first time."""

    time: float
    pair: int


def progressive_blocks(crowd: Crowd, decisions: Decisions) -> list[Block]:
    """A worker counts from the first decision about them until they leave.

    They block with a task that they prefer to their own, if it prefers them to a holder who is
    still present, or has a seat that stays empty to the end.
    """
    market, count = crowd.market, len(crowd.arrives)
    decided = decisions.tasks >= 0
    pairs = np.full(len(decided), -1)
    pairs[decided] = market.lists.find(decisions.workers[decided], decisions.tasks[decided])
    own_ranks = np.append(market.applicant_rank, _WORST)[pairs]
    ranks_back = np.append(market.place_rank, _WORST)[pairs]
    loads = np.bincount(decisions.matching.places, minlength=len(crowd.survey.places))
    spare = np.where(loads < crowd.survey.capacities, _WORST, 0)

    worst_held, latest = spare.copy(), np.full(count, -1)
    present, found = ints([]), dict[int, float]()
    times, firsts = np.unique(decisions.times, return_index=True)
    for time, news in zip(times.tolist(), np.split(np.arange(len(pairs)), firsts)[1:], strict=True):
        latest[decisions.workers[news]] = news
        present = np.union1d(present, decisions.workers[news])
        present = present[crowd.leaves[present] >= time]
        held = latest[present][decided[latest[present]]]
        np.maximum.at(worst_held, decisions.tasks[held], ranks_back[held])
        listed = crowd.pairs_of(present)
        gains = market.applicant_rank[listed] < own_ranks[latest[market.applicant[listed]]]
        welcome = market.place_rank[listed] < worst_held[market.place[listed]]
        for pair in listed[gains & welcome].tolist():
            found.setdefault(pair, time)
        worst_held[decisions.tasks[held]] = spare[decisions.tasks[held]]
    return [Block(time, pair) for pair, time in found.items()]
