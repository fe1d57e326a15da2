"""Tables as CSV."""

import csv
import io
import re

from solvers.core.table import Table

_LIKE_A_FORMULA = re.compile(r"'*[=+\-@]")
_PLAIN_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?([eE][+-]?\d+)?")


def csv_text(table: Table) -> str:
    text = io.StringIO()
    rows = (map(_guarded, row) for row in (table.header, *table.rows))
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def csv_bytes(table: Table) -> bytes:
    """A CSV file; the byte-order mark makes Excel show its accents."""
    return csv_text(table).encode("utf-8-sig")


def _guarded(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running the cell. The reader takes it off again."""
    return "'" + cell if _LIKE_A_FORMULA.match(cell) and not _PLAIN_NUMBER.fullmatch(cell) else cell
