"""A workbook to fill in: example tables, and a sheet that explains each column."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from solvers.core.table import Role, Table
from solvers.tables.export.workbook import workbook_bytes

GUIDE = "Read me"
"""The explaining sheet, which the reader passes over."""


def template_workbook(roles: Sequence[Role], examples: Sequence[Table]) -> bytes:
    rows = [["", "", "The rows in the other sheets are made up. Replace them with your own."]]
    for role in roles:
        rows.append([role.name, "", role.help + ("" if role.required else " Optional.")])
        rows += [[role.name, column.name, column.help] for column in role.columns]
    sheets = [replace(table, name=PurePath(table.name).stem) for table in examples]
    return workbook_bytes([*sheets, Table(GUIDE, ("sheet", "column", "meaning"), rows)])
