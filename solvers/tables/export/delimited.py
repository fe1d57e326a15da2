"""Tables as CSV."""

import csv
import io

from solvers.core.table import Table
from solvers.tables.formulas import guarded


def csv_text(table: Table) -> str:
    text = io.StringIO()
    rows = (map(guarded, row) for row in (table.header, *table.rows))
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def csv_bytes(table: Table) -> bytes:
    """A CSV file; the byte-order mark makes Excel show its accents."""
    return csv_text(table).encode("utf-8-sig", "replace")
