"""A table in its role: columns found by meaning, and cells parsed with their place in faults."""

import math
import re
from typing import Any

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, ints
from solvers.core.errors import Fault, nearest
from solvers.core.table import Column, Role, Table
from solvers.core.words import joined
from solvers.tables.names import NameIndex, fold

IGNORED = "ignored"
LARGEST_NUMBER = 10**9

_YES = {"yes", "y", "x", "true", "1"}
_NO = {"no", "n", "false", "0", ""}


class Sheet:
    """A column is given by its meaning or by its position; an absent one reads as blanks.

    A cell that cannot be parsed adds a fault and reads as a blank. `meanings` and `layout` record
    how the table was read, for the user to see.
    """

    def __init__(self, table: Table, role: Role, faults: list[Fault]) -> None:
        self.table = table
        self.role = role
        self.layout = table.layout
        self.meanings: list[str | None] = [table.meanings.get(text) for text in table.header]
        self._faults = faults
        for column in role.columns:
            self._match(column, by_question=False)
        for column in role.columns:
            self._match(column, by_question=True)
        for position, column in enumerate(role.columns):
            if not column.required or self.has(column.name):
                continue
            if position == 0 and self.spare()[:1] == [0]:
                self.claim(0, column.name)
            else:
                self.fault(f'There is no column "{column.name}". {column.help}'.strip())

    def __len__(self) -> int:
        return len(self.table.rows)

    def has(self, meaning: str) -> bool:
        return meaning in self.meanings

    def index(self, column: str | int) -> int | None:
        if isinstance(column, int):
            return column
        return self.meanings.index(column) if self.has(column) else None

    def spare(self) -> list[int]:
        """The columns that have no meaning yet."""
        return [index for index, meaning in enumerate(self.meanings) if meaning is None]

    def claim(self, index: int, meaning: str) -> None:
        self.meanings[index] = meaning

    def fault(
        self, message: str, row: int | None = None, column: str | int | None = None, **more: Any
    ) -> None:
        index = None if column is None else self.index(column)
        line = None if row is None else self.table.line(row)
        header = None if index is None else self.table.header[index]
        self._faults.append(Fault(message, self.table.name, line, header, **more))

    def notes(self) -> list[str]:
        """What was mended or ignored."""
        pairs = zip(self.table.header, self.meanings, strict=True)
        ignored = [f'"{text}"' for text, meaning in pairs if text and meaning in (None, IGNORED)]
        return [*self.table.notes, *([f"Ignored {joined(ignored)}."] if ignored else [])]

    def texts(self, column: str | int) -> list[str]:
        index = self.index(column)
        return [""] * len(self) if index is None else [row[index] for row in self.table.rows]

    def number(self, text: str) -> float | None:
        """The number that a cell spells, if it spells one."""
        try:
            number = float(text)
        except ValueError:
            return None
        return number if math.isfinite(number) else None

    def flag(self, text: str) -> bool | None:
        """The yes or no that a cell spells, if it spells one. A blank is a no."""
        return True if fold(text) in _YES else False if fold(text) in _NO else None

    def numbers(
        self,
        column: str | int,
        default: float = math.nan,
        minimum: float = -LARGEST_NUMBER,
        whole: bool = False,
    ) -> Floats:
        values = np.full(len(self), default, np.float64)
        for row, text in enumerate(self.texts(column)):
            if not text:
                continue
            number = self.number(text)
            if number is None or (whole and not number.is_integer()):
                self.fault(f'"{text}" is not a {"whole " if whole else ""}number.', row, column)
            elif not minimum <= number <= LARGEST_NUMBER:
                self.fault(f"{text} is not from {minimum:,} to {LARGEST_NUMBER:,}.", row, column)
            else:
                values[row] = number
        return values

    def counts(self, column: str | int, default: int, minimum: int = 0) -> Ints:
        return ints(self.numbers(column, default, minimum, whole=True))

    def flags(self, column: str | int) -> Flags:
        values = np.zeros(len(self), bool)
        for row, text in enumerate(self.texts(column)):
            if (flag := self.flag(text)) is None:
                self.fault(f'"{text}" is neither yes nor no.', row, column)
            values[row] = bool(flag)
        return values

    def names(self, column: str | int) -> NameIndex:
        """The names that this column declares, one a row. A blank or a repeat is a fault."""
        names = NameIndex()
        first_rows: list[int] = []
        for row, text in enumerate(self.texts(column)):
            if not text:
                self.fault("The name is missing.", row, column)
            elif (known := names.find(text)) is not None:
                earlier = self.table.line(first_rows[known])
                self.fault(f'"{text}" is already in row {earlier}.', row, column)
            else:
                names.add(text)
                first_rows.append(row)
        return names

    def lookup(self, column: str | int, names: NameIndex, kind: str) -> Ints:
        """The number of the name in each cell, or -1 for a blank. An unknown name is a fault."""
        found = np.full(len(self), -1)
        for row, text in enumerate(self.texts(column)):
            if text and (number := names.find(text)) is not None:
                found[row] = number
            elif text:
                self.unknown_name(text, names, kind, row, column)
        return found

    def unknown_name(
        self, text: str, names: NameIndex, kind: str, row: int | None, column: str | int
    ) -> None:
        # Each suggestion scans every name, so only the faults that get read have one.
        suggestion = nearest(text, names.names) if len(self._faults) < 20 else None
        self.fault(f'There is no {kind} "{text}".', row, column, suggestion=suggestion)

    def _match(self, column: Column, by_question: bool) -> None:
        for index in [] if self.has(column.name) else self.spare():
            header = fold(self.table.header[index].replace("_", " "))
            if (
                column.question and re.search(column.question, header)
                if by_question
                else header in (column.name.replace("_", " "), *column.synonyms)
            ):
                self.claim(index, column.name)
                return
