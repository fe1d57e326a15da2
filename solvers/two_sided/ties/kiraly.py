"""Király's approximation of the largest stable matching."""

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Ints, sorted_by
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.instance import ONE_PLACE_EACH, PLAIN, Market
from solvers.two_sided.proposing import deferred_acceptance
from solvers.two_sided.sides import Side
from solvers.two_sided.ties.cost import disclose
from solvers.two_sided.ties.lists import Lists, drawn_lists

_TENTATIVE, _FIRM, _PROMOTED = range(3)


@algorithm(
    "kiraly",
    title="Stable and large, at once",
    when="With ties, when there is no time to search: at least two thirds of the largest size.",
    method="Deferred acceptance with second chances",
    source="Király, 2013",
    guarantees=("stable", "two-thirds"),
    requires=(*PLAIN, ONE_PLACE_EACH),
    order=21,
)
def kiraly(market: Market, run: Run) -> Outcome[Matching]:
    """Find a stable matching at least two thirds the size of the largest, under any ties.

    It is deferred acceptance with second chances: an applicant who was refused everywhere tries
    again, and now wins ties. Each pair is proposed at most three times, so after sorting the time
    is linear in the listed pairs.
    """
    lists = drawn_lists(market, run)
    pairs = lists.original_pairs(with_second_chances(lists))
    return Outcome(market.matching(pairs), details=disclose(market, run))


def with_second_chances(lists: Lists) -> Ints:
    """Deferred acceptance in which each pair may be proposed three times. Linear in the pairs.

    An applicant tries the places of a tier tentatively, which wins only an empty seat and yields
    to any firm proposal, and then firmly. One whom every place refused goes down the list once
    more, promoted: they now win a tie.
    """
    count = len(lists.place)
    kind = np.repeat([_TENTATIVE, _FIRM, _PROMOTED], count)
    applicant, place, rank, tier = (
        np.tile(column, 3) for column in (lists.applicant, lists.place, lists.rank, lists.tier)
    )
    asked = sorted_by(applicant, kind == _PROMOTED, rank)
    answered = sorted_by(place, kind == _TENTATIVE, tier, kind == _FIRM)
    accepted = deferred_acceptance(
        Side(3 * lists.starts, asked, applicant, np.ones(lists.applicant_count, np.int64)),
        Side(3 * lists.place_starts, answered, place, lists.seats),
    )
    return lists.held(np.flatnonzero(accepted) % max(count, 1))


def settled(lists: Lists, favoured: Ints) -> Ints:
    """Deferred acceptance with every tie broken for the pairs of this matching.

    If that is stable, the same applicants are placed and none fares worse.
    """
    other = np.ones(len(lists.place), np.int64)
    other[favoured[favoured >= 0]] = 0
    asked = sorted_by(lists.applicant, lists.rank, other)
    accepted = deferred_acceptance(
        Side(lists.starts, asked, lists.applicant, np.ones(lists.applicant_count, np.int64)),
        Side(lists.place_starts, sorted_by(lists.tier, other), lists.place, lists.seats),
    )
    return lists.held(accepted)
