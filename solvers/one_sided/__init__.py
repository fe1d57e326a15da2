"""One-sided allocation: applicants rank places, and places rank nobody."""

from solvers.one_sided.audit import MOVES, broken_rules
from solvers.one_sided.bounds import beside_bounds, bounds_apply
from solvers.one_sided.detours import moves_between
from solvers.one_sided.exchanges import could_gain, improvement
from solvers.one_sided.explain import explain_applicant
from solvers.one_sided.instance import Pool
from solvers.one_sided.kinds import KINDS
from solvers.one_sided.partners import bound_by_own_request
from solvers.one_sided.problem import PROBLEM
from solvers.one_sided.read import CAPACITY, read_pool
from solvers.one_sided.serial import ORDER, Order, choosing_order, serve_in_order
from solvers.one_sided.values import rank_values, skips, total_value
from solvers.one_sided.what_if import costs_of_rules, gain_from_closing

__all__ = [
    "CAPACITY",
    "KINDS",
    "MOVES",
    "ORDER",
    "PROBLEM",
    "Order",
    "Pool",
    "beside_bounds",
    "bound_by_own_request",
    "bounds_apply",
    "broken_rules",
    "choosing_order",
    "costs_of_rules",
    "could_gain",
    "explain_applicant",
    "gain_from_closing",
    "improvement",
    "moves_between",
    "rank_values",
    "read_pool",
    "serve_in_order",
    "skips",
    "total_value",
]
