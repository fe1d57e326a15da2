"""Lists that are written out in names: choices across, or one list in a cell."""

import re
from collections.abc import Callable, Sequence
from itertools import chain

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.core.preferences import Preferences
from solvers.tables import notation
from solvers.tables.limits import MOST_PAIRS, refuse_over
from solvers.tables.names import NameIndex, distinct
from solvers.tables.preferences.entries import Entries, to_lists
from solvers.tables.preferences.layouts import BLANKS, Layout, adopt, recognise
from solvers.tables.preferences.roles import ACROSS, GRID, PAIR_ROWS
from solvers.tables.preferences.values import grid_entries
from solvers.tables.sheet import Sheet

_MARKS = (";", "\n", "|", ",")
_CELLS_SAMPLED = 2000


def read_lists(sheet: Sheet, options: NameIndex, kind: str, closed: bool) -> Preferences | None:
    """A list a row, or None if the sheet states none. Unless `closed`, new options are added."""
    layout = recognise(sheet, options, expected=not closed)
    if layout is None or layout.name == PAIR_ROWS:
        return None
    adopt(sheet, layout)
    return to_lists(sheet, row_entries(sheet, layout, options), options, kind, closed)


def row_entries(sheet: Sheet, layout: Layout, known: NameIndex) -> Entries:
    """The entries of a layout that has a row for each list."""
    if layout.name == GRID:
        return grid_entries(sheet, layout.columns)
    rows, width = sheet.table.rows, len(layout.columns)
    cells = [row[index] for row in rows for index in layout.columns]
    marks = sum(map("".join(cells).count, ">=;,"))
    refuse_over(MOST_PAIRS, marks + len(cells) - cells.count(""), "listed pairs", sheet.table.name)
    if layout.name == ACROSS:
        texts, in_cell = cells, np.arange(len(cells))
    else:
        pieces = list(map(_splitter(cells, known), cells))
        texts = list(chain.from_iterable(pieces))
        in_cell = np.repeat(np.arange(len(cells)), ints(list(map(len, pieces))))
    spellings, text_of, options, tiers = _expanded(texts, in_cell // width, known, layout.name)
    owners, columns = np.divmod(in_cell[text_of], width)
    stated = np.array([cell not in BLANKS for cell in cells], bool).reshape(-1, width).sum(1) > 0
    return Entries(spellings, owners, options, tiers, owners, ints(layout.columns)[columns], stated)


def _splitter(cells: list[str], known: NameIndex) -> Callable[[str], Sequence[str]]:
    """How this column's cells divide into pieces, each of them a tier as a rule."""
    sample = list(filter(None, cells))[:_CELLS_SAMPLED]
    arrows = any(">" in cell and "<" not in cell and cell not in known for cell in sample)
    usual = None if arrows else next((m for m in _MARKS if any(m in c for c in sample)), None)
    seen = known
    if arrows and not len(known):
        seen = NameIndex(
            p for cell in sample if ">" in cell for p in re.split("[>=]", cell) if p.strip()
        )
    awkward = any(notation.BETWEEN_TIERS in name for name in known.names)

    def split(cell: str) -> Sequence[str]:
        if (
            cell.startswith("[")
            and cell not in known
            and (items := notation.literal_items(cell)) is not None
        ):
            return items
        if notation.has_quotes(cell) or (awkward and cell in known):
            return [cell]
        if notation.BETWEEN_TIERS in cell and not awkward:
            return cell.split(notation.BETWEEN_TIERS)
        if not cell or cell in known:
            return [cell]
        for mark in _MARKS:
            if mark in cell:
                items = notation.items_of(cell, mark, seen)
                if mark == usual or mark != "," or any(item in seen for item in items):
                    return items if items and items[0] in known else notation.unnumbered(items)
        return notation.spaced_items(cell, known) or [cell]

    return split


def _expanded(
    texts: list[str], owners: Ints, known: NameIndex, layout: str
) -> tuple[list[str], Ints, Ints, Ints]:
    """The spellings, and for each entry its text, its spelling and its rank.

    The same text comes up again and again, so each is parsed once and the rest is indexing.
    """
    different, code = distinct(texts)
    spellings: dict[str, int] = {}
    names, depths, sizes, heights = [], [], [], []
    for text in different:
        tiers = _tiers(text.strip(), known, layout)
        for depth, tier in enumerate(tiers, 1):
            names += [spellings.setdefault(name, len(spellings)) for name in tier]
            depths += [depth] * len(tier)
        sizes.append(sum(map(len, tiers)))
        heights.append(len(tiers))
    size, height = ints(sizes)[code], ints(heights)[code]
    above = np.cumsum(height) - height
    above -= above[np.searchsorted(owners, owners)]
    text_of = np.repeat(np.arange(len(texts)), size)
    first_of_code = np.cumsum(ints(sizes)) - ints(sizes)
    parsed = np.arange(len(text_of)) + (first_of_code[code] - np.cumsum(size) + size)[text_of]
    return list(spellings), text_of, ints(names)[parsed], above[text_of] + ints(depths)[parsed]


def _tiers(text: str, known: NameIndex, layout: str) -> list[list[str]]:
    if not text or ((text in BLANKS or (text == "0" and len(known))) and text not in known):
        return []
    if notation.has_quotes(text) and not (layout == ACROSS and text in known):
        return notation.quoted_tiers(text)
    return notation.tiers_of(text, known, strict=layout == ACROSS)
