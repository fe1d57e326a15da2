"""Files, folders and pasted text to tables."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePath
from typing import Annotated, Any, Literal

from solvers.core.errors import Fault, InputError
from solvers.core.parameters import Option, Parameter, parameters_of
from solvers.core.table import Table
from solvers.core.words import joined
from solvers.tables import preflib, wmd
from solvers.tables.decoding import CODE_PAGES, decode
from solvers.tables.delimited import is_spaced, names_and_lists, split_rows
from solvers.tables.glasgow import glasgow_tables, is_glasgow
from solvers.tables.limits import MOST_BYTES, MOST_TABLES, refuse_bytes_over, refuse_over
from solvers.tables.shaping import shape
from solvers.tables.workbooks import SheetRows, archive_files, is_packed, workbook_sheets

_SUFFIXES: tuple[str, ...] = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_SUFFIXES += (*preflib.SUFFIXES, wmd.SUFFIX)
_PAPERWORK = re.compile(r"[.~]|(read[_ ]?me|licen[cs]e|copying|notice|changelog|about)(\.|$)", re.I)
_OTHER_FORMAT = re.compile(r'\s*(<\?xml|<!doctype|<html|<table|\{\s*"|\[\s*[{\[])', re.IGNORECASE)

_Answer = Literal["yes", "no"] | None
_Separator = Literal["comma", "semicolon", "tab", "bar", "space"] | None
_ENCODING = Option("Encoding", "For text that is not Unicode.", advanced=True, labels=CODE_PAGES)
_SEPARATOR = Option("Separator", "What stands between the cells of a row.", advanced=True)
_DECIMAL = Option("Decimal mark", "For numbers such as 1,234 and 1.234.", advanced=True)
_HEADER = Option("Has a header", "For a first row that could be data.", advanced=True)
_HEADER_ROW = Option("Header row", "The rows above it are skipped.", minimum=1, advanced=True)
_CAPACITIES = Option(
    "Has capacities", "For Glasgow text: whether a capacity follows a place's id.", advanced=True
)


def tables_from_bytes(
    name: str,
    data: bytes,
    *,
    encoding: Annotated[str | None, _ENCODING] = None,
    separator: Annotated[_Separator, _SEPARATOR] = None,
    decimal: Annotated[Literal["point", "comma"] | None, _DECIMAL] = None,
    header: Annotated[_Answer, _HEADER] = None,
    header_row: Annotated[int | None, _HEADER_ROW] = None,
    with_capacities: Annotated[_Answer, _CAPACITIES] = None,
) -> list[Table]:
    """The tables in one file or piece of pasted text. What is not set is found from the content."""
    refuse_bytes_over(MOST_BYTES, len(data), "The file", name)
    shaped = partial(shape, header=_said(header), header_row=header_row)

    def from_sheet(name: str, sheet: SheetRows) -> Table | None:
        table = shaped(name, sheet.rows)
        return table and sheet.finish(table)

    def unpacked(name: str, data: bytes) -> list[Table]:
        if is_packed(data):
            sheets, notes = workbook_sheets(name, data)
            found = _all(
                partial(from_sheet, f"{name}: {title}", sheet)
                for title, sheet in sheets.items()
                if not is_paperwork(title)
            )
            tables = [table for table in found if table]
            return [replace(t, notes=(*notes, *t.notes)) for t in tables[:1]] + tables[1:]
        text, notes = decode(name, data, encoding)
        if _OTHER_FORMAT.match(text):
            raise InputError(Fault("This is not a table. Save it as CSV or as a workbook.", name))
        if wmd.is_wmd(name, text):
            return wmd.wmd_tables(name, text, notes)
        if preflib.is_preflib(name, text):
            return preflib.preflib_tables(name, text, notes)
        if separator is None and is_glasgow(text, _said(header) is False):
            return glasgow_tables(name, text, notes, _said(with_capacities))
        if separator is None and (listed := names_and_lists(text)):
            table = shape(name, listed, notes, header=False)
        elif separator is None and is_spaced(text):
            notes.append("Spaces were taken to stand between the cells; separator changes that.")
            table = shaped(name, split_rows(name, text, "space"), notes)
        else:
            table = shaped(name, split_rows(name, text, separator), notes)
        return [table] if table else []

    files = archive_files(name, data) if is_packed(data) else None
    if files is None:
        tables = unpacked(name, data)
    else:
        chosen = sorted(path for path in files if _holds_tables(PurePath(path)))
        refuse_over(MOST_TABLES, len(chosen), "files", name)
        groups = _all(partial(unpacked, PurePath(path).name, files[path]) for path in chosen)
        tables = [table for group in groups for table in group]
    if not tables:
        raise InputError(Fault("The file is empty." if not files else "It holds no table.", name))
    return [replace(table, decimal=decimal) for table in tables] if decimal else tables


FILE_PARAMETERS = tuple(
    replace(parameter, choices=tuple(CODE_PAGES)) if parameter.name == "encoding" else parameter
    for parameter in parameters_of(tables_from_bytes)
)
"""Settings of `tables_from_bytes`, which every problem takes."""


def file_parameters_for(data: bytes) -> list[Parameter]:
    """Those of FILE_PARAMETERS that can make a difference to this file."""
    start = data[:4096].decode("latin-1")
    if is_glasgow(start):
        names = ["with_capacities"]
    else:
        names = ["header", "header_row", "decimal"] + ["encoding", "separator"] * (
            not is_packed(data)
        )
    return [parameter for parameter in FILE_PARAMETERS if parameter.name in names]


def is_paperwork(name: str) -> bool:
    """Whether this is a README, a licence or a hidden file, which lie beside the data."""
    return bool(_PAPERWORK.match(name))


def tables_from_path(
    path: Path, settings_of: Callable[[str], dict[str, Any]] = lambda name: {}
) -> list[Table]:
    """The tables in a file, or in the files of a folder, each with the settings for its name."""
    try:
        files = _files_in(path) if path.is_dir() else [path]
        groups = _all(partial(_tables_in_file, file, settings_of(file.name)) for file in files)
    except OSError as error:
        raise InputError(Fault(f"{error.strerror}.", str(error.filename or path))) from error
    return [table for group in groups for table in group]


def _tables_in_file(path: Path, settings: dict[str, Any]) -> list[Table]:
    refuse_bytes_over(MOST_BYTES, path.stat().st_size, "The file", path.name)
    with path.open("rb") as file:  # A pipe has no size to check beforehand.
        return tables_from_bytes(path.name, file.read(MOST_BYTES + 1), **settings)


def _files_in(folder: Path) -> list[Path]:
    inside = sorted(path for path in folder.iterdir() if not is_paperwork(path.name))
    files = [path for path in inside if _holds_tables(path) and path.is_file()]
    refuse_over(MOST_TABLES, len(files), "files", str(folder))
    if files:
        return files
    folders = [path.name for path in inside if path.is_dir()]
    advice = f" Give one of the folders in it: {joined(folders)}." if folders else ""
    raise InputError(Fault(f"The folder holds no CSV file or workbook.{advice}", str(folder)))


def _holds_tables(path: PurePath) -> bool:
    return path.suffix.lower() in _SUFFIXES and not is_paperwork(path.name)


def _said(answer: str | None) -> bool | None:
    return None if answer is None else answer == "yes"


def _all(readers: Iterable[Callable[[], Any]]) -> list[Any]:
    """What each reader gives, or the faults of all of them together."""
    results = []
    faults: list[Fault] = []
    for reader in readers:
        try:
            results.append(reader())
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)
    return results
