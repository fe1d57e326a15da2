"""A market whose workers are present only for a while, and the decisions made about them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.core.arrays import ArrayEquality, Flags, Floats, Ints
from solvers.core.preferences import Matching
from solvers.core.survey import Survey
from solvers.core.words import counted
from solvers.two_sided import Market


@dataclass(frozen=True, eq=False)
class Crowd(ArrayEquality):
    """The applicants are workers, each present from `arrives` to `leaves`, both included.

    The places are tasks, and are there throughout. `batches` names each worker's part of a
    partition that the user gave; a blank is a part of one.
    """

    market: Market
    arrives: Floats
    leaves: Floats
    batches: tuple[str, ...] | None = None

    @property
    def survey(self) -> Survey:
        return self.market.survey

    @cached_property
    def moments(self) -> Floats:
        """Every time at which somebody arrives or leaves."""
        return np.union1d(self.arrives, self.leaves)

    @cached_property
    def no_task_rank(self) -> int:
        """What having no task counts as in a worker's list."""
        return 1 + max(len(self.survey.places), int(self.market.applicant_rank.max(initial=0)))

    @cached_property
    def no_worker_rank(self) -> int:
        """What an empty seat counts as in a task's list."""
        return 1 + max(len(self.arrives), int(self.market.place_rank.max(initial=0)))

    def pairs_of(self, workers: Ints) -> Ints:
        """The market's pairs of these workers, one worker after another."""
        starts = self.market.lists.starts
        lengths = starts[workers + 1] - starts[workers]
        shifts = starts[workers] - np.cumsum(lengths) + lengths
        return np.arange(lengths.sum()) + np.repeat(shifts, lengths)

    def describe(self) -> str:
        survey, moments = self.survey, self.moments
        span = f" from time {moments[0]:g} to {moments[-1]:g}" if len(moments) else ""
        return (
            f"{counted(len(survey.applicants), 'worker')}{span}, "
            f"{counted(len(survey.places), 'task')} with "
            f"{counted(int(survey.capacities.sum()), 'seat')}"
        )


@dataclass(frozen=True, eq=False)
class Decisions:
    """At `times[k]`, `workers[k]` is given `tasks[k]`, or nothing if that is -1.

    They are in order of time. One that is not `final` is only pencilled in, until the worker's
    next. A user's own decisions may break any rule.
    """

    times: Floats
    workers: Ints
    tasks: Ints
    final: Flags

    @classmethod
    def settled(cls, times: Floats, workers: Ints, tasks: Ints) -> "Decisions":
        """Final decisions, in any order."""
        order = np.argsort(times, kind="stable")
        return cls(times[order], workers[order], tasks[order], np.ones(len(order), bool))

    @cached_property
    def matching(self) -> Matching:
        made = self.final & (self.tasks >= 0)
        return Matching(self.workers[made], self.tasks[made])
