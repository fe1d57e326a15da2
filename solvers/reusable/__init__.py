"""Reusable resources: requests answered at once, for units that come back."""

from solvers.reusable.audit import METRICS
from solvers.reusable.durations import Duration, parse_duration, read_durations
from solvers.reusable.explain import explain_request
from solvers.reusable.instance import Fleet, Loans, Simulation
from solvers.reusable.scaling import Scaling, ratio_by_inventory

__all__ = [
    "METRICS",
    "Duration",
    "Fleet",
    "Loans",
    "Scaling",
    "Simulation",
    "explain_request",
    "parse_duration",
    "ratio_by_inventory",
    "read_durations",
]
