"""One period's matching, by an algorithm of one-sided allocation."""

from collections.abc import Sequence
from typing import Any, cast

import numpy as np

from solvers.core.arrays import Floats, Ints, group_starts, ints
from solvers.core.errors import InputError
from solvers.core.preferences import Preferences
from solvers.core.run import Run
from solvers.core.statistics import keyed_lottery
from solvers.core.survey import Survey
from solvers.one_sided import PROBLEM, Pool
from solvers.rental.instance import Rental

_EXAMPLE = Pool(Survey.of(["a"], ["p"], Preferences.from_tiers([[[0]]])))
MATCHERS = {id: each.title for id, each in PROBLEM.algorithms.items() if not each.misfit(_EXAMPLE)}
"""Those that need nothing beyond lists and capacities."""


class _OneMatching:
    """The run as one matching sees it: with no progress of its own, and a lottery by `draw`."""

    def __init__(self, run: Run, draw: int | None) -> None:
        self._run, self._draw = run, draw

    def __getattr__(self, name: str) -> Any:
        return getattr(self._run, name)

    def report(self, fraction: float | None, message: str) -> None:
        pass

    def lottery(self, names: Sequence[str]) -> Ints:
        return self._run.lottery(names) if self._draw is None else keyed_lottery(names, self._draw)


def match(
    rental: Rental,
    run: Run,
    matcher: str,
    pairs: Ints,
    copies: Ints,
    *,
    ranks: Ints | None = None,
    scores: Floats | None = None,
    wants: int = 1,
    draw: int | None = None,
    **settings: Any,
) -> Ints:
    """Those of the ascending `pairs` that the matcher picks; perhaps none, if the run stops.

    Matchings with the same `draw` break ties between two customers in the same way.
    """
    lists, names = rental.lists, rental.survey.applicants
    if not copies[lists.options[pairs]].any():
        return ints([])
    customers, owners = np.unique(lists.owners[pairs], return_inverse=True)
    ranks = lists.ranks[pairs] if ranks is None else ranks
    offered = Preferences(group_starts(owners, len(customers)), lists.options[pairs], ranks, scores)
    present = [names[customer] for customer in customers.tolist()]
    pool = Pool(Survey.of(present, rental.survey.places, offered, None, copies, 0, wants))
    algorithm = PROBLEM.algorithm(matcher)
    if reason := algorithm.misfit(pool):
        raise InputError(f"The matcher {matcher} does not fit these lists. {reason}")
    inner = cast(Run, _OneMatching(run, draw))
    outcome = algorithm.function(pool, inner, **settings)
    if outcome.status == "none_exists":
        run.warn(f"In some periods no {matcher} matching exists; the most valuable one was taken.")
        outcome = PROBLEM.algorithm("max-weight").function(pool, inner)
    if outcome.solution is None:
        return ints([])
    return pairs[offered.find(outcome.solution.applicants, outcome.solution.places)]


def heaviest(
    rental: Rental, run: Run, pairs: Ints, weights: Floats | Ints, periods: int = 1
) -> Ints:
    """The pairs of greatest weight that so many periods have room for. None weighs nothing."""
    useful, copies = weights > 0, rental.copies * periods
    scores = weights[useful].astype(np.float64)
    return match(rental, run, "max-weight", pairs[useful], copies, scores=scores, wants=periods)
