"""Deferred acceptance under supervisors' limits (Abraham, Irving and Manlove, 2007).

A supervisor orders pairs: by rank, then by lottery, and one applicant's pairs as that applicant
does. Each place's order is a part of its supervisor's, which is why a stable matching exists.
"""

import heapq
from dataclasses import replace

import numpy as np

from solvers.core.arrays import Flags, Ints, group_starts, ints, sorted_by
from solvers.core.run import Run
from solvers.two_sided.instance import Market
from solvers.two_sided.sides import Side, positions_in


class _Queues:
    """One side's lists as they shrink. An agent refuses every pair from its cut-off down."""

    def __init__(self, side: Side) -> None:
        self.order, self.owner = side.order.tolist(), side.owner.tolist()
        self.position = (positions_in(side) + side.starts[side.owner]).tolist()
        self.room = side.capacities.tolist()
        self.cursor, self.cut_off = side.starts[:-1].tolist(), side.starts[1:].tolist()

    def refuses(self, pair: int) -> bool:
        return bool(self.position[pair] >= self.cut_off[self.owner[pair]])

    def has_more(self, agent: int) -> bool:
        return bool(self.room[agent] > 0 and self.cursor[agent] < self.cut_off[agent])

    def advance(self, agent: int) -> int:
        self.cursor[agent] += 1
        return int(self.order[self.cursor[agent] - 1])

    def cut_worst(self, agent: int, held: list[bool]) -> int:
        while True:
            self.cut_off[agent] -= 1
            if held[pair := self.order[self.cut_off[agent]]]:
                return int(pair)


class _Allocation:
    def __init__(self, market: Market, run: Run) -> None:
        self.sides = [_Queues(side) for side in _three_sides(market, run)]
        self.held = [False] * len(market.place)

    def set(self, pair: int, held: bool) -> None:
        self.held[pair] = held
        for side in self.sides:
            side.room[side.owner[pair]] += -1 if held else 1

    def evict(self, side: _Queues, newest: int) -> int | None:
        """The pair that this side drops if the newest one has taken it over its limit."""
        if side.room[side.owner[newest]] >= 0:
            return None
        worst = side.cut_worst(side.owner[newest], self.held)
        self.set(worst, False)
        return worst


def applicants_propose(market: Market, run: Run) -> Flags:
    state = _Allocation(market, run)
    applicants, places, supervisors = state.sides
    waiting = list(range(len(applicants.room)))
    while waiting:
        applicant = waiting.pop()
        while applicants.has_more(applicant):
            pair = applicants.advance(applicant)
            if places.refuses(pair) or supervisors.refuses(pair):
                continue
            state.set(pair, True)
            for side in (places, supervisors):
                if (dropped := state.evict(side, pair)) is not None:
                    waiting.append(applicants.owner[dropped])
    return np.array(state.held, bool)


def supervisors_propose(market: Market, run: Run) -> Flags:
    """Each supervisor with room offers their best pair that is untried and has a free seat."""
    state = _Allocation(market, run)
    applicants, places, supervisors = state.sides
    offers: list[list[tuple[int, int]]] = [[] for _ in supervisors.room]
    queued = [False] * len(places.room)
    waiting: list[int] = []

    def queue_next(place: int) -> None:
        if not queued[place] and places.has_more(place):
            pair, queued[place] = places.advance(place), True
            heapq.heappush(offers[supervisors.owner[pair]], (supervisors.position[pair], pair))
            waiting.append(supervisors.owner[pair])

    for place in range(len(queued)):
        queue_next(place)
    while waiting:
        supervisor = waiting.pop()
        while supervisors.room[supervisor] > 0 and offers[supervisor]:
            _, pair = heapq.heappop(offers[supervisor])
            queued[places.owner[pair]] = False
            if not applicants.refuses(pair):
                state.set(pair, True)
                if (dropped := state.evict(applicants, pair)) is not None:
                    queue_next(places.owner[dropped])
                    waiting.append(supervisors.owner[dropped])
            queue_next(places.owner[pair])
    return np.array(state.held, bool)


def limits_of(market: Market) -> tuple[Ints, Ints]:
    """Each place's supervisor, and their limits. A place without one is its own supervisor."""
    survey, supervisors = market.survey, market.survey.supervisors
    own = np.arange(len(survey.places))
    if supervisors is None:
        return own, survey.capacities
    of_place = np.where(supervisors.of_place < 0, own, supervisors.of_place + len(own))
    return ints(of_place), np.concatenate([survey.capacities, supervisors.capacities])


def without_idle_supervisors(market: Market) -> Market:
    """The market without its supervisors, if none of their limits can ever close a seat."""
    survey, supervisors = market.survey, market.survey.supervisors
    if supervisors is None:
        return market
    count = len(supervisors.names) + 1
    seats = np.minimum(survey.capacities, np.diff(market.place_lists.starts))
    offered = np.bincount(supervisors.of_place + 1, seats, count)[1:]
    if (offered > supervisors.capacities).any():
        return market
    return replace(market, survey=replace(survey, supervisors=None))


def _three_sides(market: Market, run: Run) -> tuple[Side, Side, Side]:
    survey = market.survey
    if market.has_ties:
        run.name_lottery()
    tickets, place_tickets = run.lottery(survey.applicants), run.lottery(survey.places)
    by_applicant = sorted_by(market.applicant, market.applicant_rank, place_tickets[market.place])
    applicants = Side(
        market.lists.starts, by_applicant, market.applicant, survey.applicant_capacities
    )
    by_merit = sorted_by(market.place_rank, tickets[market.applicant], positions_in(applicants))

    def side(owner: Ints, capacities: Ints) -> Side:
        order = by_merit[sorted_by(owner[by_merit])]
        return Side(group_starts(owner, len(capacities)), order, owner, capacities)

    of_place, limits = limits_of(market)
    return applicants, side(market.place, survey.capacities), side(of_place[market.place], limits)
