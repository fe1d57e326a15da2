"""A key to a table's cells, such as `x = away`, wherever it was written: below, beside or apart."""

import re
from collections.abc import Sequence
from dataclasses import replace

from solvers.core.table import Table
from solvers.tables.corrections import IGNORED
from solvers.tables.direction import direction_of
from solvers.tables.header_rows import Rows
from solvers.tables.headers import words
from solvers.tables.names import fold
from solvers.tables.scales import label_level
from solvers.tables.vocabulary import NO, YES, level_of, phrase

_HEADING = re.compile(r"keys?|legende?|légende|leyenda|legenda|scale|codes?|codebook")
_LEAD = re.compile(r"(key|legend|note|notes|scale|hinweis|legende|nb)\s*:\s*", re.IGNORECASE)
_ENTRY = re.compile(r"""(?:^|[,;:(]) ?["']?([^\s=,;:"']{1,8})["']? ?(?:=|\bmeans\b) ?([^=,;()]+)""")
_NUMBERED = re.compile(r"\d ?= ?[^\W\d]")
_ROWS_SEARCHED = 15


def without_legend(rows: Rows, lines: list[int], notes: list[str]) -> tuple[Rows, list[int], str]:
    """The rows, of which the first is the header, and the legend that was below or beside them."""
    found = []
    for start in range(max(len(rows) - _ROWS_SEARCHED, 2), len(rows)):
        if _is_legend(rows[start:], len(rows[0]), lines[start] > lines[start - 1] + 1):
            found = [" = ".join(filter(None, row)) for row in rows[start:]]
            notes.append(f"Took what stands from row {lines[start]} on for a legend.")
            rows, lines = rows[:start], lines[:start]
            break
    while len(rows[0]) > 2 and (beside := _last_column_as_legend(rows)) is not None:
        found += beside
        notes += ["Took the last column for a legend."] * bool(beside)
        rows = [row[:-1] for row in rows]
    kept = [index for index, row in enumerate(rows) if not found or not index or any(row)]
    if len(kept) < len(rows):
        rows, lines = [rows[index] for index in kept], [lines[index] for index in kept]
    return rows, lines, "; ".join(found)


def with_key_sheets(tables: Sequence[Table]) -> list[Table]:
    """A small sheet named "Key" has no role, and is a legend to the others."""
    keys = [table for table in tables if len(tables) > 1 and _is_a_key(table)]
    legend = "; ".join(" = ".join(row) for key in keys for row in (key.header, *key.rows))
    return (
        [
            replace(table, role=IGNORED)
            if any(table is key for key in keys)
            else replace(table, caption="; ".join(filter(None, (table.caption, legend))))
            for table in tables
        ]
        if keys
        else list(tables)
    )


def legend_levels(caption: str, of_days: bool) -> dict[str, float]:
    """The level of each text that the caption explains, by its folded spelling."""
    levels = {}
    for text, label in _ENTRY.findall(caption):
        level, said = level_of(label.strip()), direction_of(label, of_days)
        if level is None and said in ("for", "against"):
            level = YES if said == "for" else NO
        if level is not None or (level := label_level(phrase(label))) is not None:
            levels["" if fold(text) in ("blank", "empty") else fold(text)] = level
    return levels


def _is_a_key(table: Table) -> bool:
    name = words(re.sub(r"\.\w{2,4}$", "", table.name.rpartition(": ")[2]))
    small = len(table.header) <= 2 and len(table.rows) <= _ROWS_SEARCHED
    return bool(
        table.role in (None, IGNORED) and small and table.header and _HEADING.fullmatch(name)
    )


def _explains(cell: str) -> bool:
    """`North = East` is a tie, so the words on the right must say how good something is."""
    entry = _ENTRY.match(cell[:300]) and legend_levels(cell[:300], of_days=True)
    return bool(entry or _LEAD.match(cell))


def _is_legend(rows: Rows, width: int, set_apart: bool) -> bool:
    cells = [list(filter(None, row)) for row in rows]
    if width < 2 or any(len(own) > 2 for own in cells):
        return False
    if len(cells) > 1 and len(cells[0]) == 1 and _HEADING.fullmatch(words(cells[0][0])):
        return set_apart or cells[0][0].endswith(":")
    pairs = set_apart and width > 3 and all(len(own) == 2 and len(own[0]) == 1 for own in cells)
    return all(_explains(" = ".join(own)) and (pairs or len(own) == 1) for own in cells)


def _last_column_as_legend(rows: Rows) -> list[str] | None:
    """Its entries, which are none for a column that a legend below has left empty."""
    title = rows[0][-1]
    if title and not (_HEADING.fullmatch(words(title)) or _explains(title)):
        return None
    cells = [row[-1] for row in rows[: _ROWS_SEARCHED + 1] if row[-1]]
    if any(row[-1] for row in rows[_ROWS_SEARCHED + 1 :]):
        return None
    entries = [cell for cell in cells if not _HEADING.fullmatch(words(cell))]
    numbered = all(_NUMBERED.match(cell) for cell in entries) and any(map(_explains, entries))
    is_legend = numbered or all(map(_explains, entries))
    return entries if is_legend and (entries or not cells) else None
