"""A market's lists, tier by tier, as the kernels for ties take them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.core.arrays import Flags, Ints, group_starts, ints, sorted_by
from solvers.core.run import Run
from solvers.two_sided.instance import Market

StopFlag = NDArray[np.uint8]


class Lists(NamedTuple):
    """Pairs in order of applicant and rank; pair k is the market's pair `origin[k]`.

    Applicants and places are numbered by lottery ticket, so no kernel can favour a row. Tiers are
    numbered through all the places' lists: place p has `first_tier[p]:first_tier[p + 1]`, best
    first, and tier t holds the pairs `by_place[tier_starts[t]:tier_starts[t + 1]]`.

    A matching is an array `held`: for each applicant a pair, or -1.
    """

    starts: Ints
    applicant: Ints
    place: Ints
    rank: Ints
    tier: Ints
    by_place: Ints
    tier_starts: Ints
    first_tier: Ints
    seats: Ints
    minimums: Ints
    origin: Ints

    @property
    def applicant_count(self) -> int:
        return len(self.starts) - 1

    @property
    def place_starts(self) -> Ints:
        return self.tier_starts[self.first_tier]

    def only(self, kept: Flags) -> "Lists":
        """The same people with fewer pairs."""
        columns = (self.applicant, self.place, self.rank, self.tier, self.origin)
        return _arranged(
            self.applicant_count, self.seats, self.minimums, *(c[kept] for c in columns)
        )

    def part(self, pairs: Ints) -> "Lists":
        """These pairs, ascending, and only the people in them. Its `origin` is our numbering."""
        applicants, applicant = np.unique(self.applicant[pairs], return_inverse=True)
        places, place = np.unique(self.place[pairs], return_inverse=True)
        columns = (applicant, place, self.rank[pairs], self.tier[pairs], pairs)
        seats, minimums = self.seats[places], self.minimums[places]
        return _arranged(len(applicants), seats, minimums, *map(ints, columns))

    def held(self, chosen: Flags | Ints) -> Ints:
        """The matching of these pairs, given as flags or as pair numbers."""
        held = np.full(self.applicant_count, -1)
        held[self.applicant[chosen]] = np.arange(len(self.place))[chosen]
        return held

    def falls_short(self, held: Ints) -> Flags:
        """The places that this matching leaves below their minimum."""
        return np.bincount(self.place[held[held >= 0]], minlength=len(self.seats)) < self.minimums

    def worth(self, held: Ints) -> int:
        """The matching's size, or 0 if it misses a minimum."""
        return 0 if self.falls_short(held).any() else size_of(held)

    def merit(self, held: Ints) -> tuple[int, int, int]:
        """Greater is better: worth, then nearness to the minimums, then the applicants' ranks."""
        ranks = int(self.rank[held[held >= 0]].sum())
        return self.worth(held), -int(self.falls_short(held).sum()), -ranks

    def original_pairs(self, held: Ints) -> Ints:
        return np.sort(self.origin[held[held >= 0]])


def drawn_lists(market: Market, run: Run) -> Lists:
    """The market's pairs in an order drawn by lottery, without those who can take nobody."""
    survey = market.survey
    tickets, place_tickets = run.lottery(survey.applicants), run.lottery(survey.places)
    applicant, place = tickets[market.applicant], place_tickets[market.place]
    order = sorted_by(applicant, market.applicant_rank, place)
    room = np.minimum(
        survey.capacities[market.place], survey.applicant_capacities[market.applicant]
    )
    order = order[room[order] > 0]
    columns = (applicant, place, market.applicant_rank, market.place_rank, np.arange(len(place)))
    by_ticket = sorted_by(place_tickets)
    seats, minimums = survey.capacities[by_ticket], survey.minimums[by_ticket]
    return _arranged(len(tickets), seats, minimums, *(column[order] for column in columns))


def size_of(held: Ints) -> int:
    return int(np.count_nonzero(held >= 0))


def _arranged(
    count: int,
    seats: Ints,
    minimums: Ints,
    applicant: Ints,
    place: Ints,
    rank: Ints,
    answer: Ints,
    origin: Ints,
) -> Lists:
    by_place = sorted_by(place, answer)
    begins = np.ones(len(place), bool)
    begins[1:] = (np.diff(place[by_place]) != 0) | (np.diff(answer[by_place]) != 0)
    tier = np.empty_like(by_place)
    tier[by_place] = np.cumsum(begins) - 1
    return Lists(
        group_starts(applicant, count),
        applicant,
        place,
        rank,
        tier,
        by_place,
        ints(np.append(np.flatnonzero(begins), len(place))),
        group_starts(place[by_place[begins]], len(seats)),
        # Seats beyond a place's list change nothing, and would cost memory.
        np.minimum(seats, np.bincount(place, minlength=len(seats))),
        minimums,
        origin,
    )
