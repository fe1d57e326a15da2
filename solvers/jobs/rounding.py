"""Rounding a split stable allocation to whole jobs, along rotations."""

from typing import Annotated

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import sorted_by
from solvers.core.run import Run
from solvers.jobs.fractional import FAVOUR, Favour, stable_allocation
from solvers.jobs.instance import Allocation, Workload
from solvers.jobs.sides import Agents, jobs_and_machines
from solvers.jobs.unsplit import SOURCE


@algorithm(
    "rounding",
    title="Whole jobs, a middle way",
    when="Starts from the split allocation, and ends at one of the two extremes or between them.",
    method="Rounding along rotations",
    source=SOURCE,
    guarantees=("stable", "unsplit", "no-worse-than-split"),
    order=40,
)
def rounding(
    workload: Workload, run: Run, *, favour: Annotated[Favour, FAVOUR] = "jobs"
) -> Outcome[Allocation]:
    """Turn a stable allocation of split jobs into a stable one of whole jobs.

    It starts from `fractional`, and shifts work along chains of machines until no job is split.
    Work only moves to machines that its job prefers, so no job ends below the worst part that it
    had. A machine may be overfilled. The shifts grow in number with the listed pairs, and each
    visits a machine at most once.
    """
    jobs, machines = jobs_and_machines(workload, run)
    units = stable_allocation(jobs, machines, favour, run)
    if units is None:
        return Outcome(None, "timeout")
    state, rotations = _Rotations(jobs, machines, units), 0
    waiting = sorted_by(run.lottery(workload.machines)).tolist()
    while waiting:
        if not state.splits_a_job(waiting[-1]):
            waiting.pop()
        elif run.should_stop():
            return Outcome(None, "timeout")
        else:
            waiting += state.rotate(waiting[-1])
            rotations += 1
    return Outcome(workload.allocation(state.units), details={"rotations": rotations})


class _Rotations:
    """A job refuses the worst machine that it uses, and proposes to all that it likes more.

    Being left out is a job's last resort, and is kept as the pair -1 - job.
    """

    def __init__(self, jobs: Agents, machines: Agents, units: dict[int, int]) -> None:
        self._jobs, self._machines = jobs, machines
        self._units = units | {-1 - job: size for job, size in enumerate(jobs.quotas)}
        self._excess = [-capacity for capacity in machines.quotas]
        for pair, amount in units.items():
            self._units[-1 - jobs.owner[pair]] -= amount
            self._excess[machines.owner[pair]] += amount
        self._cursor, self._worst = machines.starts[:-1], jobs.starts[1:]
        for job in range(len(jobs)):
            self._move_up(job)

    @property
    def units(self) -> dict[int, int]:
        return {pair: amount for pair, amount in self._units.items() if pair >= 0}

    def splits_a_job(self, machine: int) -> bool:
        """Whether it has part of a job that would rather be on it entirely."""
        pair = self._best_proposal(machine)
        return pair is not None and bool(self._units.get(pair))

    def rotate(self, machine: int) -> list[int]:
        """Enact the rotation that starts here, and give the machines that took a new job."""
        gaining, losing, limits = self._rotation(machine)
        moved = min(limits + [self._units[pair] for pair in losing])
        started = [self._machines.owner[pair] for pair in gaining if not self._units.get(pair)]
        for pairs, change in ((gaining, moved), (losing, -moved)):
            for pair in pairs:
                self._units[pair] = self._units.get(pair, 0) + change
                if pair >= 0:
                    self._excess[self._machines.owner[pair]] += change
        for pair in gaining:
            self._move_up(self._jobs.owner[pair])
        return started

    def _rotation(self, machine: int) -> tuple[list[int], list[int], list[int]]:
        """The pairs that gain, those that lose, and any limit that its last machine sets."""
        gaining: list[int] = []
        losing: list[int] = []
        steps: dict[int, int] = {}
        while (pair := self._best_proposal(machine)) is not None:
            if machine in steps:
                return gaining[steps[machine] :], losing[steps[machine] :], []
            if self._excess[machine] > 0 and not self._units.get(pair):
                # The paper's dangerous machine: it takes no new job until it is just full.
                return gaining, losing, [self._excess[machine]]
            steps[machine] = len(gaining)
            gaining.append(pair)
            losing.append(self._refusal(self._jobs.owner[pair]))
            if losing[-1] < 0:
                break
            machine = self._machines.owner[losing[-1]]
        return gaining, losing, []

    def _best_proposal(self, machine: int) -> int | None:
        jobs, machines = self._jobs, self._machines
        while self._cursor[machine] < machines.starts[machine + 1]:
            pair = machines.order[self._cursor[machine]]
            if jobs.position[pair] < self._worst[jobs.owner[pair]]:
                return pair
            self._cursor[machine] += 1
        return None

    def _refusal(self, job: int) -> int:
        left_out = self._worst[job] == self._jobs.starts[job + 1]
        return -1 - job if left_out else self._jobs.order[self._worst[job]]

    def _move_up(self, job: int) -> None:
        while not self._units.get(self._refusal(job)):
            self._worst[job] -= 1
