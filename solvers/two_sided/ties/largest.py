"""The largest stable matching: quick methods first, then a search, then a proof."""

from itertools import count, islice
from typing import Annotated

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.audit import Row
from solvers.core.parameters import Option
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.deferred import best_for_applicants
from solvers.two_sided.exact.search import least_blocked, with_leanings
from solvers.two_sided.instance import (
    NO_SUPERVISORS,
    ONE_PLACE_EACH,
    Market,
    fills_alike,
    needs_exact_model,
)
from solvers.two_sided.limits.filling import Filling
from solvers.two_sided.limits.shortfall import in_words, short_places, unless_short
from solvers.two_sided.limits.supervisors import without_idle_supervisors
from solvers.two_sided.ties.general import GeneralSearch
from solvers.two_sided.ties.parts import SearchByParts

Search = SearchByParts | GeneralSearch

_ROUNDS = Option(
    "Rounds of search",
    "Each is three times the last. If blank, it goes on until a proof or the time limit.",
    minimum=0,
    maximum=30,
    advanced=True,
)
_INSTEAD = (
    "The goal “Meet the minimums and limits” (least-unstable) comes as near to stable as it can."
)
_PAIRS_IN_A_QUICK_LOOK = 20_000
_SHARE_FOR_RANKS, _SECONDS_FOR_RANKS = 0.05, 5.0


@algorithm(
    "largest-stable",
    title="Stable, most applicants placed",
    when="The usual choice with ties: it places the most, but may reward misreporting.",
    method="Annealing over cut-offs, then proofs on reduced lists",
    guarantees=("stable", "largest-stable"),
    proves=(
        "It is stable, and no stable matching within the limits places more applicants, or as "
        "many in more seats. Better ranks are sought, but not proved best."
    ),
    order=20,
)
def largest_stable(
    market: Market, run: Run, *, rounds: Annotated[int | None, _ROUNDS] = None
) -> Outcome[Matching]:
    """Find the stable matching that meets the minimums and places the most people.

    Among those it makes the most pairs, and then spends a little time on better ranks. Quick
    methods give a first answer and an upper bound. Rounds of simulated annealing then raise the
    answer, and exact searches lower the bound. The result is `optimal` only once the two meet.

    With ties this can take exponential time. If stopped, it returns its best so far.
    """
    if needs_exact_model(market):
        return least_blocked(market, run, only_stable=True)
    return with_leanings(market, run, lambda part: _largest_stable(market, part, rounds))


def _largest_stable(market: Market, run: Run, rounds: int | None) -> Outcome[Matching]:
    if proof := Filling(market, Run(run.seed)).impossible():
        return proof
    if fills_alike(market) and market.survey.minimums.any():
        proof = unless_short(market, best_for_applicants(market, run))
        if proof.solution is None:
            return proof
    search = _searched(market, run, rounds)
    if found := _found(market, search):
        return found
    # No one place is known to fall short in every stable matching.
    details: dict[str, list[Row]] = {"short": []}
    if not search.finished:
        reason = "No stable matching that meets the minimums was found, though there may be one."
        return Outcome(None, "timeout", reason=f"{reason} {_INSTEAD}", details=details)
    short = short_places(market, best_for_applicants(market, Run(run.seed)))
    reason = (
        "No stable matching meets the minimums: the one that deferred acceptance finds falls "
        f"short at {in_words(short)}, and every other falls short somewhere. {_INSTEAD}"
    )
    return Outcome(None, "none_exists", reason=reason, details=details)


def _searched(market: Market, run: Run, rounds: int | None) -> Search:
    """The search for size, and then for ranks in a little time that is kept for them."""
    for_size = run.part(run.remaining - min(run.remaining * _SHARE_FOR_RANKS, _SECONDS_FOR_RANKS))
    with for_size.watched():
        search = begin_search(market, for_size)

        def show() -> None:
            state = search.trace.size, search.trace.bound
            if not search.finished:
                run.show(state, lambda: _found(market, search))

        search.trace.after_note = show
        show()
        pursue(search, for_size, rounds)
    if isinstance(search, SearchByParts) and market.has_ties and search.best() is not None:
        search.improve_ranks(run)
    run.stopped = run.stopped or for_size.stopped
    return search


def _found(market: Market, search: Search) -> Outcome[Matching] | None:
    held = search.best()
    return None if held is None else search.trace.outcome(market, held, search.finished)


def begin_search(market: Market, run: Run) -> Search:
    """The search that suits the market, after its quick methods.

    Some matching, stable or not, must meet the minimums.
    """
    market = without_idle_supervisors(market)
    if NO_SUPERVISORS.met(market) and ONE_PLACE_EACH.met(market):
        return SearchByParts(market, run)
    return GeneralSearch(market, run)


def pursue(search: Search, run: Run, rounds: int | None, any_will_do: bool = False) -> None:
    """Search for so many more rounds, or if None until it is finished or stopped."""
    for _ in islice(count(), rounds):
        if search.finished or (any_will_do and search.best() is not None):
            return
        if run.should_stop() or not search.advance():
            return


def minimums_are_met_readily(market: Market) -> bool:
    """Whether a short search, the same each time, finds a stable matching that meets them."""
    run = Run()
    if not short_places(market, best_for_applicants(market, run)):
        return True
    if Filling(market, run).impossible():
        return False
    search = begin_search(market, run)
    pursue(search, run, int(len(market.place) <= _PAIRS_IN_A_QUICK_LOOK), any_will_do=True)
    return search.best() is not None
