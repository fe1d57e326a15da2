"""What a matching would gain without one of its pins or forbidden pairs."""

from dataclasses import replace
from functools import partial

from solvers.core.parameters import only
from solvers.core.preferences import Matching
from solvers.core.result import GIVEN, Result
from solvers.core.run import Run
from solvers.core.words import joined
from solvers.rules import Rule
from solvers.rules.gains import Figures, Gain, differences, gains_without, movers, profile_figures
from solvers.two_sided.audit import audit
from solvers.two_sided.couples.lists import applicant_ranks
from solvers.two_sided.instance import Market
from solvers.two_sided.read import ruled
from solvers.two_sided.rules.musts import FOLLOW_LEANINGS, keeping_musts


def costs_of_rules(result: Result, run: Run | None = None) -> list[tuple[Rule, Gain]]:
    """The result's goal is solved again without each must.

    A rule is left out of the answer if the goal has no matching without it, or does not fit.
    """
    if result.algorithm == GIVEN or result.solution is None:
        return []
    musts, run = result.dataset.instance.written.policy.musts, run or Run(result.seed)
    unsolvable = Gain(result.solution, "", [], proved=False)

    def gain_under(others: tuple[Rule, ...], part: Run) -> Gain | None:
        return _gain(result, others, part) or (None if part.should_stop() else unsolvable)

    gains = gains_without(musts, result.solution, gain_under, run)
    return [(rule, gain) for rule, gain in gains if gain is not unsolvable]


def _gain(result: Result, musts: tuple[Rule, ...], run: Run) -> Gain | None:
    dataset, now = result.dataset, result.solution
    goal, written = dataset.problem.algorithm(result.algorithm), dataset.instance.written
    keep = bool(dataset.settings.get("keep_previous"))
    looser = ruled(replace(written, policy=replace(written.policy, rules=musts)), keep)
    if goal.id in FOLLOW_LEANINGS:
        # Prefer the matching nearest to the present one, so that no change is due to a tie-break.
        looser = replace(looser, policy=replace(looser.policy, previous=now))
    if goal.misfit(looser):
        return None
    solve = partial(goal.function, looser, run, **only(goal.parameters, result.parameters))
    with run.watched():
        then = keeping_musts(goal, looser, run, solve).solution
    if then is None or run.stopped:
        return None
    figures = differences(_figures(dataset.instance, now), _figures(looser, then))
    moved = movers(written.survey.applicants, now, then)
    return Gain(then, joined(list(figures)) or "the same figures", moved, not result.stopped)


def _figures(market: Market, matching: Matching) -> Figures:
    ranks, blocks = applicant_ranks(market.written, matching), audit(market, matching).metrics
    return profile_figures(matching, ranks) | {
        ("blocking pair", "blocking pairs"): blocks["blocking_pairs"]
    }
