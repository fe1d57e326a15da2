"""A survey to tables that read back equal."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.preferences import Preferences
from solvers.core.survey import Survey
from solvers.core.table import Table
from solvers.tables.groups import group_cells
from solvers.tables.notation import NOTHING, list_text, quoted


def write_survey(survey: Survey, one_group: bool = False) -> list[Table]:
    supervisors = survey.supervisors
    several = (survey.applicant_capacities != 1).any()
    applicants = _table(
        "applicants",
        survey.applicants,
        survey.applicant_lists,
        survey.places,
        capacity=survey.applicant_capacities.tolist() if several else None,
        priority=_numbers(survey.priorities),
        holds=None if survey.holds is None else _names(survey.holds, survey.places),
        size=_numbers(survey.sizes),
        arrives=_numbers(survey.arrives),
        leaves=_numbers(survey.leaves),
        group=group_cells(survey.groups, len(survey.applicants)) if survey.groups else None,
    )
    if one_group:
        return [applicants]
    places = _table(
        "places",
        survey.places,
        survey.place_lists,
        survey.applicants,
        capacity=survey.capacities.tolist(),
        minimum=survey.minimums.tolist() if survey.minimums.any() else None,
        optional=None if survey.optional is None else survey.optional.tolist(),
        supervisor=supervisors and _names(supervisors.of_place, supervisors.names),
    )
    if supervisors is None:
        return [applicants, places]
    names, limits = supervisors.names, supervisors.capacities.tolist()
    third = _table("supervisors", names, supervisors.lists, survey.applicants, capacity=limits)
    return [applicants, places, third]


def list_cells(lists: Preferences, names: Sequence[str]) -> list[str]:
    """Each list as one cell, `North > East = West`, with awkward names in quotes."""
    return [list_text(tiers) for tiers in tiers_with_gaps(lists, list(map(quoted, names)))]


def tiers_with_gaps(lists: Preferences, names: Sequence[str]) -> Iterator[list[list[str]]]:
    """Each owner's tiers of names, with an empty tier for each rank that is passed over."""
    options, ranks = lists.options.tolist(), lists.ranks.tolist()
    for owner in range(len(lists)):
        span = lists.entries(owner)
        tiers: list[list[str]] = [[] for _ in range(max(ranks[span], default=0))]
        for option, rank in zip(options[span], ranks[span], strict=True):
            tiers[rank - 1].append(names[option])
        yield tiers


def _table(
    role: str, names: Sequence[str], lists: Preferences | None, options: Sequence[str], **more: Any
) -> Table:
    columns = {"name": names} | {title: cells for title, cells in more.items() if cells is not None}
    # A place's blank list would mean that it has not answered.
    empty = "" if role == "applicants" else NOTHING
    if lists is not None and lists.scores is not None:
        return _scored(role, columns, lists, options, empty)
    if lists is not None:
        columns["preferences"] = [cell or empty for cell in list_cells(lists, options)]
    return Table.of(role, columns, zip(*columns.values(), strict=True))


def _scored(
    role: str, columns: dict[str, Any], lists: Preferences, options: Sequence[str], empty: str
) -> Table:
    """One pair a row. The ranks are there too, since scores cannot show a gap."""
    assert lists.scores is not None
    listed = [options[option] for option in lists.options.tolist()]
    pairs = list(zip(listed, lists.ranks.tolist(), lists.scores.tolist(), strict=True))
    rows = [
        (*own, *pair)
        for owner, own in enumerate(zip(*columns.values(), strict=True))
        for pair in pairs[lists.entries(owner)] or [(empty, None, None)]
    ]
    return Table.of(role, [*columns, "option", "rank", "score"], rows)


def _numbers(values: Floats | None) -> list[float | None] | None:
    return None if values is None else [None if np.isnan(v) else v for v in values.tolist()]


def _names(numbers: Ints, names: Sequence[str]) -> list[str]:
    return [names[number] if number >= 0 else "" for number in numbers.tolist()]
