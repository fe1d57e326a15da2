"""A table of its own for names or days to avoid, which becomes a column of the people's table."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from solvers.core.table import Role, Table
from solvers.core.words import joined
from solvers.tables import notation
from solvers.tables.cells import BLANKS, flag_of
from solvers.tables.columns import has_numbers, mostly, sample
from solvers.tables.corrections import IGNORED
from solvers.tables.days import parse_day
from solvers.tables.direction import direction_of
from solvers.tables.names import fold
from solvers.tables.pair_grids import cells_by_person
from solvers.tables.relations import mentioned
from solvers.tables.roles import assign_roles, has_columns, is_named
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import NO, level_of

AVOID, UNAVAILABLE = "avoid", "unavailable"
JOINED = "To avoid, from "
"""Begins the header of the column that such a table becomes."""

_WIDEST, _SAMPLED = 6, 50


def with_avoid_tables_joined(
    roles: Sequence[Role], tables: Sequence[Table], ordered: bool
) -> tuple[list[Table], set[int]]:
    """The tables, and the positions of those that are now a column of another."""
    tables, gone = list(tables), set()
    of_days = UNAVAILABLE in roles[0].other_meanings
    for index, table in enumerate(tables if of_days or AVOID in roles[0].other_meanings else ()):
        if len(tables) < 2 or table.role or len(table.header) < 2:
            continue
        if has_another_role(roles, table, of_days):
            continue
        if not of_days:
            table = _conflicts_as_lists(table, [*tables[:index], *tables[index + 1 :]]) or table
        if len(table.header) > _WIDEST + 7 * of_days:
            continue
        if not any(direction_of(t, of_days) == "against" for t in (table.name, *table.header)):
            continue
        sheet = Sheet(table, roles[0], [])
        if not (columns := _days_to_avoid(sheet) if of_days else _columns_to_avoid(sheet)):
            continue
        rest = [*tables[:index], replace(tables[index], role=IGNORED), *tables[index + 1 :]]
        cast = assign_roles(roles, rest, ordered).roles
        host = next((at for at, role in enumerate(cast) if role is roles[0]), None)
        if host is None or (of_days and has_another_role(roles, rest[host], of_days)):
            continue
        if longer := _joined(sheet, columns, rest[host], len(roles) == 1, of_days):
            tables[index], tables[host] = rest[index], longer
            gone.add(index)
    return tables, gone


def _conflicts_as_lists(table: Table, others: Sequence[Table]) -> Table | None:
    """A row for each mark in a grid, if its name, its corner or the marks say that they forbid."""
    said = any(direction_of(text) == "against" for text in (table.name, table.header[0]))

    def forbids(cell: str) -> bool | None:
        if cell in BLANKS or flag_of(cell) is False:
            return False
        return True if (said and flag_of(cell)) or level_of(cell) == NO else None

    marks = set(map(forbids, {c for row in table.rows[:_SAMPLED] for c in row[1:_SAMPLED]}))
    if len(table.header) < 3 or None in marks or not (said or any(marks)):
        return None
    if not (cells := cells_by_person(table, others)):
        return None
    verdicts = {cell: forbids(cell) for cell in {cell for _, _, cell, _ in cells}}
    if None in verdicts.values():
        return None
    rows = [(who, notation.quoted(what) if verdicts[c] else "") for who, what, c, _ in cells]
    return replace(table, header=("name", AVOID), rows=rows, lines=[line for *_, line in cells])


def has_another_role(roles: Sequence[Role], table: Table, of_days: bool) -> bool:
    """Days away may be named like a table of absences, and yet lack its dates."""
    if not of_days:
        return any(is_named(role, table) for role in roles[2:])
    return any(
        is_named(role, table) or len(role.required_columns) > 1
        for role in roles[1:]
        if has_columns(role, table)
    )


def _days_to_avoid(sheet: Sheet) -> list[int]:
    """Nothing, if the table says more than that, and so may be the people's own."""
    table = sheet.table
    by_name = direction_of(table.name, True) == "against"
    rest = [i for i, m in enumerate(sheet.meanings) if m != "name" and not sheet.is_bookkeeping(i)]
    said = {index: direction_of(table.header[index], True) for index in rest}
    grid = [index for index in rest if parse_day(table.header[index])]
    if by_name and grid:
        return grid if all(flag_of(row[i]) is not None for row in table.rows for i in grid) else []
    dated = [i for i in rest if any(map(has_a_day, sample(sheet, i)))]
    if any(said[i] == "for" or has_numbers(sheet, i) for i in rest if said[i] != "against"):
        return []
    if is_named(sheet.role, table) and not by_name:
        return []
    return [index for index in dated if said[index] == "against"] or dated[: int(by_name)]


def has_a_day(cell: str) -> bool:
    return any(
        map(parse_day, (cell, *re.split(r"[\s,;]+", cell[:100]), *re.split(r"\W+", cell[:100])))
    )


def _columns_to_avoid(sheet: Sheet) -> list[int]:
    """Nothing, if the table has wishes too."""
    table = sheet.table
    said = {index: direction_of(table.header[index]) for index in sheet.spare()}
    if sheet.has("preferences") or "for" in said.values():
        return []
    named = [
        index
        for index in said
        if not mostly([level_of(cell) is not None for cell in sample(sheet, index)])
        if not sheet.is_bookkeeping(index) and sample(sheet, index)
    ]
    by_name = named[:1] if direction_of(table.name) == "against" else []
    by_header = [i for i in named if said[i] == "against" and not has_numbers(sheet, i)]
    return by_header or by_name


def _joined(
    sheet: Sheet, columns: list[int], host: Table, one_group: bool, of_days: bool
) -> Table | None:
    """The host with one more column, if the sheet's rows are about its people."""
    people = list(map(fold, Sheet(host, sheet.role, []).texts("name")))
    everyone, owners = set(people), sheet.texts("name")
    cells: dict[str, list[str]] = defaultdict(list)
    days = {
        i: sheet.table.header[i] for i in columns if of_days and parse_day(sheet.table.header[i])
    }
    for owner, row in zip(owners, sheet.table.rows, strict=True):
        cells[fold(owner)] += [row[i] for i in columns if i not in days and row[i] not in BLANKS]
        cells[fold(owner)] += [day for index, day in days.items() if flag_of(row[index])]
    # Applicants who must not meet are a rule, and no list.
    about_each_other = not everyone.isdisjoint(mentioned(sheet.table, columns))
    if not mostly([name in everyone for name in cells], 0.49) or about_each_other > one_group:
        return None
    title, name = JOINED + sheet.table.name, sheet.table.name
    held = "the days on which they cannot come" if of_days else "what each of these must not get"
    notes, between = [f"Took {name} for {held}."], "; " if of_days else notation.BETWEEN_TIERS
    if unknown := [f'"{owner}"' for owner in dict.fromkeys(owners) if fold(owner) not in everyone]:
        notes.append(f"Left out the rows of {name} about {joined(unknown)}, who are not here.")
    at = host.header.index(title) if title in host.header else len(host.header)
    rows = [
        (*row[:at], between.join(cells.get(person, ())), *row[at + 1 :])
        for person, row in zip(people, host.rows, strict=True)
    ]
    return replace(
        host,
        header=(*host.header[:at], title, *host.header[at + 1 :]),
        rows=rows,
        notes=tuple(dict.fromkeys([*host.notes, *notes])),
        meanings={title: UNAVAILABLE if of_days else AVOID, **host.meanings},
    )
