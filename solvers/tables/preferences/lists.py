"""A sheet's preference lists, in the "choices across" and "one list" layouts."""

import re

from solvers.core.arrays import ints
from solvers.core.preferences import Preferences
from solvers.tables.names import NameIndex, fold
from solvers.tables.sheet import Sheet

_CHOICE_HEADER = re.compile(r"(choice ?)?\d+")


def read_lists(sheet: Sheet, options: NameIndex, kind: str, closed: bool) -> Preferences | None:
    """A list a row, or None if the sheet states none. Unless `closed`, new options are added."""
    if not any(column.name == "preferences" for column in sheet.role.columns):
        return None
    one_list = sheet.index("preferences")
    columns = [i for i in sheet.spare() if _CHOICE_HEADER.fullmatch(fold(sheet.table.header[i]))]
    if one_list is not None:
        sheet.layout, columns = "one list", [one_list]
    elif columns:
        sheet.layout = "choices across"
        for column in columns:
            sheet.claim(column, "choice")
    else:
        return None
    entries = []
    for owner, row in enumerate(sheet.table.rows):
        seen: set[int] = set()
        tiers = [(c, tier) for c in columns for tier in row[c].split(">") if tier.strip()]
        for rank, (column, tier) in enumerate(tiers, 1):
            for text in tier.split(" = "):
                option = options.find(text) if closed else options.add(text)
                if option is None:
                    sheet.unknown_name(text.strip(), options, kind, owner, column)
                elif option not in seen:
                    seen.add(option)
                    entries.append((owner, option, rank))
    owners, listed, ranks = map(ints, ints(entries).reshape(-1, 3).T)
    return Preferences.from_entries(len(sheet), owners, listed, ranks)
