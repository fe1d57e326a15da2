"""The cheapest single changes that would give someone another day, each tried by solving again."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

import numpy as np

from solvers.core.arrays import ints
from solvers.core.run import Run
from solvers.core.words import counted
from solvers.rota.access import Access, days_given
from solvers.rota.advice.offers import Offer
from solvers.rota.chains import Chains
from solvers.rota.explain import Reasons
from solvers.rota.flows import Claims, best_grid
from solvers.rota.needs import TOLERANCE, in_words, total_cost
from solvers.rota.obstacles import more_days_under
from solvers.rota.search.task import Task
from solvers.rota.survey import MUST
from solvers.rules import Rule

_TRIES = 12
_ANY_BUDGET = 1e15


@dataclass(frozen=True)
class Remedy:
    """`cost` is what it asks of the person, and None for a change to a room or a rule.

    With `harmless`, everyone else keeps their number of days. Otherwise the gain is what the
    person gets in every fairest rota after the change, and others may lose by it.
    """

    action: str
    cost: float | None
    gains: int
    harmless: bool

    def __str__(self) -> str:
        others = ", and nobody loses one" if self.harmless else ", at others' expense"
        return f"{self.action}: gains {counted(self.gains, 'day')}{others}."


Change = tuple[str, float | None, Access]


def remedies_for(reasons: Reasons, person: int, run: Run | None = None) -> list[Remedy]:
    """The cheapest change of each kind that helps, cheapest first.

    Giving up a need costs what it does in advice. Coming on another day costs 6 less its rating.
    Several needs at once are tried only if no single change helps. Under musts, only changes that
    keep them and cost nobody a day are offered.
    """
    trial = _Trial(reasons, person, run or Run())
    if reasons.chains.given[person] >= reasons.office.wanted[person]:
        return []
    kinds = (trial.needs(single=True), trial.days(), trial.closures(), trial.seats())
    found = [remedy for changes in kinds for remedy in trial.cheapest(changes)]
    found += trial.rules()
    found = found or trial.cheapest(trial.needs(single=False))
    return sorted(found, key=lambda remedy: np.inf if remedy.cost is None else remedy.cost)


@dataclass(frozen=True)
class _Trial:
    reasons: Reasons
    person: int
    run: Run

    @property
    def access(self) -> Access:
        return self.reasons.chains.access

    @property
    def name(self) -> str:
        return self.reasons.office.survey.people[self.person]

    def cheapest(self, changes: Iterator[Change]) -> list[Remedy]:
        """The first change that helps at nobody's expense, and a cheaper one at others', if any."""
        found: list[Remedy] = []
        for action, cost, access in islice(changes, _TRIES):
            if self.run.should_stop():
                break
            self.run.report(None, action)
            gains = self._more_days(access, self._musts) - self._free_days
            if gains > 0:
                cheaper = [remedy for remedy in found if remedy.cost != cost]
                return [*cheaper, Remedy(action, cost, gains, harmless=True)]
            if (
                not (found or self._musts)
                and (days := self._fair_days(access)) > self._fair_days_now
            ):
                given = int(self.reasons.chains.given[self.person])
                found.append(Remedy(action, cost, days - given, harmless=False))
        return found

    def needs(self, single: bool) -> Iterator[Change]:
        office, person = self.reasons.office, self.person
        offer = Offer.of(office, person, _ANY_BUDGET)
        before = self.reasons.concessions.get(person, {})
        already = ints([before.get(need, 0) for need in offer.needs])
        joins = np.unique(np.maximum(offer.terms, already), axis=0) if offer.needs else offer.terms
        further = (joins > already).sum(axis=1)
        joins = joins[further == 1 if single else further > 1]
        for steps in joins[np.argsort(offer.costs(joins), kind="stable")]:
            after = offer.given_up(steps)
            action = f"Ask {self.name} to {in_words(offer.given_up(steps * (steps > already)))}"
            if total_cost(after) > office.budgets[person] + TOLERANCE:
                action += " (beyond their budget)"
            rooms = office.by_day(person, office.fitting(person, after))
            cost = total_cost(after) - total_cost(before)
            yield action, cost, self.access.with_rooms(person, rooms)

    def days(self) -> Iterator[Change]:
        office, person = self.reasons.office, self.person
        ratings, fitting = office.survey.ratings[person], self.reasons.fitting(person)
        for day in np.argsort(-ratings, kind="stable").tolist():
            rooms = office.allowed(person, day, fitting)
            if len(rooms) and not (office.available | office.absent | office.past)[person, day]:
                action = f"Ask {self.name} to come on {office.survey.days[day].name} too"
                cost = float(MUST - ratings[day])
                yield action, cost, self.access.with_rooms(person, {day: rooms})

    def closures(self) -> Iterator[Change]:
        office = self.reasons.office
        survey, fitting = office.survey, self.reasons.fitting(self.person)
        for day, rooms in office.by_day(self.person, fitting).items():
            for room in rooms[office.closed[rooms, day] & (survey.seats[rooms] > 0)].tolist():
                seats = self.access.seats.copy()
                seats[room, day] = min(survey.seats[room], len(survey.people))
                action = f"Open {survey.rooms[room]} on {survey.days[day].name}"
                yield action, None, replace(self.access, seats=seats)

    def seats(self) -> Iterator[Change]:
        survey, closed = self.reasons.office.survey, self.reasons.office.closed
        fitting = self.reasons.fitting(self.person)
        for room in fitting[np.argsort(closed[fitting].sum(axis=1), kind="stable")].tolist():
            seats = self.access.seats.copy()
            seats[room] += ~closed[room]
            yield f"Add a seat to {survey.rooms[room]}", None, replace(self.access, seats=seats)

    def rules(self) -> Iterator[Remedy]:
        """Dropping each of the musts that stand in the way, where that alone is enough."""
        found = self.reasons.obstacle(self.person, self.run)
        for rule in found.rules[:_TRIES] if found else ():
            others = tuple(other for other in self._musts if other is not rule)
            if (gains := self._more_days(self.access, others) - self._free_days) > 0:
                yield Remedy(f"Drop {rule.cited()}", None, gains, harmless=True)

    @cached_property
    def _musts(self) -> tuple[Rule, ...]:
        return tuple(self.reasons.office.musts)

    def _more_days(self, access: Access, musts: tuple[Rule, ...]) -> int:
        """With nobody losing any. The seats bound it, and under musts each day is then tried."""
        most = Chains(access, self.reasons.grid).more_days(self.person)
        if not musts:
            return most
        task = Task(self.reasons.office, access, musts)
        return more_days_under(task, self.reasons.chains.given, self.person, most, self.run)

    @cached_property
    def _free_days(self) -> int:
        return self._more_days(self.access, self._musts)

    @cached_property
    def _fair_days_now(self) -> int:
        """What a new fairest rota could give them with no change at all."""
        given = int(self.reasons.chains.given[self.person])
        return max(given, self._fair_days(self.access, lucky=True))

    def _fair_days(self, access: Access, lucky: bool = False) -> int:
        """Their days in the fairest rota in which they lose every tie, or win every tie."""
        claims = Claims.fair(access)
        claims = claims.by(claims.ranks, (claims.people == self.person) != lucky)
        return int(days_given(best_grid(access, claims))[self.person])
