"""The five functions of the public API."""

from solvers.api.loading import generate, load
from solvers.api.solving import check, compare, solve

__all__ = ["check", "compare", "generate", "load", "solve"]
