"""Serving a queue, with payments that make it pointless to misstate a waiting cost."""

import heapq

import numpy as np

from solvers.core.algorithm import Outcome, Requirement, algorithm
from solvers.core.arrays import Floats, Ints, ints
from solvers.core.run import Run
from solvers.payments.instance import NOBODY, QUEUE, Queue, Timetable

_TOGETHER = Requirement(
    "a queue of three or more who all arrive together",
    lambda each: isinstance(each, Queue) and len(each.names) > 2 and not np.ptp(each.arrivals),
)


@algorithm(
    "pay-for-delay",
    title="Pay for the delay that you cause",
    when="The costliest wait ends first, and nobody gains by misstating their cost.",
    method="Vickrey–Clarke–Groves payments, worked out after the last arrival",
    guarantees=("least-waiting", "pays-for-delay", "truthful"),
    requires=(QUEUE,),
    order=60,
)
def pay_for_delay(queue: Queue, run: Run) -> Outcome[Timetable]:
    """Serve whoever loses most by waiting, and charge each the delay that they cause others.

    No order has a lower total cost of waiting, and nobody gains by misstating their cost. A heap
    gives the order, and one pass backwards through it gives the payments, so it costs about a sort
    of the queue.
    """
    people, periods, next_in_line = _serve(queue, -queue.costs, run)
    served_at, owed = (
        dict(zip(people.tolist(), periods.tolist(), strict=True)),
        np.zeros(len(people)),
    )
    # Without a person, the next in line takes their period, and leaves a period free in turn.
    for person, period, other in zip(people[::-1], periods[::-1], next_in_line[::-1], strict=True):
        if other != NOBODY:
            owed[person] = queue.costs[other] * (served_at[other] - period) + owed[other]
    return Outcome(Timetable(people, periods, owed[people]), "optimal")


@algorithm(
    "balanced",
    title="Those who go early pay those who wait",
    when="When all arrive together, and no money should be left over.",
    method="Groves payments that add up to zero",
    guarantees=("least-waiting", "balanced", "truthful"),
    requires=(_TOGETHER,),
    order=70,
)
def balanced(queue: Queue, run: Run) -> Outcome[Timetable]:
    """Serve whoever loses most by waiting, with payments that add up to nothing.

    No order has a lower total cost of waiting, and nobody gains by misstating their cost. It needs
    three or more who arrive together. The payments come from running sums along the order, so it
    costs about a sort of the queue.
    """
    people, periods, _ = _serve(queue, -queue.costs, run)
    costs, ahead = queue.costs[people], np.arange(len(people))
    from_earlier, to_later = costs * ahead, costs * ahead[::-1]
    received = np.cumsum(from_earlier) - from_earlier
    paid = to_later.sum() - np.cumsum(to_later)
    return Outcome(Timetable(people, periods, (paid - received) / (len(people) - 2)), "optimal")


@algorithm(
    "first-come",
    title="First come, first served",
    when="A baseline without payments: it shows what serving by cost saves.",
    method="In order of arrival",
    requires=(QUEUE,),
    order=80,
)
def first_come(queue: Queue, run: Run) -> Outcome[Timetable]:
    """Serve people in the order in which they arrive, with no payments.

    This is a baseline that ignores the costs of waiting. A lottery orders those who arrive
    together. It costs about a sort of the queue.
    """
    people, periods, _ = _serve(queue, queue.arrivals.astype(float), run)
    return Outcome(Timetable(people, periods, np.zeros(len(people))))


def _serve(queue: Queue, keys: Floats, run: Run) -> tuple[Ints, Ints, Ints]:
    """In turn, whoever is there with the lowest key: who, in which period, and who is then next."""
    if len(np.unique(keys)) < len(keys):
        run.name_lottery()
    tickets, arrivals = run.lottery(queue.names).tolist(), queue.arrivals.tolist()
    coming = np.argsort(-queue.arrivals).tolist()
    waiting: list[tuple[float, int, int]] = []
    turns, period = [], 0
    while coming or waiting:
        period = period + 1 if waiting else arrivals[coming[-1]]
        while coming and arrivals[coming[-1]] <= period:
            person = coming.pop()
            heapq.heappush(waiting, (keys[person], tickets[person], person))
        turns.append((heapq.heappop(waiting)[-1], period, waiting[0][-1] if waiting else NOBODY))
    people, periods, next_in_line = map(ints, ints(turns).reshape(-1, 3).T)
    return people, periods, next_in_line
