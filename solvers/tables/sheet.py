"""A table in its role: columns found by meaning, and cells parsed with their place in faults."""

import copy
import math
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, ints
from solvers.core.errors import Fault, nearest
from solvers.core.table import Role, Table
from solvers.core.words import joined
from solvers.tables import headers
from solvers.tables.amounts import count_of
from solvers.tables.cells import decimal_mark, flag_of, number_of, reads_two_ways
from solvers.tables.columns import is_idle, match_columns
from solvers.tables.corrections import IGNORED
from solvers.tables.limits import LARGEST_NUMBER, MOST_FAULTS
from solvers.tables.moments import superseded_answers
from solvers.tables.name_columns import fill_required, is_surname, settle_names
from solvers.tables.names import NameIndex, distinct, fold
from solvers.tables.questions import COLUMNS, Question, Reply
from solvers.tables.shaping import DOUBTFUL_HEADER

_OF_NAMES = {"name", "preferences", "choice", "holds", "supervisor", "room"}
_UNNAMED_ROWS = "There is no column of names"
_NAMES_SCANNED_FOR_SUGGESTIONS = 500_000


class Sheet:
    """A column is given by its meaning or by its position; an absent one reads as blanks.

    A cell that cannot be parsed adds a fault and reads as a blank. `meanings`, `layout` and
    `questions` record how the table was read, for the user to see. If the table was turned, `given`
    is the table as it lies in its file, which is where faults point. `given_elsewhere` has the
    meanings that a parameter or another table supplies.
    """

    def __init__(
        self,
        table: Table,
        role: Role,
        faults: list[Fault],
        settings: Mapping[str, Any] | None = None,
        given: Table | None = None,
    ) -> None:
        self.table = table
        self.role = role
        self.settings = settings or {}
        self.layout = table.layout if table.layout in role.layouts else None
        self.meanings: list[str | None] = [table.meanings.get(text) for text in table.header]
        self.questions: list[Question] = []
        self.by_wording: list[str] = []
        self.given = given
        self.carried: set[int] = set()
        self.given_elsewhere = {name for name, value in self.settings.items() if value is not None}
        self._faults = faults
        self._notes = list(table.notes)
        self._numbered: tuple[str, dict[int, str]] | None = None
        self._words = {fold(word): value for word, value in table.words.items()}
        self._first_spellings: dict[str, str] = {}
        self._scanned = 0
        match_columns(self)
        settle_names(self)
        self._settle_header()
        fill_required(self)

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

    def is_corrected(self, index: int) -> bool:
        """Whether the user has said what this column means."""
        return self.table.header[index] in self.table.meanings

    def word_value(self, text: str) -> float | None:
        """The value that the user gave to cells with this text."""
        return self._words.get(fold(text)) if self._words else None

    def number_rows(self, meaning: str) -> None:
        """Name the rows 1, 2, 3, for want of a column of names."""
        self._numbered = meaning, {self.table.line(r): str(r + 1) for r in range(len(self))}
        self.note(f"{_UNNAMED_ROWS}, so the rows are named 1, 2, 3 and so on.")

    def ask(
        self,
        text: str,
        replies: Sequence[Reply],
        taken: Reply | None = None,
        settled: bool = False,
        with_fault: bool = True,
    ) -> None:
        """Record a decision. With no reply `taken`, it is a fault too as a rule."""
        about = self.table.name, self.role.name
        question = Question(*about, text, tuple(replies), taken, bool(settled))
        self.questions = [*(q for q in self.questions if q.text != text), question]
        if taken is None and with_fault:
            choices = tuple(map(question.setting, replies))
            self.fault(text, parameter=replies[0].parameter, choices=choices)

    def ask_meaning(
        self,
        columns: Sequence[int],
        text: str,
        labels: Mapping[str, str],
        taken: str | None,
        settled: bool = False,
    ) -> None:
        """`ask` which of the meanings in `labels` these columns have."""
        titles = [self.table.header[index] for index in columns]
        replies = {
            m: Reply(label, COLUMNS, dict.fromkeys(titles, m)) for m, label in labels.items()
        }
        settled = settled or (taken is not None and all(map(self.is_corrected, columns)))
        self.ask(text, list(replies.values()), replies.get(taken or ""), settled)

    def ask_columns(self, text: str, columns: Sequence[int], meaning: str) -> None:
        """`ask` which of these columns has the meaning. The reading cannot go on without it."""
        titles = [self.table.header[index] for index in columns]
        self.ask(text, [Reply(title, COLUMNS, {title: meaning}) for title in titles])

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
        if self.given is not None:
            header = None if line is None else self.given.header[line - 1]
            skipped = len(self.meanings) - len(self.given.rows)
            line = None if index is None or index < skipped else self.given.line(index - skipped)
        self._faults.append(Fault(message, self.table.name, line, header, **more))

    def note(self, message: str) -> None:
        """Report a mend."""
        if message not in self._notes:
            self._notes.append(message)

    def note_wording(self, text: str, meaning: str) -> None:
        """Report a meaning that no rule gave, and that only the text's likeness to others did."""
        note = f'Going by its wording, "{text}" was read as: {meaning[0].lower()}{meaning[1:]}.'
        self.by_wording += [note] * (note not in self.by_wording)
        self.note(note)

    def notes(self, with_records: bool = True) -> list[str]:
        """What was mended or ignored. A form's own records, such as times, need no warning."""
        stamped = any(map(headers.is_timestamp, self.table.header))
        ignored = [
            f'"{text}"'
            for index, text in enumerate(self.table.header)
            if text and self.meanings[index] in (None, IGNORED) and index not in self.carried
            if with_records or not (headers.is_record(text) or (stamped and is_idle(self, index)))
        ]
        return [*self._notes, *([f"Ignored {joined(ignored)}."] if ignored else [])]

    def texts(self, column: str | int) -> list[str]:
        index = self.index(column)
        if index is None and self._numbered and column == self._numbered[0]:
            return [self._numbered[1][self.table.line(row)] for row in range(len(self))]
        if index is None:
            return [""] * len(self)
        if column == "name" and self.meanings.count(column) == 2:
            pair = [i for i, meaning in enumerate(self.meanings) if meaning == column]
            given, last = sorted(pair, key=lambda i: is_surname(self.table.header[i]))
            return [f"{row[given]} {row[last]}".strip() for row in self.table.rows]
        return list(map(itemgetter(index), self.table.rows))

    def block(self, columns: Sequence[int]) -> tuple[list[str], Ints]:
        """The different texts in these columns, and by row and column the number of each cell's."""
        picked = map(itemgetter(*columns), self.table.rows) if columns else iter(())
        texts, codes = distinct(chain.from_iterable(picked) if len(columns) > 1 else picked)
        return texts, codes.reshape(len(self), len(columns))

    @cached_property
    def decimal(self) -> str | None:
        """The decimal mark, if the user or the table's own numbers tell it."""
        # A name such as "1,5" says nothing about numbers. Several options are a grid's columns.
        named = _OF_NAMES | ({"option"} if self.meanings.count("option") == 1 else set())
        columns = (self.texts(i) for i, meaning in enumerate(self.meanings) if meaning not in named)
        typed = set(chain.from_iterable(columns)).difference(self.table.numerals)
        return self.table.decimal or decimal_mark(typed)

    def number(self, text: str) -> float | None:
        """The number that a cell spells, if it spells one."""
        return number_of(text, self._mark_in(text) if reads_two_ways(text) else None)

    def flag(self, text: str) -> bool | None:
        """The yes or no that a cell spells, if it spells one. A blank is a no."""
        return flag_of(text)

    def not_a_number(self, text: str, row: int, column: str | int, kind: str = "number") -> None:
        """Add the fault for a cell that `number` refused."""
        if reads_two_ways(text) and self._mark_in(text) is None:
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
        parsed = {
            text: self._whole(text) if whole else self.number(text) for text in dict.fromkeys(texts)
        }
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
        texts = self.texts(column)
        if not self._first_spellings and all(texts) and len(names := NameIndex(texts)) == len(self):
            return names
        names = NameIndex()
        first_rows: list[int] = []
        for row, text in enumerate(texts):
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
        self,
        text: str,
        names: NameIndex,
        kind: str,
        row: int | None,
        column: str | int,
        **more: Any,
    ) -> None:
        # Each suggestion scans every name, so a long run of faults ends up without them.
        affordable = self._scanned < _NAMES_SCANNED_FOR_SUGGESTIONS and len(text) < 200
        self._scanned += max(len(names), 2000)
        suggestion = nearest(text, names.names) if affordable else None
        self.fault(
            f'There is no {kind} "{text[:200]}".', row, column, suggestion=suggestion, **more
        )

    def over(self, table: Table) -> "Sheet":
        """The same reading of other rows. Faults and notes still go to this sheet's."""
        other = copy.copy(self)
        other.table = table
        return other

    def become(self, table: Table, meanings: Sequence[str | None]) -> None:
        """Go on with the same content in another shape."""
        self.table, self.meanings, self._numbered = table, list(meanings), None
        self._notes = [note for note in self._notes if not note.startswith(_UNNAMED_ROWS)]

    def drop_rows(self, rows: Container[int]) -> None:
        table, kept = self.table, [row for row in range(len(self)) if row not in rows]
        lines = [table.line(row) for row in kept]
        self.table = replace(table, rows=[table.rows[row] for row in kept], lines=lines)

    def keep_latest(self, column: str | int) -> None:
        """Of a name's several answers keep the last, where a timestamp shows which that is.

        Rows are removed, so this comes before any column is read. Answers from different e-mail
        addresses may be those of namesakes, and stay.
        """
        names = self.texts(column)
        repeated = superseded_answers(self.table, names)
        for latest, earlier in repeated.items():
            self._first_spellings[names[latest]] = names[min(latest, *earlier)]
        if repeated:
            people = [self._first_spellings[names[latest]] for latest in repeated]
            self.note(f"{joined(people)} answered more than once; the latest answer counts.")
            self.drop_rows(set(chain.from_iterable(repeated.values())))

    def note_range(self, text: str, number: float) -> None:
        self.note(f'"{text}" was read as {number:g}, the larger.')

    def _mark_in(self, text: str) -> str | None:
        return "point" if text in self.table.numerals else self.decimal

    def _whole(self, text: str) -> float | None:
        if reads_two_ways(text) and self._mark_in(text) is None:
            return None
        number = self.number(text)
        if number is None and (count := count_of(text)):
            if count.is_range:
                self.note_range(text, count.number)
            return count.number
        return number if number is not None and number.is_integer() else None

    def _settle_header(self) -> None:
        if DOUBTFUL_HEADER not in self._notes:
            return
        self._notes.remove(DOUBTFUL_HEADER)
        heads = self.role.heads and any(map(self.role.heads, self.table.header[:60]))
        if not any(self.meanings) and not heads and self.table.turned is None:
            message = f'It is not clear whether the row of "{self.table.header[0]}" is a header.'
            self.fault(message, parameter="header", choices=("yes", "no"))


def _cells_among(texts: list[str], wanted: set[str]) -> Iterable[tuple[int, str]]:
    return ((row, text) for row, text in enumerate(texts) if text in wanted) if wanted else ()
