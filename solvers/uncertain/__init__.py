"""Uncertain preferences: who would rather contract early, before the lists are known."""

from solvers.uncertain.explain import explain_agent
from solvers.uncertain.prospects import Prospects
from solvers.uncertain.wording import percent

__all__ = ["Prospects", "explain_agent", "percent"]
