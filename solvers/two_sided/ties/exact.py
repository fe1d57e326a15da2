"""Exact search for a stable matching larger than a known one."""

from itertools import pairwise
from typing import Any

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.run import Run
from solvers.engines.constraints import new_model, solve_model, weighted_sum
from solvers.two_sided.ties.lists import Lists


def exact_search(
    lists: Lists, known: Ints, bound: int, effort: float, run: Run
) -> tuple[Ints, int]:
    """The best matching and the best bound after this much effort. They meet if it was enough.

    A bound of 0 says that no stable matching meets the minimums.

    `effort` is in CP-SAT's own unit of work, about a second, which ignores the clock.
    """
    model = new_model()
    chosen = [model.new_bool_var("") for _ in lists.place]
    for first, end in pairwise(lists.starts.tolist()):
        model.add_at_most_one(chosen[first:end])
    for place in range(len(lists.seats)):
        if run.should_stop():
            return known, bound
        _add_place(model, chosen, lists, place)
    size = weighted_sum(chosen, [1] * len(chosen))
    model.add_linear_constraint(size, lists.worth(known) + 1, bound)
    model.maximize(size)
    bounds: list[float] = [bound]
    # Level 2 puts the clauses into the linear relaxation, which is what proves most bounds.
    options = {"linearization_level": 2, "max_deterministic_time": effort}
    found = solve_model(model, run, tightened=bounds.append, options=options)
    solved = found.status in ("optimal", "feasible")
    best = lists.held(found.values[: len(chosen)] > 0) if solved else known
    if found.status in ("optimal", "none_exists"):
        return best, lists.worth(best)
    return best, max(lists.worth(best), round(min(bounds)))


def _add_place(model: Any, chosen: list[Any], lists: Lists, place: int) -> None:
    """Stability through the cut-off: a variable for each tier says that it lies further down.

    A tier needs no variable while it and those above cannot overfill the place, since its
    applicants are then owed the place in any case.
    """
    seats = int(lists.seats[place])
    listed: list[Any] = []
    passed: list[Any] = []
    for tier in range(lists.first_tier[place], lists.first_tier[place + 1]):
        pairs = lists.by_place[lists.tier_starts[tier] : lists.tier_starts[tier + 1]].tolist()
        own = [chosen[pair] for pair in pairs]
        listed += own
        above, passed = passed, [model.new_bool_var("")] if len(listed) > seats else []
        for variable in own + passed if above else ():
            model.add_implication(variable, *above)
        for pair in pairs:
            model.add_bool_or(chosen[_as_good(lists, pair)]).only_enforce_if(passed)
    if minimum := int(lists.minimums[place]):
        model.add(sum(listed) >= minimum)
    if passed:
        load = sum(listed)
        model.add(load <= seats)
        model.add(load + seats * passed[0] >= seats)


def _as_good(lists: Lists, pair: int) -> slice:
    """The pairs that the applicant likes at least as much as this one."""
    first, end = lists.starts[lists.applicant[pair] : lists.applicant[pair] + 2]
    return slice(first, first + np.searchsorted(lists.rank[first:end], lists.rank[pair], "right"))
