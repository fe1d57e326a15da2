"""Chances of ranks, in words."""

import numpy as np

from solvers.core.arrays import Floats

SIDES = ("applicant", "place")


def percent(chance: float) -> str:
    return f"{100 * chance:.4g}%"


def shift(before: Floats, after: Floats, rising: bool) -> str:
    """The chance that rises or falls most between two distributions of ranks."""
    old, new = np.cumsum(before), np.cumsum(after)
    level = int(np.round(new - old if rising else old - new, 9).argmax())
    what = "a first choice" if level == 0 else f"one of their top {level + 1}"
    verb = "rises" if rising else "falls"
    return f"the chance of {what} {verb} from {percent(old[level])} to {percent(new[level])}"


def gain(name: str, before: Floats, after: Floats) -> str:
    return f"For {name}, {shift(before, after, rising=True)}."
