"""What an allocation would gain without one of its rules, or if places could close."""

from dataclasses import replace

import numpy as np

from solvers.core.parameters import only
from solvers.core.preferences import Matching
from solvers.core.result import GIVEN, Result
from solvers.core.run import Run
from solvers.core.words import joined
from solvers.one_sided.instance import Pool
from solvers.rules import Rule
from solvers.rules.gains import Figures, Gain, differences, gains_without, movers, profile_figures


def costs_of_rules(result: Result, run: Run | None = None) -> list[tuple[Rule, Gain]]:
    """The result's goal is solved again without each must, moving as few as it can."""
    pool: Pool = result.dataset.instance
    if result.algorithm == GIVEN or result.solution is None:
        return []

    if pool.subjects:  # A limit that only follows from the seats must not outlast them.
        seats = pool.survey.capacities
        seats = np.where(seats == pool.subjects.most_teachers, len(pool.lists), seats)
        pool = replace(pool, survey=replace(pool.survey, capacities=seats))

    def gain_under(musts: tuple[Rule, ...], part: Run) -> Gain | None:
        return _gain(result, replace(pool, rules=musts), part)

    return gains_without(pool.musts, result.solution, gain_under, run or Run(result.seed))


def gain_from_closing(result: Result, run: Run | None = None) -> Gain | None:
    """What `may_close` would gain, if anything. The result may be one without an allocation."""
    pool: Pool = result.dataset.instance
    if result.algorithm == GIVEN or not pool.needed.any():
        return None
    survey = replace(pool.survey, optional=np.ones(len(pool.seats), bool))
    looser = replace(pool, survey=survey, rules=tuple(pool.musts))
    gain = _gain(result, looser, run or Run(result.seed))
    if gain is None or not gain.movers:
        return None
    closed = np.setdiff1d(np.flatnonzero(pool.needed), gain.then.places)
    names = joined([survey.places[place] for place in closed])
    return replace(gain, figures=f"{gain.figures}; {names} would not run") if names else None


def _gain(result: Result, looser: Pool, run: Run) -> Gain | None:
    goal, now = result.dataset.problem.algorithm(result.algorithm), result.solution
    settings = only(goal.parameters, result.parameters)
    with run.watched():
        outcome = goal.function(replace(looser, previous=now), run, **settings)
    proved = outcome.status == "optimal" and result.status in ("optimal", "none_exists")
    if (then := outcome.solution) is None or (now is not None and outcome.status != "optimal"):
        return None
    moved = movers(looser.survey.applicants, now, then)
    old = None if now is None else _figures(looser, now)
    figures = joined(list(differences(old, _figures(looser, then))))
    if moved and not figures and looser.lists.scores is not None:
        figures = "higher scores"
    return Gain(then, figures, moved if figures else [], proved)


def _figures(pool: Pool, matching: Matching) -> Figures:
    ranks = pool.lists.rank_of(matching.applicants, matching.places)
    figures = profile_figures(matching, ranks)
    figures["seat filled", "seats filled"] = int((ranks == 0).sum())
    if pool.kept:
        kept = len(set(pool.kept.pairs()) & set(matching.pairs()))
        figures["previous place kept", "previous places kept"] = kept
    return figures
