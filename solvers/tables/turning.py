"""Tables that run the other way, with a column for each person or place."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from solvers.core.table import Role, Table
from solvers.core.words import joined
from solvers.tables.cells import BLANKS, flag_of, number_of
from solvers.tables.columns import mostly
from solvers.tables.days import parse_day
from solvers.tables.direction import direction_of
from solvers.tables.headers import (
    BY_QUESTION,
    closeness,
    is_for_remarks,
    is_heading,
    is_size,
    is_time,
    is_timestamp,
    is_unnamed,
    may_be_heading,
    unnamed,
    words,
)
from solvers.tables.names import fold
from solvers.tables.ordinals import names_a_choice, position
from solvers.tables.shaping import DOUBTFUL_HEADER, NO_HEADER
from solvers.tables.summaries import without_totals
from solvers.tables.vocabulary import is_hours, level_of

_SAMPLED = 300
_LIST_MARK = re.compile(r"[>=;,]")
_PLACING = re.compile(r"(Platz|Position|Posición|Puesto|Posizione|Positie|Plaats) 1$")
_CALENDAR = re.compile(
    r"week( no| number)?|wk|month|(week)?day|date|kw|woche|(wochen)?tag|datum|semaine|jour|semana"
    r"|d[ií]a|fecha|settimana|giorno|data|dag"
)

Lines = Sequence[Sequence[str]]


def looks_turned(table: Table, role: Role, others: Sequence[Table]) -> bool | None:
    """None for "probably". `others` are the other side's tables, whose names this one may list."""
    if not table.rows or len(table.header) < 2 or table.layout:
        return False
    if not table.meanings.keys().isdisjoint(table.header[1:]):
        return False
    if role.required and role.layouts and not others and _has_sizes_beside_ranks(table):
        return True
    if _labels_before(table, role) or _has_ranks_down(table, role):
        return True
    if role.required and role.layouts and not others and _has_times_beside_ticks(table):
        return None
    down = [row[0] for row in table.rows[:_SAMPLED]]
    if not role.layouts and _has_own_columns(table, role, down):
        return False
    if (
        not role.layouts
        and any(closeness(t, role.columns[0]) in range(BY_QUESTION) for t in table.header[1:60])
        and len(set(down)) < len(down)
    ):
        return False  # A row for each person and day.
    heads = [_is_head(role, cell) for cell in down[:60]]
    along = [_is_head(role, title) or is_heading(title) for title in table.header[1:60]]
    if is_timestamp(table.header[0]) or any(along):
        days_down = not role.layouts and sum(heads) > 2 and mostly(heads) and not mostly(along)
        if not days_down or is_time(table.header[0]) or not _is_grid(table):
            return False
        return True if all(heads) and sum(along) == 1 < len(along) - 1 else None  # Sam is no day.
    if any(heads) and role.layouts and not _is_grid(table):  # "Capacity", and then 1, 2, 3.
        heads = [head or cell.isdecimal() for head, cell in zip(heads, down, strict=False)]
    corner = closeness(table.header[0], role.columns[0])
    if mostly(heads) and (sum(heads) > 1 or corner is None):
        return len(set(table.header[1:])) == len(table.header) - 1
    if not role.layouts:
        return False
    if _is_grid(table):
        return _has_options_down(table, role, down, others)
    return not any(map(may_be_heading, table.header[:60])) and _has_lists_down(table, others)


def has_places_down(table: Table, places: Role) -> bool:
    """Whether a grid's corner says "Project", so that the people may be those along the top."""
    along = table.header[2:60]
    if len(along) < 2 or any(may_be_heading(t) for t in along if not is_unnamed(t)):
        return False
    named = words(table.header[0]).split()
    return bool(named) and f"{named[0]}s" in places.synonyms and _is_grid(table)


def turned(table: Table, role: Role) -> Table:
    """Its columns as rows. Their `lines` are the numbers of the columns."""
    lines = _lines(table, None)
    columns: Lines = list(zip(*lines, strict=True))
    start = _labels_before(table, role)
    labels = 0 if role.layouts else _count_of_labels(table)
    after = range(start + 1, len(columns))
    labels = 2 if role.layouts and _has_titles_beside_codes(table) else labels
    remarks = [index for index in after if index < labels or is_for_remarks(columns[index][0])]
    remarks += (
        []
        if role.layouts
        else _describing_the_days(columns, [i for i in after if i not in remarks])
    )
    numbers = [index + 1 for index in range(start, len(columns)) if index not in remarks]
    skipped = [f'"{columns[index][0]}"' for index in (*range(start), *remarks)]
    columns = [columns[number - 1] for number in numbers]
    first = columns[0]
    headed = (
        _is_grid(table)
        or not first[0]
        or may_be_heading(first[0])
        or mostly([_is_head(role, cell) or cell.rstrip(".").isdecimal() for cell in first[1:60]])
    )
    header = first if headed else [""] * len(first)
    if role.layouts and first[1:2] == ("0",) and _has_ranks_down(table, role):
        header = first = ("", *(f"choice {n}" for n in range(1, len(first))))
    caption = table.caption
    if headed and not _is_head(role, first[0], of_name=True):
        stated = "=" in first[0] or direction_of(first[0], not role.layouts) == "against"
        caption = "; ".join(filter(None, (caption, first[0] * stated)))
        header = ("", *first[1:])  # The corner, such as "Date", names what runs down.
    notes = [n for n in table.notes if n != DOUBTFUL_HEADER and not n.startswith(NO_HEADER)]
    notes.append("Read with a column for each name, and not a row.")
    notes += [f"Skipped the columns that are about nobody: {joined(skipped)}."] if skipped else []
    rows, numbers = without_totals([header, *columns[headed:]], [0, *numbers[headed:]], notes)
    titles = tuple(text or unnamed(index) for index, text in enumerate(header))
    return replace(
        table, header=titles, rows=rows[1:], lines=numbers[1:], notes=tuple(notes), caption=caption
    )


def _describing_the_days(columns: Lines, after: list[int]) -> list[int]:
    """The columns next to the dates, such as "Opposition", in which no cell is an answer."""

    def is_answered(index: int) -> bool:
        cells = [cell for cell in columns[index][1:_SAMPLED] if cell]
        return len(set(cells)) < 3 or any(
            number_of(c) is not None or level_of(c) is not None or is_hours(c) for c in cells
        )

    found = list(takewhile(lambda index: not is_answered(index), after))
    return found if 2 * len(found) < len(after) else []


def with_header_settled(table: Table, others: Sequence[Table]) -> Table:
    """A doubtful first row is data if it lists the other side's names as the rows below do."""
    if DOUBTFUL_HEADER not in table.notes or not table.rows:
        return table
    known = {fold(row[0]) for other in others for row in _lines(other, None)}
    first, below = (
        [fold(cell) in known for row in rows for cell in row[1:60] if cell and not is_unnamed(cell)]
        for rows in ([table.header], table.rows[:_SAMPLED])
    )
    if not mostly(first):
        return table
    notes = tuple(note for note in table.notes if note != DOUBTFUL_HEADER)
    if not mostly(below):
        return replace(table, notes=notes)
    top = table.line(0) - 1
    return replace(
        table,
        header=tuple(map(unnamed, range(len(table.header)))),
        rows=_lines(table, None),
        lines=[top, *map(table.line, range(len(table.rows)))],
        notes=(*notes, f"{NO_HEADER}: row {top} is read as data."),
    )


def _lines(table: Table, most: int | None = _SAMPLED) -> Lines:
    """The rows as the file has them, the header among them."""
    header = ["" if is_unnamed(title) else title for title in table.header]
    return [header, *table.rows[:most]] if any(header) else table.rows[:most]


def _is_head(role: Role, text: str, of_name: bool = False) -> bool:
    """Whether the text would head one of the role's columns: that of the names, or another."""
    columns = role.columns[:1] if of_name else role.columns[1:]
    found = (closeness(text, column) for column in columns)
    limit = BY_QUESTION + (" " in text)
    if any(each is not None and each < limit for each in found):
        return True
    return not of_name and bool(role.heads and role.heads(text))


def _has_own_columns(table: Table, role: Role, down: Sequence[str]) -> bool:
    """Beside "Desks", 2.01 and 2.02 are rooms, though they could be dates."""

    def has_one(texts: Sequence[str]) -> bool:
        return any(closeness(text, c) is not None for text in texts[:60] for c in role.columns[1:])

    corner = table.header[0]
    named = not (is_unnamed(corner) or _CALENDAR.fullmatch(words(corner).partition(" ")[0]))
    numbered = closeness(corner, role.columns[0]) is not None and all(map(number_of, down))
    return named and (numbered or has_one(table.header[1:])) and not has_one(down)


def _count_of_labels(table: Table) -> int:
    return len(list(takewhile(_CALENDAR.fullmatch, map(words, table.header[:4]))))


def _has_titles_beside_codes(table: Table) -> bool:
    """Whether a grid's second column, such as "Course name", has words and no ratings."""
    cells = [row[1] for row in table.rows[:_SAMPLED] if len(row) > 2 and row[1]]
    rated = any(number_of(cell, "point") is not None for cell in cells)
    return bool(cells) and not rated and may_be_heading(table.header[1]) and _is_grid(table)


def _labels_before(table: Table, role: Role) -> int:
    """How many columns such as "Week" and "Day" come before the dates that run down the side."""
    count = _count_of_labels(table)
    if role.layouts or not role.heads or count < 2:
        return 0
    after = [title for title in table.header[count:60] if not words(title).startswith("total")]
    heads = [t for t in after if _is_head(role, t) or _is_head(role, t, of_name=True)]
    if len(after) < 2 or heads not in ([], ["Sam"]):
        return 0
    columns = [[row[index] for row in table.rows[:_SAMPLED]] for index in range(count)]
    days = [
        i
        for i, own in enumerate(columns)
        if len(set(own)) == len(own) and mostly(list(map(role.heads, own[:20])))
    ]
    dates = [index for index in days if any(map(str.isdecimal, columns[index][0]))]
    return (dates or days or [0])[-1]


def _has_times_beside_ticks(table: Table) -> bool:
    """Whether a poll has its slots under "Time" or "Date", and no column of names."""
    title, rows = table.header[0], table.rows[:30]
    if is_unnamed(title) and len(rows) > 1 and all(parse_day(row[0]) for row in rows):
        return _is_grid(table) and not any(map(parse_day, table.header[1:60]))
    if not is_time(title) or is_timestamp(title) or any(map(may_be_heading, table.header[1:60])):
        return False
    return all(flag_of(cell) is not None for row in rows for cell in row[1:30])


def _has_ranks_down(table: Table, role: Role) -> bool:
    """Whether "Rank" stands over 1, 2, 3, and each other column has a list of the same names."""
    corner, first = table.header[0], table.rows[0][0]
    by_corner = names_a_choice(f"{corner} 1") or _PLACING.match(f"{corner} 1")
    by_rows = is_unnamed(corner) and (
        _PLACING.match(first) or first == "0"
    )  # A data frame's index.
    if not role.layouts or not (by_corner or by_rows) or _is_grid(table):
        return False
    ranks, *lists = zip(*(row[:_SAMPLED] for row in table.rows[:_SAMPLED]), strict=True)
    if [position(rank) for rank in ranks] != [n + (first != "0") for n in range(len(ranks))]:
        return False
    if mostly(
        [may_be_heading(title) or _is_head(role, title) for title in table.header[1:60]], 0.3
    ):
        return False
    names = [[cell for cell in each if cell] for each in lists]
    listed = [name for own in names for name in own]
    return all(len(set(own)) == len(own) for own in names) and len(set(listed)) < len(listed)


def _is_grid(table: Table) -> bool:
    cells = [cell for row in table.rows[:30] for cell in row[1:30] if cell not in BLANKS]
    return mostly([number_of(c, "point") is not None or level_of(c) is not None for c in cells])


def _has_options_down(table: Table, role: Role, down: list[str], others: Sequence[Table]) -> bool:
    """The places' own grid may run either way, which is a layout of theirs."""
    if not role.required:
        return False
    top = set(map(fold, table.header[1:]))
    for other in others:
        known = {fold(row[0]) for row in other.rows}
        is_grid_too = not top.isdisjoint(map(fold, other.header[1:]))
        if not is_grid_too and mostly([fold(c) in known for c in down]) and not top & known:
            return True
    named = closeness(table.header[0], role.columns[0]) is not None
    if others or named or len(top) < 2 or is_unnamed(table.header[-1]):
        return False
    if _all_count_up(table.rows):  # The first column has ranks too, and no names.
        return False
    rows = [row[1:] for row in table.rows]
    return _all_count_up(list(zip(*rows[:_SAMPLED], strict=True))) and not _all_count_up(rows)


def _has_sizes_beside_ranks(table: Table) -> bool:
    """Whether a grid has a place and its size in each row, and then a column of ranks a person."""
    if not (is_size(table.header[1]) or fold(table.header[1]) == "max") or not _is_grid(table):
        return False
    rows = [row[2:] for row in table.rows[:_SAMPLED]]
    return _all_count_up(list(zip(*rows, strict=True))) and not _all_count_up(rows)


def _all_count_up(lines: Lines) -> bool:
    """Whether each line has the ranks 1, 2, 3 and so on, and most have several."""
    ranks = [
        sorted(number_of(c) or 0 for c in line if c not in BLANKS) for line in lines[:_SAMPLED]
    ]
    whole = all(each == list(range(1, len(each) + 1)) for each in ranks)
    return whole and mostly([len(each) > 1 for each in ranks])


def _has_lists_down(table: Table, others: Sequence[Table]) -> bool:
    rows = _lines(table)
    if any(_LIST_MARK.search(cell) for row in rows[1:30] for cell in row[:30]) and not others:
        return False
    columns = list(zip(*(row[:_SAMPLED] for row in rows), strict=True))
    if not _are_lists(columns) or not all(map(_is_packed, columns)):
        return False
    for other in others:
        known = {fold(row[0]) for row in _lines(other, None)}
        below = [fold(cell) in known for row in rows[1:] for cell in row[:_SAMPLED] if cell]
        if all(below) and known.isdisjoint(map(fold, rows[0])):
            return True
    return not _are_lists(rows, repeats=True)


def _is_packed(line: Sequence[str]) -> bool:
    return all(line[: sum(map(bool, line))])


def _are_lists(lines: Lines, repeats: bool = False) -> bool:
    """Whether each line is a name and its list: of another side's names, or of its own side's."""
    owners = [fold(line[0]) for line in lines]
    lists = [[fold(cell) for cell in line[1:] if cell] for line in lines]
    options = {name for names in lists for name in names}
    if not all(owners) or len(set(owners)) < len(owners):
        return False
    if not repeats and any(len(set(names)) < len(names) for names in lists):
        return False
    if options.isdisjoint(owners):
        return True
    itself = sum(owner in names for owner, names in zip(owners, lists, strict=True))
    return mostly([name in owners for name in options], 0.8) and not itself
