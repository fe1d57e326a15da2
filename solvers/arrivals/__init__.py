"""Arrivals: two-sided matching of tasks with workers who come and go."""

from solvers.arrivals.instance import Crowd, Decisions

__all__ = ["Crowd", "Decisions"]
