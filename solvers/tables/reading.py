"""One reading of a set of tables: their roles, and every fault and warning on the way."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from solvers.core.errors import Fault, InputError
from solvers.core.table import Role, Table
from solvers.tables.roles import assign_roles
from solvers.tables.sheet import IGNORED, Sheet


def unreadable(name: str, error: InputError) -> Table:
    """A table without columns, in place of a file that could not be read. It fails any reading."""
    causes = (str(replace(fault, file=None, choices=())) for fault in error.faults)
    return Table(name, (), [], notes=tuple(causes), role=IGNORED)


class Reading:
    """What a problem's `read` is given.

    Faults are collected, so that the user gets them all at once. Call `raise_faults` before
    relying on what was read. `ordered` says that the tables came in the order of the roles.
    `sheets` is by role; `placed` has each table's sheet in turn, or None where it has no role.
    """

    def __init__(
        self,
        roles: Sequence[Role],
        tables: Sequence[Table],
        settings: Mapping[str, Any],
        ordered: bool = False,
    ) -> None:
        casting = assign_roles(roles, tables, ordered)
        self.settings = settings
        self.faults: list[Fault] = [
            Fault(cause, table.name)
            for table in tables
            if not table.header
            for cause in table.notes
        ]
        settled = not (self.faults or casting.faults)
        self.faults += casting.faults
        self.warnings: list[str] = list(casting.warnings)
        self.placed = [
            # What is wrong inside a table matters only once its role is certain.
            Sheet(table, role, self.faults if settled else [], settings) if role else None
            for table, role in zip(tables, casting.roles, strict=True)
        ]
        self.sheets = {sheet.role.name: sheet for sheet in self.placed if sheet is not None}
        for role in roles:
            if role.required and role.name not in self.sheets and settled:
                self.faults.append(Fault(f"The table of {role.name} is missing. {role.help}"))

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def raise_faults(self) -> None:
        if self.faults:
            files = list(dict.fromkeys(fault.file for fault in self.faults))
            faults = dict.fromkeys(self.faults)
            raise InputError(*sorted(faults, key=lambda f: (files.index(f.file), f.row or 0)))

    def finish(self) -> tuple[str, ...]:
        """Raise the faults, or return the warnings, with what was mended and ignored."""
        self.raise_faults()
        for sheet in self.sheets.values():
            for note in sheet.notes():
                self.warn(f"{sheet.table.name}: {note}")
        return tuple(self.warnings)
