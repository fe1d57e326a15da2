"""The moves open to people in an allocation, and whether some would help at nobody's cost."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solvers.core.arrays import Floats, Ints, group_starts, ints
from solvers.core.audit import Row
from solvers.core.preferences import Preferences
from solvers.one_sided.graphs import cycle_through, on_cycles
from solvers.one_sided.instance import Pool

OUTSIDE = 0
_DUST = 1e-9


class Exchanges:
    """A graph whose cycles are the exchanges that keep every limit and hurt nobody.

    Its nodes are the outside, the places, the supervisors and the tiers of each list. An arc into
    a list gives up a place, and an arc out of it takes one. The `gains` are climbing a tier, and
    entering a list from outside. `shares` says how much of each pair is given: 0 or 1, or in a
    lottery its chance.
    """

    def __init__(self, pool: Pool, shares: Floats) -> None:
        lists, self.pool = pool.lists, pool
        self.first_tier = 1 + len(pool.seats) + len(pool.limits)
        self.tiers = self.first_tier + np.cumsum(pool.tier_begins) - 1
        self.owners = np.append(np.full(self.first_tier, -1), lists.owners[pool.tier_begins])
        self.nodes = len(self.owners)
        same_list = (self.owners[1:] == self.owners[:-1]) & (self.owners[1:] >= 0)
        self.lower_tiers = 1 + np.flatnonzero(same_list)
        short = np.bincount(lists.owners, shares, len(lists)) < pool.wants - _DUST
        last_tiers = self.tiers[lists.starts[1:][short] - 1]
        gives, takes = shares > 0, shares < 1 - _DUST
        arcs = [
            (self.lower_tiers, self.lower_tiers - 1),
            (np.full_like(last_tiers, OUTSIDE), last_tiers),
            (1 + lists.options[gives], self.tiers[gives]),
            (self.tiers[takes], 1 + lists.options[takes]),
            *_seat_arcs(pool, shares),
        ]
        self.tails, self.heads = (ints(np.concatenate(ends)) for ends in zip(*arcs, strict=True))
        self.gains = np.arange(len(self.tails)) < len(self.lower_tiers) + len(last_tiers)

    def moves(self, walk: Sequence[int]) -> list[Row]:
        """Who moves where along a walk that begins and ends outside any list."""
        moves, before, mover = [], OUTSIDE, -1
        for node in walk:
            if node >= self.first_tier:
                mover = int(self.owners[node])
                continue
            if mover >= 0:
                moves.append(move(self.pool, mover, before - 1, node - 1))
            before, mover = node, -1
        return moves


def improvement(pool: Pool, shares: Floats) -> list[Row]:
    """Moves after which someone is better off and nobody worse; none if Pareto-optimal.

    Someone with several places is no worse off if each is traded for one at least as good.
    """
    graph = Exchanges(*_down_to_what_is_held(pool, shares))
    cycle = cycle_through(graph.nodes, graph.tails, graph.heads, graph.gains)
    start = min(range(len(cycle)), key=cycle.__getitem__, default=0)
    return graph.moves(cycle[start:] + cycle[: start + 1])


def could_gain(pool: Pool, shares: Floats) -> Ints:
    """The applicants who could be made better off at nobody's cost."""
    graph = Exchanges(pool, shares)
    free = graph.gains & on_cycles(graph.nodes, graph.tails, graph.heads)
    return np.unique(graph.owners[graph.heads[free]])


def move(pool: Pool, applicant: int, old: int, new: int) -> Row:
    """Either place may be -1 for none. `change` is in ranks, if there are both."""
    survey, lists, span = pool.survey, pool.lists, pool.lists.entries(applicant)
    ranks = dict(zip(lists.options[span].tolist(), lists.ranks[span].tolist(), strict=True))
    name = survey.applicants[applicant]
    gives, gets = (survey.places[place] if place >= 0 else None for place in (old, new))
    was, now = (f"rank {ranks[p]}" if p in ranks else "not listed" for p in (old, new))
    if gives is None:
        reason = f"{name} takes {gets} ({now})."
    elif gets is None:
        reason = f"{name} loses {gives} ({was}) and gets nothing for it."
    else:
        reason = f"{name} moves from {gives} ({was}) to {gets} ({now})."
    change = ranks[new] - ranks[old] if old in ranks and new in ranks else None
    return {"applicant": name, "gives": gives, "gets": gets, "change": change, "reason": reason}


def _down_to_what_is_held(pool: Pool, shares: Floats) -> tuple[Pool, Floats]:
    """Whoever has all that they want would take nothing below it, so those pairs play no part."""
    lists, given = pool.lists, np.flatnonzero(shares > 0)
    worst = np.zeros(len(lists), np.int64)
    np.maximum.at(worst, lists.owners[given], lists.ranks[given])
    short = np.bincount(lists.owners[given], shares[given], len(lists)) < pool.wants - _DUST
    worst[short] = pool.items
    kept = np.flatnonzero(lists.ranks <= worst[lists.owners])
    starts = group_starts(lists.owners[kept], len(lists))
    cut = Preferences(starts, lists.options[kept], lists.ranks[kept])
    return replace(pool, survey=replace(pool.survey, applicant_lists=cut)), shares[kept]


def _seat_arcs(pool: Pool, shares: Floats) -> list[tuple[Ints, Ints]]:
    """A place or supervisor with room may take more; one above its minimum may lose some."""
    survey, count = pool.survey, len(pool.seats)
    at_places = np.bincount(pool.lists.options, shares, count)
    supervised = np.bincount(pool.supervisor + 1, at_places, len(pool.limits) + 1)[1:]
    loads = np.append(at_places, supervised)
    nodes = 1 + np.arange(len(loads))
    above = np.full(len(loads), OUTSIDE)
    above[:count] = np.where(pool.supervisor < 0, OUTSIDE, 1 + count + pool.supervisor)
    limits = survey.supervisors.capacities if survey.supervisors else pool.limits
    room = loads < np.append(survey.capacities, limits) * (1 - _DUST)
    spare = loads > np.append(survey.minimums, np.zeros_like(limits))
    return [(nodes[room], above[room]), (above[spare], nodes[spare])]
