"""Blocking pairs of any matching, under each notion of stability."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from solvers.core.arrays import Flags, Ints, group_starts, sorted_by
from solvers.core.audit import LazyRows, Row
from solvers.core.preferences import Matching
from solvers.core.survey import Supervisors
from solvers.two_sided.choice.cut_offs import ANYONE, ceiling_cut_offs, seat_cut_offs
from solvers.two_sided.instance import Market
from solvers.two_sided.review import Review, review_of

Notion = Literal["weak", "strong", "super"]

_UNLISTED = ANYONE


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

    def worst_row(self, owner: int) -> int:
        rows = self.rows(owner)
        return int(rows[self.ranks[rows].argmax()])

    def rows(self, owner: int) -> Ints:
        order, starts = self._grouped
        return order[starts[owner] : starts[owner + 1]]

    def wish(self, owner: int, partner: int, rank: int, when_free: str) -> str:
        """Why the owner would take this partner."""
        name, wanted = self.names[owner], self.partner_names[partner]
        if self.loads[owner] < self.capacities[owner]:
            return f"{name} {when_free} and would take {wanted}"
        worst = self.worst_row(owner)
        has = self.partner_names[self.partners[worst]]
        if rank == self.ranks[worst]:
            return f"{name} likes {wanted} as much as {has}"
        held = "not acceptable" if self.ranks[worst] == _UNLISTED else f"rank {self.ranks[worst]}"
        return f"{name} prefers {wanted} (rank {rank}) to {has} ({held})"

    @cached_property
    def _grouped(self) -> tuple[Ints, Ints]:
        return sorted_by(self.owners), group_starts(self.owners, len(self.names))


class Stability:
    """A matching beside its market. `pairs` is -1 for a row that is no acceptable pair.

    A free seat counts only if the place's supervisor is under their limit, or would drop someone
    ranked lower, or already has the applicant on another place. Pinned pairs are left out, as they
    are from the market; `whole` has them.
    """

    def __init__(self, market: Market, matching: Matching) -> None:
        survey, self._given, matching = market.survey, matching, market.without_pins(matching)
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
        self.supervisors = self._supervised(survey.supervisors) if survey.supervisors else None

    def blocking(self, notion: Notion = "weak") -> Ints:
        """The pairs in which both gain (weak), one gains and none loses (strong), or none loses.

        Couples and closed places block in ways of their own, which `Blocks` adds.
        """
        market, pairs = self.market, self.willing(notion)
        return pairs[~self.closed[market.place[pairs]]]

    @cached_property
    def whole(self) -> "Stability":
        """The same matching beside the market as written."""
        return Stability(self.market.source, self._given) if self.market.source else self

    @cached_property
    def review(self) -> Review | None:
        return review_of(self.market, self._given)

    @cached_property
    def held(self) -> Flags:
        held = np.zeros(len(self.market.place), bool)
        held[self.pairs[self.pairs >= 0]] = True
        return held

    @cached_property
    def closed(self) -> Flags:
        """The optional places that do not run."""
        return self.market.survey.may_close & (self.places.loads == 0)

    def willing(self, notion: Notion = "weak") -> Ints:
        """The singles' pairs that block, or that would if their place ran."""
        market = self.market
        mine = np.sign(self.applicants.thresholds[market.applicant] - market.applicant_rank)
        theirs = self.welcome
        gainers_needed = {"weak": 2, "strong": 1, "super": 0}[notion]
        blocks = (mine >= 0) & (theirs >= 0) & (mine + theirs >= gainers_needed)
        return np.flatnonzero(blocks & ~self.held & ~market.in_couple[market.applicant])

    @cached_property
    def welcome(self) -> Ints:
        """For each pair, 1 if the place would gain from it, 0 if it is indifferent, else -1."""
        market = self.market
        cut_offs = self.places.thresholds[market.place]
        if market.policy.has_quotas:
            cut_offs = np.minimum(*self.cut_offs)
        return np.minimum(np.sign(cut_offs - market.place_rank), self.welcome_to_supervisor)

    @cached_property
    def cut_offs(self) -> tuple[Ints, Ints]:
        """For each pair, the rank that it must beat for a seat, and to get under the ceilings."""
        market, thresholds = self.market, self.applicants.thresholds[self.market.applicant]
        wanted = (market.applicant_rank < thresholds) | market.in_couple[market.applicant]
        seats = seat_cut_offs(market, self.held, self.places.thresholds, wanted & ~self.held)
        return seats, ceiling_cut_offs(market, self.held)

    @cached_property
    def welcome_to_supervisor(self) -> Ints:
        market, welcome = self.market, np.ones_like(self.market.place)
        if self.supervisors:
            pairs = np.flatnonzero(self.at_limit & ~self._moves_within)
            limits = self.supervisors.thresholds[market.supervisor[pairs]]
            welcome[pairs] = np.sign(limits - market.place_rank[pairs])
        return welcome

    @cached_property
    def at_limit(self) -> Flags:
        """For each pair, whether its place has a free seat that its supervisor's limit closes."""
        if not self.supervisors:
            return np.zeros(len(self.market.place), bool)
        full = np.append(self.supervisors.loads >= self.supervisors.capacities, False)
        free = self.places.loads < self.places.capacities
        return free[self.market.place] & full[self.market.supervisor]

    def evidence(self, pairs: Ints) -> LazyRows:
        return LazyRows(len(pairs), lambda index: self._worded(int(pairs[index])))

    def _supervised(self, supervisors: Supervisors) -> Holdings:
        owners, rows = supervisors.of_place[self.places.owners], self.places
        kept = owners >= 0
        return Holdings(
            supervisors.names,
            rows.partner_names,
            supervisors.capacities,
            owners[kept],
            rows.partners[kept],
            rows.ranks[kept],
        )

    @cached_property
    def _moves_within(self) -> Flags:
        """The pairs that would move an applicant up, at no loss to their present supervisor."""
        market = self.market
        moves = np.zeros(len(market.place), bool)
        for held in self.pairs[self.pairs >= 0].tolist():
            span = market.lists.entries(market.applicant[held])
            moves[span] |= (
                (market.supervisor[span] == market.supervisor[held])
                & (
                    (market.applicant_rank[span] < market.applicant_rank[held])
                    | market.in_couple[market.applicant[held]]
                )
                & (market.place_rank[span] <= market.place_rank[held])
            )
        return moves

    def _worded(self, pair: int) -> Row:
        market = self.market
        applicant, place = int(market.applicant[pair]), int(market.place[pair])
        free = "wants another place" if self.whole.applicants.loads[applicant] else "has no place"
        mine = self.applicants.wish(applicant, place, int(market.applicant_rank[pair]), free)
        rank = int(market.place_rank[pair])
        theirs = self.places.wish(place, applicant, rank, "has a free seat")
        if market.policy.has_quotas and market.by_rule[place]:
            who, where = self.applicants.names[applicant], self.places.names[place]
            theirs = f"{where} would choose {who} (rank {rank}) under its reserves and ceilings"
        elif self.supervisors and self.at_limit[pair]:
            supervisor = int(market.supervisor[pair])
            if self._moves_within[pair]:
                name, who = self.supervisors.names[supervisor], self.applicants.names[applicant]
                wish = f"{name} has {who} already"
            else:
                wish = self.supervisors.wish(supervisor, applicant, rank, "is under the limit")
            theirs = f"{self.places.names[place]} has a free seat, and its supervisor {wish}"
        return {
            "applicant": market.survey.applicants[applicant],
            "place": market.survey.places[place],
            "reason": f"{mine}; {theirs}.",
        }
