"""Deferred acceptance run again and again, with only the leavers' matches made final."""

import numpy as np

from solvers.arrivals.instance import Crowd, Decisions
from solvers.arrivals.partition import SOURCE
from solvers.arrivals.rounds import Rounds, unfinished
from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import ints
from solvers.core.run import Run

_UNDECIDED = -2


@algorithm(
    "roda",
    title="Keep rematching until they leave",
    when="The usual choice for stability, if workers can wait and will not game their lists.",
    method="Repeated online deferred acceptance (RODA)",
    source=SOURCE,
    guarantees=("online", "progressively-stable"),
    order=10,
)
def roda(crowd: Crowd, run: Run) -> Outcome[Decisions]:
    """Match everyone present again and again, and make a match final only when its worker leaves.

    No pair blocks while everyone concerned is present, but a lie can pay. It costs one run of
    deferred acceptance among those present for each time at which someone arrives or leaves.
    """
    rounds, queue = Rounds(crowd, run), np.argsort(crowd.arrives)
    arrivals = np.split(queue, np.searchsorted(crowd.arrives[queue], crowd.moments, "right"))
    present, holds = ints([]), np.full(len(queue), _UNDECIDED)
    made = [(np.zeros(0), present, present, np.zeros(0, bool))]
    for step, time in enumerate(crowd.moments.tolist()):
        if step and run.should_stop():
            return unfinished()
        run.report(step / len(crowd.moments), f"time {time:g}")
        present = rounds.in_ticket_order(np.append(present, arrivals[step]))
        tasks, leaving = rounds.stable(present), crowd.leaves[present] == time
        news = leaving | (tasks != holds[present])
        made.append((np.full(news.sum(), time), present[news], tasks[news], leaving[news]))
        holds[present] = tasks
        rounds.take(tasks[leaving])
        present = present[~leaving]
    return Outcome(Decisions(*map(np.concatenate, zip(*made, strict=True))))
