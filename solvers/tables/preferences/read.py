"""Preference tables to a survey."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np

from solvers.core.arrays import Floats, Ints, ints
from solvers.core.preferences import Preferences
from solvers.core.survey import Supervisors, Survey
from solvers.core.words import joined
from solvers.tables.choosers import note_if_places_choose
from solvers.tables.groups import read_groups
from solvers.tables.limits import LARGEST_NUMBER
from solvers.tables.names import NameIndex
from solvers.tables.preferences.entries import Entries, to_lists
from solvers.tables.preferences.further_columns import (
    ask_about_loads,
    claim_groups,
    claim_order,
    priorities,
)
from solvers.tables.preferences.layouts import recognise
from solvers.tables.preferences.list_directions import ask_about_unread_grid, ask_about_unread_lists
from solvers.tables.preferences.mirroring import mirror_pairs
from solvers.tables.preferences.one_table import part_the_sides, supervisors_beside
from solvers.tables.preferences.pair_columns import ask_whose_pairs, repeat_names_down
from solvers.tables.preferences.places import (
    add_supervisors_keys,
    capacities_and_minimums,
    capacity_row,
    find_owners_of_limits,
    find_supervisors,
    name_a_bare_capacity,
    optional_places,
    sizes_in_names,
)
from solvers.tables.preferences.roles import GROUP, PAIR_ROWS, SUPERVISORS_LIMIT, TURNED_GRID
from solvers.tables.preferences.sides import (
    Side,
    add_other_names,
    layout_of_places,
    names_in,
    read_side,
    use_listed_names,
)
from solvers.tables.reading import Reading
from solvers.tables.roles import is_named
from solvers.tables.sheet import Sheet

_NUMERIC = {"size": "sizes", "arrives": "arrives", "leaves": "leaves"}


def read_survey(
    reading: Reading,
    one_group: bool = False,
    whole_capacities: bool = True,
    also: Sequence[str] = (),
    lists_elsewhere: bool = False,
) -> Survey:
    """The survey in the tables of `survey_roles`.

    With `one_group`, the applicants rank each other, and are the places too. Without
    `whole_capacities`, the places' capacities are floating-point numbers. The names in `also` are
    applicants even if they have no row, and then have no list. With `lists_elsewhere`, another
    table holds choices, so the applicants' own needs none.
    """
    part_the_sides(reading)
    first = reading.sheets["applicants"]
    repeat_names_down(first)
    if one_group:
        mirror_pairs(first)
    second, details = _places(reading, first, also)
    closed = one_group or second is not None
    places = names_in(first) if one_group else second.names if second else NameIndex()
    if one_group:
        add_other_names(first, places)
    layout = recognise(first, places, expected=True)
    details += [] if one_group else capacity_row(reading, first, layout)
    asking = read_side(first, layout, places)
    if asking.entries is None and lists_elsewhere and closed:
        asking = replace(asking, entries=Entries.none(len(asking.names)))
    if asking.entries is None:
        if not ask_whose_pairs(first):
            first.fault(
                'There are no preferences. Add a column "preferences", or "choice 1" and so on.'
            )
        reading.raise_faults()
    assert asking.entries is not None
    applicants = asking.names
    if one_group:
        add_other_names(asking.sheet, places := applicants)
    lists = to_lists(first, asking.entries, places, "person" if one_group else "place", closed)
    claim_groups(first)
    ranking = any(
        c.name == "preferences" for r in reading.roles if r.name == "places" for c in r.columns
    )
    silent = second is None or second.entries is None
    claim_order(first, decides=ranking and silent and "supervisors" not in reading.sheets)
    ask_about_loads(first)
    ask_about_unread_lists(first, places)
    ask_about_unread_grid(first, places)
    for role in () if closed else [role for role in reading.roles if role.name == "places"]:
        note_if_places_choose(first, role)
    columns = _applicant_columns(asking.sheet, places, closed)
    if without_rows := len({applicants.add(name) for name in also if name not in applicants}):
        lists, columns = _lengthened(lists, columns, without_rows)
    if first.has(GROUP.name):
        columns["groups"] = read_groups(asking.sheet, GROUP.name)
    columns["optional"] = optional_places(details, places, bool(reading.settings.get("may_close")))
    details += [] if one_group else sizes_in_names(reading, details, places)
    capacities, minimums = capacities_and_minimums(details, places, whole_capacities)
    answers = _answers(second, applicants) if second else None
    columns["supervisors"] = _supervisors(reading, details, applicants, places, capacities)
    reading.raise_faults()
    if second and answers is not None:
        answers = _with_silent_places(reading, second, answers, lists, columns.get("priorities"))
    survey = Survey.of(
        applicants.names, places.names, lists, answers, capacities, minimums, **columns
    )
    return survey if whole_capacities else replace(survey, capacities=cast(Ints, capacities))


def _places(reading: Reading, first: Sheet, also: Sequence[str]) -> tuple[Side | None, list[Sheet]]:
    """The side that says which places there are, and the sheets with a row for a place."""
    capacities = reading.sheets.get("capacities")
    sheet = reading.sheets.get("places", capacities)
    if sheet is None:
        return None, []
    for each in (sheet, capacities or sheet):
        find_supervisors(each, reading.sheets.get("supervisors"))
        name_a_bare_capacity(each)
    use_listed_names(sheet, first)
    find_supervisors(sheet, reading.sheets.get("supervisors"))  # They may have passed for names.
    if sheet.has("preferences"):
        use_listed_names(first, sheet)
    applicants = names_in(first)
    for name in also:
        applicants.add(name)
    layout = None if sheet is capacities else layout_of_places(sheet, applicants, first)
    details = capacity_row(reading, sheet, layout)
    side = read_side(sheet, layout, applicants)
    if sheet.layout != TURNED_GRID:
        details.append(side.sheet)
    if capacities is not None and capacities is not sheet:
        details.append(capacities)
        for name in capacities.names("name").names:
            if sheet.layout == PAIR_ROWS:  # A place that ranks nobody has no row there.
                side.names.add(name)
    return side, details


def _applicant_columns(sheet: Sheet, places: NameIndex, closed: bool) -> dict[str, Any]:
    columns: dict[str, Any] = {"applicant_capacities": sheet.counts("capacity", 1)}
    columns |= {field: sheet.numbers(name) for name, field in _NUMERIC.items() if sheet.has(name)}
    if (order := priorities(sheet)) is not None:
        columns["priorities"] = order
    if sheet.has("holds"):
        for name in () if closed else filter(None, sheet.texts("holds")):
            places.add(name)
        columns["holds"] = sheet.lookup("holds", places, "place")
    return columns


def _lengthened(
    lists: Preferences, columns: dict[str, Any], more: int
) -> tuple[Preferences, dict[str, Any]]:
    """With more applicants, whose lists and cells are blank."""
    blanks = {"applicant_capacities": 1, "holds": -1}
    longer = {
        name: np.append(cells, [blanks.get(name, np.nan)] * more) for name, cells in columns.items()
    }
    return replace(lists, starts=np.append(lists.starts, [lists.starts[-1]] * more)), longer


def _answers(side: Side, applicants: NameIndex) -> Preferences | None:
    """A side's lists of applicants, or None if none of its members states one."""
    if side.entries is None or (len(side.names) and not side.entries.stated.any()):
        return None
    ask_about_unread_lists(side.source, applicants)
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
    for each in details if sheet is None else ():
        if each.has(SUPERVISORS_LIMIT) and not any(d.has("supervisor") for d in details):
            find_owners_of_limits(each)
    naming = next((each for each in details if each.has("supervisor")), None)
    if sheet is None and naming is not None and naming.has(SUPERVISORS_LIMIT):
        role = next(role for role in reading.roles if role.name == "supervisors")
        sheet = supervisors_beside(naming, role, reading)
    if sheet is None:
        if naming is not None and any(naming.texts("supervisor")):
            naming.note("There is no table of supervisors, so they have no limits.")
        return None
    name_a_bare_capacity(sheet)
    side = read_side(sheet, recognise(sheet, applicants, expected=False), applicants)
    if naming is None:
        advice = 'The table of places needs a column "supervisor".'
        if not sheet.table.role and not is_named(sheet.role, sheet.table):
            advice += " If this is no table of supervisors, leave it out or check its headers."
        sheet.fault(f"No place has a supervisor. {advice}")
        return None
    add_supervisors_keys(side.sheet, side.names, naming.texts("supervisor"))
    rows = naming.lookup("name", places, "place")
    of_place = np.full(len(places), -1)
    of_place[rows[rows >= 0]] = naming.lookup("supervisor", side.names, "supervisor")[rows >= 0]
    limits = side.sheet.counts("capacity", -1)
    if len(limits) == len(side.names):
        limits = np.where(limits < 0, _seats_offered(of_place, seats, len(limits)), limits)
    lists = _answers(side, applicants)
    if lists is not None and len(lists) == len(side.names):
        silent = [side.names.names[index] for index in np.flatnonzero(np.diff(lists.starts) == 0)]
        if silent:
            sheet.note(
                f"The list of {joined(silent)} is blank, so their places choose as they would "
                "without a supervisor's list. A capacity of 0 would close them."
            )
    return Supervisors(tuple(side.names.names), limits, of_place, lists)


def _seats_offered(of_place: Ints, seats: Floats, supervisors: int) -> Ints:
    offered = np.bincount(of_place + 1, seats, supervisors + 1)[1:]
    return ints(np.minimum(offered, LARGEST_NUMBER))
