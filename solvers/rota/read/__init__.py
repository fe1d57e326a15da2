"""Tables to an office."""

from typing import Annotated

import numpy as np

from solvers.core.parameters import Option
from solvers.core.words import counted, joined
from solvers.rota.access import by_period
from solvers.rota.instance import Office
from solvers.rota.read.absences import claim_away, read_absences
from solvers.rota.read.day_columns import (
    ask_about_unread_days,
    doubt_the_direction,
)
from solvers.rota.read.day_rows import (
    drop_rows_of_nobody,
    gather_names_under_days,
    join_starts_and_finishes,
)
from solvers.rota.read.features import read_features
from solvers.rota.read.long_form import fold_rows_of_one_day
from solvers.rota.read.pins import read_pins, refuse_contradictions, standing_pins
from solvers.rota.read.rules import claim_company, read_office_rules, read_teams
from solvers.rota.read.seats import Known, read_previous, read_restrictions
from solvers.rota.read.term import first_weekday, over_the_term, past_days, read_date, read_history
from solvers.rota.read.wanted import read_wanted
from solvers.rota.read.week import read_closed, read_week
from solvers.rota.survey import MUST, TOP, Questionnaire
from solvers.rota.term import MOST_WEEKS, Term
from solvers.rules.reading import Directory
from solvers.tables.days import DateOrder
from solvers.tables.name_columns import refuse_bare_columns
from solvers.tables.reading import Reading

_DAY_THRESHOLD = Option(
    "Use only days that people rated at least",
    "Days are rated from 1 to 5, and a yes counts as 5.",
    1,
    TOP,
    slider=True,
)
_NEED_THRESHOLD = Option(
    "A room must have what people rated at least",
    "A feature rated lower is a wish, met where that costs nobody a day. At 6, a room must have "
    "only what people marked as must.",
    1,
    MUST,
    slider=True,
)
_BUDGET = Option(
    "Budget for concessions",
    "The most that advice may ask of one person. Giving up a need costs its rating.",
    0,
    10**9,
    only_for=("advice", "advice-search"),
)
_STEP = Option(
    "Step of a minimum",
    "A minimum is given up in steps of this size, or of a tenth of it if blank.",
    1e-6,
    advanced=True,
)
_DATES = Option("Order of dates", "Whether 02/03 is 2 March or 3 February.", advanced=True)
_DESKS = Option(
    "Desks", "So many seats in one office, instead of a table of rooms.", 0, 10**9, True
)
_START = Option(
    "First day of the term",
    "The weekly answers repeat from this date, as in 2026-03-02.",
    advanced=True,
)
_WEEKS = Option("Weeks in the term", "One if blank.", 1, MOST_WEEKS, True)
_REPLAN_FROM = Option(
    "Re-plan from", "The days before this date stay as in the previous rota.", advanced=True
)
_NAMED = 3


def read_office(
    reading: Reading,
    *,
    day_threshold: Annotated[int, _DAY_THRESHOLD] = Office.day_threshold,
    need_threshold: Annotated[int, _NEED_THRESHOLD] = Office.need_threshold,
    budget: Annotated[float, _BUDGET] = Office.budget,
    step: Annotated[float | None, _STEP] = None,
    dates: Annotated[DateOrder | None, _DATES] = None,
    desks: Annotated[int | None, _DESKS] = None,
    start: Annotated[str | None, _START] = None,
    weeks: Annotated[int | None, _WEEKS] = None,
    replan_from: Annotated[str | None, _REPLAN_FROM] = None,
) -> Office:
    first, second = reading.sheets["people"], reading.sheets["rooms"]
    gather_names_under_days(first)
    join_starts_and_finishes(first)
    drop_rows_of_nobody(first)
    first.keep_latest("name")
    begins, since = read_date("start", start, dates), read_date("replan_from", replan_from, dates)
    claim_away(first, repeats=begins is not None)
    claim_company(first)
    fold_rows_of_one_day(first)
    people, rooms = first.names("name"), second.names("room")
    week, ratings = read_week(reading, dates)
    wanted, per_week = read_wanted(reading, week.days, (ratings >= day_threshold).sum(axis=1))
    doubt_the_direction(first, wanted, ratings >= day_threshold)
    dated, repeats = over_the_term(reading, week, begins, weeks)
    known, teams = Known(people, rooms, dated), read_teams(reading)
    directory = Directory(people, teams, "team")
    pins, closed = read_pins(reading, known), read_closed(second, dated)
    previous, carried_over = read_previous(reading, known)
    term = Term(
        per_week or len(dated.days) > len(week.days),
        first_weekday(reading, dated.days, begins),
        read_absences(reading, known, directory, dates),
        read_history(reading, known),
        past_days(reading, known, since, None if carried_over else previous),
    )
    is_term = term != Term() or (begins is not None and all(day.month for day in dated.days))
    for sheet in (first, second):
        refuse_bare_columns(sheet)
    survey = Questionnaire(
        tuple(people.names),
        tuple(rooms.names),
        dated.days,
        wanted,
        ratings[:, repeats],
        second.counts("seats", 1),
        closed,
        first.numbers("budget", minimum=0),
        first.numbers("weight", 1, minimum=0),
        read_features(reading, rooms),
        read_restrictions(reading, known),
        previous,
        tuple(pins),
        teams,
        read_office_rules(reading, known, directory),
        term if is_term else None,
        carried_over,
    )
    ask_about_unread_days(first)
    reading.raise_faults()
    office = Office(survey, day_threshold, need_threshold, budget, step)
    office = office.changed(pins=standing_pins(office, pins))
    refuse_contradictions(reading, office, pins)
    _warn_of_too_few_days(reading, office)
    return office


def _warn_of_too_few_days(reading: Reading, office: Office) -> None:
    survey = office.survey
    if survey.term and not reading.sheets["people"].has("days"):
        return
    can_come = by_period(survey.ratings >= office.day_threshold, office.periods).max(axis=1)
    short = np.flatnonzero(survey.wanted > can_come).tolist()
    cases = [
        f"{survey.people[person]} wants {counted(int(survey.wanted[person]), 'day')} "
        f"but can come on {can_come[person] or 'none'}"
        for person in short[:_NAMED]
    ]
    if len(short) > _NAMED:
        reading.warn(f"{len(short):,} people want more days than they can come: {cases[0]}, say.")
    elif short:
        reading.warn(f"{joined(cases)}.")
