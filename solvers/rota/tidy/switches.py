"""Keeping each person in one room. This part of tidying is NP-hard, so it is a search."""

from collections import defaultdict
from typing import Any

import numpy as np

from solvers.core.arrays import Floats, Ints, group_starts, ints
from solvers.core.run import Run
from solvers.engines.constraints import new_model, solve_model
from solvers.rota.tidy.seating import Seating

_ARCS_FOR_ALL_ROUNDS = 600_000
_FEWEST_ROUNDS, _MOST_ROUNDS = 3, 60
_ARCS_AT_ONCE = 5_000
_SEATS_FOR_A_MODEL = 1500
_EFFORT = 0.15


def reduce_switches(seating: Seating, run: Run, briefly: bool = False) -> None:
    """Give everyone a home room, seat as many at home as a flow can, and choose homes again."""
    if not len(seating.free):
        return
    homes, optimum = _Homes(seating), seating.optimum
    fewest, best = homes.switches(), optimum.flow.copy()
    rounds = int(np.clip(_ARCS_FOR_ALL_ROUNDS // len(optimum.free), _FEWEST_ROUNDS, _MOST_ROUNDS))
    rounds = _FEWEST_ROUNDS if briefly else rounds
    # In a large office each round looks at a sample of the seats that are nobody's home.
    share = max(0.08, _ARCS_AT_ONCE / len(seating.free))
    for done in range(rounds):
        if not fewest or run.should_stop():
            break
        run.report(done / rounds, "keeping people in one room")
        costs = homes.choose(run.rng)
        among = (costs == 0) | seating.taken | (run.rng.random(len(costs)) < share)
        optimum.minimise(seating.on_arcs(costs), seating.on_arcs(among, True))
        if (switches := homes.switches()) < fewest:
            fewest, best = switches, optimum.flow.copy()
    optimum.flow = best
    if fewest and len(seating.free) <= _SEATS_FOR_A_MODEL:
        _fewest_by_model(seating, homes, run)


class _Homes:
    """A pair is a person with a room that they might use."""

    def __init__(self, seating: Seating) -> None:
        self.seating = seating
        self.people = len(seating.access.wanted)
        rooms = len(seating.access.seats)
        keys, self.pair = np.unique(seating.people * rooms + seating.rooms, return_inverse=True)
        self.person = keys // rooms
        self.starts = group_starts(self.person, self.people)
        self.failures: Floats = np.zeros(len(keys))
        self.home = np.zeros(len(keys), bool)

    def days_in(self) -> Ints:
        return np.bincount(self.pair[self.seating.taken], minlength=len(self.person))

    def rooms_used(self) -> Ints:
        return np.bincount(self.person[self.days_in() > 0], minlength=self.people)

    def switches(self) -> int:
        return int(np.maximum(self.rooms_used() - 1, 0).sum())

    def choose(self, rng: np.random.Generator) -> Ints:
        """New homes for those who still switch, as a cost for each seat."""
        seating, taken = self.seating, self.seating.taken
        settled = self.rooms_used() == 1
        self.failures = 0.9 * self.failures + (self.home & ~settled[self.person])
        room_days = seating.rooms * seating.access.days + seating.days
        seats = seating.access.seats.ravel()
        held = np.bincount(room_days[taken & settled[seating.people]], minlength=len(seats))
        # A seat that a settled person holds may be had too, but only by moving them.
        chances = np.zeros(len(taken))
        chances[seating.free] = np.where(held < seats, 0.8, 0.3)[room_days[seating.free]]
        chances[taken] = 1
        days = np.bincount(seating.people[taken], minlength=self.people)[self.person]
        scores = np.minimum(np.bincount(self.pair, chances), days) + 0.1 * self.days_in()
        scores += 0.5 * rng.random(len(scores)) - 0.4 * self.failures
        scores[settled[self.person] & (self.days_in() > 0)] = np.inf
        best = np.full(self.people, -np.inf)
        np.maximum.at(best, self.person, scores)
        self.home = scores == best[self.person]
        # Someone who comes once is at home anywhere.
        weights = np.where(days <= 1, 0, rng.integers(2, 5, self.people)[self.person])
        return ints(np.where(self.home, 0, weights)[self.pair])


def _fewest_by_model(seating: Seating, homes: _Homes, run: Run) -> None:
    """An exact search from the best so far. Its effort is counted, not timed, so it repeats."""
    optimum, model = seating.optimum, new_model()

    def variable(most: int, now: int) -> Any:
        made = model.new_int_var(0, most, "")
        model.add_hint(made, now)
        return made

    flows = {
        a: variable(int(optimum.capacities[a]), int(optimum.flow[a])) for a in optimum.free.tolist()
    }
    changes = defaultdict(list)
    for arc, flow in flows.items():
        changes[optimum.tails[arc]].append(flow - int(optimum.flow[arc]))
        changes[optimum.heads[arc]].append(int(optimum.flow[arc]) - flow)
    for terms in changes.values():
        model.add(sum(terms) == 0)
    seats: dict[int, dict[int, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for seat in np.union1d(seating.free, np.flatnonzero(seating.taken)).tolist():
        seats[seating.people[seat]][homes.pair[seat]].append(flows.get(seat, 1))
    days_in, rooms_used, switches = homes.days_in(), homes.rooms_used(), []
    for person, pairs in seats.items():
        uses = {pair: variable(1, int(days_in[pair] > 0)) for pair in pairs}
        for pair, terms in pairs.items():
            for term in terms:
                model.add(uses[pair] >= term)
        switches.append(variable(len(pairs), max(int(rooms_used[person]) - 1, 0)))
        model.add(switches[-1] >= sum(uses.values()) - 1)
    model.add(sum(switches) <= homes.switches())
    model.minimize(sum(switches))
    answer = solve_model(model, run, options={"max_deterministic_time": _EFFORT})
    if answer.status in ("optimal", "feasible"):
        optimum.flow[optimum.free] = answer.values[[flow.index for flow in flows.values()]]
