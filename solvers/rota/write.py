"""An office to tables that read back equal, and a rota to rows."""

import math
from collections.abc import Container, Sequence
from typing import Any

import numpy as np

from solvers.core.audit import Row
from solvers.core.table import Table
from solvers.rota.access import Rota
from solvers.rota.instance import Office
from solvers.rota.needs import in_words
from solvers.rota.read.features import ROOM
from solvers.rota.read.roles import DAY, GIVES_UP, RULES, TEAM
from solvers.rota.survey import MUST, TOP, Feature, Questionnaire, Restrictions
from solvers.rota.unmet import unmet_by_seat
from solvers.rules.reading import rules_table
from solvers.tables.names import fold

Columns = dict[str, Sequence[Any]]


def write_office(office: Office) -> list[Table]:
    survey = office.survey
    tables = [_people(survey), _rooms(survey)]
    if survey.restrictions is not None:
        tables.append(_restrictions(survey, survey.restrictions))
    if survey.previous is not None:
        seats = [(survey.people[p], survey.days[d].name, room) for p, d, room in survey.previous]
        tables.append(Table.of("previous", ("person", "day", "room"), seats))
    if survey.pins:
        tables.append(pins_table(survey))
    if survey.rules:
        tables.append(rules_table(survey.rules, [column.name for column in RULES.columns], "days"))
    if absences := office.term.absences:
        spells = [("; ".join((*a.who.names, *a.rooms.names)), a.first, a.last) for a in absences]
        tables.append(Table.of("absences", ("who", "from", "to"), spells))
    if history := office.term.history:
        records = [(name, *own) for name, own in zip(survey.people, history, strict=True)]
        tables.append(Table.of("history", ("person", "wanted", "got"), records))
    return tables


def pins_table(survey: Questionnaire) -> Table:
    rows = [
        (
            survey.people[pin.person],
            None if pin.day is None else survey.days[pin.day].name,
            None if pin.room is None else survey.rooms[pin.room],
            "forbid" if pin.forbids else "pin",
        )
        for pin in survey.pins
    ]
    return Table.of("pins", ("person", "day", "room", "rule"), rows)


def previous_table(office: Office, rota: Rota) -> Table:
    """A rota as the table to re-plan from."""
    rows = [(row["person"], row["day"], row["room"]) for row in rota_rows(office, rota)]
    return Table.of("previous", ("person", "day", "room"), rows)


def rota_rows(office: Office, rota: Rota) -> list[Row]:
    """Where a seat rests on a concession, every row gets a column for it."""
    survey = office.survey
    rows: list[Row] = [
        {"person": survey.people[person], "day": survey.days[day].name, "room": survey.rooms[room]}
        for person, day, room in zip(
            rota.people.tolist(), rota.days.tolist(), rota.rooms.tolist(), strict=True
        )
    ]
    if unmet := unmet_by_seat(office, rota):
        for seat, row in enumerate(rows):
            row[GIVES_UP] = in_words(unmet.get(seat, {})) or None
    return rows


def team_cells(survey: Questionnaire, name: str = "", members: Container[str] = ()) -> list[str]:
    """The people's column of teams, once the team of this name has these members."""
    cells: list[list[str]] = [[name] * (person in members) for person in survey.people]
    for team in survey.teams:
        for person in team.members if fold(team.name) != fold(name) else ():
            cells[person].append(team.name)
    return ["; ".join(own) for own in cells]


def day_choices(office: Office) -> list[str]:
    """What a rule or a pin may name as a day: in a term, its weekdays and then its dates."""
    names = [day.name for day in office.survey.days]
    weekdays = office.weekday_names(np.arange(len(names))) if office.weeks.any() else []
    return list(dict.fromkeys([*weekdays, *names]))


def _table(name: str, columns: Columns) -> Table:
    return Table.of(name, columns, zip(*columns.values(), strict=True))


def _people(survey: Questionnaire) -> Table:
    wanted = "days per week" if survey.term and survey.term.per_week else "days"
    columns: Columns = {"name": survey.people, wanted: survey.wanted.tolist()}
    if survey.teams:
        columns[TEAM] = team_cells(survey)
    words = {0: "no", TOP: "yes"} if set(survey.ratings.ravel().tolist()) <= {0, TOP} else {0: "no"}
    for day, ratings in zip(survey.days, survey.ratings.T.tolist(), strict=True):
        columns[day.name] = [words.get(rating, rating) for rating in ratings]
    for feature in survey.features:
        columns |= _answers(feature)
    if not all(map(math.isnan, survey.budgets)):
        columns["budget"] = [None if math.isnan(b) else b for b in survey.budgets.tolist()]
    if (survey.weights != 1).any():
        columns["weight"] = survey.weights.tolist()
    table = _table("people", columns)
    own_names = {day.name: DAY for day in survey.days if day.part and day.weekday is None}
    return Table(table.name, table.header, table.rows, meanings=own_names)


def _answers(feature: Feature) -> Columns:
    answers = feature.answers
    importances = ["must" if a.importance == MUST else a.importance or None for a in answers]
    if feature.kind == "flag":
        return {feature.name: importances}
    if feature.kind == "minimum":
        return {f"min {feature.name}": [answer.minimum for answer in answers]}
    columns: Columns = {feature.name: [" > ".join(map(" = ".join, a.tiers)) for a in answers]}
    return columns | (
        {f"{feature.name} importance": importances} if feature.kind == "listed" else {}
    )


def _rooms(survey: Questionnaire) -> Table:
    columns: Columns = {ROOM: survey.rooms, "seats": survey.seats.tolist()}
    columns |= {f.name: f.values for f in survey.features if f.name.casefold() not in columns}
    columns["closed"] = [
        "; ".join(day.name for day, closed in zip(survey.days, row, strict=True) if closed)
        for row in survey.closed.tolist()
    ]
    return _table("rooms", columns)


def _restrictions(survey: Questionnaire, rows: Restrictions) -> Table:
    labels, costs = rows.label.tolist(), rows.cost.tolist()
    return _table(
        "restrictions",
        {
            "person": [survey.people[person] for person in rows.person.tolist()],
            "room": [survey.rooms[room] for room in rows.room.tolist()],
            "label": [None if label < 0 else rows.labels[label] for label in labels],
            "cost": [
                None if label < 0 else "must" if math.isinf(cost) else cost
                for label, cost in zip(labels, costs, strict=True)
            ],
        },
    )
