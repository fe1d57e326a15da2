"""Tables to a market."""

import numpy as np

from solvers.core.preferences import Preferences
from solvers.core.survey import Survey
from solvers.core.words import counted, joined
from solvers.tables.preferences import read_survey
from solvers.tables.reading import Reading
from solvers.two_sided.instance import Market

_EXAMPLES = 3


def read_market(reading: Reading) -> Market:
    market = Market.of(read_survey(reading))
    for warning in (_one_way_listings(market), _supervisors_order(market.survey)):
        if warning:
            reading.warn(warning)
    return market


def _one_way_listings(market: Market) -> str | None:
    survey = market.survey
    asked = survey.applicant_lists
    directions: list[tuple[Preferences | None, Preferences, tuple[str, ...], tuple[str, ...]]] = [
        (asked, market.place_lists, survey.applicants, survey.places),
        (survey.place_lists, asked, survey.places, survey.applicants),
    ]
    count, examples = 0, []
    for lists, back, owners, options in directions:
        if lists is None:
            continue
        alone = np.flatnonzero(back.find(lists.options, lists.owners) < 0)
        count += len(alone)
        examples += [
            f"{owners[lists.owners[entry]]} lists {options[lists.options[entry]]}"
            for entry in alone[:_EXAMPLES]
        ]
    if not count:
        return None
    return (
        f"Dropped {counted(count, 'one-way listing')}, since a pair needs both to list each other"
        f"{': ' if count <= _EXAMPLES else ', such as: '}{joined(examples[:_EXAMPLES])}."
    )


def _supervisors_order(survey: Survey) -> str | None:
    """How supervisors choose between applicants, where the places have lists that could say."""
    supervisors, lists = survey.supervisors, survey.place_lists
    if supervisors is None or lists is None:
        return None
    places = np.flatnonzero((np.diff(lists.starts) > 0) & (supervisors.of_place >= 0))
    owners = supervisors.of_place[places]
    own = supervisors.lists is not None and np.diff(supervisors.lists.starts)[owners] > 0
    if np.any(own):
        return (
            "Where a place and its supervisor both have a list, the supervisor's sets the order, "
            "and an applicant must be on both."
        )
    if len(np.unique(owners)) < len(owners):
        return (
            "The supervisors have no lists, so at their limit they keep the applicants who stand "
            "highest in their places' lists."
        )
    return None
