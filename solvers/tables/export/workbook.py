"""Formatted workbooks."""

import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from solvers.core.audit import Row
from solvers.core.table import Table, cell_text

# Excel's own limits.
_MOST_ROWS = 1_048_575
_MOST_COLUMNS = 16_384
_LONGEST_CELL = 32_767
_LONGEST_TITLE = 31
_LARGEST_EXACT = 10**15

_WIDEST_COLUMN = 70
_ROWS_MEASURED = 200


@dataclass(frozen=True)
class Worksheet:
    """Like a `Table`, but its numbers are written as numbers."""

    name: str
    header: Sequence[str]
    rows: Sequence[Sequence[Any]]

    @classmethod
    def of(cls, name: str, records: Sequence[Row], header: Iterable[str] = ()) -> "Worksheet":
        rows = list(records)
        columns = list(dict.fromkeys([*header, *(key for row in rows for key in row)]))
        return cls(name, columns, [[row.get(key) for key in columns] for row in rows])


def fits_workbook(tables: Sequence[Table]) -> bool:
    """Whether a workbook can hold these tables whole, each on one sheet."""
    return all(
        len(table.rows) <= _MOST_ROWS
        and len(table.header) <= _MOST_COLUMNS
        and all(len(cell) <= _LONGEST_CELL for row in table.rows for cell in row)
        for table in tables
    )


def workbook_bytes(sheets: Sequence[Table | Worksheet]) -> bytes:
    """An .xlsx file. Text is never a formula or link. Rows past Excel's limit get a new sheet."""
    import xlsxwriter

    data = io.BytesIO()
    titles: set[str] = set()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bg_color": "#DCEAF5", "bottom": 1})
        text = book.add_format({"num_format": "@", "text_wrap": True, "valign": "top"})
        number = book.add_format({"valign": "top"})
        for sheet in sheets:
            for rows in _pages(sheet.rows):
                page = book.add_worksheet(_title(sheet.name, titles))
                for column, name in enumerate(sheet.header):
                    page.write_string(0, column, name, heading)
                    page.set_column(column, column, _width(name, rows, column), text)
                for line, row in enumerate(rows, 1):
                    for column, value in enumerate(row):
                        if _is_number(value):
                            page.write_number(line, column, value, number)
                        elif cell := cell_text(value):
                            page.write_string(line, column, _cut(cell), text)
                page.freeze_panes(1, 0)
                page.repeat_rows(0)
                page.fit_to_pages(1, 0)
    return data.getvalue()


def _pages(rows: Sequence[Sequence[Any]]) -> Iterator[Sequence[Sequence[Any]]]:
    return (rows[first : first + _MOST_ROWS] for first in range(0, len(rows) or 1, _MOST_ROWS))


def _is_number(value: Any) -> bool:
    if isinstance(value, float):
        return math.isfinite(value)
    return isinstance(value, int) and not isinstance(value, bool) and abs(value) < _LARGEST_EXACT


def _cut(cell: str) -> str:
    return cell if len(cell) <= _LONGEST_CELL else cell[: _LONGEST_CELL - 1] + "…"


def _width(name: str, rows: Sequence[Sequence[Any]], column: int) -> int:
    cells = [cell_text(row[column]) for row in rows[:_ROWS_MEASURED]]
    return min(_WIDEST_COLUMN, 3 + max(map(len, [name, *cells])))


def _title(name: str, taken: set[str]) -> str:
    stem = re.sub(r"[\[\]:*?/\\']", " ", name).strip()[: _LONGEST_TITLE - 4] or "Sheet"
    titles = (stem if copy == 1 else f"{stem} {copy}" for copy in range(1, 1000))
    title = next(title for title in titles if title.casefold() not in taken)
    taken.add(title.casefold())
    return title
