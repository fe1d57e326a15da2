"""Listings that the other side does not return, which make no pair."""

import numpy as np

from solvers.core.preferences import Preferences
from solvers.core.survey import Survey
from solvers.core.words import counted, joined
from solvers.two_sided.instance import Market

_EXAMPLES = 3


def one_way_warning(market: Market) -> str | None:
    survey = market.survey
    asked = survey.applicant_lists
    directions: list[tuple[Preferences | None, Preferences, tuple[str, ...], tuple[str, ...]]] = [
        (asked, market.place_lists, survey.applicants, survey.places),
        (survey.place_lists, asked, survey.places, survey.applicants),
    ]
    count, examples = 0, []
    for lists, back, owners, options in directions:
        if lists is None or len(lists.options) == len(market.place):
            continue
        alone = np.flatnonzero(back.find(lists.options, lists.owners) < 0)
        count += len(alone)
        examples += [
            f"{_called(owners, lists.owners[entry], survey)} lists "
            f"{_called(options, lists.options[entry], survey)}"
            for entry in alone[:_EXAMPLES]
        ]
    if not count:
        return None
    return (
        f"Dropped {counted(count, 'one-way listing')}, since a pair needs both to list each other"
        f"{': ' if count <= _EXAMPLES else ', such as: '}{joined(examples[:_EXAMPLES])}."
    )


def _called(side: tuple[str, ...], number: int, survey: Survey) -> str:
    """A number does not say which side it is on."""
    kind = "applicant" if side is survey.applicants else "place"
    return f"{kind} {side[number]}" if side[number].isdecimal() else side[number]
