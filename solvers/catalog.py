"""The list of problems. A problem's package is imported only when it is asked for."""

from importlib import import_module
from importlib.util import find_spec
from typing import Any

from solvers.core.errors import unknown_choice
from solvers.core.problem import Problem

_IDS = (
    "rota",
    "two-sided",
    "one-sided",
    "roommates",
    "lottery",
    "picking",
    "rental",
    "reusable",
    "arrivals",
    "menus",
    "jobs",
    "trios",
    "uncertain",
)


def _package(id: str) -> str:
    return "solvers." + id.replace("-", "_")


PROBLEM_IDS = tuple(id for id in _IDS if find_spec(_package(id)))


def find_problem(id: str) -> Problem[Any, Any]:
    if id not in PROBLEM_IDS:
        raise unknown_choice("problem", id, PROBLEM_IDS)
    return import_module(_package(id) + ".problem").PROBLEM
