"""Roth and Peranson's method: singles first, then one couple at a time, mending what each upsets.

Whoever is displaced takes the best that will have them, and a displaced partner's other half leaves
too. A seat that is left goes to the best who wants it. That can go round for ever, so a chain that
repeats itself is given up. Failure proves nothing.
"""

import copy
from bisect import bisect_left, insort
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from solvers.core.arrays import Flags, Ints, sorted_by
from solvers.core.run import Run
from solvers.two_sided.choice.rule import chosen_from
from solvers.two_sided.instance import Market
from solvers.two_sided.policy import NOWHERE
from solvers.two_sided.sides import strict_sides

_MOVES_IN_A_LOOP = 12
"""A chain in which somebody moves more often than this, and than their list is long, is a loop."""

Option = tuple[int, ...]
"""The pairs that an agent takes together: one for a single, and one or two for a couple."""


def attempts(market: Market, closed: Flags, run: Run) -> Iterator[tuple[Flags, bool]]:
    """Matchings within every upper limit, each from another order of the couples.

    With each comes whether every chain came to an end. Nobody goes to a `closed` place.
    """
    singles = _Chains(market, closed, run)
    by_ticket = sorted_by(run.lottery(market.survey.applicants)).tolist()
    ended = singles.admit([agent for agent in by_ticket if not market.in_couple[agent]])
    leads = {couple.partners[0] for couple in market.policy.couples}
    couples = [agent for agent in by_ticket if agent in leads]
    while True:
        chains = singles.copy()
        outcomes = [chains.admit([couple]) for couple in couples if not run.should_stop()]
        yield chains.held(), ended and all(outcomes) and len(outcomes) == len(couples)
        couples = run.rng.permutation(couples).tolist()


class _Chains:
    """An agent is a single, or a couple under its first partner's number.

    Places and supervisors keep the merits of the pairs that they hold, lowest and best first.
    """

    def __init__(self, market: Market, closed: Flags, run: Run) -> None:
        survey, supervisors = market.survey, market.survey.supervisors
        self._market, self._closed = market, closed.tolist()
        applicants, places = strict_sides(market, Run(run.seed))
        by_merit = sorted_by(market.place_rank, run.lottery(survey.applicants)[market.applicant])
        self._pair_of, self._merit = by_merit.tolist(), np.argsort(by_merit).tolist()
        self._place, self._supervisor = market.place.tolist(), market.supervisor.tolist()
        self._seats = survey.capacities.tolist()
        self._limits = supervisors.capacities.tolist() if supervisors else []
        self._wanted = survey.applicant_capacities.tolist()
        self._by_rule = market.by_rule.tolist()
        self._askers = _split(by_merit[sorted_by(market.place[by_merit])], places.starts)
        self._options: list[Sequence[Option]] = [
            [(pair,) for pair in own] for own in _split(applicants.order, applicants.starts)
        ]
        lead = np.arange(len(survey.applicants))
        for couple, choices in zip(market.policy.couples, market.joint_pairs, strict=True):
            lead[list(couple.partners)] = couple.partners[0]
            self._options[couple.partners[0]] = [
                tuple(pair for pair in pairs if pair != NOWHERE) for pairs in choices if pairs
            ]
        self._agent = lead[market.applicant].tolist()
        self._has: dict[int, list[int]] = {}  # Each admitted agent's options, by their positions.
        self._at_place: list[list[int]] = [[] for _ in self._seats]
        self._at_supervisor: list[list[int]] = [[] for _ in self._limits]
        self._displaced: list[int] = []
        self._vacated: list[int] = []

    def copy(self) -> "_Chains":
        other = copy.copy(self)
        other._has = {agent: list(own) for agent, own in self._has.items()}
        other._at_place = list(map(list, self._at_place))
        other._at_supervisor = list(map(list, self._at_supervisor))
        return other

    def held(self) -> Flags:
        held = np.zeros(len(self._place), bool)
        held[[self._pair_of[merit] for own in self._at_place for merit in own]] = True
        return held

    def admit(self, agents: Sequence[int]) -> bool:
        """Whether the chains came to an end. Those who are caught in a loop stop moving."""
        self._has |= {agent: [] for agent in agents}
        self._displaced, self._vacated = list(reversed(agents)), []
        moves, looping = Counter[int](), set[int]()
        while self._displaced or self._vacated:
            if not self._displaced:
                place = self._vacated.pop()
                keen = (self._agent[pair] for pair in self._askers[place] if self._is_keen(pair))
                if (
                    agent := next((each for each in keen if each not in looping), None)
                ) is not None:
                    self._displaced.append(agent)
                    self._vacated.append(place)
                continue
            agent = self._displaced.pop()
            while agent not in looping and (better := self._better(agent)) is not None:
                self._move(agent, better)
                moves[agent] += 1
                if moves[agent] > _MOVES_IN_A_LOOP + len(self._options[agent]):
                    looping.add(agent)
        return not looping

    def _is_keen(self, pair: int) -> bool:
        agent = self._agent[pair]
        return agent in self._has and self._better(agent, pair) is not None

    def _better(self, agent: int, through: int | None = None) -> int | None:
        """The agent's best option that would be an improvement and have them."""
        has, options = self._has[agent], self._options[agent]
        for position in range(
            len(options) if len(has) < self._wanted[agent] else max(has, default=0)
        ):
            option = options[position]
            if (through is None or through in option) and position not in has:
                now = [pair for own in has for pair in options[own]]
                if self._takes(option, now):
                    return position
        return None

    def _takes(self, option: Option, now: list[int]) -> bool:
        places = [self._place[pair] for pair in option]
        if len(option) == 2 and places[0] == places[1]:
            fits = self._takes_both(places[0], option, now)
        else:
            fits = all(pair in now or self._keeps(self._place[pair], [pair], ()) for pair in option)
        return fits and all(pair in now or self._is_within_limit(pair, now) for pair in option)

    def _takes_both(self, place: int, option: Option, now: list[int]) -> bool:
        better, worse = sorted(option, key=self._merit.__getitem__)
        lenient = self._market.policy.couple_rule == "mcdermid-manlove" and not self._by_rule[place]
        if not lenient or better in now:
            return self._keeps(place, [better, worse], now)
        return (
            self._keeps(place, [worse], now)
            and self._ahead(place, better, now) + 2 <= self._seats[place]
        )

    def _keeps(self, place: int, pairs: list[int], leaving: Sequence[int]) -> bool:
        """Whether the place would choose all these, given best first, beside those who stay."""
        if self._closed[place]:
            return False
        if not self._by_rule[place]:
            return self._ahead(place, pairs[-1], leaving) + len(pairs) <= self._seats[place]
        staying = {self._pair_of[merit] for merit in self._at_place[place]}.difference(leaving)
        crowd = sorted(staying.union(pairs), key=self._merit.__getitem__)
        kept = chosen_from(self._market, place, crowd)
        return all(kept[crowd.index(pair)] for pair in pairs)

    def _ahead(self, place: int, pair: int, leaving: Sequence[int]) -> int:
        merit = self._merit[pair]
        gone = sum(self._place[own] == place and self._merit[own] < merit for own in leaving)
        return bisect_left(self._at_place[place], merit) - gone

    def _is_within_limit(self, pair: int, now: list[int]) -> bool:
        supervisor, place = self._supervisor[pair], self._place[pair]
        if supervisor < 0 or len(self._at_place[place]) >= self._seats[place]:
            return True
        ahead = bisect_left(self._at_supervisor[supervisor], self._merit[pair])
        own = sum(
            self._supervisor[k] == supervisor and self._merit[k] < self._merit[pair] for k in now
        )
        return bool(ahead - own < self._limits[supervisor])

    def _move(self, agent: int, position: int) -> None:
        has, option = self._has[agent], self._options[agent][position]
        if len(has) == self._wanted[agent]:
            self._leave(agent, max(has))
        has.append(position)
        for pair in option:
            insort(self._at_place[self._place[pair]], self._merit[pair])
            if self._supervisor[pair] >= 0:
                insort(self._at_supervisor[self._supervisor[pair]], self._merit[pair])
        for pair in option:
            while (dropped := self._one_too_many(pair, option)) is not None:
                other = self._agent[dropped]
                lost = next(own for own in self._has[other] if dropped in self._options[other][own])
                self._leave(other, lost, self._place[pair])
                self._displaced.append(other)

    def _one_too_many(self, newest: int, option: Option) -> int | None:
        place, supervisor = self._place[newest], self._supervisor[newest]
        crowd = self._at_place[place]
        if self._by_rule[place]:
            pairs = [self._pair_of[merit] for merit in crowd]
            for pair, kept in zip(pairs, chosen_from(self._market, place, pairs), strict=True):
                if not kept:
                    return int(pair)
        elif len(crowd) > self._seats[place]:
            return next(k for merit in reversed(crowd) if (k := self._pair_of[merit]) not in option)
        if supervisor >= 0 and len(self._at_supervisor[supervisor]) > self._limits[supervisor]:
            return int(self._pair_of[self._at_supervisor[supervisor][-1]])
        return None

    def _leave(self, agent: int, position: int, displaced_from: int = NOWHERE) -> None:
        self._has[agent].remove(position)
        for pair in self._options[agent][position]:
            place, supervisor = self._place[pair], self._supervisor[pair]
            self._at_place[place].remove(self._merit[pair])
            if supervisor >= 0:
                self._at_supervisor[supervisor].remove(self._merit[pair])
            if place != displaced_from or len(self._at_place[place]) < self._seats[place]:
                self._vacated.append(place)


def _split(items: Ints, starts: Ints) -> list[list[int]]:
    flat, ends = items.tolist(), starts.tolist()
    return [flat[start:end] for start, end in pairwise(ends)]
