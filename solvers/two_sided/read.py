"""Tables to a market."""

import numpy as np

from solvers.core.words import counted, joined
from solvers.tables.preferences import read_survey
from solvers.tables.reading import Reading
from solvers.two_sided.instance import Market

_EXAMPLES = 3


def read_market(reading: Reading) -> Market:
    market = Market.of(read_survey(reading))
    if warning := _one_way_listings(market):
        reading.warn(warning)
    return market


def _one_way_listings(market: Market) -> str | None:
    survey = market.survey
    asked, answered = survey.applicant_lists, survey.place_lists
    if answered is None:
        return None
    count, examples = 0, []
    for lists, back, owners, options in (
        (asked, answered, survey.applicants, survey.places),
        (answered, asked, survey.places, survey.applicants),
    ):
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
