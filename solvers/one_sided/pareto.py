"""Whether some people could gain at nobody's cost, and how."""

import numpy as np

from solvers.core.arrays import Flags, Ints, ints
from solvers.core.audit import Row
from solvers.one_sided.graphs import cycle_through
from solvers.one_sided.instance import Pool

_OUTSIDE = 0


def improvement(pool: Pool, held: Flags) -> list[Row]:
    """Moves after which someone is better off and nobody worse; none if Pareto-optimal.

    Someone with several places is no worse off if each is traded for one at least as good. The
    moves are a cycle in a graph of places, supervisors and the tiers of each list, in which
    climbing a tier, or entering a list from outside, is a gain.
    """
    lists = pool.lists
    first_tier = 1 + len(pool.seats) + len(pool.limits)
    begins = (np.diff(lists.owners, prepend=-1) != 0) | (np.diff(lists.ranks, prepend=0) != 0)
    tiers, owners = first_tier + np.cumsum(begins) - 1, lists.owners[begins]
    lower = first_tier + 1 + np.flatnonzero(owners[1:] == owners[:-1])
    short = np.bincount(lists.owners[held], minlength=len(lists)) < pool.wants
    last_tiers = tiers[lists.starts[1:][short] - 1]
    arcs = [
        (lower, lower - 1),
        (np.full_like(last_tiers, _OUTSIDE), last_tiers),
        (1 + lists.options[held], tiers[held]),
        (tiers[~held], 1 + lists.options[~held]),
        *_seat_arcs(pool, held),
    ]
    tails, heads = (ints(np.concatenate(ends)) for ends in zip(*arcs, strict=True))
    gains = np.arange(len(tails)) < len(lower) + len(last_tiers)
    cycle = cycle_through(first_tier + len(owners), tails, heads, gains)
    # Start outside any list, so that no one's move is cut in two.
    start = min(range(len(cycle)), key=cycle.__getitem__, default=0)
    moves, before, mover = [], _OUTSIDE, None
    for node in cycle[start:] + cycle[: start + 1]:
        if node >= first_tier:
            mover = int(owners[node - first_tier])
            continue
        if mover is not None:
            moves.append(_move(pool, mover, before - 1, node - 1))
        before, mover = node, None
    return moves


def _seat_arcs(pool: Pool, held: Flags) -> list[tuple[Ints, Ints]]:
    """A place or supervisor with room may take one more; one above its minimum may lose one."""
    survey, count = pool.survey, len(pool.seats)
    loads = np.bincount(pool.lists.options[held], minlength=count)
    theirs = pool.supervisor[pool.lists.options[held]]
    loads = np.append(loads, np.bincount(theirs[theirs >= 0], minlength=len(pool.limits)))
    nodes = 1 + np.arange(len(loads))
    above = np.full(len(loads), _OUTSIDE)
    above[:count] = np.where(pool.supervisor < 0, _OUTSIDE, 1 + count + pool.supervisor)
    limits = survey.supervisors.capacities if survey.supervisors else pool.limits
    room = loads < np.append(survey.capacities, limits)
    spare = loads > np.append(survey.minimums, np.zeros_like(limits))
    return [(nodes[room], above[room]), (above[spare], nodes[spare])]


def _move(pool: Pool, applicant: int, old: int, new: int) -> Row:
    survey, span = pool.survey, pool.lists.entries(applicant)
    ranks = dict(
        zip(pool.lists.options[span].tolist(), pool.lists.ranks[span].tolist(), strict=True)
    )
    name, gets = survey.applicants[applicant], f"{survey.places[new]} (choice {ranks[new]})"
    reason = f"{name} takes {gets}."
    if old >= 0:
        reason = f"{name} moves from {survey.places[old]} (choice {ranks[old]}) to {gets}."
    gives = survey.places[old] if old >= 0 else None
    return {"applicant": name, "gives": gives, "gets": survey.places[new], "reason": reason}
