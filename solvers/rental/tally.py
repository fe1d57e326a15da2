"""A schedule replayed against the lists and limits: its skips, positions and broken rules."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Flags, Ints, ints
from solvers.rental.instance import Rental, Schedule
from solvers.rental.listing import shortest_loan
from solvers.rental.terms import MONTH, UNLIMITED


@dataclass(frozen=True)
class Day:
    """One period as it begins. `wanted` and `skipped` flag pairs, and `loans` are those made.

    `held` and `this_month` are by customer, and `out` by title, all before those loans.
    """

    period: int
    loans: Ints
    wanted: Flags
    skipped: Flags
    held: Ints
    this_month: Ints
    out: Ints


@dataclass(frozen=True)
class Tally:
    """`positions` is by loan, and 0 where its title was not on the list at the time.

    `by_period` has a row of the period, its loans and its skips.
    """

    positions: Ints
    skips_by_customer: Ints
    skips_by_title: Ints
    periods_out: Ints
    by_period: Ints
    broken: list[str]


def replay(rental: Rental, schedule: Schedule, periods: Sequence[int] = ()) -> Iterator[Day]:
    """These periods, or else every one up to the deadline and any later one with a loan.

    A customer who may borrow skips each title above the one they get, or all if they get none.
    """
    lists, (at_once, a_month) = rental.lists, rental.limits
    pairs = lists.find(schedule.applicants, schedule.places)
    first_given = np.full(len(lists.options) + 1, UNLIMITED)
    np.minimum.at(first_given, pairs, schedule.periods)
    ranks = np.append(lists.ranks, UNLIMITED)[pairs]
    for period in (
        periods or np.union1d(np.arange(1, rental.periods + 1), schedule.periods).tolist()
    ):
        earlier, loans = schedule.periods < period, np.flatnonzero(schedule.periods == period)
        lent = earlier & (schedule.returns > period)
        recent = earlier & (schedule.periods > (period - 1) // MONTH * MONTH)
        held, this_month = (
            np.bincount(schedule.applicants[flags], minlength=len(lists))
            for flags in (lent, recent)
        )
        wanted = rental.wishes.listed_in(period) & (first_given[:-1] >= period)
        got = np.where((held < at_once) & (this_month < a_month), UNLIMITED, 0)
        got[schedule.applicants[loans]] = ranks[loans]
        skipped = wanted & (lists.ranks < got[lists.owners])
        out = np.bincount(schedule.places[lent], minlength=len(rental.copies))
        yield Day(period, loans, wanted, skipped, held, this_month, out)


def tally(rental: Rental, schedule: Schedule) -> Tally:
    lists = rental.lists
    pairs = lists.find(schedule.applicants, schedule.places)
    positions = np.zeros(len(pairs), np.int64)
    by_customer = np.zeros(len(lists), np.int64)
    by_title, periods_out = np.zeros((2, len(rental.copies)), np.int64)
    broken, by_period = _wrong_lengths(rental, schedule), []
    for day in replay(rental, schedule):
        skips = np.bincount(lists.owners[day.skipped], minlength=len(lists))
        by_customer += skips
        by_period.append((day.period, len(day.loans), skips.sum()))
        by_title += np.bincount(lists.options[day.skipped], minlength=len(by_title))
        was_wanted = np.append(day.wanted, False)[pairs[day.loans]]
        positions[day.loans] = (1 + skips[schedule.applicants[day.loans]]) * was_wanted
        out = day.out + np.bincount(schedule.places[day.loans], minlength=len(by_title))
        periods_out += out >= rental.copies
        broken += _broken_rules(rental, schedule, day, day.loans[~was_wanted], out)
    return Tally(positions, by_customer, by_title, periods_out, ints(by_period), broken)


def _broken_rules(
    rental: Rental, schedule: Schedule, day: Day, unwanted: Ints, out: Ints
) -> list[str]:
    customers, titles = rental.survey.applicants, rental.survey.places
    at_once, a_month = rental.limits
    reasons = [
        f"{customers[schedule.applicants[loan]]} gets {titles[schedule.places[loan]]}, which "
        "they have already had or is not then on their list."
        for loan in unwanted.tolist()
    ]
    getting, counts = np.unique(schedule.applicants[day.loans], return_counts=True)
    for over, wording in (
        (counts > 1, "gets more than one title"),
        (day.held[getting] >= at_once[getting], "gets a title while holding all that they may"),
        (day.this_month[getting] >= a_month[getting], "gets a title beyond their monthly limit"),
    ):
        reasons += [f"{customers[customer]} {wording}." for customer in getting[over].tolist()]
    reasons += [
        f"{titles[title]} is lent {out[title]} times at once; stock is {rental.copies[title]}."
        for title in np.flatnonzero((out > rental.copies) & (out > day.out)).tolist()
    ]
    return [f"Period {day.period}: {reason}" for reason in reasons]


def _wrong_lengths(rental: Rental, schedule: Schedule) -> list[str]:
    least = np.ones_like(schedule.periods)
    if plans := rental.terms.plans:
        by_plan = ints([shortest_loan(duration) for duration in plans.return_times])
        least = by_plan[plans.of_customer[schedule.applicants]]
    early = schedule.returns < np.minimum(schedule.periods + least, UNLIMITED)
    return [
        f"Period {schedule.periods[loan]}: {rental.survey.places[schedule.places[loan]]} cannot be "
        f"back from {rental.survey.applicants[schedule.applicants[loan]]} as early as "
        f"{schedule.returns[loan]}."
        for loan in np.flatnonzero(early).tolist()
    ]
