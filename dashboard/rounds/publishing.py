"""Publishing: a result frozen into a notice for each person, a wall and calendar feeds."""

import datetime as dt
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from dashboard.plans import KeyKind, Person, Plan, Store
from dashboard.rounds.draft import Intake
from dashboard.rounds.earlier_terms import earlier_days, last_day, weeks_ahead
from dashboard.rounds.feeds import followed
from dashboard.rounds.notices import Notice, day_titles, notices
from solvers import Result
from solvers.core import counted
from solvers.rota import Office, handouts
from solvers.tables import fold


class Change(NamedTuple):
    name: str
    loses: list[str]
    gains: list[str]


@dataclass(frozen=True)
class Publication:
    """`start` and `weeks` place a rota that has no dates of its own."""

    result: Result
    notices: dict[str, Notice]
    start: dt.date
    weeks: int

    @classmethod
    def of(cls, result: Result, start: dt.date, weeks: int = 1) -> "Publication":
        return cls(result, notices(result), start, weeks)

    @property
    def period(self) -> str:
        if self.result.problem != "rota" or has_dates(self.result.dataset.instance):
            return ""
        return f"From {self.start.day} {self.start:%B %Y}, for {counted(self.weeks, 'week')}."

    @property
    def history(self) -> int:
        """The days that were wanted before this rota. It grows with each next term."""
        office = self.result.dataset.instance
        return sum(r.wanted for r in office.term.history) if self.result.problem == "rota" else 0

    def follows(self, plan: Plan) -> bool:
        """Whether it plans the weeks after the published rota, and does not move that one."""
        told = plan.publication or {}
        return self.history > told.get("history", 0) and self._is_after(last_day(told))

    def earlier_end(self, plan: Plan) -> str | None:
        """The last date of the earlier terms, whose published days stand."""
        told = plan.publication or {}
        end = last_day(told) if self.follows(plan) else told.get("earlier_end")
        return end if self._is_after(end) else None

    def _is_after(self, date: str | None) -> bool:
        if date is None:
            return False
        days = self.result.dataset.instance.survey.days
        return all(day.date and str(day.date) > date for day in days)

    def changes(self, people: Sequence[Person]) -> list[Change]:
        """Who gets something else than they were told, those who join or leave included."""
        told = {fold(person.name): person for person in people if person.notice}
        rows = [(name, told.pop(fold(name), None), n.gets) for name, n in self.notices.items()]
        changes = []
        for name, person, gets in [*rows, *((p.name, p, []) for p in told.values())]:
            had = person.notice["gets"] if person and person.notice else []
            loses, gains = [g for g in had if g not in gets], [g for g in gets if g not in had]
            changes += [Change(name, loses, gains)] if loses or gains else []
        return changes

    def claimants(self, people: Sequence[Person], intake: Intake) -> list[str]:
        """Who has given the name of a row that is not theirs, and would be sent its notice."""
        names, rows = set(map(fold, self.notices)), intake.taken
        return [
            person.name
            for person in people
            if not (person.invited or person.notice) and fold(person.name) in names
            if person.id not in rows or fold(rows[person.id].row) != fold(person.name)
        ]


def has_dates(office: Office) -> bool:
    return all(day.date for day in office.survey.days)


def publish(store: Store, plan: Plan, version: int, title: str, publication: Publication) -> None:
    """Everyone's page and feed change together, or not at all."""
    result, number = publication.result, plan.publications + 1
    shared: dict[str, Any] = {"title": title, "version": version, "at": time.time()}
    shared |= {"period": publication.period, "weeks": publication.weeks}
    shared |= {"start": str(publication.start)}
    earlier = {fold(person.name): person for person in store.people.of(plan.id)}
    names = {key: person.name for key, person in earlier.items() if person.notice}
    names |= {fold(name): name for name in publication.notices}
    feeds: dict[str, bytes] = {}
    end = publication.earlier_end(plan)
    if result.problem == "rota":
        shared["wall"] = [*weeks_ahead(plan, end), *_wall(result)]
        shared |= {"history": publication.history, "earlier_end": end}
        old = {key: store.people.feed(person.id) for key, person in earlier.items()}
        by_name = {name: old.get(key) for key, name in names.items()}
        feeds = _feeds(publication, title, number, by_name, end)
    follows = publication.follows(plan)
    with store.database.writing():
        for name in names.values():
            person, notice = store.people.invite(plan.id, name), publication.notices.get(name)
            told = notice._asdict() if notice else None
            if told and end and person.notice:
                told["earlier"] = earlier_days(plan, person.notice, follows)
            store.people.tell(plan.id, person.id, told, feeds.get(name))
        store.versions.mark_published(plan.id, version)
        store.plans.set_publication(plan.id, shared)
        if "wall" in shared:
            store.keys.issue(plan.id, KeyKind.WALL)
        store.database.check_room(0)


def _feeds(
    publication: Publication,
    title: str,
    number: int,
    old: dict[str, bytes | None],
    earlier_end: str | None,
) -> dict[str, bytes]:
    # What to cancel follows from the last feed, whatever rota this one was re-planned from.
    office = publication.result.dataset.instance.changed(previous=None)
    rota, start, weeks = publication.result.solution, publication.start, publication.weeks
    new = {
        name: handouts.calendar_file(office, rota, person, start, weeks, number)
        for person, name in enumerate(office.survey.people)
    }
    since = dt.date.today()
    if earlier_end:
        since = max(since, dt.date.fromisoformat(earlier_end) + dt.timedelta(days=1))
    since = min([since, *(day.date or start for day in office.survey.days)])
    return {name: followed(new.get(name), feed, title, number, since) for name, feed in old.items()}


def _wall(result: Result) -> list[dict[str, Any]]:
    """Who sits where, week by week. It leaves out what people wanted, and when they are away."""
    office = result.dataset.instance
    titles, weeks = day_titles(office), []
    for days in handouts.stretches(office):
        grid = handouts.grid_by_room(office, result.solution, days)
        last = office.survey.days[days[-1]].date if days else None
        rooms = [[room, [cell.splitlines() for cell in cells]] for room, *cells, _ in grid.rows]
        weeks.append(
            {"days": [titles[d] for d in days], "rooms": rooms, "last": last and str(last)}
        )
    return weeks
