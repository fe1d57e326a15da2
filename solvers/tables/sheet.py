"""A table in its role: columns found by meaning, and cells parsed with their place in faults."""

import copy
import math
import re
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, ints
from solvers.core.errors import Fault, nearest
from solvers.core.table import Column, Role, Table
from solvers.core.words import joined
from solvers.tables import headers
from solvers.tables.cells import decimal_mark, flag_of, number_of, reads_two_ways
from solvers.tables.limits import LARGEST_NUMBER, MOST_FAULTS
from solvers.tables.moments import timelines
from solvers.tables.names import NameIndex, distinct, fold
from solvers.tables.shaping import DOUBTFUL_HEADER

IGNORED = "ignored"

_GIVEN_NAME = re.compile(r"(your )?((first|given) ?names?|forename|vorname|prénom)")
_SURNAME = re.compile(r"(your )?((last|family) ?name|surname|nachname|nom|name)")
_OF_NAMES = {"name", "preferences", "choice", "holds", "supervisor", "room"}
_NAMES_SCANNED_FOR_SUGGESTIONS = 500_000


class Sheet:
    """A column is given by its meaning or by its position; an absent one reads as blanks.

    A cell that cannot be parsed adds a fault and reads as a blank. `meanings`, `layout` and
    `remarks` record how the table was read, for the user to see.
    """

    def __init__(
        self,
        table: Table,
        role: Role,
        faults: list[Fault],
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        self.table = table
        self.role = role
        self.settings = settings or {}
        self.layout = table.layout if table.layout in role.layouts else None
        self.meanings: list[str | None] = [table.meanings.get(text) for text in table.header]
        self.remarks: list[str] = []
        self._faults = faults
        self._notes = list(table.notes)
        self._surname: int | None = None
        self._first_spellings: dict[str, str] = {}
        self._scanned = 0
        self._match(role.columns)
        self._settle_header()
        self._fill_required()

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

    def is_bookkeeping(self, index: int) -> bool:
        """Whether this is a form's own column, such as `Timestamp`, `Email` or `Comments`."""
        return headers.is_bookkeeping(self.table.header[index])

    def fault(
        self, message: str, row: int | None = None, column: str | int | None = None, **more: Any
    ) -> None:
        if len(self._faults) == MOST_FAULTS:
            self._faults.append(Fault(f"Faults after the first {MOST_FAULTS:,} are not listed."))
        if len(self._faults) > MOST_FAULTS:
            return
        index = None if column is None else self.index(column)
        line = None if row is None else self.table.line(row)
        header = None if index is None else self.table.header[index]
        self._faults.append(Fault(message, self.table.name, line, header, **more))

    def note(self, message: str) -> None:
        """Report a mend."""
        if message not in self._notes:
            self._notes.append(message)

    def notes(self) -> list[str]:
        """What was mended or ignored."""
        pairs = zip(self.table.header, self.meanings, strict=True)
        ignored = [f'"{text}"' for text, meaning in pairs if text and meaning in (None, IGNORED)]
        return [*self._notes, *([f"Ignored {joined(ignored)}."] if ignored else [])]

    def texts(self, column: str | int) -> list[str]:
        index = self.index(column)
        if index is None:
            return [""] * len(self)
        if self._surname is not None and column == self.meanings[self._surname] == "name":
            pair = [i for i, meaning in enumerate(self.meanings) if meaning == column]
            given = next(i for i in pair if i != self._surname)
            return [f"{row[given]} {row[self._surname]}".strip() for row in self.table.rows]
        return list(map(itemgetter(index), self.table.rows))

    @cached_property
    def decimal(self) -> str | None:
        """The decimal mark, if the user or the table's own numbers tell it."""
        # A name such as "1,5" says nothing about numbers. Several options are a grid's columns.
        named = _OF_NAMES | ({"option"} if self.meanings.count("option") == 1 else set())
        columns = (self.texts(i) for i, meaning in enumerate(self.meanings) if meaning not in named)
        return self.table.decimal or decimal_mark(set(chain.from_iterable(columns)))

    def number(self, text: str) -> float | None:
        """The number that a cell spells, if it spells one."""
        return number_of(text, self.decimal if reads_two_ways(text) else None)

    def flag(self, text: str) -> bool | None:
        """The yes or no that a cell spells, if it spells one. A blank is a no."""
        return flag_of(text)

    def not_a_number(self, text: str, row: int, column: str | int, kind: str = "number") -> None:
        """Add the fault for a cell that `number` refused."""
        if reads_two_ways(text) and self.decimal is None:
            message = f'"{text}" may have a decimal mark or a mark between thousands.'
            self.fault(message, row, column, parameter="decimal", choices=("point", "comma"))
        else:
            self.fault(f'"{text}" is not a {kind}.', row, column)

    def numbers(
        self,
        column: str | int,
        default: float = math.nan,
        minimum: float = -LARGEST_NUMBER,
        whole: bool = False,
    ) -> Floats:
        texts = self.texts(column)
        parsed = {text: self._whole(text) if whole else self.number(text) for text in set(texts)}
        good = {t: n for t, n in parsed.items() if n is not None and minimum <= n <= LARGEST_NUMBER}
        for row, text in _cells_among(texts, parsed.keys() - good.keys() - {""}):
            if parsed[text] is None:
                self.not_a_number(text, row, column, "whole number" if whole else "number")
            else:
                self.fault(f"{text} is not from {minimum:,} to {LARGEST_NUMBER:,}.", row, column)
        return np.array([good.get(text, default) for text in texts], np.float64)

    def counts(self, column: str | int, default: int, minimum: int = 0) -> Ints:
        return ints(self.numbers(column, default, minimum, whole=True))

    def flags(self, column: str | int) -> Flags:
        texts = self.texts(column)
        parsed = {text: flag_of(text) for text in set(texts)}
        for row, text in _cells_among(texts, {t for t, flag in parsed.items() if flag is None}):
            self.fault(f'"{text}" is neither yes nor no.', row, column)
        return np.array([bool(parsed[text]) for text in texts], bool)

    def names(self, column: str | int) -> NameIndex:
        """The names that this column declares, one a row. A blank or a repeat is a fault."""
        names = NameIndex()
        first_rows: list[int] = []
        for row, text in enumerate(self.texts(column)):
            if not text:
                self.fault("The name is missing.", row, column)
            elif (number := names.add(self._first_spellings.get(text, text))) < len(first_rows):
                earlier = self.table.line(first_rows[number])
                self.fault(f'"{text}" is already in row {earlier}.', row, column)
            else:
                first_rows.append(row)
        return names

    def lookup(self, column: str | int, names: NameIndex, kind: str) -> Ints:
        """The number of the name in each cell, or -1 for a blank. An unknown name is a fault."""
        texts = self.texts(column)
        spellings, codes = distinct(texts)
        found = [names.find(text) if text else -1 for text in spellings]
        unknown = {text for text, number in zip(spellings, found, strict=True) if number is None}
        for row, text in _cells_among(texts, unknown):
            self.unknown_name(text, names, kind, row, column)
        return ints([-1 if number is None else number for number in found])[codes]

    def unknown_name(
        self, text: str, names: NameIndex, kind: str, row: int | None, column: str | int
    ) -> None:
        # Each suggestion scans every name, so a long run of faults ends up without them.
        affordable = self._scanned < _NAMES_SCANNED_FOR_SUGGESTIONS and len(text) < 200
        self._scanned += max(len(names), 2000)
        suggestion = nearest(text, names.names) if affordable else None
        self.fault(f'There is no {kind} "{text[:200]}".', row, column, suggestion=suggestion)

    def over(self, table: Table) -> "Sheet":
        """The same reading of other rows. Faults and notes still go to this sheet's."""
        other = copy.copy(self)
        other.table = table
        return other

    def drop_rows(self, rows: Container[int]) -> None:
        table, kept = self.table, [row for row in range(len(self)) if row not in rows]
        lines = [table.line(row) for row in kept]
        self.table = replace(table, rows=[table.rows[row] for row in kept], lines=lines)

    def keep_latest(self, column: str | int) -> None:
        """Of a name's several answers keep the last, where a timestamp shows which that is.

        Rows are removed, so this comes before any column is read. Answers from different e-mail
        addresses may be those of namesakes, and stay.
        """
        titles = list(enumerate(self.table.header))
        stamp = next((index for index, text in titles if headers.is_timestamp(text)), None)
        if stamp is None:
            return
        answers = defaultdict(list)
        for row, text in enumerate(self.texts(column)):
            answers[fold(text)].append(row)
        repeated = [rows for name, rows in answers.items() if name and len(rows) > 1]
        lines = timelines(self.texts(stamp)) if repeated else []
        emails = [self.texts(index) for index, text in titles if headers.is_email(text)]
        names, dropped, people = self.texts(column), set(), []
        for rows in repeated:
            senders = (len({fold(cells[row]) for row in rows} - {""}) for cells in emails)
            last = {_latest(rows, times) for times in lines}
            if len(last) == 1 and None not in last and max(senders, default=0) <= 1:
                dropped |= set(rows) - last
                people.append(names[rows[0]])
                self._first_spellings[names[last.pop() or 0]] = names[rows[0]]
        if dropped:
            self.note(f"{joined(people)} answered more than once; the latest answer counts.")
            self.drop_rows(dropped)

    def _whole(self, text: str) -> float | None:
        if reads_two_ways(text) and self.decimal is None:
            return None
        number = self.number(text)
        return number if number is not None and number.is_integer() else None

    def _match(self, columns: Sequence[Column]) -> None:
        """Give each column its closest header. An anonymous form's empty "Name" comes last."""
        matches = sorted(
            (column.required and self._is_empty(index), closeness, position, index)
            for position, column in enumerate(columns)
            for index in self.spare()
            if (closeness := headers.closeness(self.table.header[index], column)) is not None
        )
        for _, _, position, index in matches:
            if self.meanings[index] is None and not self.has(columns[position].name):
                self.claim(index, columns[position].name)
        if columns and columns[0].name == "name" and "name" not in self.table.meanings.values():
            self._join_names()

    def _is_empty(self, index: int) -> bool:
        return bool(len(self)) and not any(row[index] for row in self.table.rows)

    def _join_names(self) -> None:
        """A first name and a last name make one name."""
        said = [headers.words(text) for text in self.table.header]
        free = [i for i, meaning in enumerate(self.meanings) if meaning in (None, "name")]
        given = next((i for i in free if _GIVEN_NAME.fullmatch(said[i])), None)
        last = [i for i in free if _SURNAME.fullmatch(said[i])]
        if given is None or not last:
            return
        surname = next((i for i in last if said[i] != "name"), last[0])
        # Beside a first name, "Name" is the surname, unless it has the first name in it already.
        whole = all(row[given] in row[surname] for row in self.table.rows)
        if self.index("name") in (None, given, surname) and not whole:
            self.meanings[given] = self.meanings[surname] = "name"
            self._surname = surname

    def _settle_header(self) -> None:
        if DOUBTFUL_HEADER not in self._notes:
            return
        self._notes.remove(DOUBTFUL_HEADER)
        if not any(self.meanings):
            message = f'It is not clear whether the row of "{self.table.header[0]}" is a header.'
            self.fault(message, parameter="header", choices=("yes", "no"))

    def _fill_required(self) -> None:
        """A required column without a header of its own goes by position, where that is safe."""
        titles = self.table.header
        headless = all(map(headers.is_unnamed, titles))
        for position, column in enumerate(self.role.columns):
            if not column.required or self.has(column.name):
                continue
            free = [index for index in self.spare() if not headers.is_time(titles[index])]
            leading = free and all(map(headers.is_time, titles[: free[0]]))
            if free and (headless or (position == 0 and leading and self._could_name(free[0]))):
                self._claim_by_position(free[0], column.name)
            else:
                spare = [titles[index] for index in self.spare()]
                holds = f" What goes in it: {column.help}" if column.help else ""
                message = f'There is no column "{column.name}".{holds}'
                self.fault(message, suggestion=nearest(column.name, spare))
        if headless and self.spare() and not self.role.layouts and not self.table.meanings:
            example = ",".join(column.name for column in self.role.columns[:4])
            self.fault(f"The columns have no header. Add one, such as: {example}")

    def _could_name(self, index: int) -> bool:
        """Without its names, a table of preferences begins with a choice or a score."""
        scores = (re.fullmatch(r"0[.,]\d*[1-9]", row[index]) for row in self.table.rows[:50])
        return not (re.search(r"choice|\]$", fold(self.table.header[index])) or any(scores))

    def _claim_by_position(self, index: int, meaning: str) -> None:
        self.claim(index, meaning)
        title = self.table.header[index]
        if not (headers.is_unnamed(title) or headers.may_be_heading(title)):
            self.note(f'Took the column "{title}" for "{meaning}".')


def _cells_among(texts: list[str], wanted: set[str]) -> Iterable[tuple[int, str]]:
    return ((row, text) for row, text in enumerate(texts) if text in wanted) if wanted else ()


def _latest(rows: list[int], times: list[float | None]) -> int | None:
    known = sorted((time, row) for row in rows if (time := times[row]) is not None)
    return known[-1][1] if len(known) == len(rows) and known[-1][0] > known[-2][0] else None
