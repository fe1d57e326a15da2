"""Rows as they lie in a file to a table: its header found, and its clutter removed."""

import math
import re
from collections.abc import Sequence
from itertools import compress, count

from solvers.core.errors import Fault, InputError
from solvers.core.table import Table
from solvers.core.words import counted
from solvers.tables.cells import flag_of, number_of
from solvers.tables.headers import is_heading, may_be_heading, unnamed, words
from solvers.tables.limits import MOST_CELLS, refuse_over
from solvers.tables.names import fold

DOUBTFUL_HEADER = "It is not clear whether the first row is a header."
"""A note that becomes a question if the table is used, and no column of its role is in that row."""

Rows = Sequence[Sequence[str]]

_ROWS_SEARCHED = 25
_ROWS_COMPARED = 200
_TOTAL = re.compile(r"(grand )?totals?|sum|summe|gesamt|totaal|totale")
_LIST = re.compile(r" > |\w>\w|;.*;")
_MARK = re.compile(r"[>=;]|, ")
_NUMBERED = re.compile(r"(\D+)\d+")


def shape(
    name: str,
    rows: Rows,
    notes: Sequence[str] = (),
    header: bool | None = None,
    header_row: int | None = None,
) -> Table | None:
    """The table in these rows, or None if they are all empty."""
    lines = list(compress(count(1), map(any, rows)))
    if not lines:
        return None
    rows = list(filter(any, rows))
    notes = list(notes)
    top = _header_index(rows, lines) if header_row is None else _index_of(name, lines, header_row)
    if top:
        title = next(filter(None, rows[0]))[:60]
        notes.append(f'Skipped {counted(top, "row")} above the header, from "{title}".')
    rows, lines = _squared(name, rows[top:]), lines[top:]
    headed = header_row is not None or _has_header(rows, header)
    if headed is None:
        notes.append(DOUBTFUL_HEADER)
    elif not headed:
        notes.append(f"There is no header: row {lines[0]} is read as data.")
        rows, lines = [[""] * len(rows[0]), *rows], [0, *lines]
    if headed and (again := _repeats_of_header(rows)):
        notes.append(f"Skipped the header where it comes again, as in row {lines[min(again)]}.")
        rows = [row for index, row in enumerate(rows) if index not in again]
        lines = [line for index, line in enumerate(lines) if index not in again]
    if _ends_in_total(rows):
        notes.append(f"Skipped the total in row {lines.pop()}.")
        rows = rows[:-1]
    titles = tuple(" ".join(text.split()) or unnamed(i) for i, text in enumerate(rows[0]))
    return Table(name, titles, rows[1:], lines[1:], tuple(notes))


def _index_of(name: str, lines: Sequence[int], line: int) -> int:
    if line not in lines:
        raise InputError(Fault("The header's row is empty.", name, line, parameter="header_row"))
    return lines.index(line)


def _header_index(rows: Rows, lines: Sequence[int]) -> int:
    """How many rows of titles and remarks come first."""
    top = rows[:_ROWS_SEARCHED]
    filled = [sum(map(bool, row)) for row in top]
    for index, row in enumerate(top):
        set_apart = index > 0 and lines[index] > lines[index - 1] + 1
        wider = filled[index] > max(filled[:index], default=0)
        titled = filled[index] == 1 and max(filled) > 1 and index + 1 < len(top)
        if (wider or set_apart) and not (titled and row[0]) and any(map(is_heading, row[:20])):
            return index
        if filled[index] > 1 and any(map(may_be_heading, row[:20])) and not _is_remark(row):
            break
    for index, row in enumerate(top):
        below = max(filled[index + 1 :], default=0)
        corner = filled[index] == 1 and below == 2 and not row[0] and top[index + 1][0]
        is_title = filled[index] == 1 and below > 1 and not corner
        if not is_title and not (_is_remark(row) and below >= filled[index]):
            return index
    return 0


def _is_remark(row: Sequence[str]) -> bool:
    """A comment, or a line such as `Exported:,2 March`."""
    cells = list(filter(None, row))
    label = len(cells) == 2 and cells[0].endswith(":") and not cells[1].endswith(":")
    return label or cells[0].startswith("# ")


def _squared(name: str, rows: Rows) -> Rows:
    """Rows of one width, without the columns that are empty from top to bottom."""
    width = max(map(len, rows))
    refuse_over(MOST_CELLS, width * len(rows), "cells", name)
    if min(map(len, rows)) < width:
        rows = [(*row, *[""] * (width - len(row))) for row in rows]
    kept = [i for i in range(width) if rows[0][i] or any(row[i] for row in rows)]
    return rows if len(kept) == width else [tuple(map(row.__getitem__, kept)) for row in rows]


def _has_header(rows: Rows, answer: bool | None) -> bool | None:
    """`answer` is the user's, and counts unless the first row has a plain heading."""
    first = rows[0]
    if not first[0] or any(map(is_heading, first[:20])):
        return True
    found = _reads_as_header(first, rows[1:_ROWS_COMPARED])
    if answer is not None and not (found and may_be_heading(first[0])):
        return answer
    return found


def _reads_as_header(first: Sequence[str], body: Rows) -> bool | None:
    """A header differs from the rows below it. None if nothing tells."""
    if may_be_heading(first[0]):
        return True
    cells = [cell for cell in first[1:] if cell]
    numbers = [cell for cell in cells if number_of(cell) is not None]
    texts = [cell for cell in cells if number_of(cell) is None]
    below = {fold(p) for row in body for cell in row[1:50] for p in _MARK.split(cell[:500]) if p}
    if any(_LIST.search(text[:2000]) or (len(text) > 2 and fold(text) in below) for text in texts):
        return False
    if any(may_be_heading(text) or text.endswith(("]", "?")) for text in texts):
        return True
    if _numbered_like_the_rest(first[0], body) or len(set(numbers)) < len(numbers):
        return False
    if len(first) == 2 and numbers:
        return False
    if any(fold(cell) in below for cell in cells):
        return None
    plain = (number_of(cell) is not None or flag_of(cell) is not None for cell in below)
    return True if 2 * sum(plain) > len(below) and not (numbers and texts) else None


def _numbered_like_the_rest(cell: str, body: Rows) -> bool:
    """Whether this is `7` above `8`, or `Student 7` above `Student 8`."""
    if not body:
        return False
    if number_of(cell) is not None:
        return number_of(body[0][0]) is not None
    own, next_one = (_NUMBERED.fullmatch(text[:60]) for text in (cell, body[0][0]))
    return bool(own and next_one and own[1] == next_one[1])


def _repeats_of_header(rows: Rows) -> set[int]:
    """Two exports pasted below each other bring their header along."""
    first, header = rows[0][0], tuple(rows[0])
    same = (i for i, row in enumerate(rows) if row[0] == first and i and tuple(row) == header)
    return set(same) if len(header) > 1 else set()


def _ends_in_total(rows: Rows) -> bool:
    """Whether the last row is called a total, and has the sums of its columns and nothing else."""
    last = rows[-1]
    if len(rows) < 4 or not _TOTAL.fullmatch(words(next(filter(None, last)))):
        return False
    columns = [i for i, cell in enumerate(last) if cell][1:]
    return bool(columns) and all(
        math.isclose(
            sum(number_of(row[i]) or 0 for row in rows[1:-1]),
            total if (total := number_of(last[i])) is not None else math.nan,
            rel_tol=1e-3,
        )
        for i in columns
    )
