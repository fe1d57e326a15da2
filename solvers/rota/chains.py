"""Chains of moves in a valid rota: someone takes a seat, its holder moves on, and so forth.

These are the paths of the residual network. They certify a rota, and explain it.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, dijkstra, maximum_flow

from solvers.core.arrays import Flags, Ints, ints
from solvers.rota.access import AWAY, Access, Grid, Rota, by_period, days_given


class Chains:
    """Nodes are the people, then each person's periods, then the hubs, then the room-days."""

    def __init__(self, access: Access, grid: Grid) -> None:
        self.access, self.grid, self.given = access, grid, days_given(grid)
        hubs, taken = access.hubs, Rota.of(grid)
        self.by_period = by_period(grid != AWAY, access.periods)
        self._periods = len(grid) + np.arange(access.allowance.size).reshape(access.allowance.shape)
        first_hub = len(grid) + access.allowance.size
        self._first_seat = first_hub + hubs.count
        self._nodes = self._first_seat + access.seats.size
        room_days = taken.rooms * access.days + taken.days
        self.spare = access.seats.ravel() - np.bincount(room_days, minlength=access.seats.size)
        who, when = np.nonzero((hubs.of >= 0) & (grid == AWAY))
        held, movable = first_hub + hubs.of[taken.people, taken.days], ~access.pinned[grid != AWAY]
        had = self.by_period
        left = np.minimum(access.allowance, access.days) - had
        arcs: list[tuple[Any, ...]] = [
            (np.nonzero(left > 0)[0], self._periods[left > 0], left[left > 0]),
            (self._periods[had > 0], np.nonzero(had > 0)[0], had[had > 0]),
            (self._periods[who, access.periods[when]], first_hub + hubs.of[who, when], 1),
            (first_hub + hubs.link_hub, self._first_seat + hubs.link_seat, len(grid)),
            (self._first_seat + room_days, held, 1),
            (held[movable], self._periods[taken.people, access.periods[taken.days]][movable], 1),
        ]
        self._arcs = np.concatenate([np.stack(np.broadcast_arrays(*a)) for a in arcs], axis=1)

    @cached_property
    def wanting(self) -> Flags:
        """By person and day: they have no seat then, and lack days in that period."""
        short = self.by_period < self.access.allowance
        return np.asarray(short[:, self.access.periods] & (self.grid == AWAY))

    @cached_property
    def can_gain(self) -> Flags:
        """Who could have one more day, with nobody losing any."""
        tails, heads, _ = self._arcs
        reached = self._reached(heads, tails, self._first_seat + np.flatnonzero(self.spare > 0))
        return reached[: len(self.grid)] & (self.given < self.access.wanted)

    def more_days(self, only: int | None = None) -> int:
        """The most days that could be added, for everyone or for one person, with nobody losing."""
        people = np.flatnonzero(self.given < self.access.reachable)
        people = people if only is None else people[people == only]
        free, source, sink = np.flatnonzero(self.spare > 0), self._nodes, self._nodes + 1
        ends: list[tuple[Any, ...]] = [
            (source, people, (self.access.reachable - self.given)[people]),
            (self._first_seat + free, sink, self.spare[free]),
        ]
        arcs = np.concatenate([self._arcs, *(np.stack(np.broadcast_arrays(*e)) for e in ends)], 1)
        graph = self._matrix(arcs[0], arcs[1], arcs[2].astype(np.int32))
        return int(maximum_flow(graph, source, sink).flow_value)

    def reach(self, people: Sequence[int]) -> tuple[Ints, Ints]:
        """These people with all whom a further day of theirs could displace; and the room-days."""
        reached = self._reached(self._arcs[0], self._arcs[1], ints(people))
        seats = reached[self._first_seat : self._nodes]
        return np.flatnonzero(reached[: len(self.grid)]), np.flatnonzero(seats)

    def takers(self, order: Ints) -> Ints:
        """For everyone, the first in `order` who could take one of their days, or -1."""
        tails, heads, _ = self._arcs
        # The other arcs are too short to add up to 1, so a distance tells where its path began.
        lengths = np.append(np.full(len(tails), 0.5 / (len(tails) + 1)), np.arange(len(order)) + 1)
        starts = np.append(tails, np.full(len(order), self._nodes))
        graph = self._matrix(starts, np.append(heads, order), lengths)
        distances = dijkstra(graph, indices=self._nodes)[: len(self.grid)]
        return np.append(order, -1)[ints(np.minimum(distances - 1, len(order)))]

    def _reached(self, tails: Ints, heads: Ints, sources: Ints) -> Flags:
        starts = np.append(tails, np.full(len(sources), self._nodes))
        graph = self._matrix(starts, np.append(heads, sources), np.ones(len(starts)))
        reached = np.zeros(self._nodes + 2, bool)
        reached[breadth_first_order(graph, self._nodes, return_predecessors=False)] = True
        return reached

    def _matrix(self, tails: Ints, heads: Ints, values: np.ndarray) -> Any:
        size = self._nodes + 2
        return csr_array((values, (tails.astype(np.int32), heads.astype(np.int32))), (size, size))
