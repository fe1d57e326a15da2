"""The best rota for a given order of claims on days, as one minimum-cost flow.

The day counts that rotas can reach form a polymatroid, which means that granting claims greedily is
optimal. So only the order of the claims matters, and their positions can serve as the costs.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.engines.flows import Network
from solvers.rota.access import AWAY, Access, Grid, by_period, groups_and_offsets


@dataclass(frozen=True)
class Claims:
    """Claim k is for the `day_numbers[k]`-th day of `people[k]`. A lower rank is served first.

    Pinned days need no claim. A person's ranks never fall from one day to their next.
    """

    people: Ints
    day_numbers: Ints
    ranks: Ints

    @classmethod
    def equal(cls, access: Access) -> "Claims":
        pinned = access.pinned.sum(axis=1)
        people, offsets = groups_and_offsets(np.maximum(access.reachable - pinned, 0))
        return cls(people, pinned[people] + offsets + 1, np.zeros_like(people))

    @classmethod
    def fair(cls, access: Access) -> "Claims":
        """Leximin: the lowest share so far first, and among equals the highest afterwards."""
        claims = cls.equal(access)
        before, after = (access.shares(claims.day_numbers - n, claims.people) for n in (1, 0))
        return claims.by(before, -after)

    def by(self, *keys: np.ndarray) -> "Claims":
        """The claims ranked by the first key, then the second, and so on."""
        ranks = np.zeros_like(self.people)
        for key in keys:
            values, places = np.unique(key, return_inverse=True)
            ranks = np.unique(ranks * len(values) + places, return_inverse=True)[1]
        return Claims(self.people, self.day_numbers, ints(ranks))

    def by_gain(self, gains: Sequence[Fraction]) -> "Claims":
        """The highest gain first. Being exact, equal gains tie and leave the choice to tidying."""
        ranks = {gain: rank for rank, gain in enumerate(sorted(set(gains), reverse=True))}
        return self.by(np.array([ranks[gain] for gain in gains]))

    def after(self, floors: Ints) -> "Claims":
        """The same order, once each person has had `floors` days."""
        ranks = np.where(self.day_numbers <= floors[self.people], 0, self.ranks + 1)
        return Claims(self.people, self.day_numbers, ranks)


def best_grid(access: Access, claims: Claims) -> Grid:
    """Every pinned day that can be kept, and then the claims in their order."""
    hubs, network = access.hubs, Network()
    people = network.add_nodes(len(access.wanted))
    hub_nodes, seat_nodes = network.add_nodes(hubs.count), network.add_nodes(access.seats.size)
    network.add_arcs(network.source, people[claims.people], 1, claims.ranks + 1)
    who, when = np.nonzero(hubs.of >= 0)
    claimants = people[who]
    if access.has_periods:
        left = access.allowance - by_period(access.pinned, access.periods)
        periods = network.add_nodes(left.size).reshape(left.shape)
        network.add_arcs(np.repeat(people, left.shape[1]), periods.ravel(), left.clip(0).ravel())
        claimants = periods[who, access.periods[when]]
    tails = np.where(access.pinned[who, when], network.source, claimants)
    comings = network.add_arcs(tails, hub_nodes[hubs.of[who, when]])
    seats = access.seats.ravel()
    links = network.add_arcs(
        hub_nodes[hubs.link_hub], seat_nodes[hubs.link_seat], seats[hubs.link_seat]
    )
    network.add_arcs(seat_nodes, network.sink, seats)
    flow = network.cheapest_maximum_flow()

    came = flow.on_arcs[comings] > 0
    return grid_through_hubs(access, who[came], when[came], flow.on_arcs[links])


def grid_through_hubs(access: Access, who: Ints, when: Ints, on_links: Ints) -> Grid:
    """Seats for these visits, given how many go from each hub to each room."""
    hubs = access.hubs
    by_hub = np.argsort(hubs.of[who, when], kind="stable")
    grid = np.full(access.lists.shape, AWAY, np.int64)
    taken = np.repeat(hubs.link_seat, on_links)
    grid[who[by_hub], when[by_hub]] = taken // max(access.days, 1)
    return grid


def pinned_grid(access: Access) -> Grid:
    """Seats for the pinned days alone."""
    return best_grid(access, Claims(ints([]), ints([]), ints([])))
