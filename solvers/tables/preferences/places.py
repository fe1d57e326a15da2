"""What is said about each place, which may be spread over several sheets."""

import re

import numpy as np

from solvers.core.arrays import Flags, Floats
from solvers.core.table import Role, Table
from solvers.core.words import joined
from solvers.tables.columns import has_numbers, sample
from solvers.tables.corrections import IGNORED
from solvers.tables.headers import is_size, is_unnamed, words
from solvers.tables.names import NameIndex, fold
from solvers.tables.preferences.evidence import has_values, lists_known, option_in, shared_question
from solvers.tables.preferences.layouts import Layout
from solvers.tables.preferences.roles import (
    GRID,
    NAME,
    PLACE_COLUMNS,
    SUPERVISORS_LIMIT,
    TURNED_GRID,
)
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

_CAPACITY_ROW = Role("capacities", "", (NAME, PLACE_COLUMNS[0]))
_SEATS = r"(?:places?|seats?|spots?|slots?|spaces?|students?|people|persons?|plätze|plazas|posti)"
_SIZE_IN_NAME = re.compile(
    rf".+[(\[](?:(?:max(?:imum)?\.?|up to|cap(?:acity)?|limit):? ?(\d{{1,6}})(?: {_SEATS})?"
    rf"|(\d{{1,6}}) (?:{_SEATS}(?: max| available)?|max))[)\]]",
    re.IGNORECASE,
)


def capacity_row(reading: Reading, sheet: Sheet, layout: Layout | None) -> list[Sheet]:
    """Take a grid's row of capacities out, as a sheet of its own. The places are the columns."""
    turned = sheet.role.name == "places"
    if layout is None or layout.name != (TURNED_GRID if turned else GRID):
        return []
    names, table = sheet.texts("name"), sheet.table
    row = next((r for r, name in enumerate(names) if is_size(name)), None)
    if row is None and sheet.given is not None and [fold(n) for n in names[:1]] == ["max"]:
        row = 0 if _stands_out(sheet, layout) else None
    if row is None:
        return []
    titles = [table.header[index] for index in layout.columns]
    shared = None if turned else shared_question(titles)
    places = shared[1] if shared else map(option_in, titles)
    cells = [(name, table.rows[row][i]) for name, i in zip(places, layout.columns, strict=True)]
    own = Table(table.name, ("name", "capacity"), cells, [table.line(row)] * len(cells))
    sheet.note(f"Took row {table.line(row)} for the places' capacities.")
    sheet.drop_rows({row})
    return [Sheet(own, _CAPACITY_ROW, reading.faults)]


def _stands_out(sheet: Sheet, layout: Layout) -> bool:
    """Whether the first row alone is no ranking. Max is a name too."""
    ranks = [
        sorted(filter(None, (sheet.number(r[i]) for i in layout.columns))) for r in sheet.table.rows
    ]
    first, *rest = (own == list(range(1, len(own) + 1)) for own in ranks)
    return not first and all(rest)


def sizes_in_names(reading: Reading, sheets: list[Sheet], places: NameIndex) -> list[Sheet]:
    """The capacities in names such as `Kelp (max 4)`, as a sheet, unless a column has them."""
    honoured = any(role.name == "capacities" for role in reading.roles)
    if not honoured or any(sheet.has("capacity") for sheet in sheets):
        return []
    found = filter(None, (_SIZE_IN_NAME.fullmatch(name[:300]) for name in places.names))
    if not (cells := [(each[0], each[1] or each[2]) for each in found]):
        return []
    first = reading.sheets["applicants"]
    first.note(f'Took the capacities from the places\' names, as in "{cells[0][0]}".')
    own = Table(first.table.name, ("name", "capacity"), cells)
    return [Sheet(own, _CAPACITY_ROW, reading.faults)]


def name_a_bare_capacity(sheet: Sheet) -> None:
    """In `North,2` without a header, the number can only be a capacity."""
    titles = sheet.table.header
    honoured = any(column.name == "capacity" for column in sheet.role.columns)
    honoured = honoured and not sheet.has("capacity")
    if honoured and sheet.meanings == ["name", "supervisor", None] and is_unnamed(titles[2]):
        sheet.meanings[2] = "capacity" if has_numbers(sheet, 2, 0.9) else None
    if honoured and all(map(is_unnamed, titles)) and 1 in sheet.spare() and _has_sizes(sheet):
        if len(titles) == 2 or not has_values(sheet, 2):
            sheet.claim(1, "capacity")
        elif not sheet.layout and not any(map(sheet.settings.get, ("cells", "place_cells"))):
            sheet.fault("The columns have no header. Add one, such as: name,capacity,choice 1")


def _has_sizes(sheet: Sheet) -> bool:
    return has_numbers(sheet, 1) or not sample(sheet, 1)


def find_supervisors(sheet: Sheet, supervisors: Sheet | None) -> None:
    """A column of the supervisors' names says whose each place is, whatever its header."""
    if supervisors is not None and not sheet.has("supervisor"):
        names = NameIndex(filter(None, supervisors.texts("name")))
        found = [index for index in sheet.spare() if lists_known(sheet, index, names)]
        found = [index for index in found if not has_values(sheet, index)]
        for index in found[:1]:
            sheet.claim(index, "supervisor")


def add_supervisors_keys(supervisors: Sheet, names: NameIndex, cited: list[str]) -> None:
    """Places may cite their supervisors by another column of that table, such as an address."""
    unknown = {fold(text) for text in cited if text and text not in names}
    for index in supervisors.spare() if unknown else ():
        rows = zip(supervisors.texts(index), supervisors.texts("name"), strict=True)
        keys = [(fold(key), names.find(name)) for key, name in rows if key]
        if len(dict(keys)) == len(keys) and unknown <= dict(keys).keys():
            for key, number in keys:
                if number is not None and key in unknown:
                    names.alias(key, number)
            title = supervisors.table.header[index]
            supervisors.note(f'The places refer to their supervisors by "{title}".')
            return


def find_owners_of_limits(sheet: Sheet) -> None:
    """Supervisors' limits need their names: a column whose equal cells have equal limits."""
    limits = sheet.texts(SUPERVISORS_LIMIT)

    def fits(index: int) -> bool:
        pairs = {
            (fold(n), limit) for n, limit in zip(sheet.texts(index), limits, strict=True) if limit
        }
        return len(pairs) == len(dict(pairs)) and not has_values(sheet, index)

    found = [
        index for index in sheet.spare()[:20] if not sheet.is_bookkeeping(index) and fits(index)
    ]
    shared = [index for index in found if len(set(sheet.texts(index))) < len(sheet)]
    title = sheet.table.header[sheet.meanings.index(SUPERVISORS_LIMIT)]
    if len(shared) == 1:
        sheet.claim(shared[0], "supervisor")
    else:
        sheet.note(f'"{title}" is not used, since no column is known to name the supervisors.')
    for index in shared or found:
        text = f'Does "{sheet.table.header[index]}" name the supervisors that "{title}" is about?'
        named = f" {words(title)}".endswith(f" per {words(sheet.table.header[index])}")
        settled = named and sheet.meanings[index] == "supervisor"
        labels = {"supervisor": "It does", IGNORED: "It does not"}
        sheet.ask_meaning([index], text, labels, sheet.meanings[index] or IGNORED, settled)


def capacities_and_minimums(
    sheets: list[Sheet], places: NameIndex, whole: bool
) -> tuple[Floats, Floats]:
    capacities = _numbers(sheets, places, "capacity", 1, whole)
    minimums = _numbers(sheets, places, "minimum", 0, whole=True)
    for sheet in [sheet for sheet in sheets if sheet.has("minimum")][-1:]:
        for row, place in enumerate(map(places.find, sheet.texts("name"))):
            if place is not None and minimums[place] > capacities[place]:
                message = f"The minimum is above the capacity, {capacities[place]:g}."
                sheet.fault(message, row, "minimum")
    return capacities, minimums


def optional_places(sheets: list[Sheet], places: NameIndex, every_one: bool) -> Flags | None:
    optional = np.full(len(places), every_one)
    for sheet in [sheet for sheet in sheets if sheet.has("optional")]:
        cells, index = set(sheet.texts("optional")) - {""}, sheet.meanings.index("optional")
        if cells and all(sheet.flag(c) is None for c in cells) and not sheet.is_corrected(index):
            sheet.meanings[index] = None  # Remarks, such as what it is optional to bring.
            continue
        owners = sheet.lookup("name", places, "place")
        optional[owners[sheet.flags("optional") & (owners >= 0)]] = True
    return optional if optional.any() else None


def _numbers(
    sheets: list[Sheet], places: NameIndex, meaning: str, default: int, whole: bool
) -> Floats:
    values, has_row = np.full(len(places), np.nan), np.zeros(len(places), bool)
    stating = [sheet for sheet in sheets if sheet.has(meaning)]
    for sheet in stating:
        owners = sheet.lookup("name", places, "place")
        given = sheet.numbers(meaning, np.nan, 0, whole)
        rows = np.flatnonzero((owners >= 0) & ~np.isnan(given))
        earlier = values[owners[rows]]
        for row in rows[~np.isnan(earlier) & (earlier != given[rows])].tolist():
            sheet.fault(f"Another table gives this place another {meaning}.", row, meaning)
        values[owners[rows]] = given[rows]
        has_row[owners[owners >= 0]] = True
    for sheet in sheets if stating else ():
        sheet.given_elsewhere.add(meaning)
    if stating and default and not has_row.all():
        names = joined([places.names[place] for place in np.flatnonzero(~has_row)])
        stating[-1].note(f"There is no row for {names}, so the {meaning} is {default}.")
    if default and (blank := has_row & np.isnan(values)).any():
        names = joined([places.names[place] for place in np.flatnonzero(blank)])
        stating[-1].note(f"The {meaning} of {names} is blank, so it is {default}.")
    return np.nan_to_num(values, nan=default)
