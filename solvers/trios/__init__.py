"""Trios: teams of three, from three sides or from one group."""

from solvers.trios.audit import MEMBERS, Teams
from solvers.trios.explain import explain_person

__all__ = ["MEMBERS", "Teams", "explain_person"]
