"""Why a person has this roommate, and why an odd cycle cannot be paired stably."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import ints
from solvers.core.audit import Row
from solvers.core.errors import number_of_name
from solvers.core.run import Run
from solvers.core.words import joined
from solvers.roommates.instance import Group, Pairing
from solvers.roommates.search import first_partition

_NOTHING = np.iinfo(np.int64).max


@dataclass(frozen=True)
class Explanation:
    """`passed_over` has a row, with its `reason`, for each name that the person ranks higher."""

    summary: str
    passed_over: list[Row]


def explain_person(group: Group, pairing: Pairing, person: int) -> Explanation:
    names, lists = group.names, group.written
    own, roommates = _best_rank(group, pairing, person), pairing.roommates_of(person)
    span = lists.entries(person)
    better = [
        {"rank": rank, "name": names[other], "reason": _why_not(group, pairing, person, other)}
        for other, rank in zip(
            lists.options[span].tolist(), lists.ranks[span].tolist(), strict=True
        )
        if rank < own and other != person
    ]
    if not roommates:
        summary = f"{names[person]} is alone{'' if better else ', having listed nobody'}."
    else:
        held = "not on their list" if own == _NOTHING else f"rank {own} on their list"
        summary = f"{names[person]} shares with {joined([names[r] for r in roommates])}, {held}."
    return Explanation(summary, better)


def odd_cycles(group: Group, seed: int = 0) -> list[list[int]]:
    """The odd cycles, shortest first. With ties, they hold only for this seed's lottery."""
    partition = first_partition(group, Run(seed))
    return sorted((partition.graph.people[c].tolist() for c in partition.cycles), key=len)


def cycle_steps(group: Group, cycle: Sequence[int]) -> list[Row]:
    """For each member, how they rank the next member and the one before."""
    members = ints(cycle)
    following, before = np.roll(members, -1), np.roll(members, 1)
    ahead, behind = (group.written.rank_of(members, others) for others in (following, before))
    steps = []
    for index, member in enumerate(cycle):
        name, wanted, suitor = (group.names[p] for p in (member, following[index], before[index]))
        reason = (
            f"{name} prefers {wanted} (rank {ahead[index]}) to {suitor} (rank {behind[index]})."
        )
        if ahead[index] == behind[index]:
            reason = f"{name} likes {wanted} as much as {suitor} (rank {ahead[index]})."
        steps.append({"person": name, "wants": wanted, "reason": reason})
    return steps


def _rank(group: Group, person: int, other: int) -> int:
    span = group.written.entries(person)
    return int(
        group.written.ranks[span][group.written.options[span] == other].min(initial=_NOTHING)
    )


def _best_rank(group: Group, pairing: Pairing, person: int) -> int:
    roommates = (other for other in pairing.roommates_of(person) if other != person)
    return min((_rank(group, person, other) for other in roommates), default=_NOTHING)


def _why_not(group: Group, pairing: Pairing, person: int, other: int) -> str:
    name, wanted = group.names[person], group.names[other]
    answer, has = _rank(group, other, person), _best_rank(group, pairing, other)
    if answer == _NOTHING:
        return f"{wanted} did not list {name}."
    if answer < has:
        return f"{wanted} would rather share with {name} too: they are a blocking pair."
    roommate = joined([group.names[each] for each in pairing.roommates_of(other)])
    if answer == has:
        return f"{wanted} has {roommate}, and likes them as much as {name} (rank {has})."
    return f"{wanted} has {roommate} (rank {has}), and prefers them to {name} (rank {answer})."


def why(group: Group, pairing: Pairing, name: str, _: Run) -> list[str]:
    told = explain_person(group, pairing, number_of_name(name, group.names))
    return [told.summary, *(row["reason"] for row in told.passed_over)]
