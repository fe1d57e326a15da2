"""The audit's worst case of any valid plan, found by trying every set of withdrawals."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from solvers.exchange.instance import Pool
from solvers.exchange.reach import Onward, onward_among
from solvers.exchange.tracing import Exchange

_MOST_STEPS = 1_000_000
_MOST_MEMBERS = 40


class WorstCase(NamedTuple):
    served: int
    withdrawn: tuple[int, ...]


class _TooLongError(Exception):
    pass


def worst_case(pool: Pool, exchanges: Sequence[Exchange]) -> WorstCase | None:
    """None where there are too many repairs to try."""
    planned = {patient for exchange in exchanges for patient in exchange.patients}
    groups = [sorted({int(pool.member_of[e.donors[0]]), *e.patients}) for e in exchanges]
    if pool.repair == "full" and exchanges:
        groups = [list(range(len(pool.members)))]
    failures = min(pool.failures, len(pool.members))
    worst, repairs = [WorstCase(0, ())] * (failures + 1), _Repairs(pool, planned)
    try:
        for group in groups:
            own = repairs.worst_cases(group, failures)
            worst = [
                min(
                    (
                        WorstCase(rest.served + here.served, rest.withdrawn + here.withdrawn)
                        for rest, here in zip(worst[spent::-1], own, strict=False)
                    ),
                    key=lambda case: (case.served, len(case.withdrawn)),
                )
                for spent in range(failures + 1)
            ]
    except _TooLongError:
        return None
    return worst[-1]


class _Repairs:
    """Sets of a group's members are the bits of a number."""

    def __init__(self, pool: Pool, planned: set[int]) -> None:
        self._pool, self._planned, self._steps = pool, planned, 0

    def worst_cases(self, group: list[int], failures: int) -> list[WorstCase]:
        """For 0, 1, 2, … withdrawals from the group."""
        cases = [WorstCase(len(self._planned.intersection(group)), ())]
        if self._pool.repair == "none":  # The last member of a chain's group is its altruist.
            return [*cases, WorstCase(0, (group[-1],))]
        if len(group) > _MOST_MEMBERS:
            raise _TooLongError
        bits = {member: 1 << position for position, member in enumerate(group)}
        self._list_exchanges(onward_among(self._pool, group), bits)
        self._known = {0: 0}
        everyone = sum(bits.values())
        for count in range(1, min(failures, len(group)) + 1):
            cases.append(
                min(
                    WorstCase(self._most_served(everyone - sum(map(bits.__getitem__, gone))), gone)
                    for gone in combinations(group, count)
                )
            )
        return cases

    def _list_exchanges(self, onward: Onward, bits: dict[int, int]) -> None:
        """By its lowest bit, each exchange and the number of planned patients in it."""
        pool, paths = self._pool, [[member] for member in onward]
        self._by_lowest: dict[int, dict[int, int]] = {bit: {bit: 0} for bit in bits.values()}
        while paths:
            path = paths.pop()
            self._spend(len(onward[path[-1]]) + 1)
            is_chain = path[0] >= len(pool.patients)
            if is_chain or (path[0] in onward[path[-1]] and len(path) <= pool.max_cycle):
                mask = sum(map(bits.__getitem__, path))
                self._by_lowest[mask & -mask][mask] = len(self._planned.intersection(path))
            if len(path) < (pool.max_chain + 1 if is_chain else pool.max_cycle):
                paths += [[*path, member] for member in onward[path[-1]] if member not in path]

    def _most_served(self, left: int) -> int:
        self._spend(1)
        if left not in self._known:
            options = self._by_lowest[left & -left]
            self._spend(len(options) // 8)
            self._known[left] = max(
                served + self._most_served(left - mask)
                for mask, served in options.items()
                if mask & left == mask
            )
        return self._known[left]

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > _MOST_STEPS:
            raise _TooLongError
