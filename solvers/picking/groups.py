"""The people's columns `group` and `order`, beside their scores or in a table of their own."""

import math
from dataclasses import replace

import numpy as np

from solvers.core.survey import Group
from solvers.one_sided import Pool
from solvers.picking.sharing import OrderedPool
from solvers.tables.columns import has_numbers
from solvers.tables.groups import read_groups
from solvers.tables.headers import words
from solvers.tables.names import NameIndex
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

ORDER = "order"


def set_roster_apart(reading: Reading) -> Sheet | None:
    """The people's table, if it has only groups and order, and another has the same people's lists.

    That other table then serves as the people's.
    """
    roster = reading.sheets["applicants"]
    spare = {
        words(roster.table.header[i]): i for i in roster.spare() if not roster.is_bookkeeping(i)
    }
    if roster.has("preferences") or not {"group"} <= spare.keys() <= {"group", ORDER}:
        return None
    people = NameIndex(filter(None, roster.texts("name")))
    for role, other in list(reading.sheets.items()):
        table = other.given or other.table
        if other is not roster and 2 * sum(r[0] in people for r in table.rows) > len(table.rows):
            for meaning, index in spare.items():
                roster.claim(index, meaning)
            lists = Sheet(table, roster.role, reading.faults, roster.settings)
            del reading.sheets[role]
            reading.sheets["applicants"] = lists
            reading.placed = [lists if sheet is other else sheet for sheet in reading.placed]
            return roster
    return None


def claim_group_and_order(sheet: Sheet) -> None:
    """Before the lists are read, where they could pass for two items of a grid."""
    spare = {words(sheet.table.header[index]): index for index in sheet.spare()}
    group = spare.pop("group", sheet.index("group"))
    order = spare.pop(ORDER, None)
    if group is None or order is None or not has_numbers(sheet, order):
        return
    if sheet.has("preferences") or not all(map(sheet.is_bookkeeping, spare.values())):
        sheet.claim(group, "group")
        sheet.claim(order, ORDER)


def with_groups(pool: Pool, reading: Reading, roster: Sheet | None) -> Pool:
    sheet, survey = roster or reading.sheets["applicants"], pool.survey
    if not (roster or sheet.has(ORDER)):
        return pool
    people = sheet.lookup("name", NameIndex(survey.applicants), "list or score from").tolist()
    stated: dict[int, float] = {}
    for row, (person, turn) in enumerate(zip(people, sheet.numbers(ORDER).tolist(), strict=True)):
        if not math.isnan(turn) and stated.setdefault(person, turn) != turn:
            sheet.fault("An earlier row gives this person another order.", row, ORDER)
    if roster:
        roster.names("name")
    reading.raise_faults()
    if roster:
        groups = (
            Group(name, tuple(sorted(people[row] for row in rows)))
            for name, rows in read_groups(roster, "group")
        )
        survey = replace(survey, groups=tuple(groups))
    if not sheet.has(ORDER):
        return Pool(survey)
    order = np.array([stated.get(person, math.nan) for person in range(len(pool.lists))])
    return OrderedPool(survey, order=order)
