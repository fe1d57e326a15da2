"""Experiments: algorithms side by side on many generated instances."""

from solvers.experiments.cluster import Cluster
from solvers.experiments.design import (
    MOST_SWEPT,
    REPLICATES,
    Experiment,
    find_experiment,
    parameters_for,
    presets,
    suggested_values,
)
from solvers.experiments.journal import Journal
from solvers.experiments.results import Results, shown
from solvers.experiments.running import run_experiment
from solvers.experiments.workers import Workers, cores

__all__ = [
    "MOST_SWEPT",
    "REPLICATES",
    "Cluster",
    "Experiment",
    "Journal",
    "Results",
    "Workers",
    "cores",
    "find_experiment",
    "parameters_for",
    "presets",
    "run_experiment",
    "shown",
    "suggested_values",
]
