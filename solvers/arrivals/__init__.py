"""Arrivals: two-sided matching of tasks with workers who come and go."""

from solvers.arrivals.audit import METRICS
from solvers.arrivals.explain import explain_worker
from solvers.arrivals.instance import Crowd, Decisions
from solvers.arrivals.moment import Moment, moment_at
from solvers.arrivals.study import redealt, study_mechanisms

__all__ = [
    "METRICS",
    "Crowd",
    "Decisions",
    "Moment",
    "explain_worker",
    "moment_at",
    "redealt",
    "study_mechanisms",
]
