"""The stable allocation in which a job may be split between machines."""

from heapq import heappop, heappush
from typing import Annotated, Literal

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.parameters import Option
from solvers.core.run import Run
from solvers.jobs.instance import Allocation, Workload
from solvers.jobs.sides import Agents, jobs_and_machines

Favour = Literal["jobs", "machines"]
FAVOUR = Option("Among split allocations, favour", labels={"jobs": "Jobs", "machines": "Machines"})


@algorithm(
    "fractional",
    title="Split jobs, no overfilling",
    when="When a job may be shared between machines: always stable and always within capacity.",
    method="Stable allocation by augmenting paths",
    source="Baïou and Balinski, 2002",
    guarantees=("stable", "within-capacity", "best-split"),
    order=30,
)
def fractional(
    workload: Workload, run: Run, *, favour: Annotated[Favour, FAVOUR] = "jobs"
) -> Outcome[Allocation]:
    """Find the stable allocation of split jobs that is best for the favoured side.

    No machine is overfilled. It is deferred acceptance on amounts, and follows a whole chain of
    refusals before it moves any work. Each move empties a pair, fills a receiver or finishes a
    proposer. So the time is at worst about the listed pairs times the longest chain, whatever the
    sizes are.
    """
    units = stable_allocation(*jobs_and_machines(workload, run), favour, run)
    if units is None:
        return Outcome(None, "timeout")
    return Outcome(
        workload.allocation(units), "feasible" if workload.market.has_ties else "optimal"
    )


def stable_allocation(
    jobs: Agents, machines: Agents, favour: Favour, run: Run
) -> dict[int, int] | None:
    """Units by pair, or None if the run had to stop."""
    proposers, receivers = (jobs, machines) if favour == "jobs" else (machines, jobs)
    state = _Proposals(proposers, receivers)
    for proposer, left in enumerate(proposers.quotas):
        run.report(proposer / len(proposers), "splitting jobs")
        while left and state.proposal(proposer) is not None:
            if run.should_stop():
                return None
            left -= state.push(proposer, left)
    return state.units


class _Proposals:
    """Deferred acceptance that follows a whole chain of refusals before it moves any amount.

    One proposal at a time could pass a sliver round a cycle a billion times. Here each push
    empties a pair, fills a receiver or finishes a proposer, whatever the amounts are.
    """

    def __init__(self, proposers: Agents, receivers: Agents) -> None:
        self.units: dict[int, int] = {}
        self._proposers, self._receivers = proposers, receivers
        self._cursor, self._room = proposers.starts[:-1], receivers.quotas.copy()
        self._worst_first: list[list[int]] = [[] for _ in range(len(receivers))]

    def proposal(self, proposer: int) -> int | None:
        """The proposer's best pair whose receiver would take more of it."""
        proposers, receivers = self._proposers, self._receivers
        while self._cursor[proposer] < proposers.starts[proposer + 1]:
            pair = proposers.order[self._cursor[proposer]]
            receiver = receivers.owner[pair]
            held = self._worst_first[receiver]
            if self._room[receiver] or (held and receivers.position[pair] < -held[0]):
                return pair
            self._cursor[proposer] += 1
        return None

    def push(self, proposer: int, most: int) -> int:
        """Move what can be moved along the proposer's chain, and say how much they placed."""
        gaining: list[int] = []
        losing: list[int] = []
        steps: dict[int, int] = {}
        while proposer not in steps and (pair := self.proposal(proposer)) is not None:
            steps[proposer], receiver = len(gaining), self._receivers.owner[pair]
            gaining.append(pair)
            if self._room[receiver]:
                return self._move(gaining, losing, min(most, self._room[receiver]))
            losing.append(self._receivers.order[-self._worst_first[receiver][0]])
            proposer = self._proposers.owner[losing[-1]]
        if proposer not in steps:
            return self._move(gaining, losing, most)
        self._move(gaining[steps[proposer] :], losing[steps[proposer] :], self.units[losing[-1]])
        return 0

    def _move(self, gaining: list[int], losing: list[int], most: int) -> int:
        receivers, units = self._receivers, self.units
        moved = min([most, *(units[pair] for pair in losing)])
        for pair in losing:
            units[pair] -= moved
            if not units[pair]:
                del units[pair]
                heappop(self._worst_first[receivers.owner[pair]])
        for pair in gaining:
            if pair not in units:
                heappush(self._worst_first[receivers.owner[pair]], -receivers.position[pair])
            units[pair] = units.get(pair, 0) + moved
        if len(gaining) > len(losing):
            self._room[receivers.owner[gaining[-1]]] -= moved
        return moved
