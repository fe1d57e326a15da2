"""Taking turns: shortfalls are spread over the weeks, and whoever is behind comes first."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.engines.flows import Network
from solvers.engines.lexicographic import LexicographicFlow
from solvers.rota.access import AWAY, Access, Grid, Rota, by_period, days_given, groups_and_offsets
from solvers.rota.flows import Claims, grid_through_hubs

_DAYS_EITHER_WAY = 4
_STEPS_OF_SHARE = 10_000


class Nodes(NamedTuple):
    """By person; by person and day; and by room and day."""

    persons: Ints
    visits: Ints
    room_days: Ints

    @classmethod
    def of(cls, network: Network, access: Access) -> "Nodes":
        shaped = (access.wanted, access.lists, access.seats)
        return cls(*(network.add_nodes(each.size).reshape(each.shape) for each in shaped))


@dataclass(frozen=True)
class Turns:
    """The people's side of a flow, in which every rota serves the claims as well as it can.

    `given` is each person's days in one such rota.
    """

    access: Access
    claims: Claims
    given: Ints

    def complete(
        self, network: Network, nodes: Nodes, grid: Grid, seats_flow: list[Ints]
    ) -> tuple[LexicographicFlow, list[Ints]]:
        """The flow of `grid`, in a network that so far leads from the visits to the room-days.

        With it come costs for every arc: in a term, those of shortfalls and of running shares.
        """
        access, claims, (persons, visits, room_days) = self.access, self.claims, nodes
        periods, rota, costs = persons[:, None], Rota.of(grid), []
        if access.has_periods:
            periods = network.add_nodes(access.allowance.size).reshape(access.allowance.shape)
        who, when = np.nonzero((access.lists >= 0) & ~access.pinned)
        network.add_arcs(periods[who, access.periods[when]], visits[who, when])
        network.add_arcs(network.source, persons[claims.people], 1, claims.ranks)
        network.add_arcs(room_days.ravel(), network.sink, access.seats.ravel())
        flow = [
            *seats_flow,
            grid[who, when] != AWAY,
            claims.day_numbers <= days_given(grid)[claims.people],
            np.bincount(rota.rooms * access.days + rota.days, minlength=access.seats.size),
        ]
        if access.has_periods:
            # A person's days pass down from the last period to the first, and so are added up.
            sums = network.add_nodes(periods[:, 1:].size).reshape(periods[:, 1:].shape)
            up_to = np.hstack([sums, persons[:, None]])
            got = by_period(grid != AWAY, access.periods)
            weekly, shortfalls = self._add_periods(network, up_to, periods, got)
            running, shares = self._add_running_days(network, up_to, got)
            flow += [weekly, running]
            costs = [np.pad(shortfalls, (0, len(shares))), shares]
        tails, heads, capacities, ranks = network.arcs()
        optimum = LexicographicFlow(tails, heads, capacities, ints(np.concatenate(flow)))
        optimum.keep(ranks)
        return optimum, [np.pad(own, (len(tails) - len(own), 0)) for own in costs]

    def taken(self, grid: Grid) -> Grid:
        """A rota in which turns are taken. Minding no room, its flow is a small one."""
        access, hubs, network = self.access, self.access.hubs, Network()
        nodes, hub_nodes = Nodes.of(network, access), network.add_nodes(hubs.count)
        (who, when), seats, rota = np.nonzero(hubs.of >= 0), access.seats.ravel(), Rota.of(grid)
        comings = network.add_arcs(nodes.visits[who, when], hub_nodes[hubs.of[who, when]])
        links = network.add_arcs(
            hub_nodes[hubs.link_hub], nodes.room_days.ravel()[hubs.link_seat], seats[hubs.link_seat]
        )
        used = rota.rooms * access.days + rota.days
        keys = hubs.link_hub * len(seats) + hubs.link_seat
        taken = np.sort(hubs.of[rota.people, rota.days] * len(seats) + used)
        flow = [
            ints(grid[who, when] != AWAY),
            np.searchsorted(taken, keys, "right") - np.searchsorted(taken, keys),
        ]
        optimum, objectives = self.complete(network, nodes, grid, flow)
        for costs in objectives:
            optimum.minimise(costs)
            optimum.keep(costs)
        came = optimum.flow[comings] > 0
        return grid_through_hubs(access, who[came], when[came], optimum.flow[links])

    def _add_periods(
        self, network: Network, up_to: Ints, periods: Ints, got: Ints
    ) -> tuple[Ints, Ints]:
        """An arc a day: its flow, and what it takes off the square of the period's shortfall."""
        allowance = self.access.allowance.ravel()
        pinned = by_period(self.access.pinned, self.access.periods).ravel()
        cells, earlier = groups_and_offsets((allowance - pinned).clip(0))
        network.add_arcs(up_to.ravel()[cells], periods.ravel()[cells])
        earlier += pinned[cells]
        return ints(earlier < got.ravel()[cells]), 1 - 2 * (allowance[cells] - earlier)

    def _add_running_days(self, network: Network, up_to: Ints, got: Ints) -> tuple[Ints, Ints]:
        """Arcs for the days up to the end of each period: their flows, and their costs.

        A day costs the running share at which it is given, so the cheapest go to those who are
        behind. Days near their final share have an arc each; those below and above share one.
        """

        def so_far(days: Ints) -> Ints:
            return ints(days.cumsum(axis=1)[:, :-1, None])

        access = self.access
        pinned, allowed = so_far(by_period(access.pinned, access.periods)), so_far(access.allowance)
        wanted = access.history[0][:, None, None] + allowed
        had, most = access.history[1][:, None, None] + pinned, (allowed - pinned).clip(0)
        even = ints(np.round(access.shares(self.given)[:, None, None] * wanted)) - had
        near = even.clip(0, most) + np.arange(-_DAYS_EITHER_WAY, _DAYS_EITHER_WAY + 1)
        ends = np.concatenate([0 * most, near.clip(0, most), most], axis=2)
        firsts, sizes = ends[..., :-1], np.diff(ends)
        person, period, _ = arcs = np.nonzero(sizes)
        network.add_arcs(up_to[person, period + 1], up_to[person, period], sizes[arcs])
        shares = (had + firsts + sizes / 2) / np.maximum(wanted, 1)
        flow = (so_far(got) - pinned - firsts).clip(0, sizes)
        return flow[arcs], ints(np.round(shares[arcs] * _STEPS_OF_SHARE))
