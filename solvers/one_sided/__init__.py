"""One-sided allocation: applicants rank places, and places rank nobody."""

from solvers.one_sided.instance import Pool
from solvers.one_sided.problem import PROBLEM
from solvers.one_sided.values import rank_values, skips, total_value

__all__ = ["PROBLEM", "Pool", "rank_values", "skips", "total_value"]
