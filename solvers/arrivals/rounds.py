"""Matching some workers with the seats that are left, blind to everyone else."""

from collections.abc import Callable, Iterable

import numpy as np

from solvers.arrivals.instance import Crowd, Decisions
from solvers.core.algorithm import Outcome
from solvers.core.arrays import Flags, Ints, group_starts, ints
from solvers.core.run import Run
from solvers.core.statistics import keyed_lottery
from solvers.engines.flows import Network
from solvers.two_sided import Side, deferred_acceptance

Batch = tuple[float, Ints]


class Rounds:
    """The seats that are left, and the lottery. `stable` and `heaviest` give each worker's task."""

    def __init__(self, crowd: Crowd, run: Run) -> None:
        self.crowd = crowd
        self.seats = np.minimum(crowd.survey.capacities, len(crowd.arrives))
        self.tickets = keyed_lottery(crowd.survey.applicants, run.seed)
        self._task_tickets = keyed_lottery(crowd.survey.places, run.seed + 1)
        if crowd.market.has_ties:
            run.name_lottery()

    def in_ticket_order(self, workers: Ints) -> Ints:
        return workers[np.argsort(self.tickets[workers])]

    def take(self, tasks: Ints) -> None:
        np.subtract.at(self.seats, tasks[tasks >= 0], 1)

    def stable(self, workers: Ints) -> Ints:
        """Deferred acceptance with the workers proposing."""
        market = self.crowd.market
        pairs, worker, task, seats = self._open_pairs(workers)
        by_worker = np.lexsort((task, market.applicant_rank[pairs], worker))
        by_task = np.lexsort((self.tickets[workers][worker], market.place_rank[pairs], task))
        held = deferred_acceptance(
            Side(group_starts(worker, len(workers)), by_worker, worker, np.ones_like(workers)),
            Side(group_starts(task, len(seats)), by_task, task, seats),
        )
        return self._tasks(workers, pairs, worker, held)

    def heaviest(self, workers: Ints) -> Ints:
        """The matching that lowers the sum of both sides' ranks most."""
        crowd, market = self.crowd, self.crowd.market
        pairs, worker, task, seats = self._open_pairs(workers)
        weights = crowd.no_task_rank - market.applicant_rank[pairs]
        weights += crowd.no_worker_rank - market.place_rank[pairs]
        network = Network()
        left, right = network.add_nodes(len(workers)), network.add_nodes(len(seats))
        arcs = network.add_arcs(left[worker], right[task], 1, -weights)
        network.add_arcs(network.source, left)
        network.add_arcs(left, network.sink)
        network.add_arcs(right, network.sink, seats)
        held = network.cheapest_maximum_flow().on_arcs[arcs] > 0
        return self._tasks(workers, pairs, worker, held)

    def _open_pairs(self, workers: Ints) -> tuple[Ints, Ints, Ints, Ints]:
        """The workers' pairs with tasks that have room, their ends renumbered, and the seats."""
        market, pairs = self.crowd.market, self.crowd.pairs_of(workers)
        starts = market.lists.starts
        worker = np.repeat(np.arange(len(workers)), starts[workers + 1] - starts[workers])
        tickets = self._task_tickets[market.place[pairs]]
        kept = np.lexsort((tickets, worker))
        kept = kept[self.seats[market.place[pairs[kept]]] > 0]
        pairs = pairs[kept]
        _, firsts, task = np.unique(tickets[kept], return_index=True, return_inverse=True)
        return pairs, worker[kept], ints(task), self.seats[market.place[pairs[firsts]]]

    def _tasks(self, workers: Ints, pairs: Ints, worker: Ints, held: Flags) -> Ints:
        tasks = np.full(len(workers), -1)
        tasks[worker[held]] = self.crowd.market.place[pairs[held]]
        return tasks


def match_batches(
    crowd: Crowd, run: Run, batches: Iterable[Batch], match: Callable[[Rounds, Ints], Ints]
) -> Outcome[Decisions]:
    """Match each batch once and for all, at its time. Every worker is in one batch."""
    rounds, count, done = Rounds(crowd, run), len(crowd.arrives), 0
    times, tasks = np.zeros(count), np.full(count, -1)
    for time, members in batches:
        if done and run.should_stop():
            return unfinished()
        run.report(done / max(count, 1), f"time {time:g}")
        workers = rounds.in_ticket_order(members)
        times[workers], tasks[workers] = time, match(rounds, workers)
        rounds.take(tasks[workers])
        done += len(workers)
    return Outcome(Decisions.settled(times, np.arange(count), tasks))


def unfinished() -> Outcome[Decisions]:
    return Outcome(None, "timeout", reason="It was stopped before the last worker had left.")


def grouped(keys: np.ndarray) -> list[Ints]:
    """The positions of equal keys, in order of key."""
    order = np.argsort(keys, kind="stable")
    return np.split(order, np.unique(keys[order], return_index=True)[1])[1:]
