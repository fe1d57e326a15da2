"""Tables to files."""

import csv
import io

from solvers.core.table import Table


def csv_text(table: Table) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([table.header, *table.rows])
    return text.getvalue()


def csv_bytes(table: Table) -> bytes:
    """A CSV file; the byte-order mark makes Excel show its accents."""
    return csv_text(table).encode("utf-8-sig")
