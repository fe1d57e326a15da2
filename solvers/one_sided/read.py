"""Tables to a pool."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from solvers.core.parameters import Option
from solvers.core.preferences import Preferences
from solvers.core.survey import Survey
from solvers.core.words import counted, joined
from solvers.one_sided.instance import Pool
from solvers.tables.preferences import read_survey
from solvers.tables.reading import Reading

_INSTEAD = "The same for all, instead of the table's own figures."
_PLACES_EACH = Option("Places an applicant takes", f"Papers a reviewer, say. {_INSTEAD}", 0, 10**6)
CAPACITY = Option("Applicants a place takes", f"Reviewers a paper, say. {_INSTEAD}", 0, 10**9)
_MINIMUM = Option("Applicants a place needs", _INSTEAD, 0, 10**9, advanced=True)


def read_pool(
    reading: Reading,
    *,
    applicant_capacity: Annotated[int | None, _PLACES_EACH] = None,
    capacity: Annotated[int | None, CAPACITY] = None,
    minimum: Annotated[int | None, _MINIMUM] = None,
) -> Pool:
    survey = read_survey(reading)
    for field, value in (
        ("applicant_capacities", applicant_capacity),
        ("capacities", capacity),
        ("minimums", minimum),
    ):
        if value is not None:
            survey = replace(survey, **{field: np.full_like(getattr(survey, field), value)})
    return Pool(_with_holdings_listed(Pool(survey), reading))


def _with_holdings_listed(pool: Pool, reading: Reading) -> Survey:
    """People often list only the places that they would move for."""
    survey, lists, held = pool.survey, pool.lists, pool.held
    unlisted = lists.find(held.applicants, held.places) < 0
    if not unlisted.any():
        return survey
    holders = held.applicants[unlisted]
    reading.warn(
        f"{counted(len(holders), 'applicant')} did not list the place that they hold, so it counts "
        f"as their last choice: {joined([survey.applicants[a] for a in holders])}."
    )
    last = np.zeros(len(lists), np.int64)
    np.maximum.at(last, lists.owners, lists.ranks)
    scores = lists.scores
    if scores is not None:
        scores = np.append(scores, np.full(len(holders), scores.min(initial=1) / 2))
    longer = Preferences.from_entries(
        len(lists),
        np.append(lists.owners, holders),
        np.append(lists.options, held.places[unlisted]),
        np.append(lists.ranks, last[holders] + 1),
        scores,
    )
    return replace(survey, applicant_lists=longer)
