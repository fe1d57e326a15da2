"""One reading of a set of tables: their roles, and every fault, question and warning on the way."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from solvers.core.errors import Fault, InputError
from solvers.core.table import Role, Table
from solvers.tables.asides import drop_asides
from solvers.tables.choosers import CHOSEN_BY, applicants_among, with_choosers_cast
from solvers.tables.corrections import IGNORED, Corrections
from solvers.tables.defaults import (
    ask_about_unread_names,
    ask_about_unread_numbers,
    note_withdrawals,
)
from solvers.tables.legends import with_key_sheets
from solvers.tables.questions import COLUMNS, TURNED, Question, Reply
from solvers.tables.roles import assign_roles
from solvers.tables.sheet import Sheet
from solvers.tables.side_tables import with_side_tables
from solvers.tables.turning import has_places_down, looks_turned, turned, with_header_settled
from solvers.tables.workbooks import unsaved_fault

_WAYS = (Reply("A row for each name", TURNED, "no"), Reply("A column for each name", TURNED, "yes"))
_ONE_NUMBER = re.compile(r"\D*?(\d{1,9})\D*")


def unreadable(name: str, error: InputError) -> Table:
    """A table without columns, in place of a file that could not be read. It fails any reading."""
    causes = (str(replace(fault, file=None, choices=())) for fault in error.faults)
    return Table(name, (), [], notes=tuple(causes), role=IGNORED)


class Reading:
    """What a problem's `read` is given.

    Faults are collected, so that the user gets them all at once. Call `raise_faults` before
    relying on what was read. `ordered` says that the tables came in the order of the roles.
    `sheets` is by role; `placed` has each table's sheet in turn, or None where it has no role.
    `joined` has the positions of the tables that became columns of another.
    """

    def __init__(
        self,
        roles: Sequence[Role],
        tables: Sequence[Table],
        settings: Mapping[str, Any],
        ordered: bool = False,
    ) -> None:
        tables = with_choosers_cast(roles, with_key_sheets(tables), settings.get(COLUMNS) or "")
        tables, self.joined = with_side_tables(roles, tables, ordered)
        casting = assign_roles(roles, tables, ordered)
        self.roles, self.tables = roles, tables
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
        # What is wrong inside a table matters only once its role is certain.
        self._sheet_faults = self.faults if settled else []
        self._corrections = Corrections(roles, settings, self._sheet_faults)
        cast = [(table, role) for table, role in zip(tables, casting.roles, strict=True) if role]
        self.placed = [
            self._sheet(table, role, [other for other, _ in cast if other is not table])
            if role
            else None
            for table, role in zip(tables, casting.roles, strict=True)
        ]
        self._corrections.refuse_unused()
        self.sheets = {sheet.role.name: sheet for sheet in self.placed if sheet is not None}
        for role in roles if settled else ():
            self._stand_in_for(role)

    @property
    def questions(self) -> list[Question]:
        """Every decision so far, settled or not."""
        return [question for sheet in self.sheets.values() for question in sheet.questions]

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def raise_faults(self) -> None:
        if self.faults:
            self._refuse_formulas(only_if_read=False)
            files = list(dict.fromkeys(fault.file for fault in self.faults))
            faults = dict.fromkeys(self.faults)
            raise InputError(*sorted(faults, key=lambda f: (files.index(f.file), f.row or 0)))

    def finish(self) -> tuple[str, ...]:
        """Raise the faults, or return the warnings, with what was mended, ignored and assumed."""
        self._refuse_formulas(only_if_read=True)
        self.raise_faults()
        for sheet in self.sheets.values():
            ask_about_unread_names(sheet)
            ask_about_unread_numbers(sheet)
            note_withdrawals(sheet)
            for note in sheet.notes(with_records=False):
                self.warn(f"{sheet.table.name}: {note}")
        assumed = [question.warning for question in self.questions if not question.settled]
        return (*assumed, *self.warnings)

    def _sheet(self, table: Table, role: Role, others: Sequence[Table]) -> Sheet:
        alone = role.counted_by and len(table.header) == 1 and not table.rows
        if alone and (count := _ONE_NUMBER.fullmatch(table.header[0])):  # "We have 12 desks".
            table = _one_row(table.name, role, int(count[1]))
        given = self._corrections.of_rows(table, role)
        found = looks_turned(given, role, others) if given.turned is None else given.turned
        is_turned = found is not False
        table = turned(given, role) if is_turned else with_header_settled(given, others)
        table = self._corrections.of_columns(table, role)
        sheet = Sheet(table, role, self._sheet_faults, self.settings, given if is_turned else None)
        if role in self.roles[:2] or role.layouts or role.name == "capacities":
            drop_asides(sheet, others)
        if given.turned is None and not (is_turned or others) and role is self.roles[0]:
            places = [other for other in self.roles if other.name == "places"]
            found = None if any(has_places_down(given, other) for other in places) else found
        if len(given.header) > 1:
            sheet.ask("Which way does the table run?", _WAYS, _WAYS[is_turned], found is not None)
        return sheet

    def _stand_in_for(self, role: Role) -> None:
        """A missing table is made from a parameter or from the places, or is a fault."""
        count, places = self.settings.get(role.counted_by), self.sheets.get("places")
        if role.name in self.sheets:
            if count is not None:
                self.warn(f"There is a table of {role.name}, so {role.counted_by} is not used.")
            if role.required and places is not None and places.has(CHOSEN_BY):
                places.note(f'There is a table of {role.name}, so "{CHOSEN_BY}" is not used.')
        elif count is not None:
            self.sheets[role.name] = Sheet(_one_row(role.name, role, count), role, self.faults)
        elif (
            role.required
            and places is not None
            and CHOSEN_BY in places.role.other_meanings
            and (table := applicants_among(places))
        ):
            self.sheets[role.name] = Sheet(table, role, self.faults, self.settings)
        elif role.required and role.counted_by:
            advice = f"Add it, or say how many {role.counted_by} there are: {role.counted_by}=12."
            message = f"The table of {role.name} is missing. {advice}"
            self.faults.append(Fault(message, parameter=role.counted_by))
        elif role.required and self.sheets.keys().isdisjoint(role.replaced_by):
            self.faults.append(Fault(f"The table of {role.name} is missing. {role.help}"))

    def _refuse_formulas(self, only_if_read: bool) -> None:
        """A formula without a value matters where its column is read, and nobody has typed one."""
        for table, sheet in zip(self.tables, self.placed, strict=True):
            if sheet is None or not table.unsaved:
                continue
            rows = {table.line(row): cells for row, cells in enumerate(table.rows)}
            meanings = dict(zip(sheet.table.header, sheet.meanings, strict=True))
            addresses = [
                address
                for line, header, address in table.unsaved
                if line in rows and header in table.header
                if not rows[line][table.header.index(header)]
                if not only_if_read or meanings.get(header, "") not in (None, IGNORED)
            ]
            if addresses:
                self.faults.append(unsaved_fault(table.name, addresses))


def _one_row(name: str, role: Role, count: int) -> Table:
    return Table.of(name, (column.name for column in role.columns[:2]), [("Office", count)])
