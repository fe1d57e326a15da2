"""A table of its own for whom or what to avoid, which becomes a column of the people's table."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from solvers.core.table import Role, Table
from solvers.core.words import joined
from solvers.tables import notation
from solvers.tables.cells import BLANKS
from solvers.tables.columns import has_numbers, mostly, sample
from solvers.tables.corrections import IGNORED
from solvers.tables.direction import direction_of
from solvers.tables.names import fold
from solvers.tables.roles import assign_roles, is_named, mentioned
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import level_of

AVOID = "avoid"
JOINED = "To avoid, from "
"""Begins the header of the column that such a table becomes."""

_WIDEST = 6


def with_avoid_tables_joined(
    roles: Sequence[Role], tables: Sequence[Table], ordered: bool
) -> tuple[list[Table], set[int]]:
    """The tables, and the positions of those that are now a column of another."""
    tables, gone = list(tables), set()
    for index, table in enumerate(tables if AVOID in roles[0].other_meanings else ()):
        if len(tables) < 2 or table.role or not 1 < len(table.header) <= _WIDEST:
            continue
        if any(is_named(role, table) for role in roles[2:]):
            continue
        if not any(direction_of(text) == "against" for text in (table.name, *table.header)):
            continue
        sheet = Sheet(table, roles[0], [])
        if not (columns := _columns_to_avoid(sheet)):
            continue
        rest = [*tables[:index], replace(table, role=IGNORED), *tables[index + 1 :]]
        cast = assign_roles(roles, rest, ordered).roles
        host = next((at for at, role in enumerate(cast) if role is roles[0]), None)
        if host is not None and (longer := _joined(sheet, columns, rest[host], len(roles) == 1)):
            tables[index], tables[host] = rest[index], longer
            gone.add(index)
    return tables, gone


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


def _joined(sheet: Sheet, columns: list[int], host: Table, one_group: bool) -> Table | None:
    """The host with one more column, if the sheet's rows are about its people."""
    people = list(map(fold, Sheet(host, sheet.role, []).texts("name")))
    everyone, owners = set(people), sheet.texts("name")
    cells: dict[str, list[str]] = defaultdict(list)
    for owner, row in zip(owners, sheet.table.rows, strict=True):
        cells[fold(owner)] += [row[index] for index in columns if row[index] not in BLANKS]
    # Applicants who must not meet are a rule, and no list.
    about_each_other = not everyone.isdisjoint(mentioned(sheet.table, columns))
    if not mostly([name in everyone for name in cells], 0.49) or about_each_other > one_group:
        return None
    title, name = JOINED + sheet.table.name, sheet.table.name
    notes = [f"Took {name} for what each of these must not get."]
    if unknown := [f'"{owner}"' for owner in dict.fromkeys(owners) if fold(owner) not in everyone]:
        notes.append(f"Left out the rows of {name} about {joined(unknown)}, who are not here.")
    at = host.header.index(title) if title in host.header else len(host.header)
    rows = [
        (*row[:at], notation.BETWEEN_TIERS.join(cells.get(person, ())), *row[at + 1 :])
        for person, row in zip(people, host.rows, strict=True)
    ]
    return replace(
        host,
        header=(*host.header[:at], title, *host.header[at + 1 :]),
        rows=rows,
        notes=tuple(dict.fromkeys([*host.notes, *notes])),
        meanings={title: AVOID, **host.meanings},
    )
