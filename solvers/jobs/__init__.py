"""Sized jobs: stable allocation where each applicant takes some amount of a place."""

from solvers.jobs.blocking import Stability
from solvers.jobs.explain import explain_job, explain_machine

__all__ = ["Stability", "explain_job", "explain_machine"]
