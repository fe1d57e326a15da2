"""What each person could be offered within their budget, and what that bounds."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, ints
from solvers.core.run import Run
from solvers.rota.access import Access, Grid, days_given
from solvers.rota.flows import Claims, best_grid
from solvers.rota.instance import Concessions, Office
from solvers.rota.needs import TOLERANCE, GivenUp, Need, total_cost


@dataclass(frozen=True, eq=False)
class Offer:
    """The rooms that someone can afford. Room `rooms[k]` takes the steps `terms[term_of[k]]`.

    A row of steps has an entry for each of `needs`.
    """

    needs: tuple[Need, ...]
    budget: float
    rooms: Ints
    terms: Ints
    term_of: Ints

    @classmethod
    def of(cls, office: Office, person: int, budget: float | None) -> "Offer":
        """Without a budget, nothing is given up."""
        rooms = office.fitting(person) if budget is None else office.listed_rooms(person)
        needs = () if budget is None else office.needs(person)
        steps = ints([need.steps(rooms) for need in needs]).reshape(len(needs), len(rooms)).T
        affordable = _costs(needs, steps) <= (budget or 0) + TOLERANCE
        terms, term_of = distinct_rows(steps[affordable])
        return cls(needs, budget or 0, rooms[affordable], terms, term_of)

    def costs(self, steps: Ints) -> Floats:
        return _costs(self.needs, steps)

    def given_up(self, steps: Ints) -> GivenUp:
        return {need: n for need, n in zip(self.needs, steps.tolist(), strict=True) if n}

    def steps_to(self, rooms: Ints) -> Ints:
        """What it takes to open those of the rooms that are on offer."""
        return self.terms[self.term_of[np.isin(self.rooms, rooms)]].max(axis=0, initial=0)


@dataclass(frozen=True)
class Compromise:
    """Who is served in full, what is given up for it, and seats that show it can be done."""

    served: Flags
    concessions: Concessions
    grid: Grid

    @property
    def count(self) -> int:
        return int(self.served.sum())

    @property
    def cost(self) -> float:
        return math.fsum(map(total_cost, self.concessions.values()))


@dataclass(frozen=True)
class Offers:
    """An offer a person. People of one kind and budget share theirs."""

    office: Office
    each: list[Offer]

    @classmethod
    def of(cls, office: Office, concede: bool, run: Run) -> "Offers | None":
        """None if the run was stopped first."""
        known: dict[Hashable, Offer] = {}
        each = []
        for person, own in enumerate(office.budgets.tolist()):
            budget = own if concede else None
            if (key := (office.kind(person), budget)) not in known:
                if run.should_stop():
                    return None
                known[key] = Offer.of(office, person, budget)
            each.append(known[key])
        return cls(office, each)

    @cached_property
    def access(self) -> Access:
        """Every affordable room at once, which may be more than any one budget buys."""
        return self.office.access_to(lambda person: self.each[person].rooms, self.each.__getitem__)

    @cached_property
    def servable(self) -> Flags:
        return self.access.most_of(self.access.usable) >= self.access.wanted

    @cached_property
    def most_served(self) -> int:
        """A bound: the most people served if a part of someone's days counted as that part."""
        access, pinned = self.access, self.access.pinned.sum(axis=1)
        claims, left = Claims.equal(access), access.wanted - pinned
        kept = self.servable[claims.people]
        claims = Claims(claims.people[kept], claims.day_numbers[kept], claims.ranks[kept])
        given = days_given(best_grid(access, claims.by(left[claims.people]))) - pinned
        parts = np.where(left > 0, given / np.maximum(left, 1), 1)
        return math.floor(parts.sum() + 1e-6)

    def least_cost(self, served: int) -> float:
        """A bound: each of so many people needs at least one room."""
        cheapest = {o: o.costs(o.terms).min(initial=np.inf) for o in self.each}
        costs = np.where(self.access.wanted > 0, [cheapest[o] for o in self.each], 0)
        return math.fsum(np.sort(costs[self.servable])[:served])

    def greedy_compromise(self) -> Compromise:
        """Without concessions, and with those who want the fewest days first."""
        access = self.office.access
        claims = Claims.equal(access)
        return self.compromise(
            best_grid(access, claims.by(access.wanted[claims.people], claims.people))
        )

    def compromise(self, grid: Grid) -> Compromise:
        concessions = {
            person: given_up
            for person, offer in enumerate(self.each)
            if offer.needs and (given_up := offer.given_up(offer.steps_to(grid[person])))
        }
        return Compromise(days_given(grid) >= self.access.wanted, concessions, grid)


def distinct_rows(rows: Ints) -> tuple[Ints, Ints]:
    """The distinct rows in order, and the place of each row among them."""
    if not rows.size:
        return rows[:1], np.zeros(len(rows), np.int64)
    order = np.lexsort(rows.T)
    fresh = np.append(True, (rows[order][1:] != rows[order][:-1]).any(axis=1))
    places = np.empty(len(rows), np.int64)
    places[order] = np.cumsum(fresh) - 1
    return rows[order][fresh], places


def _costs(needs: tuple[Need, ...], steps: Ints) -> Floats:
    return sum((n.costs(steps[:, i]) for i, n in enumerate(needs)), np.zeros(len(steps)))
