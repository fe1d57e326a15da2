"""Online values: each period is matched knowing only the lists so far."""

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Literal

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Ints
from solvers.core.parameters import Option
from solvers.core.run import Run
from solvers.rental.instance import NO_PLANS, Rental, Schedule
from solvers.rental.matchers import MATCHERS, match
from solvers.rental.play import play
from solvers.rental.static import PAPER, optimum

if TYPE_CHECKING:
    Matcher = str
else:
    Matcher = Literal[tuple(MATCHERS)]

_MATCHER = Option("Each period's goal", "A goal of one-sided allocation.", labels=MATCHERS)
_TRIPLES_SOLVED_EXACTLY = 20_000


@algorithm(
    "online",
    title="One period at a time",
    when="When lists change, and each period must be settled before the next is known.",
    method="Repeated one-sided matching",
    source=PAPER,
    guarantees=("online", "half-if-fading", "in-time"),
    requires=(NO_PLANS,),
    order=30,
)
def online(
    rental: Rental, run: Run, *, matcher: Annotated[Matcher, _MATCHER] = "max-weight"
) -> Outcome[Schedule]:
    """Match each period by itself, knowing nothing of later changes to the lists.

    With the matcher `max-weight` and values that never rise, it earns at least half of the best
    schedule. It costs one one-sided matching a period. Afterwards it works out `bound`, the best
    that hindsight could do, by the method of `static_optimal`.
    """
    schedule = match_online(rental, run, matcher)
    offline = optimum(rental, run, _TRIPLES_SOLVED_EXACTLY)
    details = {"bound_is_the_optimum": offline.status == "optimal"}
    return Outcome(replace(schedule, ceiling=offline.bound), bound=offline.bound, details=details)


def match_online(rental: Rental, run: Run, matcher: str) -> Schedule:
    def choose(period: int, pairs: Ints, copies: Ints) -> Ints:
        run.report(period / rental.periods, f"period {period:,}")
        values = rental.worth(pairs, period)
        return match(rental, run, matcher, pairs[values > 0], copies, scores=values[values > 0])

    return play(rental, run, choose, rental.periods)
