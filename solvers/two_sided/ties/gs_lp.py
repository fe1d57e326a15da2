"""Deferred acceptance with ties broken by a linear program, for ties on one side."""

from heapq import heappush, heappushpop

import numpy as np

from solvers.core.algorithm import Outcome, Requirement, Status, algorithm
from solvers.core.arrays import Floats, Ints
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.instance import ONE_PLACE_EACH, PLAIN, Market
from solvers.two_sided.sides import Side
from solvers.two_sided.ties.cost import disclose
from solvers.two_sided.ties.lists import drawn_lists
from solvers.two_sided.ties.reduction import reduced
from solvers.two_sided.ties.relaxation import relaxed

THRESHOLD = 4
_ONE_STRICT_SIDE = Requirement(
    "ties on one side only",
    lambda market: not (market.lists.has_ties and market.place_lists.has_ties),
)


@algorithm(
    "gs-lp",
    title="Stable and large, for ties on one side",
    when="When only one side has ties: a slightly better worst case than two thirds, and a bound.",
    method="GS-LP, deferred acceptance guided by a linear program",
    source="Dean and Jalasutram, 2015",
    guarantees=("stable", "two-thirds", "thirteen-nineteenths"),
    proves="It is stable, and no stable matching places more applicants.",
    requires=(*PLAIN, ONE_PLACE_EACH, _ONE_STRICT_SIDE),
    order=22,
)
def gs_lp(market: Market, run: Run) -> Outcome[Matching]:
    """Find a large stable matching where only one side has ties, guided by a linear program.

    It places at least two thirds as many as the largest, and 13/19 if every place has one seat. The
    side without ties proposes, and the linear program's answer decides who wins a tie.

    The linear program has a variable for each pair and takes most of the time. A proposer may go
    back to the top of their list after each new place, so proposing is quadratic in a list's
    length.
    """
    lists = reduced(drawn_lists(market, run), run)
    run.report(None, "Solving the linear program")
    if (shares := relaxed(lists, run)) is None:
        return Outcome(None, "timeout", reason="The linear program was not solved in time.")
    everyone = np.ones(lists.applicant_count, np.int64)
    applicants = Side(lists.starts, np.arange(len(shares)), lists.applicant, everyone)
    places = Side(lists.place_starts, lists.by_place, lists.place, lists.seats)
    if market.lists.has_ties:
        pairs = propose(places, applicants, lists.rank, shares, run)
    else:
        pairs = propose(applicants, places, lists.tier, shares, run)
    bound = int(shares.sum() + 1e-3)
    if pairs is None:
        return Outcome(None, "timeout", bound)
    matching = market.matching(np.sort(lists.origin[pairs]))
    status: Status = "optimal" if len(pairs) == bound else "feasible"
    return Outcome(matching, status, bound, details=disclose(market, run))


def propose(
    proposers: Side, receivers: Side, ranks: Ints, shares: Floats, run: Run
) -> list[int] | None:
    """The pairs held in the end, or None if the run was stopped. `ranks` are the receivers'.

    A tie goes to the proposer who has been through their list more often, and then to the one who
    has been through more of their share of the linear program's answer.
    """
    starts, order, proposer_of, wanted = (column.tolist() for column in proposers)
    receiver_of, room = receivers.owner.tolist(), receivers.capacities.tolist()
    rank, share = ranks.tolist(), shares.tolist()
    cursor, reach = starts[:-1], starts[:-1]
    level, fraction = [0] * len(wanted), [0.0] * len(wanted)
    held = [False] * len(order)
    offers: list[list[tuple[int, int, float, int, int]]] = [[] for _ in room]
    waiting, turn = list(range(len(wanted))), 0
    while waiting:
        who = waiting[-1]
        if not wanted[who] or level[who] == THRESHOLD:
            waiting.pop()
            continue
        if cursor[who] == starts[who + 1]:
            cursor[who] = reach[who] = starts[who]
            level[who], fraction[who] = level[who] + 1, 0.0
            continue
        if run.stop_flag[0] and run.should_stop():
            return None
        pair = order[cursor[who]]
        cursor[who] += 1
        if cursor[who] > reach[who]:
            reach[who] = cursor[who]
            # Starting again is of use only with a higher priority than last time.
            if share[pair] > 0:
                cursor[who], fraction[who] = starts[who], fraction[who] + share[pair]
        if held[pair]:
            continue
        held[pair], wanted[who], turn = True, wanted[who] - 1, turn + 1
        heap, offer = (
            offers[receiver_of[pair]],
            (-rank[pair], level[who], fraction[who], -turn, pair),
        )
        if len(heap) < room[receiver_of[pair]]:
            heappush(heap, offer)
        else:
            refused = heappushpop(heap, offer)[-1]
            held[refused] = False
            wanted[proposer_of[refused]] += 1
            if refused != pair:
                waiting.append(proposer_of[refused])
    return np.flatnonzero(held).tolist()
