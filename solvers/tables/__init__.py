"""From bytes to clean tables, and from tables to files. Knows no problem."""

from solvers.tables.corrections import IGNORED
from solvers.tables.files import (
    FILE_PARAMETERS,
    file_parameters_for,
    is_paperwork,
    tables_from_bytes,
)
from solvers.tables.limits import MOST_BYTES
from solvers.tables.names import NameIndex, fold
from solvers.tables.reading import Reading, unreadable
from solvers.tables.roles import ROLE
from solvers.tables.sheet import Sheet
from solvers.tables.workspace import SUFFIX, Workspace, is_workspace, read_workspace

__all__ = [
    "FILE_PARAMETERS",
    "IGNORED",
    "MOST_BYTES",
    "ROLE",
    "SUFFIX",
    "NameIndex",
    "Reading",
    "Sheet",
    "Workspace",
    "file_parameters_for",
    "fold",
    "is_paperwork",
    "is_workspace",
    "read_workspace",
    "tables_from_bytes",
    "unreadable",
]
