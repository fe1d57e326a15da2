"""Two-sided matching: applicants and places that rank each other."""

from solvers.two_sided.blocking import Stability
from solvers.two_sided.deferred import deferred_acceptance
from solvers.two_sided.instance import Market
from solvers.two_sided.random_order import match_in_order
from solvers.two_sided.sides import Side, strict_sides

__all__ = ["Market", "Side", "Stability", "deferred_acceptance", "match_in_order", "strict_sides"]
