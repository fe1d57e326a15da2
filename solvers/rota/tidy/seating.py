"""A rota as a flow with an arc for every seat that a person might take."""

from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Flags, Ints, ints
from solvers.core.run import Run
from solvers.engines.flows import Network
from solvers.engines.lexicographic import LexicographicFlow
from solvers.rota.access import Access, Grid, Rota
from solvers.rota.instance import Office
from solvers.rota.tidy.comfort import room_points
from solvers.rota.tidy.turns import Nodes, Turns

_SEATS_IN_FULL = 300_000
_FEWEST_ROOMS = 16


@dataclass(frozen=True)
class Seating:
    """Arc k of the flow, for the first `len(people)` arcs, is a person in a room on a day.

    `turns` has the costs of `Turns`, for every arc.
    """

    access: Access
    optimum: LexicographicFlow
    people: Ints
    days: Ints
    rooms: Ints
    turns: list[Ints]

    @classmethod
    def of(
        cls, office: Office, turns: Turns, grid: Grid, run: Run, in_full: bool = False
    ) -> "Seating":
        """Every rota that serves the claims as well as `grid` does."""
        access, network = turns.access, Network()
        people, days, rooms = _seats(office, access, grid, run, in_full)
        nodes = Nodes.of(network, access)
        network.add_arcs(nodes.visits[people, days], nodes.room_days[rooms, days])
        optimum, costs = turns.complete(network, nodes, grid, [ints(grid[people, days] == rooms)])
        return cls(access, optimum, people, days, rooms, costs)

    @property
    def taken(self) -> Flags:
        return self.optimum.flow[: len(self.people)] > 0

    @property
    def free(self) -> Ints:
        """The seats that may still be taken or left."""
        return self.optimum.free[self.optimum.free < len(self.people)]

    def on_arcs(self, values: np.ndarray, elsewhere: int = 0) -> np.ndarray:
        """A value a seat as a value an arc."""
        return np.pad(values, (0, len(self.optimum.flow) - len(values)), constant_values=elsewhere)

    def optimise(self, costs: Ints) -> None:
        """Make the seats' total cost least, for good."""
        if costs[self.free].any():
            self.optimum.minimise(self.on_arcs(costs))
            self.optimum.keep(self.on_arcs(costs))

    def take_turns(self, already: bool) -> None:
        """For good. If they are taken `already`, no flow is needed."""
        for costs in self.turns:
            if not already:
                self.optimum.minimise(costs)
            self.optimum.keep(costs)

    def grid(self) -> Grid:
        taken = self.taken
        rota = Rota(self.people[taken], self.days[taken], self.rooms[taken])
        return rota.grid(*self.access.lists.shape)


def has_too_many_seats(access: Access) -> bool:
    """Whether a flow with an arc for each would be slow."""
    return bool(np.diff(access.starts)[access.lists[access.lists >= 0]].sum() > _SEATS_IN_FULL)


def _seats(
    office: Office, access: Access, grid: Grid, run: Run, in_full: bool
) -> tuple[Ints, Ints, Ints]:
    who, when = np.nonzero(access.lists >= 0)
    sizes = np.diff(access.starts)[access.lists[who, when]]
    most = max(_FEWEST_ROOMS, _SEATS_IN_FULL // max(len(who), 1))
    if in_full or not has_too_many_seats(access) or sizes.max() <= most:
        owners, rooms = access.spread(access.lists[who, when])
    else:
        run.warn(f"So many rooms fit that tidying tried only about {most} of them for each person.")
        lists = [
            rooms
            for person in range(len(grid))
            for rooms in _shortlists(office, access, grid, person, most, run)
        ]
        owners = np.repeat(np.arange(len(who)), list(map(len, lists)))
        rooms = np.concatenate(lists)
    is_open = access.seats[rooms, when[owners]] > 0
    return ints(who[owners][is_open]), ints(when[owners][is_open]), rooms[is_open]


def _shortlists(
    office: Office, access: Access, grid: Grid, person: int, most: int, run: Run
) -> list[Ints]:
    """For each day that the person can come: their rooms now and before, and the best others."""
    own = grid[person] if office.previous is None else [*grid[person], *office.previous[person]]
    by_list: dict[int, Ints] = {}
    numbers = [number for number in access.lists[person].tolist() if number >= 0]
    for number in dict.fromkeys(numbers):
        rooms = access.rooms[access.starts[number] : access.starts[number + 1]]
        if len(rooms) > most:
            points = room_points(office, person, rooms) + run.rng.random(len(rooms))
            places = np.minimum(np.searchsorted(rooms, own), len(rooms) - 1)
            points[places[rooms[places] == own]] = np.inf
            count = min(len(rooms), most + int(np.isinf(points).sum()))
            rooms = np.sort(rooms[np.argpartition(-points, count - 1)[:count]])
        by_list[number] = rooms
    return [by_list[number] for number in numbers]
