"""The list of problems. A problem's package is imported only when it is asked for."""

from importlib import import_module
from typing import Any

from solvers.core.errors import unknown_choice
from solvers.core.problem import Problem

PROBLEM_IDS = (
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
    "exchange",
    "payments",
)


def find_problem(id: str) -> Problem[Any, Any]:
    if id not in PROBLEM_IDS:
        raise unknown_choice("problem", id, PROBLEM_IDS)
    return import_module(f"solvers.{id.replace('-', '_')}.problem").PROBLEM
