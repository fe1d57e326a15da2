"""Exchanges that start from the places people hold now, and leave nobody worse off."""

from collections import deque
from collections.abc import Iterator
from typing import Annotated

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Ints, ints, sorted_by
from solvers.core.audit import Row
from solvers.core.parameters import Option
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.one_sided.instance import HOLDINGS, ONE_PLACE_EACH, PLAIN, Pool
from solvers.one_sided.serial import choosing_order
from solvers.one_sided.shortlist import Shortlist

_NOWHERE = -1
_FREE_SEATS = Option("Allow moves to free seats", "Otherwise only swaps are made.", advanced=True)


class _Exchange:
    """Who is where, with ties in each list in lottery order."""

    def __init__(self, pool: Pool, run: Run) -> None:
        lists, survey = pool.lists, pool.survey
        self.pool = pool
        self.queue: list[int] = choosing_order(pool, run).tolist()
        order = sorted_by(lists.owners, lists.ranks, run.lottery(survey.places)[lists.options])
        places, ranks = lists.options[order].tolist(), lists.ranks[order].tolist()
        spans = map(lists.entries, range(len(lists)))
        self.ranks = [dict(zip(places[span], ranks[span], strict=True)) for span in spans]
        self.place = [_NOWHERE] * len(lists)
        for applicant, place in pool.held.pairs():
            self.place[applicant] = place
        self.holders: list[dict[int, None]] = [{} for _ in survey.places]
        for applicant in self.queue:
            if self.place[applicant] != _NOWHERE:
                self.holders[self.place[applicant]][applicant] = None
        self.trades: list[Row] = []

    def rank(self, applicant: int, place: int) -> int:
        """Having nothing comes after every listed place, and an unlisted one after that."""
        return self.ranks[applicant].get(place, self.pool.items + 1 + (place != _NOWHERE))

    def trade(self, moves: dict[int, int]) -> None:
        survey = self.pool.survey
        number = self.trades[-1]["trade"] + 1 if self.trades else 1
        for applicant, new in moves.items():
            if (old := self.place[applicant]) != new:
                names = [None if p == _NOWHERE else survey.places[p] for p in (old, new)]
                row = {"trade": number, "applicant": survey.applicants[applicant]}
                self.trades.append(row | {"gives": names[0], "gets": names[1]})
                self.place[applicant] = new

    def matching(self) -> Matching:
        return Matching.from_pairs((a, p) for a, p in enumerate(self.place) if p != _NOWHERE)


@algorithm(
    "top-trading-cycles",
    title="Trade in circles",
    when="When people already have places, and may move only if they do not lose by it.",
    method="Top trading cycles, with newcomers and free seats",
    source="Shapley and Scarf, 1974; Abdulkadiroğlu and Sönmez, 1999",
    guarantees=("nobody-worse-off", "core", "pareto-optimal"),
    requires=(*HOLDINGS, *PLAIN, ONE_PLACE_EACH),
    order=100,
)
def top_trading_cycles(pool: Pool, run: Run) -> Outcome[Matching]:
    """Trade the places that people hold, so that nobody loses and no group could do better alone.

    Everyone points at their best remaining place, and each place at its first holder. A place with
    only free seats points at the first in the queue. Everyone on a cycle of pointers gets the place
    that they point at. After sorting, that is linear in the listed pairs.

    Breaking ties can waste a gain, so with ties four flows then improve the result until nobody can
    gain unless someone loses.
    """
    exchange = _Exchange(pool, run)
    for cycle in _cycles(exchange):
        exchange.trade(cycle)
    if pool.lists.has_ties:
        improved = dict(_improved(exchange, run).pairs())
        exchange.trade({a: improved[a] for a in exchange.queue if a in improved})
    return Outcome(exchange.matching(), details={"trades": exchange.trades})


def _cycles(exchange: _Exchange) -> Iterator[dict[int, int]]:
    seats = exchange.pool.seats.tolist()
    wishes = [list(reversed(ranks)) for ranks in exchange.ranks]
    tenants = [deque(holders) for holders in exchange.holders]
    gone = [False] * len(wishes)
    for first in exchange.queue:
        path = {} if gone[first] else {first: None}
        while path:
            last = next(reversed(path))
            while wishes[last] and not seats[wishes[last][-1]]:
                wishes[last].pop()
            if not wishes[last]:
                gone[path.popitem()[0]] = True
                continue
            waiting = tenants[wishes[last][-1]]
            while waiting and gone[waiting[0]]:
                waiting.popleft()
            target = waiting[0] if waiting else first
            if target not in path:
                path[target] = None
                continue
            cycle: dict[int, int] = {}
            while target not in cycle:
                member = path.popitem()[0]
                cycle[member], gone[member] = wishes[member][-1], True
                seats[cycle[member]] -= 1
            yield dict(reversed(cycle.items()))


def _improved(exchange: _Exchange, run: Run) -> Matching:
    pool = exchange.pool
    now: Ints = ints([exchange.rank(*pair) for pair in enumerate(exchange.place)])
    shortlist = Shortlist(pool, run, pool.lists.ranks <= now[pool.lists.owners])
    shortlist.largest(now <= pool.items)
    shortlist.largest()
    shortlist.lowest_ranks()
    shortlist.most(pool.lists.options == np.array(exchange.place)[pool.lists.owners])
    return exchange.matching() if shortlist.stopped else pool.matching(shortlist.chosen)


@algorithm(
    "swaps",
    title="Swap two at a time",
    when="To see how far people get by themselves, when only two can agree on a trade.",
    method="Bilateral swaps",
    guarantees=("nobody-worse-off", "no-swap-left"),
    requires=(*HOLDINGS, *PLAIN, ONE_PLACE_EACH),
    order=110,
)
def swaps(
    pool: Pool, run: Run, *, free_seats: Annotated[bool, _FREE_SEATS] = True
) -> Outcome[Matching]:
    """Let people swap two at a time, until no swap helps one without hurting the other.

    In turn, each makes their best such swap or moves to a free seat. Nobody ends worse off, but a
    trade among three may be missed. A round looks at every holder of every place that someone
    prefers to their own. Each swap moves someone up their list, so there are at most as many swaps
    as listed pairs.
    """
    exchange, made = _Exchange(pool, run), -1
    while made < len(exchange.trades):
        made = len(exchange.trades)
        run.report(None, f"{made:,} moves made")
        for applicant in exchange.queue:
            if run.should_stop():
                break
            moves = _best_swap(exchange, applicant, free_seats)
            for mover, place in moves.items():
                if exchange.place[mover] != _NOWHERE:
                    del exchange.holders[exchange.place[mover]][mover]
                exchange.holders[place][mover] = None
            exchange.trade(moves)
    return Outcome(exchange.matching(), details={"trades": exchange.trades})


def _best_swap(exchange: _Exchange, applicant: int, free_seats: bool) -> dict[int, int]:
    own = exchange.place[applicant]
    for place, rank in exchange.ranks[applicant].items():
        if rank >= exchange.rank(applicant, own):
            break
        if free_seats and len(exchange.holders[place]) < exchange.pool.seats[place]:
            return {applicant: place}
        for other in exchange.holders[place]:
            if exchange.rank(other, own) <= exchange.rank(other, place):
                return {applicant: place, other: own}
    return {}
