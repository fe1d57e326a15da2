"""Dynamic values: only one of the top k titles still on a customer's list may be given."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags, Ints
from solvers.core.compiling import kernel
from solvers.core.parameters import Option
from solvers.core.run import Run
from solvers.core.words import joined
from solvers.rental.instance import FIXED_LISTS, NO_PLANS, NO_VALUES, Rental, Schedule
from solvers.rental.matchers import heaviest
from solvers.rental.play import play, positions
from solvers.rental.static import PAPER
from solvers.rental.top_model import is_small, shorter_schedule, worthier_schedule

Top = Annotated[
    int, Option("Choices that may be given", "Only one of the top so many that are left.", 1, 10**6)
]
_ATTEMPTS = 8


@algorithm(
    "fewest-periods",
    title="Serve everyone soonest",
    when="When every wish must be met, nearly in its order. The deadline does not apply.",
    method="List scheduling, then constraint programming if small",
    source=PAPER,
    guarantees=("everyone-served", "within-top", "fewest-periods"),
    proves="No schedule that gives only top choices meets every wish in fewer periods.",
    requires=(NO_PLANS, FIXED_LISTS),
    order=40,
)
def fewest_periods(rental: Rental, run: Run, *, top: Top = 2) -> Outcome[Schedule]:
    """Meet every wish in few periods, giving only one of a customer's `top` remaining choices.

    In each period it first serves the customers and titles with the most work left, at the cost of
    one sort. It tries that up to eight times with different tie-breaks. If the best schedule is
    longer than the lower bound and the market is small, CP-SAT looks for the shortest, which can
    take exponential time. The result is `optimal` only if it meets the bound.
    """
    lacking = np.unique(rental.lists.options[rental.copies[rental.lists.options] == 0])
    if len(lacking):
        titles = joined([rental.survey.places[title] for title in lacking.tolist()])
        return Outcome(
            None, "none_exists", reason=f"There is no copy of {titles}, which is wanted."
        )
    best, bound = None, _fewest_possible(rental, top)
    for attempt in range(_ATTEMPTS):
        run.report(attempt / _ATTEMPTS, "scheduling the busiest first")
        found = _busiest_first(rental, run, top, noise=attempt / _ATTEMPTS)
        if len(found.periods) < len(rental.lists.options):
            break
        best = min(best or found, found, key=_length)
        if _length(best) == bound:
            break
    if best is None:
        return Outcome(None, "timeout", bound, "It was stopped before everyone was served.")
    if _length(best) > bound and is_small(rental, _length(best)):
        shorter, bound = shorter_schedule(rental, run, top, bound, _length(best))
        best = shorter or best
    proved = _length(best) == bound
    return Outcome(replace(best, top=top), "optimal" if proved else "feasible", bound)


@algorithm(
    "dynamic-value",
    title="Most value from top choices",
    when="When a title is worth more once those above it have been had, and there is a deadline.",
    method="The best matching each period, then constraint programming if small",
    source=PAPER,
    guarantees=("within-top", "most-position-value", "in-time"),
    proves="No schedule within the deadline that gives only top choices is worth more by position.",
    requires=(NO_PLANS, FIXED_LISTS, NO_VALUES),
    order=50,
)
def dynamic_value(rental: Rental, run: Run, *, top: Top = 2) -> Outcome[Schedule]:
    """Seek the most value where the j-th title left on a list is worth (n − j + 1)^k.

    Only one of a customer's `top` remaining choices may be given. It takes one maximum-weight
    matching in each period. If that misses the upper bound and the market is small, CP-SAT looks
    for the best schedule, which can take exponential time. The result is `optimal` only if it meets
    the bound.
    """
    earned: list[int] = []

    def choose(period: int, pairs: Ints, copies: Ints) -> Ints:
        run.report(period / rental.periods, f"period {period:,}")
        places = positions(rental, pairs)
        values = rental.worth_of_position(places) * (places <= top)
        chosen = heaviest(rental, run, pairs, values)
        earned.extend(values[np.isin(pairs, chosen)].tolist())
        return chosen

    best = play(rental, run, choose, rental.periods)
    value, bound = sum(earned), _most_value_possible(rental, run, top)
    if value < bound and is_small(rental, rental.periods):
        worthier, value, bound = worthier_schedule(rental, run, top, value, bound)
        best = worthier or best
    return Outcome(replace(best, top=top), "optimal" if value >= bound else "feasible", bound)


def _length(schedule: Schedule) -> int:
    return int(schedule.periods.max(initial=0))


def _earliest(rental: Rental, top: int) -> Ints:
    """The first period in which each pair can be among its customer's top choices."""
    return np.maximum(positions(rental, np.arange(len(rental.lists.options))) - top + 1, 1)


def _fewest_possible(rental: Rental, top: int) -> int:
    """A customer needs a period a title; a title's copies must serve all who come due late."""
    titles, earliest = rental.lists.options, _earliest(rental, top)
    order = np.lexsort((earliest, titles))
    titles, earliest = titles[order], earliest[order]
    no_sooner = np.searchsorted(titles, titles, "right") - np.arange(len(titles))
    by_title = earliest - 1 - (-no_sooner // rental.copies[titles])
    return int(max(by_title.max(initial=0), np.diff(rental.lists.starts).max(initial=0)))


def _most_value_possible(rental: Rental, run: Run, top: int) -> int:
    """As many loans as fit, each at the best position that its pair can reach in time."""
    everything = np.arange(len(rental.lists.options))
    reached = np.maximum(positions(rental, everything) - rental.periods + 1, 1)
    values = rental.worth_of_position(reached) * (reached <= top)
    chosen = heaviest(rental, run, everything, values, rental.periods)
    return sum((values if run.should_stop() else values[chosen]).tolist())


def _busiest_first(rental: Rental, run: Run, top: int, noise: float) -> Schedule:
    """Each period, give first the pairs whose customer and title have the most work left."""
    lists, survey = rental.lists, rental.survey
    run.name_lottery()
    luck = run.lottery(survey.applicants)[lists.owners] / max(len(lists), 1)
    title_luck = run.lottery(survey.places)[lists.options] / max(len(survey.places), 1)

    def choose(period: int, pairs: Ints, copies: Ints) -> Ints:
        owners, titles = lists.owners[pairs], lists.options[pairs]
        queue = np.bincount(titles)[titles] / copies[titles]
        # Someone with a long queue ahead of them should get to it early.
        ahead = np.zeros(len(lists))
        np.maximum.at(ahead, owners, queue)
        urgency = np.bincount(owners)[owners] + queue + noise * (ahead[owners] + luck[pairs])
        allowed = np.flatnonzero(positions(rental, pairs) <= top)
        keys = (title_luck[pairs], luck[pairs], -urgency)
        order = allowed[np.lexsort([key[allowed] for key in keys])]
        return pairs[order[_first_come(owners[order], titles[order], len(lists), copies.copy())]]

    return play(rental, run, choose, len(lists.options))


@kernel
def _first_come(owners: Ints, titles: Ints, customers: int, copies: Ints) -> Flags:
    served, granted = np.zeros(customers, np.bool_), np.zeros(len(owners), np.bool_)
    for index in range(len(owners)):
        if not served[owners[index]] and copies[titles[index]]:
            granted[index] = served[owners[index]] = True
            copies[titles[index]] -= 1
    return granted
