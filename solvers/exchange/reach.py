"""Shortest cycles and chains among some members, for audits and explanations."""

from collections.abc import Collection, Iterable

import numpy as np

from solvers.exchange.instance import Pool

Onward = dict[int, set[int]]
"""The patients to whom each member can give."""


def onward_among(pool: Pool, members: Collection[int]) -> Onward:
    tails, listed = pool.member_of[pool.givers], list(members)
    kept = np.isin(tails, listed) & np.isin(pool.takers, listed)
    onward: Onward = {member: set() for member in members}
    for tail, head in zip(tails[kept].tolist(), pool.takers[kept].tolist(), strict=True):
        onward[tail].add(head)
    return onward


def fewest_steps(onward: Onward, sources: Iterable[int], patient: int, most: int) -> int | None:
    """The fewest transplants that lead from a source to the patient, if `most` are enough."""
    frontier, seen = set(sources), set[int]()
    for steps in range(1, min(most, len(onward)) + 1):
        if any(patient in onward[member] for member in frontier):
            return steps
        seen |= frontier
        if steps == most or not (frontier := set().union(*(onward[m] for m in frontier)) - seen):
            break
    return None
