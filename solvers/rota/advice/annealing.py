"""Simulated annealing over the candidate sets: first for people served, then for cost."""

from collections.abc import Callable

import numpy as np

from solvers.core.arrays import Floats, Ints, ints
from solvers.core.run import Run
from solvers.rota.access import AWAY, Grid, days_given
from solvers.rota.advice.candidates import Candidates, Sets, all_candidates
from solvers.rota.advice.moves import State, make_moves
from solvers.rota.advice.offers import Compromise, Offers
from solvers.rota.flows import pinned_grid
from solvers.rota.needs import TOLERANCE

_BATCH = 250
_SEATS_IN_A_MOVE, _SEATS_IN_A_PASS = 3_000, 200_000_000
_HOT, _COLD = 0.12, 0.02
_HOT_COST, _COLD_COST = 0.5, 0.1


class Annealing:
    """It begins with a greedy answer, which follows the previous rota as far as it can."""

    def __init__(self, offers: Offers, candidates: Candidates, sets: list[Sets], run: Run) -> None:
        self._offers, self._candidates, self._run = offers, candidates, run
        self._sets = sets
        run.report(None, "preparing the search, which is slow only the first time")
        grid = pinned_grid(offers.office.access)
        self._room, self._choice = grid.ravel().copy(), candidates.first.copy()
        served = float((days_given(grid) >= candidates.wanted).sum())
        self._totals = np.array([served, 0, served, 0])
        self._resume()
        self._greedy()

    @classmethod
    def of(cls, offers: Offers, run: Run) -> "Annealing | None":
        found = all_candidates(offers, run)
        return cls(offers, *found, run) if found else None

    def compromise(self) -> Compromise:
        return self._offers.compromise(self._room.reshape(self._candidates.pinned.shape).copy())

    def adopt(self, compromise: Compromise) -> bool:
        """Go on from this compromise, if its concessions are among the candidates."""
        c = self._candidates
        grid = np.where(compromise.served[:, None] | c.pinned, compromise.grid, AWAY)
        choices = self._covering(np.arange(len(grid)), grid)
        if (choices < 0).any():
            return False
        self._room, self._choice = grid.ravel(), c.first + choices
        self._totals[2:] = compromise.count, c.costs[self._choice].sum()
        return True

    def serve_more(self, moves: int) -> None:
        wanted = self._candidates.wanted
        # Between equal counts, the rota that uses fewer days has more room to grow.
        values = 1 - 0.25 * wanted / max(wanted[self._candidates.servable].max(initial=1), 1)
        heats = np.geomspace(_HOT, _COLD, -(-moves // _BATCH))
        self._anneal(heats, values, 0, lambda: self._totals[2] >= self._offers.most_served)

    def ask_less(self, moves: int) -> None:
        costs, bound = self._candidates.costs, self._offers.least_cost(int(self._totals[2]))
        if not costs.any():
            return
        self._trim()
        heats = costs[costs > 0].min() * np.geomspace(_HOT_COST, _COLD_COST, -(-moves // _BATCH))
        self._anneal(heats, self._priceless(), 1, lambda: self._totals[3] <= bound + TOLERANCE)
        self._trim()

    def _resume(self) -> None:
        """Go back to the best so far."""
        grid = self._room.reshape(self._candidates.pinned.shape)
        self._state = State.of(self._candidates, grid, self._choice)
        self._totals[:2] = self._totals[2:]

    def _priceless(self) -> Floats:
        """Values by which no saving is worth a person."""
        return np.full(len(self._choice), 100 * (1 + self._candidates.costs.max(initial=0)))

    def _greedy(self) -> None:
        """Those who want the fewest days first, each with the set that opens the most rooms."""
        c, previous = self._candidates, self._offers.office.previous
        people = np.argsort(c.wanted, kind="stable")
        people = people[c.servable[people]]
        if previous is not None:
            kept = people[(previous[people] >= 0).sum(axis=1) >= c.wanted[people]]
            self._pass(kept, c.first[kept] + np.maximum(self._covering(kept, previous), 0), 0)
            people = people[self._state.given[people] < c.wanted[people]]
        widest = [np.argmax(list(map(len, self._sets[person].rooms))) for person in people]
        self._pass(people, c.first[people] + ints(widest), 0)

    def _covering(self, people: Ints, grid: Grid) -> Ints:
        """Each person's cheapest set that opens their rooms in the grid, or -1."""
        found = []
        for person in people.tolist():
            steps = self._offers.each[person].steps_to(grid[person])
            covers = (self._sets[person].steps >= steps).all(axis=1)
            found.append(covers.argmax() if covers.any() else -1)
        return ints(found)

    def _trim(self) -> None:
        """Try everyone's cheaper sets, until none will do."""
        c, cost = self._candidates, np.inf
        while self._totals[3] < cost and not self._run.should_stop():
            self._resume()
            cost = self._totals[3]
            dearest = np.argsort(-c.costs[self._choice], kind="stable").tolist()
            tries = [(p, choice) for p in dearest for choice in range(c.first[p], self._choice[p])]
            people, choices = ints(tries).reshape(-1, 2).T
            self._pass(people, choices, 1)

    def _pass(self, people: Ints, choices: Ints, price: float) -> None:
        limit = max(_SEATS_IN_A_MOVE, _SEATS_IN_A_PASS // max(len(people), 1))
        for first in range(0, len(people), _BATCH):
            if self._run.should_stop():
                return
            part = slice(first, first + _BATCH)
            self._moves(people[part], choices[part], self._priceless(), price, 0, limit)

    def _anneal(
        self, heats: Floats, values: Floats, price: float, done: Callable[[], bool]
    ) -> None:
        self._resume()
        chance = np.full(_BATCH, -1)
        for step, heat in enumerate(heats.tolist()):
            if done() or self._run.should_stop():
                return
            cost = f" at a cost of {self._totals[3]:,.6g}" if price else ""
            self._run.report(step / len(heats), f"{self._totals[2]:,.0f} people served{cost}")
            self._moves(chance, chance, values, price, heat, _SEATS_IN_A_MOVE)

    def _moves(
        self, people: Ints, choices: Ints, values: Floats, price: float, heat: float, limit: int
    ) -> None:
        seed = int(self._run.rng.integers(2**32))
        settings = (values, float(price), float(heat), limit, seed)
        best = (self._totals, self._room, self._choice)
        make_moves(self._candidates, self._state, ints(people), ints(choices), *settings, *best)
