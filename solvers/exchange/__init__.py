"""Kidney exchange, and any swap in short cycles and chains."""

from solvers.exchange.explain import why_person
from solvers.exchange.instance import Plan, Pool
from solvers.exchange.prospects import Prospect, prospects
from solvers.exchange.tracing import Exchange, exchanges_of

__all__ = ["Exchange", "Plan", "Pool", "Prospect", "exchanges_of", "prospects", "why_person"]
