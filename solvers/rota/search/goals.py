"""The goals as the search sees them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.rota.access import Access, days_given
from solvers.rota.flows import Claims, best_grid
from solvers.rota.search.aims import Leximin, Stage, cost_aim, days_aim, gains_aim, served_aim
from solvers.rota.search.task import Task

_LARGEST_GAIN = 2**34


@dataclass(frozen=True)
class Goal:
    """`stages` define the goal. A flow meets it by `claims`, given each person's days so far.

    `ideal` is each person's days in that flow, which knows no rules.
    """

    stages: Sequence[Stage]
    claims: Callable[[Access, Ints], Claims]
    ideal: Ints


def fairest_goal(task: Task) -> Goal:
    leximin = Leximin(task.access)
    return Goal([leximin], lambda access, _: Claims.fair(access), leximin.ideal)


def days_goal(task: Task) -> Goal:
    ideal = days_given(best_grid(task.access, Claims.equal(task.access)))
    return Goal([days_aim(task.access, ideal)], lambda access, _: Claims.equal(access), ideal)


def benefit_goal(task: Task, gains_of: Callable[[Claims], list[Fraction]]) -> Goal:
    """Gains that have no small common denominator are rounded to ten digits."""

    def claims(access: Access, _: Ints) -> Claims:
        equal = Claims.equal(access)
        return equal.by_gain(gains_of(equal))

    access, gains = task.access, gains_of(Claims.equal(task.access))
    largest = max(gains, default=0) or 1
    scale, slack = Fraction(math.lcm(*(gain.denominator for gain in set(gains)))), 0
    if scale * largest > _LARGEST_GAIN:
        scale, slack = _LARGEST_GAIN / Fraction(largest), len(gains)
    ideal = days_given(best_grid(access, claims(access, access.wanted)))
    whole = ints([round(gain * scale) for gain in gains])
    return Goal([gains_aim(access, whole, ideal, slack), days_aim(access, ideal)], claims, ideal)


def serving_goal(task: Task) -> Goal:
    """The most people served in full, at the least cost, and then the fairest."""
    assert task.offers is not None

    def claims(access: Access, given: Ints) -> Claims:
        return Claims.fair(access).after(np.where(given >= access.wanted, given, 0))

    leximin = Leximin(task.access)
    stages: list[Stage] = [served_aim(task, task.offers.most_served), cost_aim(task), leximin]
    return Goal(stages, claims, leximin.ideal)
