"""Workbooks and zip archives to rows."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any
from xml.parsers import expat

from solvers.core.errors import Fault, InputError
from solvers.core.table import cell_text
from solvers.core.words import joined
from solvers.tables.limits import (
    MOST_CELLS,
    MOST_TABLES,
    MOST_UNPACKED_BYTES,
    refuse_bytes_over,
    refuse_over,
)

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_COLUMN = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{1,7})[0-9]""")
_ROW = re.compile(rb"""\sr\s*=\s*["'][A-Za-z]*([0-9]{1,12})""")
_ERROR = re.compile(rb'<c r="([A-Z]+[0-9]+)"[^>]{0,40} t="e"')
_CHUNK = 2**22
_DAMAGED = "The file is damaged, or is protected by a password."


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


def workbook_sheets(name: str, data: bytes) -> tuple[dict[str, list[list[str]]], list[str]]:
    """The rows of each visible sheet, and notes on what was left out."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    errors = _inspect(name, data) if data.startswith(_ZIP) else []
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
                above: list[list[str]] = [[] for _ in range(sheet.start[0] if sheet.start else 0)]
                sheets[about.name] = above + [list(map(_text, row)) for row in sheet.to_python()]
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


def _inspect(name: str, data: bytes) -> list[str]:
    """Refuse a vast sheet, and give the cells that show an error such as #N/A.

    A sheet is held as a rectangle, so one stray cell far away can ask for gigabytes.
    """
    errors: list[str] = []
    with _opened(name, data) as archive:
        for member in archive.infolist():
            with archive.open(member) as part:
                cells = (
                    _ods_extent(part)
                    if member.filename == "content.xml"
                    else _xlsx_extent(part, errors)
                )
            refuse_over(MOST_CELLS, cells, "cells up to a sheet's last row and column", name)
    return list(dict.fromkeys(errors))


def _ods_extent(part: IO[bytes]) -> int:
    """Rows and cells say how often they repeat. Empty ones at the ends cost nothing."""
    cells = row = column = height = width = 0

    def opened(tag: str, attributes: dict[str, str]) -> None:
        nonlocal cells, row, column, height, width
        if tag == "table:table":
            cells, row, height, width = cells + height * width, 0, 0, 0
        elif tag == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag.endswith("table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:
                height, width = row, max(width, column)

    parser = expat.ParserCreate()
    parser.StartElementHandler = opened
    parser.ParseFile(part)
    return cells + height * width


def _xlsx_extent(part: IO[bytes], errors: list[str]) -> int:
    height, letters, tail = 0, b"", b""
    while chunk := part.read(_CHUNK):
        text, tail = tail + chunk, chunk[-40:]
        if b't="e"' in text:
            errors += [cell.decode() for cell in _ERROR.findall(text)[:100]]
        height = max([height, *map(int, set(_ROW.findall(text)))])
        letters = max([letters, *set(_COLUMN.findall(text))], key=lambda c: (len(c), c.upper()))
    width = 0
    for letter in letters.upper():
        width = 26 * width + letter - ord("A") + 1
    return height * width


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return cell_text(value)
