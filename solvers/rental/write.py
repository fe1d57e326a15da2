"""A rental market to tables that read back equal."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from solvers.core.arrays import Ints
from solvers.core.table import Table, cell_text
from solvers.rental.instance import Rental
from solvers.rental.terms import UNLIMITED, Catalogue
from solvers.tables.preferences import write_survey


def write_rental(rental: Rental) -> list[Table]:
    survey, terms = rental.survey, rental.terms
    customers, titles = write_survey(survey)
    more = []
    if (catalogue := terms.catalogue) != Catalogue.plain(len(survey.places)):
        titles = _with_columns(
            titles,
            survey.places,
            release=catalogue.releases.tolist(),
            popularity=catalogue.popularity.tolist(),
            half_life=_blanked(catalogue.half_lives, math.inf),
        )
    if values := terms.values:
        columns: dict[str, Any] = {
            "applicant": _names(survey.applicants, values.applicants),
            "place": _names(survey.places, values.places),
            "period": _blanked(values.periods, 0),
            "value": values.amounts.tolist(),
        }
        more.append(_table("values", columns))
    if updates := terms.updates:
        columns = {
            "period": updates.periods.tolist(),
            "applicant": _names(survey.applicants, updates.applicants),
            "add or remove": ["add" if adds else "remove" for adds in updates.adds],
            "place": _names(survey.places, updates.places),
            "rank": _blanked(updates.ranks, 0),
        }
        more.append(_table("updates", columns))
    if plans := terms.plans:
        subscribed = _names(plans.names, plans.of_customer)
        customers = _with_columns(customers, survey.applicants, plan=subscribed)
        columns = {
            "name": plans.names,
            "at once": plans.at_once.tolist(),
            "a month": _blanked(plans.a_month, UNLIMITED),
            "return time": [duration.text for duration in plans.return_times],
            "new wishes": plans.new_wishes.tolist(),
        }
        more.append(_table("plans", columns))
    return [customers, titles, *more]


def _table(name: str, columns: dict[str, Any]) -> Table:
    return Table.of(name, columns, zip(*columns.values(), strict=True))


def _with_columns(table: Table, names: Sequence[str], **columns: Sequence[Any]) -> Table:
    cells = dict(zip(names, zip(*columns.values(), strict=True), strict=True))
    rows = [[*row, *map(cell_text, cells[row[0]])] for row in table.rows]
    return replace(table, header=(*table.header, *columns), rows=rows)


def _names(names: Sequence[str], numbers: Ints) -> list[str]:
    return [names[number] for number in numbers.tolist()]


def _blanked(values: Any, blank: float) -> list[Any]:
    return [None if value == blank else value for value in values.tolist()]
