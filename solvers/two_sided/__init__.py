"""Two-sided matching: applicants and places that rank each other."""

from solvers.two_sided.deferred import deferred_acceptance
from solvers.two_sided.instance import Market
from solvers.two_sided.sides import Side, strict_sides

__all__ = ["Market", "Side", "deferred_acceptance", "strict_sides"]
