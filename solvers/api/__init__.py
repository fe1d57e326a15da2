"""The five functions of the public API, and the steps of loading one by one."""

from solvers.api.account import read_back
from solvers.api.loading import (
    begin_reading,
    generate,
    load,
    load_with,
    loading_parameters,
    open_sources,
    read,
    reading_parameters,
    tables_of,
    workspace_among,
)
from solvers.api.saved_result import restored_result, result_bytes
from solvers.api.solving import assignment_among, check, compare, solve

__all__ = [
    "assignment_among",
    "begin_reading",
    "check",
    "compare",
    "generate",
    "load",
    "load_with",
    "loading_parameters",
    "open_sources",
    "read",
    "read_back",
    "reading_parameters",
    "restored_result",
    "result_bytes",
    "solve",
    "tables_of",
    "workspace_among",
]
