"""Dropping pairs that are in no stable matching, and bounding what is left."""

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.compiling import kernel
from solvers.core.run import Run
from solvers.engines.flows import Network
from solvers.two_sided.ties.lists import Lists, StopFlag


def reduced(lists: Lists, run: Run) -> Lists:
    """Shorter lists with exactly the same stable matchings."""
    return lists.only(_possible(lists, run.stop_flag))


def largest_matching(lists: Lists, best_ranked: bool = False) -> Ints:
    """A largest matching, stable or not. Of reduced lists, its size is a close bound."""
    network = Network()
    applicants = network.add_nodes(lists.applicant_count)
    places = network.add_nodes(len(lists.seats))
    network.add_arcs(network.source, applicants)
    pairs = network.add_arcs(applicants[lists.applicant], places[lists.place], 1, lists.rank)
    network.add_arcs(places, network.sink, lists.seats)
    flow = network.cheapest_maximum_flow() if best_ranked else network.maximum_flow()
    return lists.held(flow.on_arcs[pairs] > 0)


@kernel
def _possible(lists: Lists, stop: StopFlag) -> Flags:
    """Apply two rules until neither drops a pair.

    An applicant whom a place could not refuse even if all their rivals came gets that place or
    one as good. A place that is the sole favourite of enough applicants to fill it takes nobody
    worse than those.
    """
    alive = np.ones(len(lists.place), np.bool_)
    first, ends = lists.starts[:-1].copy(), lists.starts[1:].copy()
    waiting, changed = np.ones(len(lists.seats), np.bool_), True
    while changed and not stop[0]:
        changed = False
        for place in range(len(waiting)):
            if not waiting[place]:
                continue
            waiting[place], changed = False, True
            rivals = devoted = 0
            for tier in range(lists.first_tier[place], lists.first_tier[place + 1]):
                pairs = lists.by_place[lists.tier_starts[tier] : lists.tier_starts[tier + 1]]
                filled = devoted >= lists.seats[place]
                for pair in pairs:
                    rivals += alive[pair]
                for pair in pairs:
                    who = lists.applicant[pair]
                    if alive[pair] and filled:
                        alive[pair] = False
                        while first[who] < ends[who] and not alive[first[who]]:
                            first[who] += 1
                        if first[who] < ends[who]:
                            waiting[lists.place[first[who]]] = True
                    elif alive[pair]:
                        sure = rivals <= lists.seats[place]
                        while sure and lists.rank[ends[who] - 1] > lists.rank[pair]:
                            ends[who] -= 1
                            waiting[lists.place[ends[who]]] |= alive[ends[who]]
                            alive[ends[who]] = False
                        devoted += first[who] == pair and _untied(
                            lists.rank, alive, pair, ends[who]
                        )
    return alive


@kernel
def _untied(rank: Ints, alive: Flags, pair: int, end: int) -> bool:
    for other in range(pair + 1, end):
        if alive[other]:
            return rank[other] > rank[pair]
    return True
