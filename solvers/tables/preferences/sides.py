"""One side of a survey: who is in its sheet, and their lists, whatever the layout."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.tables.corrections import IGNORED
from solvers.tables.headers import is_email, is_unnamed, words
from solvers.tables.names import NameIndex, fold
from solvers.tables.preferences.entries import Entries, note_look_alikes
from solvers.tables.preferences.evidence import (
    chosen,
    free_columns,
    has_values,
    is_rated,
    option_in,
)
from solvers.tables.preferences.layouts import Layout, adopt, recognise
from solvers.tables.preferences.lists import row_entries, with_negative_lists
from solvers.tables.preferences.roles import (
    APPLICANT_WORDS,
    GRID,
    NO_LISTS,
    PAIR_ROWS,
    PLACE_WORDS,
    TURNED_GRID,
)
from solvers.tables.preferences.values import grid_entries, pair_entries
from solvers.tables.relations import mentioned
from solvers.tables.sheet import Sheet


@dataclass(frozen=True)
class Side:
    """`entries` are in `source`. `sheet` has a row for each name, unless it is a turned grid."""

    source: Sheet
    sheet: Sheet
    names: NameIndex
    entries: Entries | None


def names_in(sheet: Sheet) -> NameIndex:
    """The names in a sheet, before anything is checked."""
    return NameIndex(filter(None, dict.fromkeys(sheet.texts("name"))))


def add_other_names(sheet: Sheet, names: NameIndex) -> None:
    """People who list each other may give an e-mail address, or a first name that is unique."""
    titles, own = sheet.table.header, sheet.texts("name")
    addresses = [i for i in sheet.spare() if is_email(titles[i])][:1]
    listed = mentioned(
        sheet.table,
        [i for i in range(len(titles)) if sheet.meanings[i] != "name" and i not in addresses],
    )
    givens = [name.partition(", ")[2] or name.partition(" ")[0] for name in own]
    firsts = Counter(map(fold, givens))
    parts = [name.rpartition(" ") for name in own]
    shortened = [f"{given} {last[0]}" if given else "" for given, _, last in parts]
    uses = Counter(map(fold, shortened))
    initials = [text * (uses[fold(text)] == 1) for text in shortened]
    others = {
        "surnames first": [f"{last}, {given}" * bool(given) for given, _, last in parts],
        "initials without a full stop": initials,
        "initials": [text and f"{text}." for text in initials],
        "first names": [given * (firsts[fold(given)] == 1) for given in givens],
        "e-mail addresses": sheet.texts(addresses[0]) if addresses else [],
    }
    for kind, texts in others.items():
        if any(text and fold(text) in listed and text not in names for text in texts):
            sheet.note(f"The lists have {kind}, which were taken for those people.")
            for text, name in zip(texts, own, strict=True):
                if text and (number := names.find(name)) is not None:
                    names.alias(text, number)


def use_listed_names(sheet: Sheet, other: Sheet) -> None:
    """A sheet may have both ids and titles. Its names are those that the other side's lists use."""
    spare = sheet.spare()[:10]
    if not sheet.has("name"):  # Its rows are numbered so far, and its numbers are no names.
        spare = [index for index in spare if not has_values(sheet, index)]
    if not spare or "name" in sheet.table.meanings.values():
        return
    column = other.index("preferences")
    columns = (
        [i for i in other.spare() if not other.is_bookkeeping(i)] if column is None else [column]
    )
    listed = mentioned(other.table, columns)
    if not listed.isdisjoint(map(fold, sheet.texts("name"))):
        return
    for index in spare:
        names = set(map(fold, sheet.texts(index))) - {""}
        if len(names) == len(sheet) and 2 * len(names & listed) > min(len(names), len(listed)):
            sheet.become(sheet.table, [None if m == "name" else m for m in sheet.meanings])
            sheet.claim(index, "name")
            sheet.note(
                f'Took the names from "{sheet.table.header[index]}", as the lists have them.'
            )
            return


def read_side(sheet: Sheet, layout: Layout | None, known: NameIndex) -> Side:
    """If the sheet's role has no preferences, only its names and other columns are read."""
    ranks = any(column.name == "preferences" for column in sheet.role.columns)
    if layout and ranks:
        layout = adopt(sheet, layout)
    elif layout:
        sheet.layout = layout.name
        sheet.note("Its preferences play no part here.")
        for index in set(layout.columns).intersection(sheet.spare()):
            sheet.claim(index, "option" if layout.name in (GRID, TURNED_GRID) else IGNORED)
    elif NO_LISTS in sheet.role.layouts:
        sheet.layout = sheet.layout or NO_LISTS
    if layout and layout.name == TURNED_GRID:
        names = NameIndex(option_in(sheet.table.header[index]) for index in layout.columns)
        sheet.names("name")
        return Side(
            sheet, sheet, names, grid_entries(sheet, layout.columns, turned=True) if ranks else None
        )
    if layout and layout.name == PAIR_ROWS:
        names = names_in(sheet)
        note_look_alikes(sheet, names)
        owners = sheet.lookup("name", names, "name")
        for row in np.flatnonzero(owners < 0).tolist():
            sheet.fault("The name is missing.", row, "name")
        entries = None
        if ranks:
            wishes = pair_entries(sheet, layout.columns, owners, len(names), known)
            entries = with_negative_lists(sheet, wishes, known, owners)
        return Side(sheet, _a_row_each(sheet, owners, layout), names, entries)
    sheet.keep_latest("name")
    names = sheet.names("name")
    if not (layout and ranks):
        return Side(sheet, sheet, names, None)
    entries = with_negative_lists(sheet, row_entries(sheet, layout, known), known)
    return Side(sheet, sheet, names, entries)


def layout_of_places(sheet: Sheet, applicants: NameIndex, asking: Sheet) -> Layout | None:
    """As `recognise`, but a grid may have the places along the top and the applicants down."""
    if sheet.layout not in (None, TURNED_GRID):
        return recognise(sheet, applicants, expected=False)
    titles = sheet.table.header
    columns = [i for i in free_columns(sheet, applicants) if not is_unnamed(titles[i])]
    columns += chosen(sheet, "option")
    columns = sorted(index for index in columns if is_rated(sheet, index, applicants))
    if columns and (sheet.layout or _is_turned(sheet, columns, applicants, asking)):
        return Layout(TURNED_GRID, tuple(columns))
    return recognise(sheet, applicants, expected=False)


def _is_turned(sheet: Sheet, columns: list[int], applicants: NameIndex, asking: Sheet) -> bool:
    top = {fold(option_in(sheet.table.header[index])) for index in columns}
    if any(map(sheet.has, ("capacity", "preferences"))) or not top & mentioned(asking.table):
        return False
    down, everyone = set(map(fold, sheet.texts("name"))), set(map(fold, applicants.names))
    by_rows, by_columns = (
        len(names & everyone) / (len(names | everyone) or 1) for names in (down, top)
    )
    if by_rows != by_columns or not by_rows:
        return by_rows > by_columns
    if answer := sheet.settings.get("place_grid"):
        return answer == "columns"
    corner = words(sheet.table.header[sheet.index("name") or 0]).split()[:1]
    if corner and corner[0].removesuffix("s") in APPLICANT_WORDS + PLACE_WORDS:
        return corner[0].removesuffix("s") in APPLICANT_WORDS
    if len(columns) > 1:
        message = "Both sides have the same names, so the places may be the rows or the columns."
        sheet.fault(message, parameter="place_grid", choices=("rows", "columns"))
    return False


def _a_row_each(sheet: Sheet, owners: Ints, layout: Layout) -> Sheet:
    """A copy with a row for each name. A cell such as a capacity may be in any of its rows."""
    table = sheet.table
    present, firsts = np.unique(owners, return_index=True)
    firsts = ints(firsts[present >= 0])
    rows = [list(table.rows[row]) for row in firsts.tolist()]
    declared = [column.name for column in sheet.role.columns[1:] if sheet.has(column.name)]
    for index in {sheet.meanings.index(meaning) for meaning in declared} - set(layout.columns):
        for row, (owner, text) in enumerate(zip(owners.tolist(), sheet.texts(index), strict=True)):
            if owner < 0 or not text or text == (earlier := rows[owner][index]):
                continue
            if earlier and fold(text) != fold(earlier):
                sheet.fault(f'An earlier row of this name has "{earlier}" here.', row, index)
            rows[owner][index] = earlier or text
    return sheet.over(replace(table, rows=rows, lines=[table.line(row) for row in firsts.tolist()]))
