"""Preference tables to a survey."""

from dataclasses import replace
from typing import Any

import numpy as np

from solvers.core.arrays import Floats, Ints, ints
from solvers.core.preferences import Preferences
from solvers.core.survey import Supervisors, Survey
from solvers.core.words import joined
from solvers.tables.headers import is_unnamed
from solvers.tables.limits import LARGEST_NUMBER
from solvers.tables.names import NameIndex
from solvers.tables.preferences.entries import to_lists
from solvers.tables.preferences.layouts import has_values, recognise
from solvers.tables.preferences.roles import PAIR_ROWS, TURNED_GRID
from solvers.tables.preferences.sides import Side, layout_of_places, names_in, read_side
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

_NUMERIC = {"priority": "priorities", "size": "sizes", "arrives": "arrives", "leaves": "leaves"}


def read_survey(reading: Reading, one_group: bool = False, whole_capacities: bool = True) -> Survey:
    """The survey in the tables of `survey_roles`.

    With `one_group`, the applicants rank each other, and are the places too. Without
    `whole_capacities`, the places' capacities are floating-point numbers.
    """
    first = reading.sheets["applicants"]
    everyone = names_in(first)
    second, details = _places(reading, everyone)
    closed = one_group or second is not None
    places = everyone if one_group else second.names if second else NameIndex()
    asking = read_side(first, recognise(first, places, expected=True), places)
    if asking.entries is None:
        first.fault(
            'There are no preferences. Add a column "preferences", or "choice 1" and so on.'
        )
        reading.raise_faults()
    assert asking.entries is not None
    applicants = asking.names
    if one_group:
        places = applicants
    elif (
        second and second.sheet.layout == PAIR_ROWS and details and details[-1] is not second.sheet
    ):
        for name in names_in(details[-1]).names:  # A place that ranks nobody has no pairs.
            places.add(name)
    lists = to_lists(first, asking.entries, places, "person" if one_group else "place", closed)
    columns = _applicant_columns(asking.sheet, places, closed)
    capacities = _place_numbers(details, places, "capacity", 1, whole_capacities)
    minimums = _place_numbers(details, places, "minimum", 0)
    _refuse_minimums_over(capacities, minimums, details, places)
    answers = _answers(second, applicants) if second else None
    supervisors = _supervisors(reading, details, applicants, places, capacities)
    reading.raise_faults()
    if second and answers is not None:
        answers = _with_silent_places(reading, second, answers, lists, columns.get("priorities"))
    survey = Survey.of(
        applicants.names, places.names, lists, answers, capacities, minimums, **columns
    )
    survey = replace(survey, supervisors=supervisors)
    return survey if whole_capacities else replace(survey, capacities=capacities)  # type: ignore[arg-type]


def _places(reading: Reading, applicants: NameIndex) -> tuple[Side | None, list[Sheet]]:
    """The side that says which places there are, and the sheets with a row for a place."""
    sheet, capacities = reading.sheets.get("places"), reading.sheets.get("capacities")
    if sheet is None:
        return (
            (None, [])
            if capacities is None
            else (read_side(capacities, None, applicants), [capacities])
        )
    _name_a_bare_capacity(sheet)
    layout = layout_of_places(sheet, applicants, reading.sheets["applicants"])
    side = read_side(sheet, layout, applicants)
    details = [] if sheet.layout == TURNED_GRID else [side.sheet]
    if capacities is not None:
        capacities.names("name")
        details.append(capacities)
    return side, details


def _name_a_bare_capacity(sheet: Sheet) -> None:
    """In `North,2` without a header, the number can only be a capacity."""
    titles = sheet.table.header
    honoured = any(column.name == "capacity" for column in sheet.role.columns)
    if honoured and all(map(is_unnamed, titles)) and 1 in sheet.spare() and has_values(sheet, 1):
        if len(titles) == 2 or not has_values(sheet, 2):
            sheet.claim(1, "capacity")
        elif not sheet.layout:
            sheet.fault("The columns have no header. Add one, such as: name,capacity,choice 1")


def _applicant_columns(sheet: Sheet, places: NameIndex, closed: bool) -> dict[str, Any]:
    columns: dict[str, Any] = {"applicant_capacities": sheet.counts("capacity", 1)}
    columns |= {field: sheet.numbers(name) for name, field in _NUMERIC.items() if sheet.has(name)}
    if sheet.has("holds"):
        for name in () if closed else filter(None, sheet.texts("holds")):
            places.add(name)
        columns["holds"] = sheet.lookup("holds", places, "place")
    return columns


def _place_numbers(
    sheets: list[Sheet], places: NameIndex, meaning: str, default: int, whole: bool = True
) -> Floats:
    values = np.full(len(places), np.nan)
    for sheet in sheets:
        if not sheet.has(meaning):
            continue
        rows, given = (
            sheet.lookup("name", places, "place"),
            sheet.numbers(meaning, np.nan, 0, whole),
        )
        known = np.flatnonzero((rows >= 0) & ~np.isnan(given))
        earlier = values[rows[known]]
        for row in known[~np.isnan(earlier) & (earlier != given[known])].tolist():
            sheet.fault(f"The table of places has another {meaning}.", row, meaning)
        values[rows[known]] = given[known]
        missing = np.isnan(values) & ~np.isin(np.arange(len(places)), rows)
        if missing.any() and meaning == "capacity" and sheet is sheets[-1]:
            names = joined([places.names[place] for place in np.flatnonzero(missing)])
            sheet.note(f"There is no row for {names}, so the capacity is {default}.")
    return np.nan_to_num(values, nan=default)


def _refuse_minimums_over(
    capacities: Floats, minimums: Floats, sheets: list[Sheet], places: NameIndex
) -> None:
    sheet = next((sheet for sheet in reversed(sheets) if sheet.has("minimum")), None)
    if sheet is None:
        return
    for row, place in enumerate(map(places.find, sheet.texts("name"))):
        if place is not None and minimums[place] > capacities[place]:
            sheet.fault(
                f"The minimum is above the capacity, {capacities[place]:g}.", row, "minimum"
            )


def _answers(side: Side, applicants: NameIndex) -> Preferences | None:
    """A side's lists of applicants, or None if none of its members states one."""
    if side.entries is None or (len(side.names) and not side.entries.stated.any()):
        return None
    return to_lists(side.source, side.entries, applicants, "applicant", closed=True)


def _with_silent_places(
    reading: Reading, side: Side, lists: Preferences, asked: Preferences, priorities: Floats | None
) -> Preferences:
    """The lists of all places, those with a blank list or without a row included."""
    assert side.entries is not None
    silent = np.ones(len(side.names), bool)
    silent[: len(lists)] = ~side.entries.stated
    if not silent.any():
        return lists
    names = joined([side.names.names[place] for place in np.flatnonzero(silent)])
    if reading.settings.get("silent_places") != "indifferent":
        side.sheet.note(
            f"The list of {names} is blank, so nobody goes there. "
            "With silent_places=indifferent, anybody may."
        )
        asking = np.zeros(len(asked.options), bool)
    else:
        side.sheet.note(f"The list of {names} is blank, so anybody may go there.")
        asking = silent[asked.options]
    who = asked.owners[asking]
    tiers = (
        np.zeros_like(who)
        if priorities is None
        else np.unique(priorities, return_inverse=True)[1][who]
    )
    return Preferences.from_entries(
        len(silent),
        np.append(lists.owners, asked.options[asking]),
        np.append(lists.options, who),
        np.append(lists.ranks, ints(tiers) + 1),
        None if lists.scores is None else np.append(lists.scores, np.ones(len(who))),
    )


def _supervisors(
    reading: Reading, details: list[Sheet], applicants: NameIndex, places: NameIndex, seats: Floats
) -> Supervisors | None:
    sheet = reading.sheets.get("supervisors")
    naming = next((each for each in details if each.has("supervisor")), None)
    if sheet is None:
        if naming is not None and any(naming.texts("supervisor")):
            naming.note("There is no table of supervisors, so they have no limits.")
        return None
    side = read_side(sheet, recognise(sheet, applicants, expected=False), applicants)
    if naming is None:
        sheet.fault('No place has a supervisor. The table of places needs a column "supervisor".')
        return None
    rows = naming.lookup("name", places, "place")
    of_place = np.full(len(places), -1)
    of_place[rows[rows >= 0]] = naming.lookup("supervisor", side.names, "supervisor")[rows >= 0]
    limits = side.sheet.counts("capacity", -1)
    if len(limits) == len(side.names):
        limits = np.where(limits < 0, _seats_offered(of_place, seats, len(limits)), limits)
    lists = _answers(side, applicants)
    if lists is not None and side.entries and len(lists) == len(side.names):
        silent = [side.names.names[index] for index in np.flatnonzero(~side.entries.stated)]
        if silent:
            sheet.note(f"The list of {joined(silent)} is blank, so nobody goes there.")
    return Supervisors(tuple(side.names.names), limits, of_place, lists)


def _seats_offered(of_place: Ints, seats: Floats, supervisors: int) -> Ints:
    offered = np.bincount(of_place + 1, seats, supervisors + 1)[1:]
    return ints(np.minimum(offered, LARGEST_NUMBER))
