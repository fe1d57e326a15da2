"""An office: the survey, read at given thresholds."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from solvers.core.arrays import ArrayEquality, Flags, Floats, Ints, ints
from solvers.core.errors import InputError
from solvers.core.random_lists import MOST_LISTED_PAIRS
from solvers.core.words import counted
from solvers.rota.access import AWAY, Access, Grid, Rota, by_period
from solvers.rota.needs import GivenUp, Need, feature_need, labelled_need
from solvers.rota.survey import MUST, FeatureAnswer, Pin, Questionnaire
from solvers.rota.term import Term, week_numbers
from solvers.rules import Rule
from solvers.tables.days import WEEKDAYS

GONE = -2
"""In the previous rota, a room that no longer exists."""

Concessions = Mapping[int, GivenUp]


@dataclass(frozen=True, eq=False)
class Office(ArrayEquality):
    """A day rated `day_threshold` or more will do; a feature rated `need_threshold` is a need."""

    survey: Questionnaire
    day_threshold: int = 3
    need_threshold: int = 4
    budget: float = 5
    step: float | None = None

    def changed(self, **fields: Any) -> "Office":
        """The office with some fields of its survey replaced."""
        return replace(self, survey=replace(self.survey, **fields))

    @property
    def term(self) -> Term:
        return self.survey.term or Term()

    @property
    def musts(self) -> list[Rule]:
        return [rule for rule in self.survey.rules if rule.is_must]

    @property
    def is_plain(self) -> bool:
        """Whether it has no rules, and each person's share is of one number of days."""
        term = self.term
        return not (self.survey.rules or term.history or term.past or self.periods.any())

    @cached_property
    def weeks(self) -> Ints:
        """The week of each day."""
        return week_numbers(self.survey.days, self.term.first_weekday)

    @cached_property
    def week_days(self) -> list[list[int]]:
        """The days of each week."""
        weeks = range(int(self.weeks.max(initial=0)) + 1)
        return [np.flatnonzero(self.weeks == week).tolist() for week in weeks]

    @property
    def periods(self) -> Ints:
        """By day, the stretch for which days are wanted: its week, or else the whole rota."""
        return self.weeks * self.term.per_week

    @cached_property
    def past(self) -> Flags:
        return np.isin(np.arange(len(self.survey.days)), self.term.past)

    @cached_property
    def absent(self) -> Flags:
        absent = np.zeros(self.survey.ratings.shape, bool)
        for away in self.term.absences:
            absent[np.ix_(ints(away.who.members), ints(away.days))] = True
        return absent

    @cached_property
    def can_come(self) -> Flags:
        return (self.survey.ratings >= self.day_threshold) & ~self.absent

    @cached_property
    def attended(self) -> Grid:
        """The previous rota's seats on the days that are past."""
        if self.previous is None:
            return np.full(self.survey.ratings.shape, AWAY, np.int64)
        return np.where(self.past, self.previous, AWAY)

    @cached_property
    def available(self) -> Flags:
        """The days on which each person may have a seat. In the past, those that they had."""
        return np.where(self.past, self.attended != AWAY, self.can_come)

    @cached_property
    def allowance(self) -> Ints:
        """The days wanted, by person and period. In a term, no more than they can still come."""
        if self.survey.term is None:
            return self.survey.wanted[:, None]
        left = np.minimum(self.survey.wanted[:, None], by_period(self.can_come, self.periods))
        return np.maximum(left, by_period(self.attended != AWAY, self.periods))

    @cached_property
    def wanted(self) -> Ints:
        """The days wanted in the whole rota."""
        return ints(self.allowance.sum(axis=1))

    @cached_property
    def history(self) -> Ints:
        """Two rows: the days that each person wanted before this rota, and those that they got."""
        return ints(self.term.history or np.zeros((len(self.survey.people), 2))).T

    @cached_property
    def closed(self) -> Flags:
        closed = self.survey.closed.copy()
        for away in self.term.absences:
            closed[np.ix_(ints(away.rooms.members), ints(away.days))] = True
        return closed

    @cached_property
    def budgets(self) -> Floats:
        return np.where(np.isnan(self.survey.budgets), self.budget, self.survey.budgets)

    @cached_property
    def seats(self) -> Ints:
        """By room and day."""
        used, past = np.zeros(self.closed.shape, np.int64), Rota.of(self.attended)
        np.add.at(used, (past.rooms, past.days), 1)
        return np.maximum(np.where(self.closed, 0, self.survey.seats[:, None]), used)

    @cached_property
    def previous(self) -> Grid | None:
        if self.survey.previous is None:
            return None
        numbers = {name: room for room, name in enumerate(self.survey.rooms)}
        grid = np.full(self.survey.ratings.shape, AWAY, np.int64)
        for person, day, room in self.survey.previous:
            grid[person, day] = numbers.get(room, GONE)
        return grid

    @cached_property
    def pins(self) -> Mapping[int, list[Pin]]:
        """By person."""
        pins = defaultdict(list)
        for pin in self.survey.pins:
            pins[pin.person].append(pin)
        return dict(pins)

    @cached_property
    def pinned(self) -> Flags:
        """The days on which each person must have a seat."""
        pinned = np.zeros(self.survey.ratings.shape, bool)
        for pin in self.survey.pins:
            if not pin.forbids and pin.day is not None:
                pinned[pin.person, pin.day] = True
        return np.where(self.past, self.attended != AWAY, pinned)

    def weekday_names(self, days: Ints) -> list[str]:
        """What these days are called in every week."""
        own = [self.survey.days[day] for day in days.tolist()]
        names = (
            d.name if d.weekday is None else f"{WEEKDAYS[d.weekday][:3]} {d.part}" for d in own
        )
        return list(dict.fromkeys(map(str.strip, names)))

    def needs(self, person: int) -> tuple[Need, ...]:
        return self._demands[0][person] + self._labelled(person)

    def wishes(self, person: int) -> tuple[Need, ...]:
        """Demands below the threshold. Their price is their importance."""
        return self._demands[1][person]

    def listed_rooms(self, person: int) -> Ints:
        """Every room, or with a table of restrictions, those that it gives this person."""
        rows = self.survey.restrictions
        return self._all_rooms if rows is None else np.unique(rows.room[rows.rows(person)])

    def fitting(self, person: int, given_up: GivenUp | None = None) -> Ints:
        """The rooms that meet every need that is left after these concessions."""
        rows = self.survey.restrictions
        if rows is None or given_up:
            rooms, needs = self.listed_rooms(person), self.needs(person)
        else:
            own = rows.rows(person)
            rooms, needs = rows.room[own][rows.label[own] < 0], self._demands[0][person]
        for need in needs:
            rooms = rooms[need.steps(rooms) <= (given_up or {}).get(need, 0)]
        return rooms

    def allowed(self, person: int, day: int, rooms: Ints) -> Ints:
        """Those of the rooms that the pins leave to the person on that day."""
        if self.past[day]:
            return np.setdiff1d(self.attended[person, day], AWAY)
        for pin in self.pins.get(person, ()):
            if pin.day in (None, day) and (pin.room is not None or pin.forbids):
                named = np.ones(len(rooms), bool) if pin.room is None else rooms == pin.room
                rooms = rooms[named != pin.forbids]
        return rooms

    def by_day(self, person: int, rooms: Ints) -> dict[int, Ints]:
        """What the pins leave of these rooms, on each day that the person can come."""
        days = np.flatnonzero(self.available[person]).tolist()
        return {day: self.allowed(person, day, rooms) for day in days}

    def kind(self, person: int) -> Hashable:
        """Equal for people who fit the same rooms for the same reasons."""
        return self._demands[0][person] if self.survey.restrictions is None else person

    @cached_property
    def access(self) -> Access:
        """Who may sit where while every need stands."""
        return self.access_to(self.fitting, self.kind)

    def access_after(self, concessions: Concessions) -> Access:
        if not any(concessions.values()):
            return self.access
        return self.access_to(
            lambda person: self.fitting(person, concessions.get(person)),
            lambda person: (self.kind(person), *concessions.get(person, {}).items()),
        )

    def describe(self) -> str:
        survey, seats = self.survey, int(self.survey.seats.sum())
        return (
            f"{counted(len(survey.people), 'person', 'people')}, "
            f"{counted(len(survey.rooms), 'room')} with {counted(seats, 'seat')}, "
            f"{counted(len(survey.days), 'day')}"
            + f" in {len(self.week_days)} weeks" * bool(self.periods.any())
            + f", {counted(len(survey.rules), 'rule')}" * bool(survey.rules)
        )

    def access_to(self, rooms_of: Callable[[int], Ints], kind: Callable[[int], Hashable]) -> Access:
        """Access to each person's rooms, under the pins. People of one kind have the same rooms."""
        people, days = self.available.shape
        known: dict[Hashable, int] = {}
        found: list[Ints] = []
        numbers, pairs = [], 0
        for person in range(people):
            if (key := kind(person)) not in known:
                known[key] = len(found)
                found.append(rooms_of(person))
                if (pairs := pairs + len(found[-1])) > MOST_LISTED_PAIRS:
                    raise InputError(
                        f"More than {MOST_LISTED_PAIRS:,} pairs fit, which is the limit."
                    )
            numbers.append(known[key])
        lists = np.where(self.available, ints(numbers)[:, None], -1)
        for person in sorted(self.pins):
            for day, left in self.by_day(person, found[numbers[person]]).items():
                lists[person, day] = len(found)
                found.append(left)
        if self.term.past:
            lists = np.where(self.attended != AWAY, len(found) + self.attended, lists)
            found += list(self._all_rooms[:, None])
        starts = ints(np.cumsum([0, *map(len, found)]))
        seats = np.minimum(self.seats, people).reshape(len(self.survey.rooms), days)
        rooms = np.concatenate([ints([]), *found])
        return Access(
            self.allowance, self.periods, self.history, self.pinned, seats, lists, starts, rooms
        )

    @cached_property
    def _all_rooms(self) -> Ints:
        return np.arange(len(self.survey.rooms), dtype=np.int64)

    @cached_property
    def _demands(self) -> tuple[list[tuple[Need, ...]], list[tuple[Need, ...]]]:
        """Each person's needs and wishes. Equal answers give the very same object."""
        needs: list[tuple[Need, ...]] = [()] * len(self.survey.people)
        wishes = list(needs)
        for feature in self.survey.features:
            rated = feature.kind in ("flag", "listed")
            made = {
                answer: feature_need(feature, answer, self.step)
                for answer in set(feature.answers)
                if _says_something(feature.kind, answer)
            }
            for person, answer in enumerate(feature.answers):
                if answer in made:
                    is_wish = rated and answer.importance < min(self.need_threshold, MUST)
                    (wishes if is_wish else needs)[person] += (made[answer],)
        return needs, wishes

    @cached_property
    def _labelled_by_person(self) -> dict[int, tuple[Need, ...]]:
        return {}

    def _labelled(self, person: int) -> tuple[Need, ...]:
        rows = self.survey.restrictions
        if rows is None:
            return ()
        if person not in self._labelled_by_person:
            own = rows.rows(person)
            labels, rooms, costs = rows.label[own], rows.room[own], rows.cost[own]
            needs = tuple(
                labelled_need(rows.labels[n], float(costs[labels == n][0]), rooms[labels == n])
                for n in sorted(set(labels.tolist()) - {-1})
            )
            self._labelled_by_person.setdefault(person, needs)
        return self._labelled_by_person[person]


def _says_something(kind: str, answer: FeatureAnswer) -> bool:
    if kind == "listed":
        return bool(answer.importance and answer.tiers)
    return answer != FeatureAnswer()
