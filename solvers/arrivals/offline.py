"""The yardsticks: what could be done if every worker were known from the start."""

from collections.abc import Callable

import numpy as np

from solvers.arrivals.instance import Crowd, Decisions
from solvers.arrivals.rounds import Rounds
from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Ints
from solvers.core.run import Run


@algorithm(
    "offline",
    title="With hindsight: stable",
    when="As a yardstick: what the workers would get if all were known from the start.",
    method="Offline deferred acceptance, workers proposing",
    source="Gale and Shapley, 1962",
    guarantees=("stable", "progressively-stable"),
    order=60,
)
def offline(crowd: Crowd, run: Run) -> Outcome[Decisions]:
    """Find the workers' best stable matching, as if all of them were known from the start.

    This is a yardstick, since a real mechanism cannot see later workers. It costs one run of
    deferred acceptance on all the listed pairs.
    """
    return Outcome(_told_on_arrival(crowd, run, Rounds.stable))


@algorithm(
    "offline-ranks",
    title="With hindsight: best ranks",
    when="As a yardstick: no goal can reach a better mean rank.",
    method="Offline maximum-weight matching",
    guarantees=("best-ranks",),
    order=61,
)
def offline_ranks(crowd: Crowd, run: Run) -> Outcome[Decisions]:
    """Find the lowest mean rank over both sides, as if all workers were known from the start.

    This is a yardstick that no mechanism can beat. It need not be stable. It costs one minimum-cost
    flow with an arc for each listed pair.
    """
    run.name_lottery()
    return Outcome(_told_on_arrival(crowd, run, Rounds.heaviest), "optimal")


def _told_on_arrival(crowd: Crowd, run: Run, match: Callable[[Rounds, Ints], Ints]) -> Decisions:
    rounds = Rounds(crowd, run)
    workers = np.argsort(rounds.tickets)
    return Decisions.settled(crowd.arrives[workers], workers, match(rounds, workers))
