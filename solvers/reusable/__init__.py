"""Reusable resources: requests answered at once, for units that come back."""

from solvers.reusable.durations import Duration, parse_duration, read_durations
from solvers.reusable.instance import Fleet, Loans

__all__ = ["Duration", "Fleet", "Loans", "parse_duration", "read_durations"]
