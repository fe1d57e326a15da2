"""Probabilistic serial: everyone eats chances of their best remaining place at the same speed."""

import heapq
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import by_name, sorted_by
from solvers.core.run import Run
from solvers.lottery.bottleneck import Group, Menu, Servings, first_to_run_out
from solvers.lottery.chances import Chances, Rule
from solvers.lottery.draw import with_draw
from solvers.one_sided import Pool


@algorithm(
    "probabilistic-serial",
    title="No envy, no wasted chances",
    when="When fairness and efficiency matter most. In a small group a clever lie may pay.",
    method="Probabilistic serial, extended to ties",
    source="Bogomolnaia and Moulin, 2001; Katta and Sethuraman, 2006",
    guarantees=(
        "ordinally-efficient",
        "ex-post-efficient",
        "envy-free",
        "weakly-envy-free",
        "equal-treatment",
        "equal-division",
    ),
    order=10,
)
def probabilistic_serial(pool: Pool, run: Run) -> Outcome[Chances]:
    """Give chances that nobody envies, and that no trade could improve without hurting someone.

    Everyone eats shares of their best remaining place at the same speed, and what they eat is their
    chance. Those who tie places eat whichever keeps everyone eating longest. A lie can pay.

    There is at most one step for each place, and with ties each step needs flows. The fractions are
    exact, so their digits grow with the steps.
    """
    meal = _Meal(pool, run)
    chances = meal.finish()
    if run.stopped:
        return Outcome(None, "timeout")
    steps = 200 + pool.pair_count * (60 if pool.lists.has_ties else 30)
    outcome = with_draw(pool, replace(chances, rule=Rule(eaten, steps, eats=True)), run)
    return replace(outcome, details={**outcome.details, "ran_out": meal.ran_out})


def eaten(pool: Pool) -> Chances:
    return _Meal(pool, Run()).finish()


class _Meal:
    """Groups that share places form a table; `events` holds when each table next runs out.

    Places are numbered by name, so that the order of rows decides nothing.
    """

    def __init__(self, pool: Pool, run: Run) -> None:
        self.run, self.names = run, pool.survey.places
        numbers = by_name(self.names)
        self.places: list[int] = sorted_by(numbers).tolist()
        self.seats: list[int] = pool.seats[self.places].tolist()
        renumbered = replace(pool.lists, options=numbers[pool.lists.options])
        self.tiers = [iter(renumbered.tiers(applicant)) for applicant in range(len(renumbered))]
        self.groups: dict[Menu, Group] = {}
        self.menus_with: dict[int, set[Menu]] = defaultdict(set)
        self.events: list[tuple[float, Fraction, int, int, Servings]] = []
        self.latest: dict[int, int] = {}
        self.tables = 0
        self.chances: dict[tuple[int, int], Fraction] = {}
        self.ran_out: dict[str, float] = {}

    def finish(self) -> Chances:
        self._plan(self._move_on(range(len(self.tiers)), Fraction(0)))
        while self.events and not self.run.should_stop():
            _, time, place, table, servings = heapq.heappop(self.events)
            if self.latest[place] == table:
                self.run.report(float(time), "Sharing out the chances")
                self._close(time, servings)
        return Chances.of(self.chances)

    def _close(self, time: Fraction, servings: Servings) -> None:
        hungry = [a for menu, served in servings.items() for a in self._settle(menu, served, time)]
        if time == 1:
            return
        gone, touched = {place for menu in servings for place in menu}, set[int]()
        for place in gone:
            self.seats[place] = 0
            self.ran_out[self.names[self.places[place]]] = float(time)
        for menu in {menu for place in gone for menu in self.menus_with[place]}:
            rest = tuple(place for place in menu if self.seats[place])
            touched.update(rest)
            for start, applicants in self._remove(menu).members:
                if rest:
                    self._join(rest, start, applicants)
                else:  # They had only just begun.
                    hungry += applicants
        self._plan(touched | self._move_on(hungry, time))

    def _settle(self, menu: Menu, served: dict[int, int], time: Fraction) -> list[int]:
        members, total = self._remove(menu).members, sum(served.values())
        for start, applicants in members:
            for place, amount in served.items():
                chance = (time - start) * Fraction(amount, total)
                self.chances.update({(a, self.places[place]): chance for a in applicants})
        return [applicant for _, applicants in members for applicant in applicants]

    def _move_on(self, applicants: Iterable[int], time: Fraction) -> set[int]:
        """Seat each at their next tier with anything left, and return the places concerned."""
        arrivals = defaultdict(list)
        for applicant in applicants:
            for tier in self.tiers[applicant]:
                if menu := tuple(sorted(place for place in tier if self.seats[place])):
                    arrivals[menu].append(applicant)
                    break
        for menu, newcomers in arrivals.items():
            self._join(menu, time, newcomers)
        return {place for menu in arrivals for place in menu}

    def _join(self, menu: Menu, start: Fraction, applicants: list[int]) -> None:
        self.groups.setdefault(menu, Group()).add(start, applicants)
        for place in menu:
            self.menus_with[place].add(menu)

    def _remove(self, menu: Menu) -> Group:
        for place in menu:
            self.menus_with[place].remove(menu)
        return self.groups.pop(menu)

    def _plan(self, places: set[int]) -> None:
        """Work out afresh when the tables with these places run out."""
        planned_before = self.tables
        for first in sorted(places):
            if self.latest.get(first, 0) > planned_before:
                continue
            self.tables += 1
            self.latest[first], waiting, groups = self.tables, [first], {}
            while waiting:
                for menu in self.menus_with[waiting.pop()]:
                    groups[menu] = self.groups[menu]
                    waiting += [place for place in menu if self.latest.get(place) != self.tables]
                    self.latest.update(dict.fromkeys(menu, self.tables))
            time, servings = first_to_run_out(groups, self.seats, self.run)
            # The float comes first since it compares faster; the fraction settles its ties.
            heapq.heappush(self.events, (float(time), time, first, self.tables, servings))
