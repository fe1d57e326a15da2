"""Roommates: pairs from one group of people who rank each other."""

from solvers.roommates.audit import Stability
from solvers.roommates.explain import cycle_steps, explain_person, odd_cycles
from solvers.roommates.instance import Group, Pairing

__all__ = ["Group", "Pairing", "Stability", "cycle_steps", "explain_person", "odd_cycles"]
