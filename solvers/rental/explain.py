"""What a customer got in each period, and why not something that they wanted more."""

import numpy as np

from solvers.core.audit import Row
from solvers.core.words import counted, joined
from solvers.rental.instance import Rental, Schedule
from solvers.rental.tally import Day, replay

_TITLES_NAMED = 3


def explain_customer(rental: Rental, schedule: Schedule, customer: int) -> list[Row]:
    """A row for each stretch of periods with one story, which is its `reason`."""
    rows: list[Row] = []
    for day in replay(rental, schedule):
        story = _story(rental, schedule, day, customer)
        if rows and rows[-1]["story"] == story:
            rows[-1]["to"] = day.period
        else:
            rows.append({"from": day.period, "to": day.period, "story": story})
    noun = "Day" if rental.terms.plans else "Period"
    for row in rows:
        when = f" {row['to']}" if row["from"] == row["to"] else f"s {row['from']} to {row['to']}"
        row["reason"] = f"{noun}{when}: {row.pop('story')}"
    return rows


def _story(rental: Rental, schedule: Schedule, day: Day, customer: int) -> str:
    span, (at_once, a_month) = rental.lists.entries(customer), rental.limits
    own = day.loans[schedule.applicants[day.loans] == customer]
    skipped = rental.lists.options[span][day.skipped[span]].tolist()
    reasons = _reasons(rental, schedule, day, customer, skipped)
    if len(own):
        title = rental.survey.places[schedule.places[own[0]]]
        choice = f"rank {len(skipped) + 1}" if skipped else "the first choice"
        return " ".join([f"gets {title}, {choice} of what is left.", *reasons])
    if not day.wanted[span].any():
        return "wants nothing more."
    if day.held[customer] >= at_once[customer]:
        return f"holds {counted(int(day.held[customer]), 'title')}, the most allowed at once."
    if day.this_month[customer] >= a_month[customer]:
        return f"has had this month's {counted(int(a_month[customer]), 'title')}."
    return " ".join(["gets nothing.", *reasons])


def _reasons(
    rental: Rental, schedule: Schedule, day: Day, customer: int, skipped: list[int]
) -> list[str]:
    on_loan = [title for title in skipped if day.out[title] >= rental.copies[title] > 0]
    others = [title for title in skipped if title not in on_loan]
    reasons = [_why_not(rental, schedule, day, customer, title) for title in others[:_TITLES_NAMED]]
    if len(others) > _TITLES_NAMED:
        reasons.append(f"{counted(len(others) - _TITLES_NAMED, 'more title')} passed over.")
    if on_loan:
        reasons.append(f"All out: {joined([rental.survey.places[t] for t in on_loan])}.")
    return reasons


def _why_not(rental: Rental, schedule: Schedule, day: Day, customer: int, title: int) -> str:
    name, copies = rental.survey.places[title], rental.copies[title]
    takers = schedule.applicants[day.loans[schedule.places[day.loans] == title]]
    if not copies:
        return f"There is no copy of {name}."
    if day.out[title] + len(takers) >= copies:
        return f"{name} goes to {joined([rental.survey.applicants[t] for t in takers], 3)}."
    later = np.flatnonzero((schedule.applicants == customer) & (schedule.places == title))
    if len(later):
        return f"{name} is free, but is kept for period {schedule.periods[later[0]]}."
    return f"{name} is free, but the goal does not call for it."
