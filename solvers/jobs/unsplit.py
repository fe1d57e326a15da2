"""Whole jobs, stable, with each machine over its capacity by less than one job."""

from heapq import heappop, heappush

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.run import Run
from solvers.jobs.instance import Allocation, Workload
from solvers.jobs.sides import Agents, jobs_and_machines

SOURCE = "Cseh and Dean, 2015"


@algorithm(
    "machine-optimal",
    title="Whole jobs, least overfilling",
    when="The usual choice: best for machines, and overfills as little as stability allows.",
    method="Relaxed unsplit deferred acceptance, machines proposing",
    source=SOURCE,
    guarantees=("stable", "unsplit", "machine-optimal", "least-congestion"),
    order=10,
)
def machine_optimal(workload: Workload, run: Run) -> Outcome[Allocation]:
    """Place whole jobs stably, in the way that is best for the machines.

    A machine makes offers down its list while it has any room, and each job keeps its best offer. A
    machine may end over its capacity by less than one job. Without ties, no stable allocation of
    whole jobs overfills less. Each pair is offered at most once, so after sorting the time is
    linear in the listed pairs.
    """
    return _outcome(workload, machines_propose(*jobs_and_machines(workload, run)))


@algorithm(
    "job-optimal",
    title="Whole jobs, best for jobs",
    when="Stable, and places the most work, at the price of more overfilling.",
    method="Relaxed unsplit deferred acceptance, jobs proposing",
    source="Dean, Goemans and Immorlica, 2006",
    guarantees=("stable", "unsplit", "job-optimal", "most-placed"),
    order=20,
)
def job_optimal(workload: Workload, run: Run) -> Outcome[Allocation]:
    """Place whole jobs stably, in the way that is best for the jobs.

    Jobs propose down their lists, and a machine drops its worst job whenever the others fill it. A
    machine may end over its capacity by less than one job. Without ties, no stable allocation of
    whole jobs places more. Each pair is proposed at most once, at the cost of a step in a heap.
    """
    return _outcome(workload, _jobs_propose(*jobs_and_machines(workload, run)))


def machines_propose(jobs: Agents, machines: Agents) -> dict[int, int]:
    """Units by pair. A machine makes offers for as long as it has any room at all."""
    held: dict[int, int] = {}
    cursor, room = machines.starts[:-1], machines.quotas.copy()
    waiting = list(range(len(machines)))
    while waiting:
        machine = waiting.pop()
        while room[machine] > 0 and cursor[machine] < machines.starts[machine + 1]:
            pair = machines.order[cursor[machine]]
            cursor[machine] += 1
            job = jobs.owner[pair]
            if job in held:
                if jobs.position[held[job]] < jobs.position[pair]:
                    continue
                waiting.append(machines.owner[held[job]])
                room[waiting[-1]] += jobs.quotas[job]
            held[job] = pair
            room[machine] -= jobs.quotas[job]
    return {pair: jobs.quotas[job] for job, pair in held.items()}


def _jobs_propose(jobs: Agents, machines: Agents) -> dict[int, int]:
    """A machine lets its worst job go whenever the others fill it."""
    worst_first: list[list[int]] = [[] for _ in range(len(machines))]
    cursor, room = jobs.starts[:-1], machines.quotas.copy()
    waiting = list(range(len(jobs)))
    while waiting:
        job = waiting.pop()
        if cursor[job] == jobs.starts[job + 1]:
            continue
        pair = jobs.order[cursor[job]]
        cursor[job] += 1
        machine = machines.owner[pair]
        held = worst_first[machine]
        heappush(held, -machines.position[pair])
        room[machine] -= jobs.quotas[job]
        while held:
            worst = jobs.owner[machines.order[-held[0]]]
            if room[machine] + jobs.quotas[worst] > 0:
                break
            heappop(held)
            room[machine] += jobs.quotas[worst]
            waiting.append(worst)
    pairs = (machines.order[-position] for held in worst_first for position in held)
    return {pair: jobs.quotas[jobs.owner[pair]] for pair in pairs}


def _outcome(workload: Workload, units: dict[int, int]) -> Outcome[Allocation]:
    # With ties, another lottery may do better for the same side.
    return Outcome(
        workload.allocation(units), "feasible" if workload.market.has_ties else "optimal"
    )
