"""Files and folders to tables."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path

from solvers.core.errors import Fault, InputError
from solvers.core.parameters import Parameter
from solvers.core.table import Table

FILE_PARAMETERS: tuple[Parameter, ...] = ()
"""Settings of `tables_from_bytes`, which every problem takes."""

_SUFFIXES = {".csv", ".tsv"}


def tables_from_bytes(name: str, data: bytes) -> list[Table]:
    """The tables in one file or piece of pasted text."""
    try:
        rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))
    except (UnicodeDecodeError, csv.Error) as error:
        raise InputError(Fault("This is not a CSV file in UTF-8.", name)) from error
    if not rows:
        raise InputError(Fault("The file is empty.", name))
    width = max(map(len, rows))
    header, *body = ([cell.strip() for cell in row] + [""] * (width - len(row)) for row in rows)
    return [Table(name, tuple(header), body)]


def tables_from_path(path: Path) -> list[Table]:
    """The tables in a file, or in the files of a folder."""
    try:
        files: Iterable[Path] = [path]
        if path.is_dir():
            files = sorted(file for file in path.iterdir() if file.suffix.lower() in _SUFFIXES)
        return [
            table for file in files for table in tables_from_bytes(file.name, file.read_bytes())
        ]
    except OSError as error:
        raise InputError(Fault(f"{error.strerror}.", str(path))) from error
