"""A survey to tables that read back equal."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.preferences import Preferences
from solvers.core.survey import Survey
from solvers.core.table import Table


def write_survey(survey: Survey, one_group: bool = False) -> list[Table]:
    supervisors = survey.supervisors
    several = (survey.applicant_capacities != 1).any()
    tables = [
        _table(
            "applicants",
            survey.applicants,
            capacity=survey.applicant_capacities.tolist() if several else None,
            priority=_numbers(survey.priorities),
            holds=None if survey.holds is None else _names(survey.holds, survey.places),
            size=_numbers(survey.sizes),
            arrives=_numbers(survey.arrives),
            leaves=_numbers(survey.leaves),
            preferences=_lists(survey.applicant_lists, survey.places),
        ),
        _table(
            "places",
            survey.places,
            capacity=survey.capacities.tolist(),
            minimum=survey.minimums.tolist() if survey.minimums.any() else None,
            supervisor=supervisors and _names(supervisors.of_place, supervisors.names),
            preferences=_lists(survey.place_lists, survey.applicants),
        ),
    ]
    if supervisors:
        lists = _lists(supervisors.lists, survey.applicants)
        limits = supervisors.capacities.tolist()
        tables.append(_table("supervisors", supervisors.names, capacity=limits, preferences=lists))
    return tables[:1] if one_group else tables


def _table(role: str, names: Sequence[str], **columns: Any) -> Table:
    kept = {header: cells for header, cells in columns.items() if cells is not None}
    return Table.of(role, ["name", *kept], zip(names, *kept.values(), strict=True))


def _numbers(values: Floats | None) -> list[float | None] | None:
    return None if values is None else [None if np.isnan(v) else v for v in values.tolist()]


def _names(numbers: Ints, names: Sequence[str]) -> list[str]:
    return [names[number] if number >= 0 else "" for number in numbers.tolist()]


def _lists(lists: Preferences | None, names: Sequence[str]) -> list[str] | None:
    if lists is None:
        return None
    return [
        " > ".join(" = ".join(names[option] for option in tier) for tier in lists.tiers(owner))
        for owner in range(len(lists))
    ]
