"""Small labs with rules, over one week or two, in plain Python; and all their rotas.

A rota is a tuple with each person's days: a room or None for every day of the term.
"""

import datetime as dt
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import combinations, product
from math import inf
from typing import NamedTuple

from hypothesis import strategies as st

import solvers
from solvers.core.table import Table
from tests.rota.brute_force import DAYS, Lab, Person, Room, given

START = dt.date(2026, 3, 2)
DAILY = ("same-room", "separate-rooms", "separate-days", "only-with", "at-least", "at-most")
KINDS = ("team-day", *DAILY, "one-room", "in-a-row", "min-days", "max-total")
NUMBERED = ("team-day", "at-least", "at-most", "min-days", "max-total")


class Rule(NamedTuple):
    kind: str
    who: tuple
    others: tuple = ()
    days: tuple = ()
    number: int = 1
    importance: int | None = None


@dataclass(frozen=True)
class RuledLab:
    """`week` has the weekly answers. Without `weeks` there is no term.

    `away` and `shut` hold a person or a room with a day of the term. Pins are for one week only.
    The first `past` days stay as in the `previous` rota.
    """

    week: Lab
    rules: tuple = ()
    weeks: int = 0
    away: tuple = ()
    shut: tuple = ()
    history: tuple = ()
    previous: tuple | None = None
    past: int = 0

    @property
    def people(self):
        return range(len(self.week.people))

    @cached_property
    def week_days(self):
        size = self.week.days
        return [range(n * size, (n + 1) * size) for n in range(self.weeks or 1)]

    @cached_property
    def names(self):
        if not self.weeks:
            return DAYS[: self.week.days]
        offsets = product(range(self.weeks), range(self.week.days))
        return tuple(str(START + dt.timedelta(7 * week + day)) for week, day in offsets)

    def load(self):
        term = {"start": START, "weeks": self.weeks} if self.weeks else {}
        term |= {"replan_from": self.names[self.past]} if self.past else {}
        return solvers.load("rota", *self.tables(), budget=self.week.budget, **term)

    def tables(self):
        def names(people):
            return "; ".join(f"p{person}" for person in people)

        rules = [
            (r.kind, names(r.who), names(r.others), "; ".join(DAYS[d] for d in r.days),
             r.number if r.kind in NUMBERED else None, r.importance)
            for r in self.rules
        ]  # fmt: skip
        spells = [(f"p{p}", self.names[d], self.names[d]) for p, d in self.away]
        spells += [(f"r{r}", self.names[d], self.names[d]) for r, d in self.shut]
        history = [(f"p{p}", *days) for p, days in enumerate(self.history)]
        previous = [tuple(row.values()) for row in self.rows_of(self.previous or ())]
        more = [
            Table.of("rules", ("rule", "who", "with", "days", "number", "importance"), rules),
            Table.of("absences", ("who", "from", "to"), spells),
            Table.of("history", ("person", "wanted", "got"), history),
            Table.of("previous", ("person", "day", "room"), previous),
        ]
        return [*self.week.tables(), *(table for table in more if table.rows)]

    def rows_of(self, rota):
        return [
            {"person": f"p{who}", "day": self.names[day], "room": f"r{room}"}
            for who, own in enumerate(rota)
            for day, room in enumerate(own)
            if room is not None
        ]

    def rota_of(self, result):
        days = [[None] * len(self.names) for _ in self.people]
        for row in result.assignment:
            days[int(row["person"][1:])][self.names.index(row["day"])] = int(row["room"][1:])
        return tuple(map(tuple, days))

    def can_come(self, who, day):
        rating = self.week.people[who].ratings[day % self.week.days]
        return rating >= 3 and (who, day) not in self.away

    def wants(self, who, days):
        wanted = self.week.people[who].wanted
        return min(wanted, sum(self.can_come(who, day) for day in days)) if self.weeks else wanted

    @cached_property
    def wanted(self):
        return [sum(self.wants(who, days) for days in self.week_days) for who in self.people]

    def is_valid_for(self, who, own, most_cost):
        return self.week.cost(who, own) <= most_cost and all(
            self.week.week_is_valid(who, own[days.start : days.stop])
            and all(own[d] is None or self.is_open(who, own[d], d) for d in days)
            for days in self.week_days
        )

    def is_open(self, who, room, day):
        return (who, day) not in self.away and (room, day) not in self.shut

    def has_seats_for(self, rota):
        return all(
            column.count(number) <= room.seats
            for column in zip(*rota, strict=True)
            for number, room in enumerate(self.week.rooms)
        )

    def _seatings(self, conceding):
        rotas = [()]
        every = list(product([None, *range(len(self.week.rooms))], repeat=len(self.names)))
        for who, person in enumerate(self.week.people):
            budget = self.week.budget if person.budget is None else person.budget
            days = [own for own in every if self.is_valid_for(who, own, budget * conceding)]
            before = self.previous[who][: self.past] if self.past else ()
            days = [own for own in days if own[: self.past] == before]
            rotas = [(*r, own) for r in rotas for own in days if self.has_seats_for((*r, own))]
        return rotas

    @cached_property
    def seatings(self):
        """Every rota without concessions, whatever rules it breaks."""
        return self._seatings(conceding=False)

    @cached_property
    def advised_seatings(self):
        return self._seatings(conceding=True)

    @property
    def musts(self):
        return [rule for rule in self.rules if rule.importance is None]

    def keeping(self, rules, rotas=None):
        rotas = self.seatings if rotas is None else rotas
        return [rota for rota in rotas if all(self.holds(rule, rota) for rule in rules)]

    @cached_property
    def rotas(self):
        return self.keeping(self.musts)

    def holds(self, rule, rota):
        return all(self._holds_in(rule, rota, days) for days in self.week_days)

    def _holds_in(self, rule, rota, week):
        days = [d for d in week if not rule.days or d % self.week.days in rule.days]
        if max(days, default=0) < self.past:
            return True
        days = [d for d in days if d >= self.past or rule.kind not in DAILY]
        rooms = [[rota[p][d] for p in rule.who if rota[p][d] is not None] for d in days]
        own = {p: [d for d in week if rota[p][d] is not None] for p in rule.who}
        match rule.kind:
            case "team-day":
                whole = [all(d in own[p] or (p, d) in self.away for p in rule.who) for d in days]
                return sum(whole) >= rule.number
            case "same-room":
                return all(len(set(used)) <= 1 for used in rooms)
            case "separate-rooms":
                return all(a != b for used in rooms for a, b in combinations(used, 2))
            case "separate-days":
                return all(len(used) <= 1 for used in rooms)
            case "only-with":
                return all(
                    not used or any(rota[p][d] is not None for p in rule.others)
                    for d, used in zip(days, rooms, strict=True)
                )
            case "at-least":
                return all(len(used) >= rule.number for used in rooms)
            case "at-most":
                return all(len(used) <= rule.number for used in rooms)
            case "one-room":
                return all(len({rota[p][d] for d in own[p]}) <= 1 for p in rule.who)
            case "in-a-row":
                return all(not d or d == list(range(d[0], d[-1] + 1)) for d in own.values())
            case "min-days":
                return all(len(own[p]) >= min(rule.number, self._left(p, week)) for p in rule.who)
        return sum(map(len, own.values())) <= rule.number

    def _left(self, who, week):
        absent = any((who, day) in self.away for day in week)
        return self.days_within_reach(who, week) if absent else inf

    def days_within_reach(self, who, week):
        return sum(
            self.can_come(who, day) if day >= self.past else self.previous[who][day] is not None
            for day in week
        )

    def share(self, who, days):
        wanted, got = self.history[who] if self.history else (0, 0)
        wanted += self.wanted[who]
        return Fraction(got + days, wanted) if wanted else 1

    def shares(self, rota):
        return sorted(self.share(who, given(own)) for who, own in enumerate(rota))

    def served(self, rota):
        return sum(given(own) == wanted for own, wanted in zip(rota, self.wanted, strict=True))

    def importance(self, rota):
        return sum(r.importance for r in self.rules if r.importance and self.holds(r, rota))

    def changes(self, rota):
        pairs = zip(self.previous or rota, rota, strict=True)
        return sum(a != b for before, now in pairs for a, b in zip(before, now, strict=True))

    def unevenness(self, rota):
        return sum(
            (self.wants(who, days) - given(own[days.start : days.stop])) ** 2
            for who, own in enumerate(rota)
            for days in self.week_days
        )


@st.composite
def ruled_labs(draw, kinds=KINDS, fewest=0, most=4, term=None, importances=(None, None, 1, 2, 5)):
    """Choices come from a seeded generator, since Hypothesis's own make labs too plain to clash."""
    rng = draw(st.randoms(use_true_random=True))

    def one(*values):
        return rng.choice(values)

    def some(count, *sizes):
        return tuple(sorted(rng.sample(range(count), min(count, one(*sizes)))))

    term = one(False, False, True) if term is None else term
    terms = [(3, 1, 2, 2), (2, 2, 2, 2), (2, 1, 3, 2), (3, 2, 2, 1), (2, 1, 2, 3)]
    single_weeks = [(4, 2, 2, 0), (3, 2, 3, 0), (3, 3, 2, 0), (4, 1, 3, 0)]
    count, rooms, days, weeks = one(*(terms if term else single_weeks))
    people = tuple(
        Person(
            one(2, 1, 3, 2, 1),
            tuple(one(5, 4, 3, 5, 5, 5, 0) for _ in range(days)),
            wifi=one(0, 0, 0, 0, 2, 4, "must"),
            size=one(None, None, None, None, 10),
            weight=one(1, 1, 2, 0.5, 0),
        )
        for _ in range(count)
    )
    places = tuple(
        Room(one(1, 1, 2, 2, 3), one(True, True, False), size=one(10, 10, 9.5),
             closed=one((), (), (), (), (0,)))
        for _ in range(rooms)
    )  # fmt: skip
    rules = []
    for kind in [one(*kinds) for _ in range(rng.randint(fewest, most))]:
        who = some(count, 2, 2, 3) if kind in KINDS[:4] else some(count, 1, 2, 3)
        rules.append(
            Rule(
                kind,
                who,
                some(count, 1, 1, 2) * (kind == "only-with"),
                some(days, 0, 0, 1, 2) * (kind in KINDS[:7]),
                one(1, 1, 1, 2, 0, *[2, 3] * (kind == "max-total")),
                one(*importances),
            )
        )
    lab = RuledLab(Lab(people, places, days, one(5, 4, 1)), tuple(rules), weeks)
    if term:
        away = {(rng.randrange(count), rng.randrange(days * weeks)) for _ in range(one(0, 1, 3))}
        shut = [(rng.randrange(rooms), rng.randrange(days * weeks))] * one(0, 0, 1)
        history = [one((0, 0), (3, 3), (3, 1), (4, 3)) for _ in people] * one(0, 1)
        lab = replace(lab, away=tuple(sorted(away)), shut=tuple(shut), history=tuple(history))
    elif one(False, False, True):
        pin = (rng.randrange(count), rng.randrange(days), one(None, 0), one("pin", "forbid"))
        pinned = replace(lab, week=replace(lab.week, pins=(pin,)))
        lab = pinned if pinned.seatings else lab
    if one(False, False, True) and any(map(given, previous := rng.choice(lab.seatings))):
        past = one(0, rng.randrange(days * weeks)) if term else 0
        lab = replace(lab, previous=previous, past=past)
    return lab
