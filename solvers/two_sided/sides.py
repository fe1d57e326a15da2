"""A market's two sides with their ties broken, as kernels take them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Ints, sorted_by
from solvers.core.preferences import Preferences
from solvers.core.run import Run
from solvers.two_sided.instance import Market


class Side(NamedTuple):
    """Agent i's pairs are `order[starts[i]:starts[i + 1]]`, best first; `owner` is by pair."""

    starts: Ints
    order: Ints
    owner: Ints
    capacities: Ints


def strict_sides(market: Market, run: Run) -> tuple[Side, Side]:
    """The applicants and the places, with one lottery ticket each to break every tie."""
    survey = market.survey
    applicant_keys, place_keys = [market.applicant_rank], [market.place_rank]
    if market.has_ties:
        run.name_lottery()
        place_keys.append(run.lottery(survey.applicants)[market.applicant])
        applicant_keys.append(run.lottery(survey.places)[market.place])
    by_applicant = sorted_by(market.applicant, *applicant_keys)
    by_place = sorted_by(market.place, *place_keys)
    return (
        Side(market.lists.starts, by_applicant, market.applicant, survey.applicant_capacities),
        Side(market.place_lists.starts, by_place, market.place, survey.capacities),
    )


def without_ties(market: Market, run: Run) -> Market:
    """The market under the lottery of `strict_sides`, with the lists as written made strict too.

    Its places have lists of their own, or else follow priorities that count up from 1.
    """
    survey = market.survey
    tickets, place_tickets = run.lottery(survey.applicants), run.lottery(survey.places)
    strict = replace(survey, applicant_lists=_broken(survey.applicant_lists, place_tickets))
    if survey.place_lists is not None:
        tied = survey.place_lists.has_ties
        strict = replace(strict, place_lists=_broken(survey.place_lists, tickets))
    else:
        priorities = np.zeros(len(tickets)) if survey.priorities is None else survey.priorities
        tied = len(np.unique(priorities)) < len(priorities)
        positions = np.argsort(np.lexsort((tickets, priorities))) + 1
        strict = replace(strict, priorities=positions.astype(np.float64))
    if tied or market.has_ties:
        run.name_lottery()
    return Market.of(strict)


def favouring(market: Market, favoured: Flags) -> Market:
    """The same pairs with ties broken for these ones. What is stable there is stable here.

    A supervisor favours an applicant's better pairs too: they would not refuse that move.
    """
    welcome = favoured.copy()
    if market.survey.supervisors:
        keys = market.applicant * (len(market.survey.supervisors.names) + 1) + market.supervisor + 1
        groups = np.unique(keys, return_inverse=True)[1]
        worst = np.zeros_like(groups)
        np.maximum.at(worst, groups[favoured], market.applicant_rank[favoured])
        welcome |= (market.supervisor >= 0) & (market.applicant_rank < worst[groups])
    return _Refined(
        market.survey,
        market.applicant,
        market.place,
        2 * market.applicant_rank - favoured,
        2 * market.place_rank - welcome,
        market.policy,
    )


class _Refined(Market):
    """Its lists are not in order of rank, so ties cannot be looked for, and are assumed."""

    has_ties = True


def _broken(lists: Preferences, tickets: Ints) -> Preferences:
    order = sorted_by(lists.owners, lists.ranks, tickets[lists.options])
    positions = np.arange(len(order)) - lists.starts[lists.owners]
    return Preferences(lists.starts, lists.options[order], positions + 1)


def positions_in(side: Side) -> Ints:
    """Where each pair stands in its owner's list, from 0."""
    positions = np.empty_like(side.order)
    positions[side.order] = np.arange(len(positions))
    return positions - side.starts[side.owner]
