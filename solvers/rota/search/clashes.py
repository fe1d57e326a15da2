"""Whether musts can be kept, and if not, which of them clash and what would end the clash."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from solvers.core.algorithm import Outcome, Status
from solvers.core.arrays import Ints
from solvers.core.run import Run
from solvers.core.words import counted, joined
from solvers.engines.diving import Relaxation
from solvers.rota.read.pins import pin_in_words
from solvers.rota.search.model import SeatModel, Stopped
from solvers.rota.search.rooms import seated
from solvers.rota.search.task import Draft, Task
from solvers.rules import (
    Conflict,
    Possible,
    Rule,
    Selection,
    WayOut,
    easier_numbers,
    minimal_conflict,
)

_EFFORT_WITHOUT_RELAXATION = 0.3
_PEOPLE_DESCRIBED = 12
_RULES_LOOSENED = 3


def any_rota(task: Task, run: Run, floors: Ints | None = None) -> tuple[Status, Draft | None]:
    """Some rota that keeps the musts, and gives each person at least their `floors` days."""
    musts = [number for number, rule in enumerate(task.rules) if rule.is_must]
    task = replace(task, rules=tuple(task.rules[number] for number in musts))
    task = _only_those_concerned(task, floors)
    for merged in (True, False):
        try:
            model = SeatModel(task, run, merged=merged)
        except Stopped:
            break
        for person, floor in enumerate(() if floors is None else floors.tolist()):
            model.require(model.total(person), floor)
        status, values = _satisfy(model, run)
        if status in ("none_exists", "timeout"):
            return status, None
        draft = seated(task, model.draft(values), run)
        if draft and (floors is None or (draft.given >= floors).all()):
            limits = {(musts[n], week): own for (n, week), own in draft.limits.items()}
            return "feasible", replace(draft, limits=limits)
    return "timeout", None


def _only_those_concerned(task: Task, floors: Ints | None = None) -> Task:
    needed = np.zeros(len(task.access.wanted), bool) if floors is None else floors > 0
    needed[[person for rule in task.rules for person in rule.people]] = True
    return task.only(needed[:, None])


def _satisfy(model: SeatModel, run: Run) -> tuple[Status, Ints]:
    """Plain search settles most at once. With every seat needed, it takes the relaxation."""
    found = model.solve(run, effort=_EFFORT_WITHOUT_RELAXATION, linear=False)
    if found.status == "timeout":
        relaxation = Relaxation(model, run)
        if relaxation.is_empty():
            return "none_exists", found.values
        if (values := relaxation.dive({})) is not None:
            return "feasible", values
        found = model.solve(run)
    return found.status, found.values


def possible_in(task: Task, run: Run, floors: Ints | None = None) -> Possible:
    def possible(rules: Sequence[Rule]) -> bool | None:
        status = any_rota(replace(task, rules=tuple(rules)), run, floors)[0]
        return None if status == "timeout" else status == "feasible"

    return possible


def clash(task: Task, run: Run) -> Outcome[Any]:
    """The answer for a task whose musts are known to be impossible."""
    run.report(None, "finding the rules that clash")
    possible = possible_in(task, run)
    conflict = minimal_conflict([rule for rule in task.rules if rule.is_must], possible)
    highest = int(task.access.reachable.sum())
    ways = [*easier_numbers(conflict, possible, highest), *_days_to_spare(task, conflict, possible)]
    outcome = conflict.outcome(ways, [*_facts(task, conflict), *_room_facts(task)])
    if weeks := _weeks_at_fault(replace(task, rules=conflict.rules), run):
        firsts = joined([task.office.survey.days[days[0]].name for days in weeks])
        where = f"The trouble is in the week{'s' * (len(weeks) > 1)} beginning {firsts}."
        return replace(outcome, reason=f"{outcome.reason} {where}")
    return outcome


def _weeks_at_fault(task: Task, run: Run) -> list[list[int]]:
    """The days of each week that is impossible even alone, unless that is true of them all."""
    task, week_days = _only_those_concerned(task), task.office.week_days
    ahead = [week for week, days in enumerate(week_days) if not task.office.past[days].all()]
    try:
        found = [
            week_days[week]
            for week in ahead * (len(ahead) > 1)
            if _satisfy(SeatModel(task, run, merged=False, weeks=[week]), run)[0] == "none_exists"
        ]
    except Stopped:
        return []
    return found if len(found) < len(ahead) and not run.stopped else []


def _days_to_spare(task: Task, conflict: Conflict, possible: Possible) -> Iterator[WayOut]:
    """For each rule that holds day by day, days without which it would not clash."""
    days = task.office.survey.days
    for rule in conflict.rules[:_RULES_LOOSENED]:
        if not rule.kind.takes("scope") or rule.kind.id == "team-day":
            continue
        others = [other for other in conflict.rules if other is not rule]
        scope = list(rule.scope.members) if rule.scope.names else list(range(len(days)))
        kept: list[int] = []
        parts = [scope]
        while parts:
            part = parts.pop()
            if possible([*others, replace(rule, scope=Selection(("",), (*kept, *part)))]):
                kept += part
            elif len(part) > 1:
                parts += [part[len(part) // 2 :], part[: len(part) // 2]]
        if kept and rule.table == "rules":
            spared = [days[day].name for day in scope if day not in kept]
            text = "; ".join(days[day].name for day in sorted(kept))
            if task.office.weeks.any():  # So that the rule still holds in the weeks after.
                text = "; ".join(rule.scope.names) or "every day"
                text += ("; " if "except" in text else " except ") + "; ".join(spared)
            yield WayOut(rule, f"leave out {joined(spared)}", {"days": text})


def _room_facts(task: Task) -> Iterator[str]:
    """How many seats there are, and when rooms are closed."""
    office = task.office
    seats = office.survey.seats
    yield (
        f"The office has {counted(int(seats.sum()), 'seat')}, and its largest room has "
        f"{int(seats.max(initial=0)):,}."
    )
    closed = np.flatnonzero(office.closed.any(axis=1)).tolist()
    for room in closed if len(closed) <= _PEOPLE_DESCRIBED else ():
        days = [office.survey.days[day].name for day in np.flatnonzero(office.closed[room])]
        yield f"{office.survey.rooms[room]} is closed on {joined(days)}."


def _facts(task: Task, conflict: Conflict) -> Iterator[str]:
    """What holds back each of the people whom the rules name."""
    office, survey = task.office, task.office.survey
    people = sorted(
        {p for rule in conflict.rules for p in rule.people}, key=survey.people.__getitem__
    )
    unit = " a week" * office.term.per_week
    for person in people if len(people) <= _PEOPLE_DESCRIBED else ():
        rooms = task.offers.each[person].rooms if task.offers else office.fitting(person)
        cannot = (survey.ratings[person] < office.day_threshold)[office.weeks == 0]
        never, away = (
            joined([survey.days[day].name for day in np.flatnonzero(days)])
            for days in (cannot, office.absent[person])
        )
        if office.periods.any():
            never = joined(office.weekday_names(np.flatnonzero(office.weeks == 0)[cannot]))
        names = joined(sorted(survey.rooms[room] for room in rooms.tolist()))
        pins = joined([pin_in_words(office, pin) for pin in office.pins.get(person, ())])
        parts = [
            f"wants {counted(int(survey.wanted[person]), 'day')}{unit}",
            never and f"cannot come on {never}",
            away and f"is away on {away}",
            (f"fits only {names}" if names else "fits no room") * (len(rooms) < len(survey.rooms)),
            pins and f"has pins ({pins})",
        ]
        yield f"{survey.people[person]} {'; '.join(filter(None, parts))}."
