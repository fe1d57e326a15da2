"""Jobs and machines with their ties broken, as plain lists for work in exact integers."""

from dataclasses import dataclass

import numpy as np

from solvers.core.run import Run
from solvers.jobs.instance import Workload
from solvers.two_sided import Side, strict_sides


@dataclass(frozen=True)
class Agents:
    """Agent i's pairs are `order[starts[i]:starts[i + 1]]`, best first.

    By pair, `owner` is its agent on this side and `position` its index in `order`. `quotas` are
    sizes or capacities.
    """

    starts: list[int]
    order: list[int]
    owner: list[int]
    position: list[int]
    quotas: list[int]

    @classmethod
    def of(cls, side: Side, quotas: list[int]) -> "Agents":
        position = np.empty_like(side.order)
        position[side.order] = np.arange(len(position))
        starts, order, owner = side.starts.tolist(), side.order.tolist(), side.owner.tolist()
        return cls(starts, order, owner, position.tolist(), quotas)

    def __len__(self) -> int:
        return len(self.quotas)


def jobs_and_machines(workload: Workload, run: Run) -> tuple[Agents, Agents]:
    """Each call draws a new lottery for the ties."""
    jobs, machines = strict_sides(workload.market, run)
    return Agents.of(jobs, workload.sizes), Agents.of(machines, workload.capacities)
