"""A grid as a web page that prints on sheets of A4 or Letter."""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from html import escape
from typing import NamedTuple

from solvers.core.table import Table

# In millimetres: what both kinds of paper have room for, within margins.
_SHORT_SIDE, _LONG_SIDE, _HEADING = 188, 257, 13
_LARGEST_TYPE, _SMALLEST_TYPE = 4.6, 2.7
# In ems.
_LETTER, _LINE, _PADDING, _GAP = 0.62, 1.2, 0.5, 1.0

_STYLE = """
body {{ font-family: Arial, Helvetica, sans-serif; margin: 0 auto; width: {width}mm; color: #000;
  background: #fff; print-color-adjust: exact }}
@page {{ size: {orientation}; margin: 10mm }}
@media screen {{ body {{ padding: 10mm }} }}
@media print {{ .hint {{ display: none }} }}
h1 {{ font-size: 6mm; line-height: 8mm; margin: 0 0 3mm; white-space: nowrap; overflow: hidden }}
section + section {{ break-before: page }}
@media screen {{ section + section {{ margin-top: 10mm }} }}
.blocks {{ display: flex; gap: {gap}em; align-items: flex-start }}
table {{ flex: 1; border-spacing: 0; font-size: inherit; line-height: {line} }}
th, td {{ padding: {padding}em 0.4em; white-space: pre; text-align: left; vertical-align: top;
  box-shadow: inset 0 0 0 0.04em #999 }}
thead th {{ background: #dceaf5 }}
tbody tr:nth-child(even) {{ background: #f3f3f3 }}
"""


class _Layout(NamedTuple):
    header: Sequence[str]
    size: float
    landscape: bool
    blocks: list[Sequence[Sequence[str]]]


def week_page(grid: Table | Sequence[Table], title: str = "Office rota") -> str:
    """Each grid starts a sheet, with type as large as fits and long ones in blocks side by side.

    Where that would be too small to read, a grid runs on over more sheets, each with its header.
    """
    grids = [grid] if isinstance(grid, Table) else grid
    sheets = min(
        ([sheet for each in grids for sheet in _sheets(each, turn)] for turn in (False, True)),
        key=lambda own: (-min(_SMALLEST_TYPE, _least(own)), len(own), -_least(own)),
    )
    style = _STYLE.format(
        width=_LONG_SIDE if sheets[0].landscape else _SHORT_SIDE,
        orientation="landscape" if sheets[0].landscape else "portrait",
        gap=_GAP,
        line=_LINE,
        padding=_PADDING / 2,
    )
    heading = escape(f"{title}, {grids[0].name.lower()}")
    sections = (
        f"<section><h1>{heading}{f' ({number} of {len(sheets)})' * (len(sheets) > 1)}</h1>"
        f'<div class="blocks" style="font-size: {sheet.size:.3f}mm">'
        + "".join(_table(sheet.header, rows) for rows in sheet.blocks)
        + "</div></section>"
        for number, sheet in enumerate(sheets, 1)
    )
    return (
        f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>{heading}</title>'
        f"<style>{style}</style></head><body><main>{''.join(sections)}</main>"
        '<p class="hint">Print this page, or save it as a PDF, from your browser.</p>'
        "</body></html>\n"
    )


def _least(sheets: Sequence[_Layout]) -> float:
    return min(sheet.size for sheet in sheets)


def _sheets(grid: Table, landscape: bool) -> list[_Layout]:
    """The fewest sheets on which the type can be read, or is as large as its rows allow."""
    count = 1
    while True:
        length = max(1, -(-len(grid.rows) // count))
        firsts = range(0, len(grid.rows) or 1, length)
        parts = [replace(grid, rows=grid.rows[first : first + length]) for first in firsts]
        sheets = [
            max((_layout(part, landscape, n) for n in range(1, 5)), key=lambda each: each.size)
            for part in parts
        ]
        across = _LONG_SIDE if landscape else _SHORT_SIDE
        if length == 1 or _least(sheets) >= min(_SMALLEST_TYPE, across / (_span(grid) + _GAP)):
            return sheets
        count += 1 + count // 4


def _span(grid: Table) -> float:
    columns = zip(grid.header, *grid.rows, strict=True)
    return sum(max(map(_width, set(column))) + 1 for column in columns)


def _layout(grid: Table, landscape: bool, count: int) -> _Layout:
    length = max(1, -(-len(grid.rows) // count))
    blocks = [grid.rows[first : first + length] for first in range(0, len(grid.rows) or 1, length)]
    height = max(sum(map(_height, [grid.header, *rows])) for rows in blocks)
    across, down = (_LONG_SIDE, _SHORT_SIDE) if landscape else (_SHORT_SIDE, _LONG_SIDE)
    # A browser rounds each row up to whole pixels.
    rounding = 0.3 * (length + 1)
    tallest = max(down - _HEADING - rounding, 1) / height
    size = min(_LARGEST_TYPE, across / (len(blocks) * (_span(grid) + _GAP)), tallest)
    return _Layout(grid.header, size, landscape, blocks)


@lru_cache(maxsize=65536)
def _width(cell: str) -> float:
    return max(sum(map(_letter_width, line)) for line in cell.split("\n"))


def _letter_width(letter: str) -> float:
    if letter in "MWmw@" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    return 0.75 if letter.isupper() else _LETTER


def _height(row: Sequence[str]) -> float:
    return _LINE * (1 + max(cell.count("\n") for cell in row)) + _PADDING


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    head = "".join(f'<th scope="col">{escape(text)}</th>' for text in header)
    body = "".join(
        f'<tr><th scope="row">{escape(name)}</th>'
        + "".join(f"<td>{escape(cell)}</td>" for cell in cells)
        + "</tr>\n"
        for name, *cells in rows
    )
    return f"<table><thead><tr>{head}</tr></thead><tbody>\n{body}</tbody></table>"
