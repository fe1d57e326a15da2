"""A table of text, and how a problem declares the tables that it reads."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from solvers.core.parameters import Parameter


class Formula(NamedTuple):
    """A workbook's cell that has a formula and no saved value. It reads as a blank."""

    line: int
    header: str
    address: str


@dataclass(frozen=True)
class Table:
    """A header and rows of text cells, all of one width.

    `lines` are the rows' numbers in their file, and `notes` say what was mended to get here.
    `caption` is the text above the header, which may state a scale. `numerals` are cells such as
    1.125 that a workbook holds as numbers, so that their point is certainly decimal.

    The user's corrections are `role`, `layout`, `meanings` (by header), `decimal` ("point" or
    "comma"), `words` (the value of a cell's text) and `turned` (whether each column is about one
    person or place). Where one is set, the reader does not guess.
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
    words: Mapping[str, float] = field(default_factory=dict)
    turned: bool | None = None
    caption: str = ""
    numerals: tuple[str, ...] = ()
    unsaved: tuple[Formula, ...] = ()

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

    A column of `numbers` is taken by a question only if its cells agree. Where it is absent,
    `default` says what is assumed, and the user is asked about columns that could say otherwise.
    Where a `numbered` column of names is absent, the rows are named 1, 2, 3.
    """

    name: str
    help: str = ""
    synonyms: tuple[str, ...] = ()
    question: str = ""
    required: bool = False
    numbers: bool = False
    default: str = ""
    numbered: bool = False


@dataclass(frozen=True)
class Role:
    """One of the tables that a problem reads.

    `synonyms` are other names for its file or sheet. `layouts` and `other_meanings` are what a
    user may correct a reading to, beyond `columns`. `parameters` settle how it is read. `called` is
    a page's own word for a table whose name is shared, as "customers" is for `applicants`.

    `heads` recognises the headers that `columns` do not list, such as weekdays. `counted_by` names
    a parameter whose number may stand for the whole table, as a single row of that size.
    `rules_out` tells a table that cannot have this role, whatever its name. A `supplement` is
    taken only beside a table of lists, and has no say in how the tables that it rules out are cast.
    A required table is not missed beside one of the roles that it is `replaced_by`. One that
    `needs_name` goes only to a table named for it, if the first role's table is named for its own.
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
    heads: Callable[[str], object] | None = None
    counted_by: str = ""
    rules_out: Callable[[Table], bool] | None = None
    supplement: bool = False
    replaced_by: tuple[str, ...] = ()
    needs_name: bool = False

    @property
    def title(self) -> str:
        return self.called or self.name

    @property
    def required_columns(self) -> list[str]:
        return [column.name for column in self.columns if column.required]
