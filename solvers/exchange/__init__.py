"""Kidney exchange, and any swap in short cycles and chains."""

from solvers.exchange.explain import why_person
from solvers.exchange.instance import Plan, Pool
from solvers.exchange.tracing import Exchange, exchanges_of
from solvers.exchange.what_if import Prospect, prospects

__all__ = ["Exchange", "Plan", "Pool", "Prospect", "exchanges_of", "prospects", "why_person"]
