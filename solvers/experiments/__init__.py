"""Experiments: algorithms side by side on many generated instances."""

from solvers.experiments.design import Experiment, find_experiment, presets
from solvers.experiments.results import Results
from solvers.experiments.running import run_experiment

__all__ = ["Experiment", "Results", "find_experiment", "presets", "run_experiment"]
