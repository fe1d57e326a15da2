"""The five functions of the public API, and the steps of loading one by one."""

from solvers.api.loading import (
    begin_reading,
    generate,
    load,
    load_with,
    loading_parameters,
    read,
    tables_of,
    workspace_among,
)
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
    "read",
    "solve",
    "tables_of",
    "workspace_among",
]
