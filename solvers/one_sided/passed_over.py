"""Pointing out those who get nothing from their list, though a place on it has room."""

from collections.abc import Callable

import numpy as np

from solvers.core.algorithm import Algorithm, Outcome
from solvers.core.arrays import Ints
from solvers.core.preferences import Matching
from solvers.core.run import Run, names_lottery
from solvers.core.words import joined
from solvers.one_sided.instance import Pool
from solvers.one_sided.subjects import SEATS_TABLE
from solvers.one_sided.values import missed


def warn_of_those_passed_over(
    _: Algorithm, pool: Pool, run: Run, solve: Callable[[], Outcome[Matching]]
) -> Outcome[Matching]:
    outcome, lists, names = solve(), pool.lists, pool.survey.applicants
    if (matching := outcome.solution) is None:
        run.warnings[:] = [each for each in run.warnings if not names_lottery(each, run.seed)]
    if matching is None or not (pool.fill or pool.musts):
        return outcome
    passed_over = _passed_over(pool, matching)
    unlisted = matching.applicants[lists.find(matching.applicants, matching.places) < 0]
    if filled := [names[person] for person in np.intersect1d(passed_over, unlisted)]:
        run.warn(
            f"{joined(filled)} got a place that they did not list, though one that they listed "
            "has room. A minimum, a limit or a rule is the cause."
        )
    # Rules that contradict each other, such as together and apart, are kept by placing nobody.
    unplaced = set(np.setdiff1d(passed_over, matching.applicants).tolist())
    written = [rule for rule in pool.musts if rule.table != SEATS_TABLE]
    if rules := [rule for rule in written if not unplaced.isdisjoint(rule.who.members)]:
        named = unplaced.intersection(person for rule in rules for person in rule.who.members)
        run.warn(
            f"{joined([names[person] for person in sorted(named)])} got no place, though one that "
            f"they listed has room. They come under {joined([rule.cited() for rule in rules])}."
        )
    return outcome


def _passed_over(pool: Pool, matching: Matching) -> Ints:
    loads = np.bincount(matching.places, minlength=len(pool.seats))
    has_room = (loads < pool.survey.capacities) & ~(pool.survey.may_close & (loads == 0))
    return pool.lists.owners[missed(pool, matching) & has_room[pool.lists.options]]
