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
from solvers.rota.survey import MUST

_TRIES = 12
_ANY_BUDGET = 1e15


@dataclass(frozen=True)
class Remedy:
    """`cost` is what it asks of the person, and None for a change to a room.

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
    Several needs at once are tried only if no single change helps.
    """
    trial = _Trial(reasons, person, run or Run())
    if reasons.chains.given[person] >= reasons.office.survey.wanted[person]:
        return []
    kinds = (trial.needs(single=True), trial.days(), trial.closures(), trial.seats())
    found = [remedy for changes in kinds for remedy in trial.cheapest(changes)]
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
            gains = Chains(access, self.reasons.grid).more_days(self.person) - self._free_days
            if gains > 0:
                cheaper = [remedy for remedy in found if remedy.cost != cost]
                return [*cheaper, Remedy(action, cost, gains, harmless=True)]
            if not found and (days := self._fair_days(access)) > self._fair_days_now:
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
            if len(rooms) and not office.available[person, day]:
                action = f"Ask {self.name} to come on {office.survey.days[day].name} too"
                cost = float(MUST - ratings[day])
                yield action, cost, self.access.with_rooms(person, {day: rooms})

    def closures(self) -> Iterator[Change]:
        office = self.reasons.office
        survey, fitting = office.survey, self.reasons.fitting(self.person)
        for day, rooms in office.by_day(self.person, fitting).items():
            for room in rooms[survey.closed[rooms, day] & (survey.seats[rooms] > 0)].tolist():
                seats = self.access.seats.copy()
                seats[room, day] = min(survey.seats[room], len(survey.people))
                action = f"Open {survey.rooms[room]} on {survey.days[day].name}"
                yield action, None, replace(self.access, seats=seats)

    def seats(self) -> Iterator[Change]:
        survey, fitting = self.reasons.office.survey, self.reasons.fitting(self.person)
        for room in fitting[np.argsort(survey.closed[fitting].sum(axis=1), kind="stable")].tolist():
            seats = self.access.seats.copy()
            seats[room] += ~survey.closed[room]
            yield f"Add a seat to {survey.rooms[room]}", None, replace(self.access, seats=seats)

    @cached_property
    def _free_days(self) -> int:
        return self.reasons.chains.more_days(self.person)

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
