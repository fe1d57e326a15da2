"""What tables show of each other: whose names they have, and whom they list."""

import re
from collections.abc import Sequence

from solvers.core.table import Table
from solvers.tables.headers import (
    HOW_MANY_FIT,
    asks,
    is_size,
    is_time,
    is_unnamed,
    may_be_heading,
    words,
)
from solvers.tables.names import fold
from solvers.tables.ordinals import names_a_choice, stated_rank

ROWS_SAMPLED = 300
_LIST_MARK = re.compile(r"[>=;,]|(?:^| )\d{1,2}[.)] ")


def first_column(table: Table) -> set[str]:
    """The names that a table is about, as far as can be told without a role."""
    if _has_names_along(table):
        return set(map(fold, table.header[1:]))
    index = next((i for i, text in enumerate(table.header) if words(text) == "name"), None)
    index = index or next((i for i, text in enumerate(table.header) if not is_time(text)), None)
    return set() if index is None else {fold(r[index]) for r in table.rows[:ROWS_SAMPLED]} - {""}


def _has_names_along(table: Table) -> bool:
    """Whether the ranks 1, 2, 3 run down the side, beside a list of names under each name."""
    rows = table.rows[:ROWS_SAMPLED]
    if len(table.header) < 3 or not rows:
        return False
    by_corner = names_a_choice(f"{table.header[0]} 1")
    from_zero = is_unnamed(table.header[0]) and rows[0][0] == "0"
    if not (by_corner or from_zero or names_a_choice(rows[0][0])):
        return False
    if 3 * sum(map(may_be_heading, table.header[1:60])) >= len(table.header[1:60]) or any(
        map(str.isdecimal, rows[0][1:])
    ):
        return False
    return all(
        row[0] == str(rank - from_zero) or stated_rank(row[0]) == rank
        for rank, row in enumerate(rows, 1)
    )


def count_of_names(table: Table) -> int:
    return len(table.header) - 1 if _has_names_along(table) else len({row[0] for row in table.rows})


def mentioned(table: Table, columns: Sequence[int] | None = None) -> set[str]:
    """Some of the names in these columns, or in all but the first, headers included. Folded."""
    columns = range(1, len(table.header)) if columns is None else columns
    cells = {row[index][:500] for row in table.rows[:ROWS_SAMPLED] for index in columns[:20]}
    cells |= {table.header[index].rpartition("[")[2].rstrip("]") for index in columns}
    return {fold(part) for cell in cells for part in (cell, *_LIST_MARK.split(cell, 5))}


def limits_owners(table: Table, others: Sequence[Table]) -> bool:
    """Whether it has limits for those whom several places share, under whatever header."""
    if len(table.header) < 2 or not table.rows or not any(map(str.isdecimal, table.rows[0][1:])):
        return False
    names = first_column(table)
    return any(
        len(set(cells)) < len(cells) and set(cells) <= names
        for other in others
        if has_sizes(other) and not any(map(names_a_choice, other.header[:60]))
        if len(set(map(tuple, other.rows[:ROWS_SAMPLED]))) > 1 and not _has_names_along(other)
        for index in range(min(len(other.header), 20))
        if (cells := [fold(row[index]) for row in other.rows[:ROWS_SAMPLED] if row[index]])
    ) and not any(names & mentioned(o) for o in others if not has_sizes(o))


def has_sizes(table: Table) -> bool:
    return any(is_size(t) or asks(t, HOW_MANY_FIT) for t in table.header[1:60])


def is_only_chosen(table: Table, others: Sequence[Table]) -> bool:
    """Whether it has sizes and lists nobody, while another table's choices are its names."""
    choosing = [other for other in others if any(map(names_a_choice, other.header[:60]))]
    if not choosing or not has_sizes(table) or any(map(names_a_choice, table.header[:60])):
        return False
    names, listed = first_column(table), mentioned(table)
    return any(names & mentioned(o) and not listed & first_column(o) for o in choosing)


def lists_back(table: Table, others: Sequence[Table]) -> bool:
    """Whether it and another table have lists of each other down their columns, as two sides do."""

    def below(each: Table) -> set[str]:
        return {fold(cell) for row in each.rows[:ROWS_SAMPLED] for cell in row[1:60] if cell}

    def lists(one: Table, other: Table) -> bool:
        return bool(below(one)) and below(one) <= set(map(fold, other.header))

    return len(others) > 1 and any(lists(table, other) and lists(other, table) for other in others)
