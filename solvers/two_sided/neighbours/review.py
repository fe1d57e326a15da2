"""The audit of a matching with neighbours.

A block is a move by one applicant, or by two neighbours to one place, that each mover prefers and
that the place would accept. Where the place has ties, that must hold however they are broken.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from math import inf
from typing import Any

import numpy as np

from solvers.core.audit import Row
from solvers.core.preferences import Matching
from solvers.two_sided.causes import BLOCKING, FULL, NOT_LISTED, WITH_NEIGHBOUR
from solvers.two_sided.instance import Market
from solvers.two_sided.review import Missed, Move


class NeighbourReview:
    column = "with"

    def __init__(self, market: Market, matching: Matching) -> None:
        self._market, self._rows = market, matching.pairs()
        self._names, self._places = market.survey.applicants, market.survey.places
        self._other = {each.applicant: each.other for each in market.policy.neighbours}
        self._at = dict(self._rows)
        lists = market.survey.applicant_lists
        entries = np.column_stack([lists.owners, lists.options, lists.ranks]).tolist()
        self._lists: dict[int, dict[tuple[int, bool], int]] = defaultdict(dict)
        for a, place, rank in entries:
            self._lists[a][place, False] = rank
        for each in market.policy.neighbours:
            self._lists[each.applicant] = {(c.place, c.together): c.rank for c in each.choices}
        self.ranks = [self._lists[a].get((p, self._beside(a, p)), 0) for a, p in self._rows]
        self.cells = [self._company(a, self._beside(a, p)) for a, p in self._rows]
        self._has = {a: rank or inf for (a, _), rank in zip(self._rows, self.ranks, strict=True)}

    def faults(self) -> list[str]:
        return [
            f"{self._names[a]} did not list {self._title(a, p, self._beside(a, p))}."
            for (a, p), rank in zip(self._rows, self.ranks, strict=True)
            if not rank and a in self._other
        ]

    def moves(self) -> list[Move]:
        found = (self._move(a, *choice) for a, own in self._lists.items() for choice in own)
        return list({move.pairs: move for move in found if move}.values())

    def missed(self, applicant: int) -> list[Missed]:
        return [
            Missed(c[0], self._title(applicant, *c), rank, *self._refusal(applicant, *c))
            for c, rank in self._lists[applicant].items()
            if self._prefers(applicant, *c)
        ]

    def metrics(self) -> Mapping[str, Any]:
        return {"neighbours_together": self.cells.count("together") // 2}

    def tables(self) -> Mapping[str, Sequence[Row]]:
        where = {applicant: self._places[place] for applicant, place in self._rows}
        rows = [
            {
                "first": self._names[a],
                "second": self._names[b],
                "first place": where.get(a),
                "second place": where.get(b),
                "together": a in where and where[a] == where.get(b),
            }
            for a, b in self._other.items()
            if a < b
        ]
        return {"Neighbours": rows}

    @cached_property
    def _priority(self) -> dict[tuple[int, int], int]:
        market = self._market
        pairs = zip(market.applicant.tolist(), market.place.tolist(), strict=True)
        return dict(zip(pairs, market.place_rank.tolist(), strict=True))

    @cached_property
    def _holders(self) -> dict[int, list[float]]:
        ranks = defaultdict(list)
        for rank, place in sorted((self._priority.get(row, inf), row[1]) for row in self._rows):
            ranks[place].append(rank)
        return ranks

    def _beside(self, applicant: int, place: int) -> bool:
        return self._at.get(self._other.get(applicant, -1)) == place

    def _prefers(self, applicant: int, place: int, together: bool) -> bool:
        return self._lists[applicant].get((place, together), inf) < self._has.get(applicant, inf)

    def _takes(self, place: int, *people: int) -> bool:
        """Whether all of these would have seats, though every tie went against them."""
        if any((a, place) not in self._priority for a in people):
            return False
        last = max(self._priority[a, place] for a in people)
        coming = sum(self._at.get(a) != place for a in people)
        seats = self._market.survey.capacities[place]
        return bool(bisect_right(self._holders[place], last) + coming <= seats)

    def _ousts(self, applicant: int, place: int) -> bool:
        """Whether the neighbour, who is there, is surely the one to make room."""
        ranks, own = self._holders[place], self._priority.get((self._other[applicant], place), inf)
        full = len(ranks) >= self._market.survey.capacities[place]
        return bool(full) and ranks[-1] == own and ranks.count(own) == 1

    def _move(self, a: int, place: int, together: bool) -> Move | None:
        """The block that would give the applicant this choice, if there is one."""
        if self._at.get(a) == place or not self._prefers(a, place, together):
            return None
        movers, b = [a], self._other.get(a, -1)
        if not self._beside(a, place):
            movers = sorted([a, b]) if together else movers
            blocks = self._takes(place, *movers) and all(
                self._prefers(mover, place, together) for mover in movers
            )
        elif self._takes(place, a, b):
            blocks = together
        elif self._ousts(a, place):
            blocks = not together and self._takes(place, a)
        else:
            blocks = self._prefers(a, place, not together) and self._takes(place, a)
        if not blocks:
            return None
        who, where = " and ".join(self._names[m] for m in movers), self._places[place]
        reason = f"{who} would rather have {self._title(a, place, together)}, and would be taken."
        if len(movers) > 1:
            reason = f"{who} would both rather be together at {where}, which would take both."
        row = {"applicant": who, "place": where, "reason": reason}
        return Move(tuple((mover, place) for mover in movers), row)

    def _refusal(self, a: int, place: int, together: bool) -> tuple[str, str]:
        who, where = self._names[a], self._places[place]
        if move := self._move(a, place, together):
            return BLOCKING, f"{move.row['reason']} So this matching is not stable."
        if (a, place) not in self._priority:
            return NOT_LISTED, f"{where} did not list {who}."
        if self._at.get(a) != place and not self._takes(place, a):
            return FULL, f"{where} has no free seat, and nobody there whom it ranks below {who}."
        other = self._names[b := self._other[a]]
        if not together:
            return WITH_NEIGHBOUR, f"{who} cannot have {where} alone, since {other} is there."
        if not self._takes(place, a, b):
            return WITH_NEIGHBOUR, f"{where} would not take both {who} and {other}."
        if self._prefers(b, place, True):
            return BLOCKING, f"{other} would join {who} at {where}. So this matching is not stable."
        return WITH_NEIGHBOUR, f"{other} would not gain by joining {who} at {where}."

    def _company(self, applicant: int, together: bool) -> str | None:
        return None if applicant not in self._other else "together" if together else "alone"

    def _title(self, applicant: int, place: int, together: bool) -> str:
        if applicant not in self._other:
            return self._places[place]
        word = "with" if together else "without"
        return f"{self._places[place]} {word} {self._names[self._other[applicant]]}"
