"""Rentals: one-sided matching period after period, in which nobody gets an item twice."""

from solvers.rental.instance import Rental, Schedule

__all__ = ["Rental", "Schedule"]
