"""Static values: every period's lists and values are known from the start."""

import math
from collections import defaultdict
from dataclasses import replace

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Floats, Ints
from solvers.core.run import Run
from solvers.rental.colouring import spread
from solvers.rental.instance import NO_PLANS, Rental, Schedule, exact_sum
from solvers.rental.matchers import heaviest

PAPER = "Abraham, Chen, Kumar and Mirrokni, 2006"
MOST_TRIPLES = 200_000


@algorithm(
    "static-optimal",
    title="Most value, planned ahead",
    when="When every period's wishes are known now. It is also the yardstick for the others.",
    method="Maximum-weight flow and edge colouring; an integer program if periods differ",
    guarantees=("most-value", "in-time"),
    proves="No schedule within the deadline has a higher total value.",
    requires=(NO_PLANS,),
    order=10,
)
def static_optimal(rental: Rental, run: Run) -> Outcome[Schedule]:
    """Find the schedule of loans with the highest total value.

    If nothing changes from period to period, a maximum-weight flow chooses the loans and an edge
    colouring gives each a period. That is exact, and takes polynomial time.

    Otherwise an integer program improves on `local_search`, with a variable for each wish and
    period. It can take exponential time. Above 200,000 variables it is skipped, and there is only a
    bound.
    """
    return optimum(rental, run, MOST_TRIPLES)


@algorithm(
    "local-search",
    title="Good value, quickly",
    when="When periods differ and the market is too large to solve exactly.",
    method="Local search in a three-dimensional matching",
    source=PAPER,
    guarantees=("half", "in-time"),
    proves="No schedule within the deadline has a higher total value.",
    requires=(NO_PLANS,),
    order=20,
)
def local_search(rental: Rental, run: Run) -> Outcome[Schedule]:
    """Find a schedule worth at least half of the best, by improving one period at a time.

    A move chooses the best loans for one period, and may take them from other periods. It goes
    round the periods until no move gains. Each move is one maximum-weight matching, and the number
    of rounds has no fixed limit.
    """
    periods = _local_optimum(rental, run)
    return _outcome(rental, periods, _relaxed(rental, run)[1])


def optimum(rental: Rental, run: Run, most_triples: int) -> Outcome[Schedule]:
    """The best schedule. With more choices than `most_triples`, a good one and a bound."""
    if rental.is_steady:
        pairs, bound = _relaxed(rental, run)
        periods = np.zeros(len(rental.lists.options), np.int64)
        periods[pairs] = spread(rental, run, pairs)
        return _outcome(rental, periods, bound)
    periods = _local_optimum(rental, run)
    found = _outcome(rental, periods, _relaxed(rental, run)[1])
    if found.status == "optimal" or run.should_stop():
        return found
    wishes = rental.wishes
    triples = np.maximum(np.minimum(wishes.lasts, rental.periods) + 1 - wishes.firsts, 0).sum()
    if triples > most_triples:
        run.warn("The market is too large to find the best possible; there is only a bound on it.")
        return found
    return _by_program(rental, run, periods, found)


def _open(rental: Rental, period: int) -> tuple[Ints, Floats]:
    pairs = np.flatnonzero(rental.wishes.listed_in(period))
    return pairs, rental.worth(pairs, period)


def _relaxed(rental: Rental, run: Run) -> tuple[Ints, float]:
    """The best pairs if each could have its best period, and their value: a bound."""
    best = np.zeros(len(rental.lists.options))
    for period in range(1, 1 + (1 if rental.is_steady else rental.periods)):
        pairs, values = _open(rental, period)
        best[pairs] = np.maximum(best[pairs], values)
    pairs = heaviest(rental, run, np.arange(len(best)), best, rental.periods)
    return pairs, exact_sum(best if run.should_stop() else best[pairs])


def _local_optimum(rental: Rental, run: Run) -> Ints:
    """The period of each pair, or 0.

    A loan is a triple of a pair, a customer's period and a title's period. A move puts in the
    best set of one period's triples, and takes out those that clash. When no move gains, each
    period of an optimal schedule is worth at most ours plus what its pairs earn elsewhere in
    ours, so ours is worth half of it or more.
    """
    periods = np.zeros(len(rental.lists.options), np.int64)
    earned = np.zeros(len(periods))
    period, settled, moves = 0, 0, 0
    while settled < rental.periods and not run.should_stop():
        period, moves = period % rental.periods + 1, moves + 1
        run.report(None, f"local search, move {moves:,}")
        pairs, gains = _open(rental, period)
        leaving = periods == period
        gains = gains - np.where(leaving, 0, earned)[pairs]
        entering = heaviest(rental, run, pairs, gains)
        settled += 1
        if math.fsum(gains[np.isin(pairs, entering)]) > math.fsum(earned[leaving]) * (1 + 1e-12):
            periods[leaving], earned[leaving] = 0, 0
            periods[entering], earned[entering] = period, rental.worth(entering, period)
            settled = 1
    return periods


def _by_program(
    rental: Rental, run: Run, start: Ints, known: Outcome[Schedule]
) -> Outcome[Schedule]:
    from solvers.engines.programs import Program, total

    program, lists = Program(), rental.lists
    loans, terms, rows = {}, [], defaultdict(list)
    for period in range(1, rental.periods + 1):
        if run.should_stop():
            return known
        run.report(None, "building the integer program")
        pairs, values = _open(rental, period)
        for pair, value in zip(
            pairs[values > 0].tolist(), values[values > 0].tolist(), strict=True
        ):
            loan = loans[pair, period] = program.variable()
            terms.append(value * loan)
            title = int(lists.options[pair])
            rows["pair", pair, 0, 1].append(loan)
            rows["customer", int(lists.owners[pair]), period, 1].append(loan)
            rows["title", title, period, int(rental.copies[title])].append(loan)
    for (*_, room), members in rows.items():
        if len(members) > room and not run.should_stop():
            program.require(total(members) <= room)
    run.report(None, "solving the integer program")
    begun = {loan: 1 for (pair, period), loan in loans.items() if start[pair] == period}
    solved = program.solve(total(terms), run, maximise=True, start=begun)
    if not solved.values:
        return known
    periods = np.zeros_like(start)
    for (pair, period), loan in loans.items():
        if solved.chosen(loan):
            periods[pair] = period
    if solved.status == "optimal":
        return _outcome(rental, periods, _value(rental, periods))
    if not run.should_stop():
        run.warn("The values span too many digits to prove that no schedule is a little better.")
    bounds = [bound for bound in (solved.bound, known.bound) if bound is not None]
    return _outcome(rental, max(periods, start, key=lambda p: _value(rental, p)), min(bounds))


def _value(rental: Rental, periods: Ints) -> float:
    pairs = np.flatnonzero(periods)
    return exact_sum(rental.worth(pairs, periods[pairs]))


def _outcome(rental: Rental, periods: Ints, bound: float) -> Outcome[Schedule]:
    pairs = np.flatnonzero(periods)
    schedule = replace(Schedule.of(rental, pairs, periods[pairs]), ceiling=bound)
    return Outcome(schedule, "optimal" if _value(rental, periods) >= bound else "feasible", bound)
