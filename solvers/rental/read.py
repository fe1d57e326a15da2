"""Tables to a rental market."""

from dataclasses import replace
from typing import Annotated, Any

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.core.errors import Fault
from solvers.core.parameters import Option
from solvers.core.words import counted
from solvers.rental.instance import Rental
from solvers.rental.terms import (
    MONTH,
    MOST_PERIODS,
    UNLIMITED,
    Catalogue,
    Plans,
    Terms,
    Updates,
    Values,
)
from solvers.reusable import read_durations
from solvers.tables.names import NameIndex, fold
from solvers.tables.preferences import read_survey
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

_PERIODS = Option(
    "Periods",
    "The deadline. If blank: 90 days with plans; otherwise the last period named in a table, or "
    "the length of the longest list.",
    1,
    MOST_PERIODS,
)
_POWER = Option(
    "Power k",
    "Among n titles, rank j is worth (n − j + 1)^k. If blank, scores count, or else k is 1.",
    0,
    40,
    advanced=True,
)
_DEMAND_SEED = Option(
    "Seed of the new wishes", "They are the same for every goal.", 0, 2**32 - 1, advanced=True
)
_ADDS = {"add": True, "added": True, "+": True, "remove": False, "removed": False, "-": False}
_NO_LIMIT = ("unlimited", "no limit", "none", "∞")


def read_rental(
    reading: Reading,
    *,
    periods: Annotated[int | None, _PERIODS] = None,
    power: Annotated[int | None, _POWER] = None,
    demand_seed: Annotated[int, _DEMAND_SEED] = 0,
) -> Rental:
    survey, sheets = read_survey(reading), reading.sheets
    names = NameIndex(survey.applicants), NameIndex(survey.places)
    terms = Terms(
        _catalogue(sheets.get("places"), names[1]),
        _values(sheets["values"], *names) if "values" in sheets else None,
        _updates(sheets["updates"], *names) if "updates" in sheets else None,
        _plans(sheets["plans"], sheets["applicants"], names[0]) if "plans" in sheets else None,
    )
    if terms.plans and terms.values:
        message = "With plans, a loan is valued by its position. Remove the values or the plans."
        reading.faults.append(Fault(message, sheets["values"].table.name))
    if not terms.plans and any(sheets["applicants"].texts("plan")):
        sheets["applicants"].fault("There is no table of plans.", None, "plan")
    reading.raise_faults()
    rental = Rental.of(survey, terms, periods, power, demand_seed)
    _warn_of_loose_ends(reading, rental)
    return rental


def _periods(sheet: Sheet, column: str, blank: int | None) -> Ints:
    """Periods count from 1. An empty cell reads as `blank`, or is a fault if there is none."""
    periods = sheet.counts(column, blank or 0, minimum=1)
    for row, text in enumerate(sheet.texts(column)):
        if periods[row] > MOST_PERIODS:
            sheet.fault(f"The last period allowed is {MOST_PERIODS:,}.", row, column)
        elif not text and blank is None:
            sheet.fault("The period is missing.", row, column)
    return periods


def _pairs(sheet: Sheet, customers: NameIndex, titles: NameIndex) -> tuple[Ints, Ints]:
    for column, noun in (("applicant", "customer"), ("place", "title")):
        for row, text in enumerate(sheet.texts(column)):
            if not text:
                sheet.fault(f"The {noun} is missing.", row, column)
    return sheet.lookup("applicant", customers, "customer"), sheet.lookup("place", titles, "title")


def _values(sheet: Sheet, customers: NameIndex, titles: NameIndex) -> Values:
    columns = (*_pairs(sheet, customers, titles), _periods(sheet, "period", 0))
    rows: dict[tuple[int, ...], int] = {}
    for row, key in enumerate(zip(*(column.tolist() for column in columns), strict=True)):
        if min(key) >= 0 and rows.setdefault(key, row) != row:
            sheet.fault(f"Row {sheet.table.line(rows[key])} already gives this value.", row)
    return Values(*columns, sheet.numbers("value", 0, minimum=0))


def _updates(sheet: Sheet, customers: NameIndex, titles: NameIndex) -> Updates:
    actions = [_ADDS.get(fold(text)) for text in sheet.texts("add or remove")]
    for row, text in enumerate(sheet.texts("add or remove")):
        if actions[row] is None:
            sheet.fault(f'"{text}" is neither "add" nor "remove".', row, "add or remove")
    periods, ranks = _periods(sheet, "period", None), sheet.counts("rank", 0, minimum=1)
    for row in np.flatnonzero(ranks > len(titles)).tolist():
        sheet.fault(f"There are only {counted(len(titles), 'title')}.", row, "rank")
    columns: tuple[Any, ...] = (*_pairs(sheet, customers, titles), np.array(actions, bool), ranks)
    order = np.argsort(periods, kind="stable")
    return Updates(periods[order], *(column[order] for column in columns))


def _plans(sheet: Sheet, people: Sheet, customers: NameIndex) -> Plans:
    names = sheet.names("name")
    of_customer = _by_name(people, customers, "plan", people.lookup("plan", names, "plan"), -1)
    if len(names) != 1:
        _refuse_missing_plans(people, customers, of_customer)
    new_wishes = sheet.numbers("new_wishes", 0, minimum=0)
    for row in np.flatnonzero(new_wishes > MONTH).tolist():
        sheet.fault(f"The most is {MONTH}: one a day.", row, "new_wishes")
    blanked = [["" if fold(c) in _NO_LIMIT else c for c in row] for row in sheet.table.rows]
    limits = sheet.over(replace(sheet.table, rows=blanked))
    return Plans(
        tuple(names.names),
        sheet.counts("at_once", 1),
        limits.counts("a_month", UNLIMITED),
        read_durations(sheet, "return_time", "fixed(1)"),
        new_wishes,
        np.maximum(of_customer, 0),
    )


def _refuse_missing_plans(people: Sheet, customers: NameIndex, of_customer: Ints) -> None:
    if not people.has("plan"):
        people.fault('There is no column "plan" that says who is on which plan.')
        return
    for row, (name, plan) in enumerate(
        zip(people.texts("name"), people.texts("plan"), strict=True)
    ):
        customer = customers.find(name)
        if not plan and customer is not None and of_customer[customer] < 0:
            people.fault(f"{name} has no plan.", row, "plan")


def _catalogue(sheet: Sheet | None, titles: NameIndex) -> Catalogue:
    if sheet is None:
        return Catalogue.plain(len(titles))
    return Catalogue(
        ints(_by_name(sheet, titles, "release", _periods(sheet, "release", 1), 1)),
        _by_name(sheet, titles, "popularity", sheet.numbers("popularity", 1, 0), 1.0),
        _by_name(sheet, titles, "half_life", sheet.numbers("half_life", np.inf, 0.01), np.inf),
    )


def _by_name(sheet: Sheet, names: NameIndex, column: str, by_row: Any, blank: float) -> Any:
    """A column's values by name, where a name may have several rows or none."""
    values = np.full(len(names), blank)
    for row, (name, text) in enumerate(zip(sheet.texts("name"), sheet.texts(column), strict=True)):
        if text and (number := names.find(name)) is not None:
            values[number] = by_row[row]
    return values


def _warn_of_loose_ends(reading: Reading, rental: Rental) -> None:
    values, updates, lists = rental.terms.values, rental.terms.updates, rental.lists
    for table, noun in ((values, "value"), (updates, "removal")):
        if table and (unlisted := int((lists.find(table.applicants, table.places) < 0).sum())):
            reading.warn(f"Ignored {counted(unlisted, noun)} for a title not on that list.")
    if values:
        valued = lists.find(values.applicants, values.places)
        if without := len(lists.options) - len(np.unique(valued[valued >= 0])):
            wishes = counted(without, "listed title")
            reading.warn(f"The values leave out {wishes}, taken to be worth nothing.")
