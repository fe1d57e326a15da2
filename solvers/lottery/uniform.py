"""The uniform lottery: seats are dealt without looking at anyone's list."""

from dataclasses import replace
from fractions import Fraction

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.run import Run
from solvers.lottery.chances import Chances, Rule, equal_division
from solvers.lottery.draw import with_draw
from solvers.one_sided import Pool


@algorithm(
    "uniform",
    title="The same chances for all",
    when="As a yardstick: nobody envies anyone and lying is useless, but it ignores the rankings.",
    method="Uniform lottery (equal division)",
    source="Nesterov, 2015",
    guarantees=(
        "envy-free",
        "weakly-envy-free",
        "equal-treatment",
        "equal-division",
        "strategy-proof",
    ),
    order=30,
)
def uniform(pool: Pool, run: Run) -> Outcome[Chances]:
    """Deal the seats at random, without looking at anyone's list.

    Nobody envies another's chances and no lie pays, but much is wasted: someone dealt a place that
    they did not list declines it, and its seat stays empty. The chances take one pass over the
    listed pairs.
    """
    return with_draw(pool, replace(_dealt(pool), rule=Rule(_dealt, 100 + pool.pair_count)), run)


def _dealt(pool: Pool) -> Chances:
    seats, tickets = equal_division(pool)
    chances = [Fraction(count, tickets) for count in seats.tolist()]
    pairs = pool.matching(seats[pool.lists.options] > 0)
    return Chances(pairs, [chances[place] for place in pairs.places.tolist()])
