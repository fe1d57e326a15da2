"""Matching under preferences: load or generate data, then solve, compare or check.

The names in `__all__` are the public API. Everything else may change between releases.
"""

from solvers.api import check, compare, generate, load, solve
from solvers.core.errors import Fault, InputError
from solvers.core.result import Dataset, Result

__all__ = [
    "Dataset",
    "Fault",
    "InputError",
    "Result",
    "check",
    "compare",
    "generate",
    "load",
    "solve",
]
