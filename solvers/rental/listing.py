"""A schedule as rows, and back."""

import numpy as np

from solvers.core.audit import Row
from solvers.rental.instance import Rental, Schedule
from solvers.rental.terms import UNLIMITED
from solvers.reusable import Duration
from solvers.tables.names import NameIndex
from solvers.tables.sheet import Sheet


def schedule_rows(rental: Rental, schedule: Schedule) -> list[Row]:
    survey, rows = rental.survey, []
    pairs = rental.lists.find(schedule.applicants, schedule.places)
    values, counts = np.zeros(len(pairs)), (pairs >= 0) & (schedule.periods <= rental.periods)
    values[counts] = rental.worth(pairs[counts], schedule.periods[counts])
    ranks = np.append(rental.lists.ranks, 0)[pairs]
    for loan in np.lexsort((schedule.applicants, schedule.periods)).tolist():
        row: Row = {
            "period": int(schedule.periods[loan]),
            "applicant": survey.applicants[schedule.applicants[loan]],
            "place": survey.places[schedule.places[loan]],
        }
        if rental.terms.plans:
            row["returns"] = int(schedule.returns[loan])
        else:
            row |= {"rank": int(ranks[loan]) or None, "value": float(values[loan])}
        rows.append(row)
    return rows


def read_schedule(rental: Rental, sheet: Sheet) -> Schedule:
    """The loans as given, whatever rules they break."""
    customers = sheet.lookup("applicant", NameIndex(rental.survey.applicants), "customer")
    titles = sheet.lookup("place", NameIndex(rental.survey.places), "title")
    periods, returns = sheet.counts("period", 0, minimum=1), sheet.counts("returns", 0, minimum=1)
    for column, noun in (("applicant", "customer"), ("period", "period")):
        for row, text in enumerate(sheet.texts(column)):
            if not text and titles[row] >= 0:
                sheet.fault(f"The {noun} is missing.", row, column)
    kept = (customers >= 0) & (titles >= 0)
    shortest = np.ones(len(rental.lists), np.int64)
    if plans := rental.terms.plans:
        shortest = np.array([shortest_loan(d) for d in plans.return_times])[plans.of_customer]
    customers, periods, returns = customers[kept], periods[kept], returns[kept]
    returns = np.where(returns, returns, np.minimum(periods + shortest[customers], UNLIMITED))
    return Schedule(customers, titles[kept], periods, returns)


def shortest_loan(duration: Duration) -> int:
    return int(np.clip(np.ceil(duration.shortest), 1, UNLIMITED))
