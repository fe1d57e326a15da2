"""An allocation beside its workload: loads, and who would want more of whom."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.core.arrays import Ints, ints, sorted_by
from solvers.core.audit import LazyRows, Row
from solvers.core.words import joined
from solvers.jobs.instance import Allocation, Workload

UNLISTED = np.iinfo(np.int32).max


@dataclass(frozen=True)
class Shares:
    """What one side has. Row i gives `owners[i]` so many `units` from a partner of `ranks[i]`."""

    quotas: list[int]
    owners: Ints
    ranks: Ints
    units: tuple[int, ...]

    @cached_property
    def rows(self) -> list[list[int]]:
        """Each owner's rows, best first."""
        rows: list[list[int]] = [[] for _ in self.quotas]
        order = sorted_by(ints(np.unique(self.ranks, return_inverse=True)[1]))
        for row, owner in zip(order.tolist(), self.owners[order].tolist(), strict=True):
            rows[owner].append(row)
        return rows

    @cached_property
    def loads(self) -> list[int]:
        return [sum(self.units[row] for row in rows) for rows in self.rows]

    @cached_property
    def thresholds(self) -> Ints:
        """An owner wants more of any partner ranked below this number: the rank that fills it."""
        thresholds = np.where([quota > 0 for quota in self.quotas], UNLISTED, 0)
        for owner, (rows, room) in enumerate(zip(self.rows, self.quotas, strict=True)):
            for row in rows if room else ():
                if (room := room - self.units[row]) <= 0:
                    thresholds[owner] = self.ranks[row]
                    break
        return thresholds

    def at_least_as_good(self, owner: int, rank: int) -> list[int]:
        return [row for row in self.rows[owner] if self.ranks[row] <= rank]

    def total(self, rows: list[int]) -> int:
        return sum(self.units[row] for row in rows)


class Stability:
    """`pairs` is -1 for a row that is no acceptable pair.

    In a `blocking` pair, neither is filled by partners at least as good as the other.
    """

    def __init__(self, workload: Workload, allocation: Allocation) -> None:
        market, units = workload.market, allocation.units
        self.workload, self.allocation = workload, allocation
        self.pairs = market.lists.find(allocation.jobs, allocation.machines)
        job_ranks = np.append(market.applicant_rank, UNLISTED)[self.pairs]
        machine_ranks = np.append(market.place_rank, UNLISTED)[self.pairs]
        self.jobs = Shares(workload.sizes, allocation.jobs, job_ranks, units)
        self.machines = Shares(workload.capacities, allocation.machines, machine_ranks, units)
        self.blocking: Ints = np.flatnonzero(
            (market.applicant_rank < self.jobs.thresholds[market.applicant])
            & (market.place_rank < self.machines.thresholds[market.place])
        )

    def evidence(self) -> LazyRows:
        return LazyRows(len(self.blocking), lambda index: self._worded(int(self.blocking[index])))

    def whereabouts(self, job: int) -> str:
        workload, allocation, words = self.workload, self.allocation, self.workload.words
        subject = f"{workload.jobs[job]}, of size {words(workload.sizes[job])},"
        rows = self.jobs.rows[job]
        held = {workload.machines[allocation.machines[row]]: allocation.units[row] for row in rows}
        if not held:
            return f"{subject} is not placed."
        if list(held.values()) == [workload.sizes[job]]:
            return f"{subject} is on {next(iter(held))}."
        parts = [f"{words(units)} on {machine}" for machine, units in held.items()]
        if (left := workload.sizes[job] - self.jobs.loads[job]) > 0:
            parts.append(f"{words(left)} not placed")
        return f"{subject} has {joined(parts)}."

    def _worded(self, pair: int) -> Row:
        workload, market = self.workload, self.workload.market
        job, machine = int(market.applicant[pair]), int(market.place[pair])
        name, wanted = workload.jobs[job], workload.machines[machine]
        placed = self.jobs.total(self.jobs.at_least_as_good(job, market.applicant_rank[pair]))
        filled = self.machines.total(
            self.machines.at_least_as_good(machine, market.place_rank[pair])
        )
        reason = (
            f"{name} has {workload.words(workload.sizes[job] - placed)} not placed or on "
            f"machines it likes less than {wanted}; {wanted} has "
            f"{workload.words(workload.capacities[machine] - filled)} free or given to jobs it "
            f"likes less than {name}."
        )
        return {"applicant": name, "place": wanted, "reason": reason}
