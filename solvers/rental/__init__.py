"""Rentals: one-sided matching period after period, in which nobody gets an item twice."""

from solvers.rental.audit import METRICS, by_replicate, tallies_of, worst_served
from solvers.rental.copies import another_copy
from solvers.rental.explain import explain_customer
from solvers.rental.instance import Rental, Schedule
from solvers.rental.problem import PROBLEM
from solvers.rental.tally import Day, Tally, replay

__all__ = [
    "METRICS",
    "PROBLEM",
    "Day",
    "Rental",
    "Schedule",
    "Tally",
    "another_copy",
    "by_replicate",
    "explain_customer",
    "replay",
    "tallies_of",
    "worst_served",
]
