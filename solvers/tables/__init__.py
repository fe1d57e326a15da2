"""From bytes to clean tables, and from tables to files. Knows no problem."""

from solvers.tables.carrying import carried_headers, columns_about_people, unused_columns
from solvers.tables.corrections import CARRY, IGNORED, meanings_of, with_reply, without_corrections
from solvers.tables.days import WEEKDAYS, parse_day
from solvers.tables.files import (
    FILE_PARAMETERS,
    file_parameters_for,
    is_paperwork,
    tables_from_bytes,
)
from solvers.tables.limits import MOST_BYTES
from solvers.tables.names import NameIndex, fold, unaccented
from solvers.tables.notation import quoted
from solvers.tables.questions import COLUMNS, TURNED, WORDS, Question, Reply
from solvers.tables.reading import Reading, unreadable
from solvers.tables.roles import ROLE
from solvers.tables.saved_reading import (
    SavedReading,
    is_saved_reading,
    open_reading,
    reading_bytes,
    reading_content,
)
from solvers.tables.sheet import Sheet
from solvers.tables.workspace import SUFFIX, Workspace, is_workspace, read_workspace

__all__ = [
    "CARRY",
    "COLUMNS",
    "FILE_PARAMETERS",
    "IGNORED",
    "MOST_BYTES",
    "ROLE",
    "SUFFIX",
    "TURNED",
    "WEEKDAYS",
    "WORDS",
    "NameIndex",
    "Question",
    "Reading",
    "Reply",
    "SavedReading",
    "Sheet",
    "Workspace",
    "carried_headers",
    "columns_about_people",
    "file_parameters_for",
    "fold",
    "is_paperwork",
    "is_saved_reading",
    "is_workspace",
    "meanings_of",
    "open_reading",
    "parse_day",
    "quoted",
    "read_workspace",
    "reading_bytes",
    "reading_content",
    "tables_from_bytes",
    "unaccented",
    "unreadable",
    "unused_columns",
    "with_reply",
    "without_corrections",
]
