"""What a workbook's XML shows and its reader does not: its extent, errors and unsaved formulas."""

import re
import zipfile
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import IO
from xml.parsers import expat

# A cell that is only styled closes at once, and takes no memory.
_CELL = re.compile(
    rb"""<(?:\w+:)?c\s(?:[^>]*\s)?r\s*=\s*["']([A-Za-z]{1,7})([0-9]{1,12})[^>]*(?<!/)>(?!</)"""
)
_ROW_OF_BARE_CELLS = re.compile(
    rb"""<(?:\w+:)?row\s(?:[^>]*\s)?r\s*=\s*["']([0-9]{1,12})[^>]*>\s*<(?:\w+:)?c(?![^>]*\sr\s*=)"""
)
_ERROR = re.compile(rb'<c r="([A-Z]+[0-9]+)"[^>]{0,40} t="e"')
_FORMULA = re.compile(
    rb'<c r="([A-Z]{1,3}[0-9]{1,7})"([^>]*)><f[^>]*?(?:/>|>[^<]*</f>)(?:<v ?/>|<v>([^<]*)</v>)?</c>'
)
_CHUNK, _OVERLAP = 2**22, 2**13


@dataclass
class Part:
    """`unsaved` are the formulas without a value, and `zeros` those whose value is 0."""

    cells: int = 0
    errors: list[str] = field(default_factory=list)
    unsaved: list[str] = field(default_factory=list)
    zeros: list[str] = field(default_factory=list)
    is_calculated: bool = False


def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def ods_part(content: IO[bytes]) -> Part:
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
    parser.ParseFile(content)
    return Part(cells + height * width)


def xlsx_part(content: IO[bytes]) -> Part:
    part, height, width, tail = Part(), 0, 0, b""
    while chunk := content.read(_CHUNK):
        text, tail = tail + chunk, chunk[-_OVERLAP:]
        if b't="e"' in text:
            part.errors += [cell.decode() for cell in _ERROR.findall(text)[:100]]
        for address, attributes, value in _FORMULA.findall(text) if b"<f" in text else ():
            if value == b"0":
                part.zeros.append(address.decode())
            elif value or b't="str"' in attributes:
                part.is_calculated = True
            else:
                part.unsaved.append(address.decode())
        letters, rows = map(set, zip((b"", b"0"), *_CELL.findall(text), strict=True))
        height = max(height, *map(int, rows.union(_ROW_OF_BARE_CELLS.findall(text))))
        width = max(width, *(column_number(each.decode()) for each in letters))
    part.cells = height * width
    return part


def unsaved_by_sheet(archive: zipfile.ZipFile, parts: dict[str, Part]) -> dict[str, list[str]]:
    """The addresses of each sheet's formulas that were never worked out."""
    if not any(part.unsaved or part.zeros for part in parts.values()):
        return {}
    book = _elements(archive, "xl/workbook.xml")
    files = {
        each.get("Id"): PurePosixPath(each.get("Target", "")).name
        for each in _elements(archive, "xl/_rels/workbook.xml.rels")
    }
    by_file = {PurePosixPath(path).name: part for path, part in parts.items()}
    # Some programs write 0 for every formula, and ask the spreadsheet to work them out.
    placeholders = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book) and not any(
        part.is_calculated for part in parts.values()
    )
    return {
        each["name"]: list(dict.fromkeys(part.unsaved + part.zeros * placeholders))
        for each in book
        if "name" in each and (part := by_file.get(files.get(each.get("r:id"), "")))
    }


def _elements(archive: zipfile.ZipFile, path: str) -> list[dict[str, str]]:
    """The attributes of each element."""
    found: list[dict[str, str]] = []
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda _, attributes: found.append(attributes)
    parser.Parse(archive.read(path), True)
    return found
