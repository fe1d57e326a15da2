"""A table of text, and how a problem declares the tables that it reads."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from solvers.core.parameters import Parameter


@dataclass(frozen=True)
class Table:
    """A header and rows of text cells, all of one width.

    `lines` are the rows' numbers in their file, and `notes` say what was mended to get here.
    `role`, `layout`, `meanings` (by header) and `decimal` ("point" or "comma") are the user's
    corrections: where set, the reader does not guess.
    """

    name: str
    header: tuple[str, ...]
    rows: Sequence[Sequence[str]]
    lines: Sequence[int] = ()
    notes: tuple[str, ...] = ()
    role: str | None = None
    layout: str | None = None
    meanings: Mapping[str, str] = field(default_factory=dict)
    decimal: str | None = None

    @classmethod
    def of(cls, name: str, header: Iterable[str], rows: Iterable[Iterable[Any]]) -> "Table":
        """A table from values of any type; None is a blank."""
        return cls(name, tuple(header), [[cell_text(value) for value in row] for row in rows])

    @classmethod
    def from_records(
        cls, name: str, records: Sequence[Mapping[str, Any]], header: Iterable[str] = ()
    ) -> "Table":
        """A table from one mapping a row; `header` names columns to keep even without rows."""
        rows = list(records)
        columns = dict.fromkeys([*header, *(key for row in rows for key in row)])
        return cls.of(name, columns, ([row.get(key) for key in columns] for row in rows))

    def line(self, row: int) -> int:
        """The number that a spreadsheet shows beside this row."""
        return self.lines[row] if self.lines else row + 2


def cell_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, list | tuple):
        return ", ".join(map(cell_text, value))
    return str(value)


@dataclass(frozen=True)
class Column:
    """A column with a fixed meaning.

    A header has that meaning if it is the name or a synonym, or failing that, if the regular
    expression `question` is found in it, as in a form's "How many days a week?".
    """

    name: str
    help: str = ""
    synonyms: tuple[str, ...] = ()
    question: str = ""
    required: bool = False


@dataclass(frozen=True)
class Role:
    """One of the tables that a problem reads.

    `synonyms` are other names for its file or sheet. `layouts` and `other_meanings` are what a
    user may correct a reading to, beyond `columns`. `parameters` settle how it is read. `called` is
    a page's own word for a table whose name is shared, as "customers" is for `applicants`.
    """

    name: str
    help: str
    columns: tuple[Column, ...]
    required: bool = True
    synonyms: tuple[str, ...] = ()
    layouts: tuple[str, ...] = ()
    other_meanings: tuple[str, ...] = ()
    parameters: tuple[Parameter, ...] = ()
    called: str = ""

    @property
    def title(self) -> str:
        return self.called or self.name

    @property
    def required_columns(self) -> list[str]:
        return [column.name for column in self.columns if column.required]
