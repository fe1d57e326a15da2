"""Lotteries: a chance of each place for each applicant, and a draw that keeps those chances."""

from solvers.lottery.best_lie import can_find_lies, lie_check
from solvers.lottery.chances import Chances, drawn_rows
from solvers.lottery.draw import Draw, draw_matching, listed_parts
from solvers.lottery.explain import (
    IMPOSSIBILITIES,
    SHORT_NAMES,
    Explanation,
    explain_applicant,
    sacrifices,
)
from solvers.lottery.fairness import percent

__all__ = [
    "IMPOSSIBILITIES",
    "SHORT_NAMES",
    "Chances",
    "Draw",
    "Explanation",
    "can_find_lies",
    "draw_matching",
    "drawn_rows",
    "explain_applicant",
    "lie_check",
    "listed_parts",
    "percent",
    "sacrifices",
]
