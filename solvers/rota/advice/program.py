"""The integer program of appendix B.2, made smaller and tighter.

Seats are continuous, since whole choices of people and concessions leave a flow problem. Pairs
beyond a budget are left out, and rooms that nobody tells apart are merged.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.core.run import Run
from solvers.engines.programs import Expression, Program, Solved, Variable, total
from solvers.rota.access import AWAY, days_given
from solvers.rota.advice.offers import Compromise, Offers
from solvers.rota.flows import Claims, best_grid
from solvers.rota.needs import Need

Start = dict[Variable, float]


@dataclass
class Model:
    """`seats` is by person, day and kind of room, and `yields` by person, need and steps.

    `days[person][k]` says that they get more than k days. Unless `partial`, people get all their
    days or only their pinned ones, which is all that the first two objectives need.
    """

    offers: Offers
    kinds: Ints
    partial: bool
    program: Program = field(default_factory=Program)
    seats: dict[tuple[int, int, int], Variable] = field(default_factory=dict)
    yields: dict[tuple[int, Need, int], Variable] = field(default_factory=dict)
    days: dict[int, list[Variable]] = field(default_factory=dict)
    served: dict[int, Variable] = field(default_factory=dict)
    costs: list[Expression] = field(default_factory=list)

    @classmethod
    def of(cls, offers: Offers, run: Run, partial: bool = False) -> "Model | None":
        """None if the run was stopped first."""
        rooms = len(offers.access.seats)
        model = cls(offers, np.arange(rooms) if partial else room_kinds(offers), partial)
        for person in range(len(offers.each)):
            if run.should_stop():
                return None
            run.report(person / len(offers.each), "building the integer program")
            if partial or offers.servable[person] or offers.access.pinned[person].any():
                model._add_person(person)
        model._add_rooms()
        return model

    @property
    def count(self) -> Expression:
        return total(self.served.values())

    @property
    def cost(self) -> Expression:
        return total(self.costs)

    def start(self, compromise: Compromise) -> Start:
        """A compromise as values of the variables."""
        access, grid = self.offers.access, compromise.grid
        if not self.partial:
            grid = np.where(compromise.served[:, None] | access.pinned, grid, AWAY)
        start = {
            self.seats[person, day, int(self.kinds[grid[person, day]])]: 1.0
            for person, day in np.argwhere(grid != AWAY).tolist()
        }
        for (person, need, steps), variable in self.yields.items():
            start[variable] = float(compromise.concessions.get(person, {}).get(need, 0) >= steps)
        for person, variables in self.days.items():
            start |= dict.fromkeys(variables[: (grid[person] != AWAY).sum()], 1.0)
        return start | {
            variable: float(compromise.served[p]) for p, variable in self.served.items()
        }

    def compromise(self, solved: Solved) -> Compromise:
        """The solution's people and concessions, with whole seats found by a flow."""
        concessions: dict[int, dict[Need, int]] = defaultdict(dict)
        for (person, need, steps), variable in self.yields.items():
            if solved.chosen(variable):
                concessions[person][need] = steps
        access = self.offers.office.access_after(concessions)
        floors = np.zeros_like(access.wanted)
        served = [person for person, variable in self.served.items() if solved.chosen(variable)]
        floors[served] = access.wanted[served]
        grid = best_grid(access, Claims.fair(access).after(floors))
        assert (days_given(grid) >= floors).all()
        return self.offers.compromise(grid)

    def _add_person(self, person: int) -> None:
        access, program = self.offers.access, self.program
        wanted, pinned = int(access.wanted[person]), access.pinned[person]
        served = program.variable(int(wanted == pinned.sum()), int(self.offers.servable[person]))
        self.served[person] = served
        by_day = [self._add_seats(person, day) for day in range(access.days)]
        for day, seats in enumerate(by_day):
            taken = total(seats.values())
            if pinned[day]:
                program.require(taken == 1)
            elif seats:
                program.require(taken <= (1 if self.partial else served))
        given = total(seat for seats in by_day for seat in seats.values())
        if self.partial:
            days = [program.variable() for _ in range(min(wanted, sum(map(bool, by_day))))]
            for earlier, later in zip(days, [*days[1:], served], strict=False):
                program.require(later <= earlier)
            program.require(given == total(days))
            self.days[person] = days
        else:
            program.require(given == int(pinned.sum()) + (wanted - int(pinned.sum())) * served)
        # Only a pin can make it useful to ask something of a person who is not served.
        self._add_needs(person, by_day, 1 if pinned.any() else served)

    def _add_seats(self, person: int, day: int) -> dict[int, Variable]:
        """By one room of each kind."""
        rooms = self.offers.access.rooms_for(person, day)
        examples = dict(zip(self.kinds[rooms].tolist(), rooms.tolist(), strict=True))
        for kind in examples:
            self.seats[person, day, kind] = self.program.variable(whole=False)
        return {room: self.seats[person, day, kind] for kind, room in examples.items()}

    def _add_needs(self, person: int, by_day: list[dict[int, Variable]], asked: Expression) -> None:
        offer, program = self.offers.each[person], self.program
        wanted, costs = int(self.offers.access.wanted[person]), []
        for need, column in zip(offer.needs, offer.terms.T, strict=True):
            steps_to = dict(zip(offer.rooms.tolist(), column[offer.term_of].tolist(), strict=True))
            earlier, paid = asked, 0.0
            for steps in sorted(set(column.tolist()) - {0}):
                given_up = self.yields[person, need, steps] = program.variable()
                program.require(given_up <= earlier)
                costs.append((need.cost(steps) - paid) * given_up)
                earlier, paid = given_up, need.cost(steps)
                needing = [
                    [x for r, x in seats.items() if steps_to[r] >= steps] for seats in by_day
                ]
                for seats in filter(None, needing):
                    program.require(total(seats) <= given_up)
                if sum(map(bool, needing)) > wanted:
                    program.require(
                        total(x for seats in needing for x in seats) <= wanted * given_up
                    )
        if costs and offer.costs(offer.terms.max(axis=0)[None])[0] > offer.budget:
            program.require(total(costs) <= offer.budget * asked)
        self.costs += costs

    def _add_rooms(self) -> None:
        seats = np.zeros_like(self.offers.access.seats)
        np.add.at(seats, self.kinds, self.offers.access.seats)
        takers = defaultdict(list)
        for (_, day, kind), variable in self.seats.items():
            takers[kind, day].append(variable)
        for (kind, day), variables in takers.items():
            if len(variables) > seats[kind, day]:
                self.program.require(total(variables) <= int(seats[kind, day]))


def room_kinds(offers: Offers) -> Ints:
    """Equal for rooms that take the same concessions of everyone, and that no pin names."""
    kinds = np.zeros(len(offers.access.seats), np.int64)
    named = sorted({pin.room for pin in offers.office.survey.pins if pin.room is not None})
    kinds[named] = np.arange(len(named)) + 1
    for offer in dict.fromkeys(offers.each):
        terms = np.zeros_like(kinds)
        terms[offer.rooms] = offer.term_of + 1
        kinds = ints(np.unique(kinds * (len(offer.terms) + 1) + terms, return_inverse=True)[1])
    return kinds


def seat_count(offers: Offers, merged: bool) -> int:
    """About how many seat variables the program would have."""
    kinds = room_kinds(offers) if merged else np.arange(len(offers.access.seats))
    widths = {offer: len(np.unique(kinds[offer.rooms])) for offer in dict.fromkeys(offers.each)}
    return int(offers.office.available.sum(axis=1) @ ints([widths[o] for o in offers.each]))


def reporter(run: Run, wording: str) -> Callable[[float], None]:
    return lambda value: run.report(None, wording.format(value))
