"""A column that puts people into teams, classes or other groups."""

import re
from collections import defaultdict
from collections.abc import Sequence

from solvers.core.survey import Group
from solvers.tables.names import NameIndex, fold
from solvers.tables.sheet import Sheet

NOBODY = {"", "-", "none", "no", "nobody", "no one", "n/a"}


def read_groups(sheet: Sheet, column: str) -> tuple[Group, ...]:
    """The groups that a column of the people lists, in order of name."""
    people_by_text = defaultdict(list)
    for person, text in enumerate(sheet.texts(column)):
        people_by_text[text].append(person)
    cells = {text: list(map(str.strip, re.split(r"[;\n]", text))) for text in people_by_text}
    alone = NameIndex(name for cell in cells.values() for name in cell)
    names, members = NameIndex(), defaultdict[int, set[int]](set)
    for text, cell in cells.items():
        for name in cell:
            # A form joins ticked boxes with commas, but a name may hold a comma too.
            parts = list(map(str.strip, name.split(",")))
            for part in parts if any(part in alone for part in parts) else [name]:
                if fold(part) not in NOBODY:
                    members[names.add(part)].update(people_by_text[text])
    return tuple(sorted(Group(names.names[n], tuple(sorted(own))) for n, own in members.items()))


def group_cells(groups: Sequence[Group], people: int) -> list[str]:
    cells: list[list[str]] = [[] for _ in range(people)]
    for group in groups:
        for member in group.members:
            cells[member].append(group.name)
    return ["; ".join(cell) for cell in cells]
