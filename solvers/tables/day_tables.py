"""A table of its own for the days on which people can come, which joins the people's table."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from solvers.core.table import Role, Table
from solvers.core.words import joined
from solvers.tables.avoid_tables import JOINED, UNAVAILABLE, has_a_day, has_another_role
from solvers.tables.columns import mostly, sample
from solvers.tables.corrections import IGNORED
from solvers.tables.direction import direction_of
from solvers.tables.headers import closeness, words
from solvers.tables.names import fold, unaccented
from solvers.tables.roles import assign_roles, is_named
from solvers.tables.sheet import Sheet

_CAN_COME = re.compile(r"\b(availab|verfugbar|dispo(s?\b|ni)|beschikbaar|can (you )?come)")


def says_who_can_come(table: Table) -> bool:
    texts = (table.name.rpartition(": ")[2], *table.header[:60])
    return any(_CAN_COME.search(unaccented(words(text))) for text in texts)


def with_day_table_joined(
    roles: Sequence[Role], tables: Sequence[Table], ordered: bool
) -> tuple[list[Table], set[int]]:
    """The tables, and the position of the one that is now part of another, if any."""
    tables, people = list(tables), roles[0]
    for index, table in enumerate(tables if UNAVAILABLE in people.other_meanings else ()):
        if len(tables) < 2 or table.role or not _may_offer_days(roles, table):
            continue
        rest = [*tables[:index], replace(table, role=IGNORED), *tables[index + 1 :]]
        cast = assign_roles(roles, rest, ordered).roles
        host = next((at for at, role in enumerate(cast) if role is people), None)
        if host is None or _is_about_rooms(roles[1], rest[host]):
            continue
        own = Sheet(rest[host], people, [])
        # Beside a table of teams or of history, the days' own table is that of the people.
        leads = is_named(people, own.table) or (own.has("days") and not is_named(people, table))
        if not leads or has_another_role(roles, own.table, of_days=True):
            continue
        if longer := _joined(Sheet(table, people, []), own):
            rest[host] = longer
            return rest, {index}
    return tables, set()


def _may_offer_days(roles: Sequence[Role], table: Table) -> bool:
    """Names beside days could be pins, so it takes a grid, or words that say otherwise."""
    if any(is_named(role, table) for role in roles[1:]) or _is_about_rooms(roles[1], table):
        return False
    if direction_of(table.name, of_days=True) == "against":
        return False
    return says_who_can_come(table) or len(_grid_of(roles[0], table)) > 1


def _is_about_rooms(rooms: Role, table: Table) -> bool:
    titles = [title for title in table.header[:60] if words(title) != "name"]
    sized = any(closeness(title, column) == 0 for title in titles for column in rooms.columns[:2])
    return sized or is_named(rooms, table)


def _grid_of(people: Role, table: Table) -> list[int]:
    return [i for i, title in enumerate(table.header) if people.heads and people.heads(title)]


def _lists_of(sheet: Sheet) -> list[int]:
    """The columns whose cells name days, but for those joined from a table of days off."""
    return [
        index
        for index, title in enumerate(sheet.table.header[:60])
        if sheet.meanings[index] != "name" and not title.startswith(JOINED)
        if words(title) == "date" or not sheet.is_bookkeeping(index)
        if mostly([has_a_day(cell) for cell in sample(sheet, index)], 0.3)
    ]


def _joined(sheet: Sheet, host: Sheet) -> Table | None:
    """The host with the sheet's other columns, if it has the same people and no days of its own."""
    table, own = sheet.table, host.table
    grid, lists = _grid_of(sheet.role, table), _lists_of(sheet)
    people, owners = host.texts("name"), sheet.texts("name")
    rows_of = defaultdict(list)
    for owner, row in zip(owners, table.rows, strict=True):
        rows_of[fold(owner)].append(row)
    everyone = set(map(fold, people))
    shared = [name in everyone and not name.isdecimal() for name in rows_of]
    if (
        not (grid or lists)
        or not mostly(shared, 0.49)
        or _grid_of(host.role, own)
        or _lists_of(host)
    ):
        return None
    columns = [
        i
        for i, m in enumerate(sheet.meanings)
        if m != "name" and (i in lists or not sheet.is_bookkeeping(i))
    ]
    # Only the days themselves can be gathered from several rows: beside each, a "no" would be lost.
    if len(rows_of) < len(sheet) and (columns != lists or len(lists) > 1):
        return None
    titles = [table.header[index] for index in columns]
    if not grid and len(lists) == 1 and direction_of(table.header[lists[0]], True) is None:
        titles[columns.index(lists[0])] = f"Can come, from {table.name}"
    if not set(titles).isdisjoint(own.header):
        return None
    notes = [f"Took {table.name} for the days on which they can come.", *table.notes]
    if unknown := [f'"{owner}"' for owner in dict.fromkeys(owners) if fold(owner) not in everyone]:
        notes.append(
            f"Left out the rows of {table.name} about {joined(unknown)}, who are not here."
        )
    if missing := [person for person in people if fold(person) not in rows_of]:
        notes.append(f"{table.name} has no row for {joined(missing)}, whose days are left blank.")
    rows = [
        (*row, *("; ".join(each[i] for each in rows_of.get(fold(person), ())) for i in columns))
        for person, row in zip(people, own.rows, strict=True)
    ]
    caption = "; ".join(filter(None, (own.caption, table.caption)))
    header = (*own.header, *titles)
    return replace(own, header=header, rows=rows, notes=(*own.notes, *notes), caption=caption)
