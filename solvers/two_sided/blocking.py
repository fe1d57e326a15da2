"""Blocking pairs of any matching, under each notion of stability."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from solvers.core.arrays import Ints, group_starts, sorted_by
from solvers.core.audit import LazyRows, Row
from solvers.core.preferences import Matching
from solvers.two_sided.instance import Market

Notion = Literal["weak", "strong", "super"]

_UNLISTED = np.iinfo(np.int64).max


@dataclass(frozen=True)
class Holdings:
    """What one side has. Row i of the matching gives `owners[i]` a partner of rank `ranks[i]`."""

    names: Sequence[str]
    partner_names: Sequence[str]
    capacities: Ints
    owners: Ints
    partners: Ints
    ranks: Ints

    @cached_property
    def loads(self) -> Ints:
        return np.bincount(self.owners, minlength=len(self.names))

    @cached_property
    def thresholds(self) -> Ints:
        """An owner gains from any partner ranked below this number, and is indifferent at it."""
        worst = np.zeros(len(self.names), np.int64)
        np.maximum.at(worst, self.owners, self.ranks)
        return np.where(self.loads < self.capacities, _UNLISTED, worst)

    def rows(self, owner: int) -> Ints:
        order, starts = self._grouped
        return order[starts[owner] : starts[owner + 1]]

    def wish(self, owner: int, partner: int, rank: int, when_free: str) -> str:
        """Why the owner would take this partner."""
        name, wanted = self.names[owner], self.partner_names[partner]
        if self.loads[owner] < self.capacities[owner]:
            return f"{name} {when_free} and would take {wanted}"
        rows = self.rows(owner)
        worst = rows[self.ranks[rows].argmax()]
        has = self.partner_names[self.partners[worst]]
        if rank == self.ranks[worst]:
            return f"{name} likes {wanted} as much as {has}"
        held = "not acceptable" if self.ranks[worst] == _UNLISTED else f"rank {self.ranks[worst]}"
        return f"{name} prefers {wanted} (rank {rank}) to {has} ({held})"

    @cached_property
    def _grouped(self) -> tuple[Ints, Ints]:
        return sorted_by(self.owners), group_starts(self.owners, len(self.names))


class Stability:
    """A matching beside its market. `pairs` is -1 for a row that is no acceptable pair."""

    def __init__(self, market: Market, matching: Matching) -> None:
        survey = market.survey
        self.market = market
        self.pairs = market.lists.find(matching.applicants, matching.places)
        self.applicants = Holdings(
            survey.applicants,
            survey.places,
            survey.applicant_capacities,
            matching.applicants,
            matching.places,
            np.append(market.applicant_rank, _UNLISTED)[self.pairs],
        )
        self.places = Holdings(
            survey.places,
            survey.applicants,
            survey.capacities,
            matching.places,
            matching.applicants,
            np.append(market.place_rank, _UNLISTED)[self.pairs],
        )

    def blocking(self, notion: Notion = "weak") -> Ints:
        """The pairs in which both gain (weak), one gains and none loses (strong), or none loses."""
        market = self.market
        mine = np.sign(self.applicants.thresholds[market.applicant] - market.applicant_rank)
        theirs = np.sign(self.places.thresholds[market.place] - market.place_rank)
        gainers_needed = {"weak": 2, "strong": 1, "super": 0}[notion]
        blocks = (mine >= 0) & (theirs >= 0) & (mine + theirs >= gainers_needed)
        blocks[self.pairs[self.pairs >= 0]] = False
        return np.flatnonzero(blocks)

    def evidence(self, pairs: Ints) -> LazyRows:
        return LazyRows(len(pairs), lambda index: self._worded(int(pairs[index])))

    def _worded(self, pair: int) -> Row:
        market = self.market
        applicant, place = int(market.applicant[pair]), int(market.place[pair])
        free = "wants another place" if self.applicants.loads[applicant] else "has no place"
        mine = self.applicants.wish(applicant, place, int(market.applicant_rank[pair]), free)
        theirs = self.places.wish(place, applicant, int(market.place_rank[pair]), "has a free seat")
        return {
            "applicant": market.survey.applicants[applicant],
            "place": market.survey.places[place],
            "reason": f"{mine}; {theirs}.",
        }
