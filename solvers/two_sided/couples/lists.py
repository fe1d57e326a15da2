"""Each partner's own list, which is what the couple's joint list says of them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.core.preferences import Matching, Preferences
from solvers.core.survey import Survey
from solvers.two_sided.instance import Market
from solvers.two_sided.policy import NOWHERE, Couple
from solvers.two_sided.review import review_of

Lists = Mapping[int, Mapping[int, int]]
"""For some applicants, the rank of each place."""


def partners_lists(couples: Sequence[Couple]) -> Lists:
    """A place has the rank of the best joint choice that sends the partner there."""
    return {
        partner: {
            choice.places[side]: choice.rank
            for choice in reversed(couple.choices)
            if choice.places[side] != NOWHERE
        }
        for couple in couples
        for side, partner in enumerate(couple.partners)
    }


def applicant_ranks(market: Market, matching: Matching) -> Ints:
    """The rank of each row, or 0. A partner's is that of the couple's choice, if they listed it."""
    if review := review_of(market, matching):
        return ints(review.ranks)
    ranks = market.survey.applicant_lists.rank_of(matching.applicants, matching.places)
    rows = (
        {a: row for row, a in enumerate(matching.applicants.tolist())}
        if market.policy.couples
        else {}
    )
    for couple in market.policy.couples:
        has = tuple(matching.places[rows[p]] if p in rows else NOWHERE for p in couple.partners)
        for rank in [choice.rank for choice in couple.choices if choice.places == has]:
            ranks[[rows[partner] for partner in couple.partners if partner in rows]] = rank
    return ranks


def with_lists(survey: Survey, lists: Lists) -> Survey:
    if not lists:
        return survey
    old = survey.applicant_lists
    entries = np.column_stack([old.owners, old.options, old.ranks])
    new = [(a, place, rank) for a, ranks in lists.items() for place, rank in ranks.items()]
    entries = np.vstack([entries[~np.isin(old.owners, list(lists))], ints(new).reshape(-1, 3)])
    owners, options, ranks = map(ints, entries.T)
    return replace(
        survey, applicant_lists=Preferences.from_entries(len(old), owners, options, ranks)
    )
