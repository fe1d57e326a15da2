"""A rota under rules as a model for CP-SAT.

Everyone has a choice for each day. Only those whose rooms matter, to a rule or to a concession,
have one for each block of rooms too. The others are counted by the blocks that they can use.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise, product

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.core.run import Run
from solvers.engines.indexed import IndexedModel
from solvers.rota.access import AWAY, Grid, Rota
from solvers.rota.flows import Claims
from solvers.rota.needs import TOLERANCE, Need
from solvers.rota.rules.choices import Choices, Inequality
from solvers.rota.rules.kinds import ABOUT_ROOMS
from solvers.rota.search.blocks import Blocks
from solvers.rota.search.task import Draft, Limit, RuleWeek, Task, Visit, Window
from solvers.rota.unmet import concessions_in

COST_UNIT = 10**-6

Pool = tuple[int, tuple[int, ...]]
"""A day, and the blocks that some people can use then."""


class Stopped(Exception):
    """The run ended while a model was being built."""


class SeatModel(IndexedModel):
    """`visits` is by person and day, and `seats` by those and then by block.

    `kept` says that a wish is kept in a week, and `yields` that so many steps of a need are given
    up. With `staying`, everyone has a choice for their previous room. In a `window`, only some
    people choose, and the others keep their seats.
    """

    def __init__(
        self,
        task: Task,
        run: Run,
        *,
        merged: bool,
        weeks: Iterable[int] | None = None,
        staying: bool = False,
        window: Window | None = None,
    ) -> None:
        super().__init__()
        self.task, self.merged, self._window = task, merged, window
        self.visits: dict[Visit, int] = {}
        self.seats: dict[Visit, dict[int, int]] = {}
        self.kept: dict[RuleWeek, int] = {}
        self.yields: dict[tuple[int, Need, int], int] = {}
        self.costs: dict[int, int] = {}
        self._by_person: dict[int, list[int]] = defaultdict(list)
        self._pools: dict[Pool, list[int]] = defaultdict(list)
        self._links: dict[Pool, dict[int, int]] = {}
        self._blocks: dict[int, Blocks] = {}
        self._inequalities: dict[RuleWeek, list[Inequality]] = {}
        self._previous = task.office.previous if staying else None
        week_days, single = task.office.week_days, Blocks.single(task.access)
        weeks = range(len(week_days)) if weeks is None else list(weeks)
        for week in weeks:
            blocks = Blocks.merged(task, week_days[week]) if merged else single
            for day in week_days[week]:
                if run.should_stop():
                    raise Stopped
                self._blocks[day] = blocks
                self._add_day(day, blocks)
        for person, days in self._by_person.items():
            self._add_person(person, days)
        for (number, week), days in task.rule_weeks.items():
            if week in weeks and (window is None or self._add_neighbours(window, number, days)):
                self._add_rule(number, week, days)
        for week in weeks if merged else ():
            self._add_overlaps(week)

    def total(self, person: int) -> dict[int, int]:
        return {self.visits[person, day]: 1 for day in self._by_person.get(person, ())}

    @cached_property
    def claims(self) -> list[int]:
        """For each of `Claims.equal`, the choice that it is served. It takes all the weeks."""
        claims, pinned = Claims.equal(self.task.access), self.task.access.pinned.sum(axis=1)
        served = [self.variable() for _ in claims.people]
        own = defaultdict(list)
        for person, choice in zip(claims.people.tolist(), served, strict=True):
            own[person].append(choice)
        for person, choices in own.items():
            least = int(pinned[person])
            self.require(self.total(person) | dict.fromkeys(choices, -1), least, least)
            for earlier, later in pairwise(choices):
                self.require({earlier: 1, later: -1}, 0)
        return served

    def hint(self, draft: Draft) -> dict[int, int]:
        """A rota as values of all but the rules' own variables."""
        grid, values = draft.grid.tolist(), {}
        block_of = {day: [*blocks.of.tolist(), AWAY] for day, blocks in self._blocks.items()}
        for (person, day), choice in self.visits.items():
            values[choice] = int(grid[person][day] != AWAY)
            for block, seat in self.seats.get((person, day), {}).items():
                values[seat] = int(block_of[day][grid[person][day]] == block)
        for pool, people in self._pools.items():
            day = pool[0]
            pooled = [p for p in people if not self._own_block(values, p, day)]
            loads = Counter(block_of[day][grid[person][day]] for person in pooled)
            values |= {link: loads[block] for block, link in self._links[pool].items()}
        values |= {choice: int(key in draft.kept) for key, choice in self.kept.items()}
        if self.yields:
            made = concessions_in(self.task.office, Rota.of(draft.grid))
            for (person, need, steps), choice in self.yields.items():
                values[choice] = int(made.get(person, {}).get(need, 0) >= steps)
        if "claims" in vars(self):
            claims = Claims.equal(self.task.access)
            served = ints(claims.day_numbers <= draft.given[claims.people]).tolist()
            values |= zip(self.claims, served, strict=True)
        return values

    def draft(self, solution: Ints) -> Draft:
        """The solution as a rota of the model's weeks."""
        values = solution.tolist()
        sitting: dict[tuple[int, int], list[int]] = defaultdict(list)
        for person, day in self.seats:
            for block in self._own_block(values, person, day):
                sitting[day, block].append(person)
        for pool, people in self._pools.items():
            day = pool[0]
            present = [p for p in people if values[self.visits[p, day]]]
            queue = [p for p in present if not self._own_block(values, p, day)]
            for block, link in self._links[pool].items():
                sitting[day, block] += [queue.pop() for _ in range(values[link])]
        grid: Grid = np.full(self.task.access.lists.shape, AWAY, np.int64)
        if self._window:
            others = Rota.of(np.where(self._window.people[:, None], AWAY, self._window.grid))
            for person, day, room in np.stack(
                [others.people, others.days, others.rooms], 1
            ).tolist():
                if day in self._blocks:
                    sitting[day, self._blocks[day].of[room]].append(person)
        for (day, block), people in sitting.items():
            rooms = self._blocks[day].rooms_in(block)
            grid[people, day] = np.repeat(rooms, self.task.access.seats[rooms, day])[: len(people)]
        kept = frozenset(key for key, choice in self.kept.items() if values[choice])
        return Draft(grid, kept, self._limits(values, kept), not (self.merged and self.task.placed))

    def _own_block(
        self, values: Sequence[int] | dict[int, int], person: int, day: int
    ) -> list[int]:
        return [block for block, seat in self.seats.get((person, day), {}).items() if values[seat]]

    def _limits(self, values: list[int], kept: frozenset[RuleWeek]) -> dict[RuleWeek, list[Limit]]:
        """The inequalities of the kept rules about days, with their own variables settled."""
        meanings = {choice: visit for visit, choice in self.visits.items()}
        limits: dict[RuleWeek, list[Limit]] = {key: [] for key in self._inequalities}
        for key, inequalities in self._inequalities.items():
            for terms, least in inequalities if key in kept or key not in self.kept else ():
                settled = sum(n * values[v] for v, n in terms.items() if v not in meanings)
                own = {meanings[v]: n for v, n in terms.items() if v in meanings}
                if sum(min(n, 0) for n in own.values()) < least - settled:
                    limits[key].append(Limit(own, least - settled))
        return limits

    def _add_day(self, day: int, blocks: Blocks) -> None:
        access, offers = self.task.access, self.task.offers
        takers: dict[int, dict[int, int]] = defaultdict(dict)
        pools: dict[tuple[int, ...], dict[int, int]] = defaultdict(dict)
        choosing, free = (access.lists[:, day] >= 0) | access.pinned[:, day], blocks.seats[:, day]
        if self._window:
            choosing &= self._window.people
            held = self._window.grid[~self._window.people, day]
            free = free - np.bincount(blocks.of[held[held != AWAY]], minlength=len(free))
        for person in np.flatnonzero(choosing).tolist():
            own, pinned = blocks.open_to(person, day), int(access.pinned[person, day])
            if not own and not pinned:
                continue
            visit = self.visits[person, day] = self.variable(1, pinned)
            self._by_person[person].append(day)
            placed = person in self.task.placed or (offers and offers.each[person].terms.any())
            before = AWAY if self._previous is None else int(self._previous[person, day])
            chosen = own if placed else [before] * (before in own)
            seats = {block: self.variable() for block in chosen}
            rest = {visit: 1} | dict.fromkeys(seats.values(), -1)
            if seats:
                self.seats[person, day] = seats
                self.require(rest, 0, 0 if placed else 1)
            for block, seat in seats.items():
                takers[block][seat] = 1
            if not (placed and seats):
                self._pools[day, own].append(person)
                pools[own] |= rest
        for own, terms in pools.items():
            links = {block: self.variable(int(free[block])) for block in own}
            self._links[day, own] = links
            self.require(terms | dict.fromkeys(links.values(), -1), 0, 0)
            for block, link in links.items():
                takers[block][link] = 1
        for block, terms in takers.items():
            self.require(terms, 0, int(free[block]))

    def _add_person(self, person: int, days: list[int]) -> None:
        access = self.task.access
        by_period: dict[int, dict[int, int]] = defaultdict(dict)
        for day in days:
            by_period[access.periods[day]][self.visits[person, day]] = 1
        for period, terms in by_period.items():
            if len(terms) > access.allowance[person, period]:
                self.require(terms, 0, int(access.allowance[person, period]))
        if self.task.offers and self.task.offers.each[person].terms.any():
            self._add_needs(person, [day for day in days if not self.task.office.past[day]])

    def _add_needs(self, person: int, days: list[int]) -> None:
        assert self.task.offers is not None
        offer, costs = self.task.offers.each[person], {}
        for need, column in zip(offer.needs, offer.terms.T, strict=True):
            earlier, paid = None, 0
            for steps in sorted(set(column.tolist()) - {0}):
                given_up = self.yields[person, need, steps] = self.decision()
                if earlier is not None:
                    self.require({earlier: 1, given_up: -1}, 0)
                costs[given_up] = round(need.cost(steps) / COST_UNIT) - paid
                earlier, paid = given_up, paid + costs[given_up]
                barred = offer.rooms[column[offer.term_of] >= steps]
                for day in days:
                    blocks = set(self._blocks[day].of[barred].tolist())
                    seats = self.seats.get((person, day), {})
                    if needing := {seat: -1 for block, seat in seats.items() if block in blocks}:
                        self.require(needing | {given_up: 1}, 0)
        if sum(costs.values()) > (budget := int((offer.budget + TOLERANCE) / COST_UNIT)):
            self.require(costs, 0, budget)
        self.costs |= costs

    def _add_neighbours(self, window: Window, number: int, days: list[int]) -> bool:
        """Whether the rule names anyone in the window. If so, the others' days become constants."""
        people = sorted(self.task.rules[number].people)
        if not window.people[people].any():
            return False
        for visit in product(people, days):
            if not window.people[visit[0]] and visit not in self.visits:
                comes = int(window.grid[visit] != AWAY)
                self.visits[visit] = self.variable(comes, comes)
        return True

    def _add_rule(self, number: int, week: int, days: list[int]) -> None:
        rule, choices = self.task.rules[number], self._choices(days)
        rule.kind.constrain(choices, rule)
        if not rule.is_must:
            self.kept[number, week] = self.decision()
        for terms, least in choices.inequalities:
            if rule.is_must:
                self.require(terms, least)
            else:
                self.require_if(self.kept[number, week], terms, least)
        self._inequalities[number, week] = choices.inequalities * (rule.kind.id not in ABOUT_ROOMS)

    def _add_overlaps(self, week: int) -> None:
        for overlap in self.task.overlaps:
            scopes = (set(self.task.rule_weeks.get((n, week), ())) for n in overlap.numbers)
            if days := sorted(set.intersection(*scopes)):
                choices = self._choices(days)
                overlap.constrain(choices)
                for terms, least in choices.inequalities:
                    self.require(terms, least)

    def _choices(self, days: list[int]) -> Choices:
        office, blocks = self.task.office, self._blocks[days[0]]
        return Choices(
            days=days,
            ahead=[day for day in days if not office.past[day]],
            absent=office.absent,
            available=office.available,
            largest=blocks.largest,
            open_rooms=blocks.open_rooms,
            visits=self.visits,
            seats=self.seats,
            new=self.decision,
        )
