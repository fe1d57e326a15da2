"""Rows as they lie in a file to a table: its header found, and its clutter removed."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import compress, count, takewhile
from textwrap import shorten

from solvers.core.errors import Fault, InputError
from solvers.core.table import Table
from solvers.core.words import counted
from solvers.tables.cells import number_of
from solvers.tables.days import parse_day
from solvers.tables.direction import direction_of
from solvers.tables.header_rows import Rows, header_of
from solvers.tables.headers import (
    is_heading,
    is_personal,
    is_size,
    is_timestamp,
    may_be_heading,
    unnamed,
)
from solvers.tables.legends import without_legend
from solvers.tables.limits import MOST_CELLS, refuse_over
from solvers.tables.names import fold
from solvers.tables.ordinals import names_a_choice
from solvers.tables.scales import stated_scale
from solvers.tables.summaries import without_example, without_footnotes, without_totals
from solvers.tables.vocabulary import level_of, scale_levels
from solvers.tables.wording.likeness import Topic, worded_like

DOUBTFUL_HEADER = "It is not clear whether the first row is a header."
"""A note that becomes a question if the table is used, and no column of its role is in that row."""

NO_HEADER = "There is no header"

_ROWS_SEARCHED = 25
_ROWS_COMPARED = 200
_LONGEST_CAPTION = 1000
_PREVIEW = {"Survey Preview", "Survey Test", "Spam"}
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
    end = top + 1
    titles: Sequence[str] | None = None
    if header is not False:
        around = _squared(name, rows[max(top - 2, 0) : top + _ROWS_COMPARED], keep_empty=True)
        titles, top, end = _several_rows(around, min(top, 2), top, header_row is not None)
    caption = "; ".join(cell for row in rows[:top] for cell in row if cell)[:_LONGEST_CAPTION]
    if top:
        title = shorten(next(filter(None, rows[0])), 90, placeholder="…")
        notes.append(f'Skipped {counted(top, "row")} above the header, from "{title}".')
    if end > top + 1:
        notes.append(f"Rows {lines[top]} to {lines[end - 1]} were read as one header.")
    rows = _squared(name, [titles or rows[top], *rows[end:]])
    lines = [lines[top], *lines[end:]]
    headed = header_row is not None or end > top + 1 or _has_header(rows, header)
    if headed is None:
        notes.append(DOUBTFUL_HEADER)
    elif not headed:
        notes.append(f"{NO_HEADER}: row {lines[0]} is read as data.")
        rows, lines = [[""] * len(rows[0]), *rows], [0, *lines]
    if headed and (again := _repeats_of_header(rows)):
        notes.append(f"Skipped the header where it comes again, as in row {lines[min(again)]}.")
        rows, lines = _without(rows, lines, again)
    if end > top + 1 and (trials := _previews(rows)):
        notes.append(f"Skipped {counted(len(trials), 'preview')} of the survey.")
        rows, lines = _without(rows, lines, trials)
    rows, lines, legend = without_legend(rows, lines, notes)
    rows, lines, footnotes = without_footnotes(rows, lines, notes)
    stated = [text for text in footnotes if stated_scale([text]).is_stated]
    caption = "; ".join(filter(None, (caption, legend, *stated)))[:_LONGEST_CAPTION]
    rows, lines = without_totals(*without_example(rows, lines, notes), notes)
    titles = tuple(" ".join(text.split()) or unnamed(i) for i, text in enumerate(rows[0]))
    return Table(name, titles, rows[1:], lines[1:], tuple(notes), caption=caption)


def _several_rows(around: Rows, at: int, top: int, fixed: bool) -> tuple[list[str], int, int]:
    """`header_of` for the rows around row `top`, which is at `at` among them."""
    margin = min(next(index for index, cell in enumerate(row) if cell) for row in around[at:])
    width = max(index for row in around[at:] for index, cell in enumerate(row, 1) if cell)
    inner = [row[margin:width] for row in around]
    above = 0 if fixed else sum(1 for _ in takewhile(any, reversed(inner[:at])))
    titles, start, end = header_of(inner[at - above :], above)
    return [""] * margin + titles, top + start - above, top + end - above


def _without(rows: Rows, lines: list[int], dropped: set[int]) -> tuple[Rows, list[int]]:
    kept = [index for index in range(len(rows)) if index not in dropped]
    return [rows[index] for index in kept], [lines[index] for index in kept]


def _previews(rows: Rows) -> set[int]:
    """Qualtrics exports its author's own trials among the answers."""
    columns = [index for index, title in enumerate(rows[0]) if title == "Response Type"]
    return {number for i in columns for number, row in enumerate(rows) if row[i] in _PREVIEW}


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
            # "Choice 1" above "Choice 2" labels a row, and the names are in the row before.
            labels = [names_a_choice(each[0]) for each in top[index : index + 2]]
            is_label = labels == [True, True] or (is_size(row[0]) and labels == [False, True])
            return index - (index > 0 and is_label and not top[index - 1][0])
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


def _squared(name: str, rows: Rows, keep_empty: bool = False) -> Rows:
    """Rows of one width, as a rule without the columns that are empty from top to bottom."""
    width = max(map(len, rows))
    refuse_over(MOST_CELLS, width * len(rows), "cells", name)
    if min(map(len, rows)) < width:
        rows = [(*row, *[""] * (width - len(row))) for row in rows]
    kept = [i for i in range(width) if keep_empty or rows[0][i] or any(row[i] for row in rows)]
    return rows if len(kept) == width else [tuple(map(row.__getitem__, kept)) for row in rows]


def _has_header(rows: Rows, answer: bool | None) -> bool | None:
    """`answer` is the user's, and counts unless the first row has a plain heading."""
    first = rows[0]
    if not first[0] and _is_sparse_numbers(rows[:_ROWS_COMPARED], answer):
        return bool(answer)
    if not first[0] or is_timestamp(first[0]) or any(map(is_heading, first[:20])):
        return True
    found = _reads_as_header(first, rows[1:_ROWS_COMPARED])
    if answer is not None and not (found and may_be_heading(first[0])):
        return answer
    return found


def _is_sparse_numbers(rows: Rows, answer: bool | None) -> bool:
    """A grid's header has a blank corner too. But it has no gaps, and stands over names."""
    names = [row[0] for row in rows[1:]]
    ranks = ({*filter(None, row)} == {*map(str, range(1, sum(map(bool, row)) + 1))} for row in rows)
    nameless = answer is False and (not all(names) or len(set(names)) < len(names) or all(ranks))
    cells = (cell for row in rows for cell in row[:50] if cell)
    return (nameless or not all(rows[0][1:])) and all(number_of(cell) is not None for cell in cells)


def _reads_as_header(first: Sequence[str], body: Rows) -> bool | None:
    """A header differs from the rows below it. None if nothing tells."""
    if may_be_heading(first[0]):
        return True
    cells = [cell for cell in first[1:] if cell]
    numbers = [cell for cell in cells if number_of(cell) is not None]
    texts = [cell for cell in cells if number_of(cell) is None]
    below = {fold(p) for row in body for cell in row[1:50] for p in _MARK.split(cell[:500]) if p}
    if texts and all(map(parse_day, texts[:60])) and not any(map(parse_day, below)):
        return True
    if any(_LIST.search(text[:2000]) or (len(text) > 2 and fold(text) in below) for text in texts):
        return False
    if texts and all(fold(cell) in below for cell in (first[0], *cells)):
        return False  # People who list each other.
    if any(may_be_heading(text) or text.endswith(("]", "?")) for text in texts):
        return True
    if _numbered_like_the_rest(first[0], body) or len(set(numbers)) < len(numbers):
        return False
    if len(first) == 2 and numbers:
        return False
    if any(fold(cell) in below for cell in cells):
        return None
    if texts[1:] and not numbers and all(map(direction_of, texts[:20])) and _has_no_strangers(body):
        return True
    if _asks_questions(first) or (not numbers and _heads_another_kind(first, body)):
        return True
    plain = (number_of(cell) is not None or level_of(cell) is not None for cell in below)
    rated = 2 * sum(plain) > len(below) or _is_rated_in_words(body)
    return True if (rated and not (numbers and texts)) or _is_worded_as_header(first) else None


def _is_worded_as_header(first: Sequence[str]) -> bool:
    """Whether a word such as "Partecipante" is followed by a question or another such word."""
    if worded_like(first[0], Topic.TEXT_OF_A_PERSON) != "names":
        return False
    return any(direction_of(c) or worded_like(c, Topic.TEXT_OF_A_PERSON) for c in first[1:20])


def _has_no_strangers(body: Rows) -> bool:
    """Whether every answer in many rows recurs, so that a row of new ones would stand out."""
    uses = Counter(fold(piece) for row in body for c in row[:50] for piece in _MARK.split(c[:500]))
    answers = (fold(p) for row in body for cell in row[1:50] for p in _MARK.split(cell[:500]))
    return len(body) > 4 and all(uses[answer] > 1 for answer in answers if answer)


def _heads_another_kind(first: Sequence[str], body: Rows) -> bool:
    """Whether a word that is no answer stands above nothing but numbers, days or addresses."""
    kinds = (lambda cell: number_of(cell) is not None, parse_day, lambda cell: "@" in cell)
    return len(body) > 2 and any(
        not is_of_kind(cell) and all(is_of_kind(row[index]) for row in body)
        for index, cell in enumerate(first[:20])
        if index and cell and level_of(cell) is None and not any(map(str.isdecimal, cell))
        for is_of_kind in kinds
    )


def _is_rated_in_words(body: Rows) -> bool:
    """A scale has few words, so its cells are counted, and not their spellings."""
    cells = [cell for row in body[:20] for cell in row[1:50] if cell]
    levels = scale_levels(list(set(cells)))
    return 3 * sum(len(c) > 1 and levels[c] is not None for c in cells) > 2 * len(cells)


def _asks_questions(row: Sequence[str]) -> bool:
    """One such cell may be a name, as "Conflict Studies" is, and "Social Work" counts for less."""
    said = [direction_of(cell) if " " in cell else None for cell in row[:20]]
    telling = sum(map(is_personal, row[:20])) + sum(each in ("against", "last") for each in said)
    return telling > 0 and telling + said.count("for") > 1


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
