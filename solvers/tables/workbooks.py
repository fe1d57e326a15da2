"""Workbooks and zip archives to rows."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from solvers.core.errors import Fault, InputError
from solvers.core.table import Formula, Table, cell_text
from solvers.core.words import joined
from solvers.tables.cells import reads_two_ways
from solvers.tables.limits import (
    MOST_CELLS,
    MOST_TABLES,
    MOST_UNPACKED_BYTES,
    refuse_bytes_over,
    refuse_over,
)
from solvers.tables.workbook_parts import column_number, ods_part, unsaved_by_sheet, xlsx_part

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_ADDRESS = re.compile(r"([A-Z]+)([0-9]+)")
_UNSAVED = "\0"
"""Stands before the address of a formula without a value, until its column is known."""
_DAMAGED = "The file is damaged, or is protected by a password."


@dataclass(frozen=True)
class SheetRows:
    """`numerals` are the numeric cells that could be taken for thousands, or make text seem so."""

    rows: list[list[str]]
    numerals: tuple[str, ...]
    has_unsaved: bool

    def finish(self, table: Table) -> Table:
        """The table that was shaped from these rows, with what only the workbook knows."""
        if not self.has_unsaved:
            return replace(table, numerals=self.numerals)
        if missing := [title[1:] for title in table.header if title.startswith(_UNSAVED)]:
            raise InputError(unsaved_fault(table.name, missing))
        unsaved = tuple(
            Formula(table.line(number), title, cell[1:])
            for number, row in enumerate(table.rows)
            for title, cell in zip(table.header, row, strict=True)
            if cell.startswith(_UNSAVED)
        )
        rows = [["" if cell.startswith(_UNSAVED) else cell for cell in row] for row in table.rows]
        return replace(table, rows=rows, numerals=self.numerals, unsaved=unsaved)


def unsaved_fault(name: str, addresses: list[str]) -> Fault:
    cause = f"The formula in {joined(addresses, 12)} has no saved value."
    return Fault(f"{cause} Open the file in a spreadsheet program, and save it from there.", name)


def is_packed(data: bytes) -> bool:
    return data.startswith((*_ZIP, _OLD_EXCEL))


def archive_files(name: str, data: bytes) -> dict[str, bytes] | None:
    """The files in a zip archive, or None if the data is a workbook."""
    if data.startswith(_OLD_EXCEL):
        return None
    with _opened(name, data) as archive:
        paths = archive.namelist()
        if "xl/workbook.xml" in paths or "content.xml" in paths:
            return None
        if "[Content_Types].xml" in paths:
            raise InputError(Fault("Save this as CSV, or as an .xlsx workbook.", name))
        refuse_over(10 * MOST_TABLES, len(paths), "files in the archive", name)
        return {path: archive.read(path) for path in paths if not path.endswith("/")}


def workbook_sheets(name: str, data: bytes) -> tuple[dict[str, SheetRows], list[str]]:
    """The rows of each visible sheet, and notes on what was left out."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    errors, unsaved = _inspect(name, data) if data.startswith(_ZIP) else ([], {})
    notes = [f"A formula's error is read as a blank, in {joined(errors)}."] if errors else []
    sheets, cells = {}, 0
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        refuse_over(MOST_TABLES, len(book.sheet_names), "sheets", name)
        for about in book.sheets_metadata:
            if about.visible != SheetVisibleEnum.Visible:
                notes.append(f'Skipped the hidden sheet "{about.name}".')
            elif about.typ == SheetTypeEnum.WorkSheet:
                sheet = book.get_sheet_by_name(about.name)
                cells += sheet.height * sheet.width
                refuse_over(MOST_CELLS, cells, "cells", name)
                sheets[about.name] = _rows_of(sheet, unsaved.get(about.name, []))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the reader's Rust code is not an Exception.
        raise InputError(Fault(_DAMAGED, name)) from error
    return sheets, notes


@contextmanager
def _opened(name: str, data: bytes) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            refuse_bytes_over(MOST_UNPACKED_BYTES, size, "Unpacked, the file", name)
            yield archive
    except InputError:
        raise
    except Exception as error:  # Each kind of compression and of damage has its own.
        raise InputError(Fault(_DAMAGED, name)) from error


def _inspect(name: str, data: bytes) -> tuple[list[str], dict[str, list[str]]]:
    """Refuse a vast sheet. Give the cells that show an error, and each sheet's unsaved formulas.

    A sheet is held as a rectangle, so one stray cell far away can ask for gigabytes.
    """
    parts = {}
    with _opened(name, data) as archive:
        for path in archive.namelist():
            with archive.open(path) as content:
                parts[path] = part = (ods_part if path == "content.xml" else xlsx_part)(content)
            refuse_over(MOST_CELLS, part.cells, "cells up to a sheet's last row and column", name)
        errors = dict.fromkeys(cell for part in parts.values() for cell in part.errors)
        return list(errors), unsaved_by_sheet(archive, parts)


def _rows_of(sheet: Any, unsaved: list[str]) -> SheetRows:
    values, (top, left) = sheet.to_python(), sheet.start or (0, 0)
    fractions = {value for row in values for value in row if isinstance(value, float) and value % 1}
    rows: list[list[str]] = [[] for _ in range(top)]
    rows += [[""] * left + list(map(_text, row)) for row in values]
    for address in unsaved:
        letters, line = _ADDRESS.findall(address)[0]
        _put(rows, int(line) - 1, column_number(letters) - 1, _UNSAVED + address)
    for first, last in sheet.merged_cell_ranges or ():
        _fill_merged(rows, first, last, left, left + sheet.width)
    doubt = any(isinstance(v, str) and reads_two_ways(v.strip()) for row in values for v in row)
    numerals = sorted(text for text in map(cell_text, fractions) if doubt or reads_two_ways(text))
    return SheetRows(rows, tuple(numerals), bool(unsaved))


def _put(rows: list[list[str]], row: int, column: int, text: str) -> None:
    rows += [[] for _ in range(row + 1 - len(rows))]
    rows[row] += [""] * (column + 1 - len(rows[row]))
    rows[row][column] = text


def _fill_merged(
    rows: list[list[str]], first: tuple[int, int], last: tuple[int, int], left: int, right: int
) -> None:
    """A merged cell's text goes into all of its range, unless it is a title across the table."""
    (top, start), (bottom, end) = first, last
    if top >= len(rows) or start >= len(rows[top]) or not (text := rows[top][start]):
        return
    if end > start and (sum(map(bool, rows[top])) == 1 or (start == left and bottom == top)):
        return
    for row in range(top, min(bottom + 1, len(rows))):
        for column in range(start, min(end + 1, right)):
            _put(rows, row, column, text)


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return cell_text(value)
