"""What holds whatever the goal: musts that clash are named, and pinned pairs rejoin the answer."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from solvers.core.algorithm import Algorithm, Outcome
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.rules import Rule, minimal_conflict
from solvers.two_sided.exact.search import is_possible
from solvers.two_sided.instance import Market
from solvers.two_sided.rules.pinning import under_rules

FOLLOW_LEANINGS = {"largest-stable", "least-unstable", "with-couples", "max-size"}
_BOUND_ON_BLOCKS = {"least-unstable", "with-couples", "minimax-regret"}
_BOUND_ON_RANKS = {"egalitarian", "min-regret", "sex-equal"}


def keeping_musts(
    algorithm: Algorithm, market: Market, run: Run, solve: Callable[[], Outcome[Matching]]
) -> Outcome[Matching]:
    if market.clashes:
        return _conflict(market, run)
    outcome, policy = solve(), market.policy
    if outcome.status == "none_exists" and policy.musts:
        without = _possible(market, [], run)
        if without and _possible(market, policy.musts, run) is False:
            return _conflict(market, run)
    unused = ["the wishes"] * bool(policy.wishes)
    unused += ["the previous matching"] * bool(policy.previous and algorithm.id != "late-round")
    if unused and algorithm.id not in FOLLOW_LEANINGS:
        run.warn(
            f"This goal counts {' and '.join(unused)}, but does not choose by that. "
            "“Stable, most applicants placed” (largest-stable) does."
        )
    if policy.pairs and algorithm.id != "cheapest-stable":
        run.warn(
            "This goal counts the table of pairs, but does not choose by it. "
            "“Stable, at the least cost” (cheapest-stable) does."
        )
    if outcome.solution is None or not len(market.pinned):
        return outcome
    solution = market.with_pins(outcome.solution)
    return replace(outcome, solution=solution, bound=_bound(algorithm, market, outcome))


def _bound(algorithm: Algorithm, market: Market, outcome: Outcome[Matching]) -> float | None:
    """The algorithm's own bound leaves the pinned pairs out."""
    if outcome.bound is None or algorithm.id in _BOUND_ON_BLOCKS:
        return outcome.bound
    if algorithm.id in _BOUND_ON_RANKS:
        return None
    people = len(set(market.pinned.applicants.tolist()))
    return outcome.bound + (len(market.pinned) if algorithm.id == "max-size" else people)


def _possible(market: Market, musts: Sequence[Rule], run: Run) -> bool | None:
    rest = under_rules(market.written, musts)
    if rest.clashes or not (rest.survey.minimums * ~rest.survey.may_close).any():
        return not rest.clashes
    part = Run(run.seed, run.remaining)
    return None if run.should_stop() else is_possible(rest, part)


def _conflict(market: Market, run: Run) -> Outcome[Matching]:
    # Where the minimums fail even without rules, it is the rules' own clash that is named.
    alone = _possible(market, [], run) is False

    def possible(musts: Sequence[Rule]) -> bool | None:
        return (
            not under_rules(market.written, musts).clashes
            if alone
            else _possible(market, musts, run)
        )

    return minimal_conflict(market.policy.musts, possible).outcome()
