"""Whether some people could gain at nobody's cost, and how."""

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, ints
from solvers.core.audit import Row
from solvers.one_sided.graphs import cycle_through, on_cycles
from solvers.one_sided.instance import Pool

_OUTSIDE = 0
_DUST = 1e-9


def improvement(pool: Pool, shares: Floats) -> list[Row]:
    """Moves after which someone is better off and nobody worse; none if Pareto-optimal.

    `shares` says how much of each pair is given: 0 or 1, or in a lottery its chance. Someone with
    several places is no worse off if each is traded for one at least as good.
    """
    graph, owners, first_tier = _exchanges(pool, shares)
    cycle = cycle_through(*graph)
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


def could_gain(pool: Pool, shares: Floats) -> Ints:
    """The applicants who could be made better off at nobody's cost."""
    (nodes, tails, heads, gains), owners, first_tier = _exchanges(pool, shares)
    return np.unique(owners[heads[gains & on_cycles(nodes, tails, heads)] - first_tier])


def _exchanges(pool: Pool, shares: Floats) -> tuple[tuple[int, Ints, Ints, Flags], Ints, int]:
    """A graph whose cycles are the exchanges that hurt nobody, with its tiers' owners.

    Its nodes are the outside, places, supervisors and the tiers of each list. Climbing a tier is a
    gain, and so is entering a list from outside.
    """
    lists = pool.lists
    first_tier = 1 + len(pool.seats) + len(pool.limits)
    tiers, owners = first_tier + np.cumsum(pool.tier_begins) - 1, lists.owners[pool.tier_begins]
    lower = first_tier + 1 + np.flatnonzero(owners[1:] == owners[:-1])
    short = np.bincount(lists.owners, shares, len(lists)) < pool.wants - _DUST
    last_tiers = tiers[lists.starts[1:][short] - 1]
    gives, takes = shares > 0, shares < 1 - _DUST
    arcs = [
        (lower, lower - 1),
        (np.full_like(last_tiers, _OUTSIDE), last_tiers),
        (1 + lists.options[gives], tiers[gives]),
        (tiers[takes], 1 + lists.options[takes]),
        *_seat_arcs(pool, shares),
    ]
    tails, heads = (ints(np.concatenate(ends)) for ends in zip(*arcs, strict=True))
    gains = np.arange(len(tails)) < len(lower) + len(last_tiers)
    return (first_tier + len(owners), tails, heads, gains), owners, first_tier


def _seat_arcs(pool: Pool, shares: Floats) -> list[tuple[Ints, Ints]]:
    """A place or supervisor with room may take more; one above its minimum may lose some."""
    survey, count = pool.survey, len(pool.seats)
    at_places = np.bincount(pool.lists.options, shares, count)
    loads = np.append(
        at_places, np.bincount(pool.supervisor + 1, at_places, len(pool.limits) + 1)[1:]
    )
    nodes = 1 + np.arange(len(loads))
    above = np.full(len(loads), _OUTSIDE)
    above[:count] = np.where(pool.supervisor < 0, _OUTSIDE, 1 + count + pool.supervisor)
    limits = survey.supervisors.capacities if survey.supervisors else pool.limits
    room = loads < np.append(survey.capacities, limits) * (1 - _DUST)
    spare = loads > np.append(survey.minimums, np.zeros_like(pool.limits))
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
