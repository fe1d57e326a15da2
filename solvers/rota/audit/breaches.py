"""Each rule checked from its definition, for any rota. It shares nothing with the constraints."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from solvers.core.words import counted, joined
from solvers.rota.access import AWAY, Rota
from solvers.rota.instance import Office
from solvers.rules import Rule


class Inspector:
    """`rooms` has the rooms of each person on each day that they are in."""

    def __init__(self, office: Office, rota: Rota) -> None:
        self.office, self.survey = office, office.survey
        self.rooms: dict[tuple[int, int], set[int]] = {}
        seats = zip(rota.people.tolist(), rota.days.tolist(), rota.rooms.tolist(), strict=True)
        for person, day, room in seats:
            self.rooms.setdefault((person, day), set()).add(room)

    def breaches(self, rule: Rule, only: int | None = None) -> list[str]:
        """Who breaks the rule where, in all weeks or `only` in one. The past is not judged."""
        found = []
        for week in self.office.week_days if only is None else [self.office.week_days[only]]:
            days = [day for day in week if day in rule.scope.members or not rule.scope.names]
            ahead = [day for day in days if not self.office.past[day]]
            if rule.kind.id in _DAILY:
                check = _DAILY[rule.kind.id]
                found += [
                    f"on {self.survey.days[day].name}, {breach}."
                    for day in ahead
                    for breach in check(self, rule, day)
                ]
            elif ahead:
                several = len(self.office.week_days) > 1
                when = f"in the week of {self.survey.days[week[0]].name}, " if several else ""
                found += [f"{when}{text}." for text in _WEEKLY[rule.kind.id](self, rule, days)]
        return found

    def present(self, people: Sequence[int], day: int) -> list[int]:
        return [person for person in people if (person, day) in self.rooms]

    def days_in(self, person: int, days: Sequence[int]) -> list[int]:
        return [day for day in days if (person, day) in self.rooms]

    def by_room(self, people: Sequence[int], day: int) -> dict[str, list[int]]:
        sitting = defaultdict(list)
        for person in self.present(people, day):
            for room in sorted(self.rooms[person, day]):
                sitting[self.survey.rooms[room]].append(person)
        return sitting

    def names(self, people: Sequence[int]) -> str:
        return joined([self.survey.people[person] for person in people])

    def are(self, people: Sequence[int]) -> str:
        return f"{self.names(people)} {'is' if len(people) == 1 else 'are'}"

    def day_names(self, days: Sequence[int]) -> str:
        return joined([self.survey.days[day].name for day in days], 7)


def days_together(office: Office, rota: Rota, rule: Rule) -> str:
    """For a team day, a sentence on when all are in who are not away. Otherwise nothing."""
    if rule.kind.id != "team-day":
        return ""
    seated, who = rota.grid(*office.absent.shape) != AWAY, list(rule.who.members)
    days = np.flatnonzero((seated | office.absent)[who].all(axis=0) & seated[who].any(axis=0))
    counts = Counter(office.weekday_names(day)[0] for day in days[:, None])
    weeks = len(office.week_days)
    names = [f"{name} ({n} of {weeks} weeks)" if weeks > 1 else name for name, n in counts.items()]
    return f"Together on {joined(names, 7)}." if names else ""


def _same_room(seen: Inspector, rule: Rule, day: int) -> Iterator[str]:
    if len(rooms := seen.by_room(rule.who.members, day)) > 1:
        yield "; ".join(f"{seen.are(people)} in {room}" for room, people in rooms.items())


def _separate_rooms(seen: Inspector, rule: Rule, day: int) -> Iterator[str]:
    for room, people in seen.by_room(rule.who.members, day).items():
        if len(people) > 1:
            yield f"{seen.names(people)} share {room}"


def _separate_days(seen: Inspector, rule: Rule, day: int) -> Iterator[str]:
    if len(present := seen.present(rule.who.members, day)) > 1:
        yield f"{seen.are(present)} in"


def _only_with(seen: Inspector, rule: Rule, day: int) -> Iterator[str]:
    present = seen.present(rule.who.members, day)
    if present and not seen.present(rule.others.members, day):
        yield f"{seen.are(present)} in, and {seen.are(rule.others.members)} not"


def _at_least(seen: Inspector, rule: Rule, day: int) -> Iterator[str]:
    if len(present := seen.present(rule.who.members, day)) < rule.number:
        nobody = f"none of {seen.names(rule.who.members)} is in"
        yield f"only {seen.are(present)} in" if present else nobody


def _at_most(seen: Inspector, rule: Rule, day: int) -> Iterator[str]:
    if len(present := seen.present(rule.who.members, day)) > rule.number:
        yield f"{seen.are(present)} in"


def _team_day(seen: Inspector, rule: Rule, days: list[int]) -> Iterator[str]:
    absent = seen.office.absent
    missing = {
        day: [p for p in rule.who.members if (p, day) not in seen.rooms and not absent[p, day]]
        for day in days
    }
    apart = [day for day in days if missing[day]]
    if (together := len(days) - len(apart)) < rule.number:
        few = f"only {counted(together, 'day')}" if together else "no day"
        text = f"they have {few} together"
        if apart:
            nearest = min(apart, key=lambda day: len(missing[day]))
            text += f"; on {seen.day_names([nearest])}, {seen.are(missing[nearest])} missing"
        yield text


def _one_room(seen: Inspector, rule: Rule, days: list[int]) -> Iterator[str]:
    for person in rule.who.members:
        rooms = sorted({room for day in days for room in seen.rooms.get((person, day), ())})
        if len(rooms) > 1:
            yield f"{seen.names([person])} uses {joined([seen.survey.rooms[r] for r in rooms])}"


def _in_a_row(seen: Inspector, rule: Rule, days: list[int]) -> Iterator[str]:
    for person in rule.who.members:
        own = seen.days_in(person, days)
        if own and days.index(own[-1]) - days.index(own[0]) >= len(own):
            yield f"{seen.names([person])} comes on {seen.day_names(own)}"


def _min_days(seen: Inspector, rule: Rule, days: list[int]) -> Iterator[str]:
    for person in rule.who.members:
        due, got = rule.number, len(seen.days_in(person, days))
        if any(seen.office.absent[person, day] for day in days):
            due = min(due, sum(bool(seen.office.available[person, day]) for day in days))
        if got < due:
            yield f"{seen.names([person])} gets {counted(got, 'day')}"


def _max_total(seen: Inspector, rule: Rule, days: list[int]) -> Iterator[str]:
    having = [person for person in rule.who.members if seen.days_in(person, days)]
    if (total := sum(len(seen.days_in(person, days)) for person in having)) > rule.number:
        yield f"the days of {seen.names(having)} add up to {total}"


_DAILY: dict[str, Callable[[Inspector, Rule, int], Iterator[str]]] = {
    "same-room": _same_room,
    "separate-rooms": _separate_rooms,
    "separate-days": _separate_days,
    "only-with": _only_with,
    "at-least": _at_least,
    "at-most": _at_most,
}
_WEEKLY: dict[str, Callable[[Inspector, Rule, list[int]], Iterator[str]]] = {
    "team-day": _team_day,
    "one-room": _one_room,
    "in-a-row": _in_a_row,
    "min-days": _min_days,
    "max-total": _max_total,
}
