"""One reading of a set of tables: their roles, and every fault and warning on the way."""

from collections.abc import Mapping, Sequence
from typing import Any

from solvers.core.errors import Fault, InputError
from solvers.core.table import Role, Table
from solvers.tables.roles import assign_roles
from solvers.tables.sheet import Sheet


class Reading:
    """What a problem's `read` is given.

    Faults are collected, so that the user gets them all at once. Call `raise_faults` before
    relying on what was read. `ordered` says that the tables came in the order of the roles.
    """

    def __init__(
        self,
        roles: Sequence[Role],
        tables: Sequence[Table],
        settings: Mapping[str, Any],
        ordered: bool = False,
    ) -> None:
        self.settings = settings
        self.faults: list[Fault] = []
        self.warnings: list[str] = []
        self.sheets: dict[str, Sheet] = {}
        for table, role in zip(tables, assign_roles(roles, tables, ordered), strict=True):
            if role:
                self.sheets[role.name] = Sheet(table, role, self.faults)
            else:
                self.faults.append(Fault("It is not clear what this table holds.", table.name))
        for role in roles:
            if role.required and role.name not in self.sheets:
                self.faults.append(Fault(f"The table of {role.name} is missing. {role.help}"))

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(*self.faults)

    def finish(self) -> tuple[str, ...]:
        """Raise the faults, or return the warnings, with what was mended and ignored."""
        self.raise_faults()
        for sheet in self.sheets.values():
            for note in sheet.notes():
                self.warn(f"{sheet.table.name}: {note}")
        return tuple(self.warnings)
