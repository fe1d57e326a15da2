"""Lists that are written out in names: choices across, or one list in a cell."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from solvers.core.arrays import Ints, group_starts, ints
from solvers.core.preferences import Preferences
from solvers.tables import notation
from solvers.tables.cells import BLANKS, flag_of
from solvers.tables.limits import MOST_PAIRS, refuse_over
from solvers.tables.names import NameIndex, distinct
from solvers.tables.notation import BETWEEN_TIERS
from solvers.tables.ordinals import names_a_choice
from solvers.tables.pieces import numbered_pieces, pieces_of
from solvers.tables.preferences.entries import Entries, to_lists
from solvers.tables.preferences.evidence import chosen, option_among, option_in, question_in
from solvers.tables.preferences.layouts import Layout, adopt, recognise
from solvers.tables.preferences.list_directions import in_order_of_headers
from solvers.tables.preferences.non_answers import non_answers
from solvers.tables.preferences.roles import (
    ACROSS,
    AVOID,
    GRID,
    LEAST,
    PAIR_ROWS,
    UNORDERED,
    WORST_FIRST,
)
from solvers.tables.preferences.values import grid_entries
from solvers.tables.sheet import Sheet

_MARKS = (";", "\n", "|", ",")
_MARKED = re.compile('[>="]')
_SPOKEN = re.compile(" (and|&|und|et|/) ")
_SECOND = re.compile(r"[\s,;]2[.)] ")
_CELLS_SAMPLED = 2000


def read_lists(sheet: Sheet, options: NameIndex, kind: str, closed: bool) -> Preferences | None:
    """A list a row, or None if the sheet states none. Unless `closed`, new options are added."""
    layout = recognise(sheet, options, expected=not closed)
    if layout is None or layout.name == PAIR_ROWS:
        return None
    entries = with_negative_lists(sheet, row_entries(sheet, adopt(sheet, layout), options), options)
    return to_lists(sheet, entries, options, kind, closed)


def row_entries(sheet: Sheet, layout: Layout, known: NameIndex) -> Entries:
    """The wishes of a layout that has a row for each list."""
    if layout.name == GRID and layout.columns:
        grid = grid_entries(sheet, layout.columns, known)
        return replace(grid, spellings=[option_among(text, known) for text in grid.spellings])
    entries = _listed(sheet, layout.columns, known, layout.name)
    if not sheet.has(WORST_FIRST):
        return entries
    last = np.zeros(len(sheet), np.int64)
    np.maximum.at(last, entries.owners, entries.ranks)
    entries = replace(entries, ranks=last[entries.owners] + 1 - entries.ranks)
    return entries.only(np.lexsort((entries.ranks, entries.owners)))


def with_negative_lists(
    sheet: Sheet, wishes: Entries, known: NameIndex, owner_of_row: Ints | None = None
) -> Entries:
    """The wishes, with what the same rows avoid and want least."""

    def of(columns: Sequence[int]) -> Entries | None:
        if not columns:
            return None
        entries = _listed(sheet, columns, known, ACROSS, are_wishes=False)
        if owner_of_row is None:
            return entries
        entries = replace(entries, owners=owner_of_row[entries.owners], stated=wishes.stated)
        return entries.only(entries.owners >= 0)

    avoided = of(chosen(sheet, AVOID))
    least = of(in_order_of_headers(sheet, chosen(sheet, LEAST))[::-1]) or wishes.least
    if avoided is None and least is None:
        return wishes
    return replace(wishes, avoided=avoided, least=least, stated=np.ones_like(wishes.stated))


def _listed(
    sheet: Sheet, columns: Sequence[int], known: NameIndex, layout: str, are_wishes: bool = True
) -> Entries:
    rows, width = sheet.table.rows, len(columns)
    if not width:
        return Entries.none(len(sheet))
    cells = [row[index] for row in rows for index in columns]
    if sum(map(len, cells)) + len(cells) > MOST_PAIRS:
        listed = sum(map("".join(cells).count, ">=;,")) + len(cells) - cells.count("")
        refuse_over(MOST_PAIRS, listed, "listed pairs", sheet.table.name)
    for at, index in enumerate(columns):
        if not are_wishes or sheet.meanings[index] == UNORDERED:
            cells[at::width] = _as_ties(sheet, index, known)
    for at in range(width - 1, 0, -1) if are_wishes else ():
        left, right = columns[at - 1 : at + 1]
        alike = sheet.table.header[left] == sheet.table.header[right]
        if alike and sheet.meanings[left] == UNORDERED:  # "Yes, Yes, Maybe" has two tiers.
            both = zip(cells[at - 1 :: width], cells[at::width], strict=True)
            cells[at - 1 :: width] = [
                notation.list_text([list(filter(None, p))]) * any(p) for p in both
            ]
            cells[at::width] = [""] * len(rows)
    if layout == ACROSS:
        (different, code), sizes = distinct(cells), ints(1)
    else:
        different, code, sizes = numbered_pieces(cells, _splitter(cells, known), BETWEEN_TIERS)
    cell_rows, cell_columns = np.divmod(np.arange(len(cells)), width)
    owners, places = np.repeat(cell_rows, sizes), np.repeat(ints(columns)[cell_columns], sizes)
    parsed = non_answers(sheet, different, code, owners, known, are_wishes)
    parsed |= _alternatives(different, known) if are_wishes else {}
    for text in _not_just_names(different) - parsed.keys():
        parsed[text] = _tiers(text.strip(), known, layout)
    spellings, kept, options, ranks = _expanded(different, parsed, code, owners)
    owners, places = owners[kept], places[kept]
    ticked = [option_in(sheet.table.header[i]) for i in columns if _is_a_box(sheet, i, are_wishes)]
    blank = np.fromiter(map(BLANKS.__contains__, cells), bool, len(cells))
    stated = blank.reshape(-1, width).sum(axis=1) < width
    return Entries([*spellings, *ticked], owners, options, ranks, owners, places, stated)


def _not_just_names(texts: list[str]) -> set[str]:
    """The texts that may be something other than one name as it stands."""
    odd = set(texts).intersection([*BLANKS, "", "0", notation.NOTHING])
    if list(map(str.strip, texts)) != texts or _MARKED.search("".join(texts)):
        odd.update(text for text in texts if text != text.strip() or _MARKED.search(text))
    return odd


def _alternatives(texts: Sequence[str], known: NameIndex) -> dict[str, list[list[str]]]:
    """`North or East` is a tie, if both are names in their own right."""
    either = [text for text in texts if " or " in text and text not in known]
    names = NameIndex(texts) if either and not len(known) else known
    ties = {text: text.strip().split(" or ") for text in either}
    return {text: [tie] for text, tie in ties.items() if all(name in names for name in tie)}


def _is_a_box(sheet: Sheet, index: int, are_wishes: bool) -> bool:
    """Whether the column is a form's box for one option to avoid."""
    title = sheet.table.header[index]
    return not are_wishes and bool(question_in(title)) and not names_a_choice(option_in(title))


def _as_ties(sheet: Sheet, index: int, known: NameIndex) -> list[str]:
    """Each cell of the column as one tier, whatever divides its names."""
    cells = sheet.texts(index)
    if _is_a_box(sheet, index, sheet.meanings[index] == UNORDERED):
        option = notation.quoted(option_in(sheet.table.header[index]))
        return ["" if cell in BLANKS or flag_of(cell) is False else option for cell in cells]
    split = _splitter(cells, known)
    tied = {}
    for cell in set(cells):
        pieces = pieces_of(cell, split(cell), BETWEEN_TIERS)
        names = [n for piece in pieces for t in _tiers(piece.strip(), known, "") for n in t]
        tied[cell] = notation.list_text([list(map(notation.quoted, names))]) if names else ""
    return [tied[cell] for cell in cells]


def _splitter(cells: list[str], known: NameIndex) -> Callable[[str], Sequence[str] | None]:
    """How this column's cells divide into pieces, each a tier as a rule. None is the usual way."""
    sample = list(filter(None, cells))[:_CELLS_SAMPLED]
    arrows = any(">" in cell and "<" not in cell and cell not in known for cell in sample)
    usual = None if arrows else next((m for m in _MARKS if any(m in c for c in sample)), None)
    seen = known
    if arrows and not len(known):
        seen = NameIndex(
            p for cell in sample if ">" in cell for p in re.split("[>=]", cell) if p.strip()
        )
    awkward = BETWEEN_TIERS in "\0".join(known.names)

    numbered = any(cell.startswith(("1. ", "1) ")) and _SECOND.search(cell) for cell in sample)

    def split(cell: str) -> Sequence[str] | None:
        if (
            cell.startswith("[")
            and cell not in known
            and (items := notation.literal_items(cell)) is not None
        ):
            return items
        if notation.has_quotes(cell) or (awkward and cell in known):
            return [cell]
        if BETWEEN_TIERS in cell and not awkward:
            return None
        if not cell or cell in known:
            return [cell]
        if (" then " in cell or cell[0] == "1") and (worded := notation.worded_items(cell)):
            return worded
        if numbered and cell.startswith(("1. ", "1) ")) and not _SECOND.search(cell):
            return [cell[3:]]
        if _SPOKEN.search(cell) and (spoken := notation.spoken_items(cell, known)):
            return spoken
        for mark in _MARKS:
            if mark in cell:
                items = notation.items_of(cell, mark, seen)
                if mark == usual or mark != "," or any(item in seen for item in items):
                    return items if items and items[0] in known else notation.unnumbered(items)
        return notation.spaced_items(cell, known) or [cell]

    return split


def _expanded(
    texts: list[str], parsed: Mapping[str, list[list[str]]], code: Ints, owners: Ints
) -> tuple[list[str], Ints | slice, Ints, Ints]:
    """The spellings, and for each entry its place in `code`, its spelling and its rank.

    The same text comes up again and again, so each is `parsed` once into tiers, unless it is just a
    name. `code` says which each text is, and the rest is indexing.
    """
    firsts = group_starts(owners, int(owners.max(initial=0)) + 1)[owners]
    if not parsed:
        return texts, slice(None), code, np.arange(1, len(code) + 1) - firsts
    spellings: dict[str, int] = {}
    names, depths, sizes, heights = [], [], [1] * len(texts), [1] * len(texts)
    for number, text in enumerate(texts):
        if (tiers := parsed.get(text)) is None:
            names.append(spellings.setdefault(text, len(spellings)))
            depths.append(1)
            continue
        for depth, tier in enumerate(tiers, 1):
            names += [spellings.setdefault(name, len(spellings)) for name in tier]
            depths += [depth] * len(tier)
        sizes[number], heights[number] = sum(map(len, tiers)), len(tiers)
    size, height = ints(sizes)[code], ints(heights)[code]
    above = np.cumsum(height) - height
    above -= above[firsts]
    text_of = np.repeat(np.arange(len(code)), size)
    first_of_code = np.cumsum(ints(sizes)) - ints(sizes)
    at = np.arange(len(text_of)) + (first_of_code[code] - np.cumsum(size) + size)[text_of]
    return list(spellings), text_of, ints(names)[at], above[text_of] + ints(depths)[at]


def _tiers(text: str, known: NameIndex, layout: str) -> list[list[str]]:
    if not text or ((text in BLANKS or (text == "0" and len(known))) and text not in known):
        return []
    if notation.has_quotes(text) and not (layout == ACROSS and text in known):
        return notation.quoted_tiers(text)
    return notation.tiers_of(text, known, strict=layout == ACROSS)
