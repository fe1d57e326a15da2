"""What an allocation would gain without one of its rules, or if places could close."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from solvers.core.audit import Row
from solvers.core.parameters import only
from solvers.core.preferences import Matching
from solvers.core.result import GIVEN, Result
from solvers.core.run import Run
from solvers.core.words import counted, joined
from solvers.one_sided.detours import moves_between
from solvers.one_sided.instance import Pool
from solvers.rules import Rule


@dataclass(frozen=True)
class Gain:
    """The best allocation for the same goal on looser terms, `then`, which moves the fewest.

    `figures` says in words how it differs. With no `moves`, nothing is gained.
    """

    then: Matching
    figures: str
    moves: list[Row]
    proved: bool

    def as_cost(self) -> str:
        if not self.moves:
            return "Costs nothing." if self.proved else "No cost was found in the time allowed."
        movers = list(dict.fromkeys(move["applicant"] for move in self.moves))
        doubt = "" if self.proved else " Time ran out, so this is not proved."
        return f"Without it: {self.figures}. That would move {joined(movers)}.{doubt}"


def costs_of_rules(result: Result, run: Run | None = None) -> list[tuple[Rule, Gain]]:
    """The result's goal is solved again without each must. They share the run's time."""
    pool, run = result.dataset.instance, run or Run(result.seed)
    if result.algorithm == GIVEN or result.solution is None:
        return []
    musts, costs = pool.musts, []
    for done, rule in enumerate(musts):
        run.report(done / len(musts), f"without {rule.place}")
        looser = replace(pool, rules=tuple(other for other in musts if other is not rule))
        gain = _gain(result, looser, run.part(run.remaining / (len(musts) - done)))
        costs.append((rule, gain or Gain(result.solution, "", [], proved=False)))
    return costs


def gain_from_closing(result: Result, run: Run | None = None) -> Gain | None:
    """What `may_close` would gain, if anything. The result may be one without an allocation."""
    pool: Pool = result.dataset.instance
    if result.algorithm == GIVEN or not pool.needed.any():
        return None
    survey = replace(pool.survey, optional=np.ones(len(pool.seats), bool))
    looser = replace(pool, survey=survey, rules=tuple(pool.musts))
    gain = _gain(result, looser, run or Run(result.seed))
    if gain is None or not gain.moves:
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
    figures = list(_differences(looser, now, then))
    moves = moves_between(looser, now or Matching.from_pairs([]), then) if figures else []
    return Gain(then, joined(figures), moves, proved)


def _differences(pool: Pool, now: Matching | None, then: Matching) -> Iterator[str]:
    new = _figures(pool, then)
    if now is None:
        yield from (counted(n, *noun) for noun, n in new.items() if n)
        return
    old = _figures(pool, now)
    for noun in [noun for noun in new if new[noun] != old[noun]]:
        yield f"{counted(new[noun], *noun)} instead of {old[noun]:,}"
    if new == old and pool.lists.scores is not None and set(now.pairs()) != set(then.pairs()):
        yield "higher scores"


def _figures(pool: Pool, matching: Matching) -> dict[tuple[str, str], int]:
    """Counts, by their noun in the singular and the plural."""
    ranks = pool.lists.rank_of(matching.applicants, matching.places)
    counts = np.bincount(ranks, minlength=pool.lists.ranks.max(initial=0) + 1).tolist()
    figures = {("person placed", "people placed"): len(np.unique(matching.applicants))}
    for rank, count in enumerate(counts[1:], 1):
        figures[f"at choice {rank}", f"at choice {rank}"] = count
    figures["seat filled", "seats filled"] = counts[0]
    if pool.kept:
        kept = len(set(pool.kept.pairs()) & set(matching.pairs()))
        figures["previous place kept", "previous places kept"] = kept
    return figures
