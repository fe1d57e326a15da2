"""Popular matchings: those that no other matching would beat in a vote."""

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.words import counted
from solvers.one_sided.graphs import reached_from
from solvers.one_sided.instance import ONE_PLACE_EACH, PLAIN, Pool
from solvers.one_sided.shortlist import Shortlist


@algorithm(
    "popular",
    title="Loses no vote",
    when="When no other allocation should be preferred by a majority. There may be none.",
    method="Largest popular matching",
    source="Abraham, Irving, Kavitha and Mehlhorn, 2007; Manlove and Sng, 2006",
    guarantees=("popular", "pareto-optimal"),
    requires=(*PLAIN, ONE_PLACE_EACH),
    order=90,
)
def popular(pool: Pool, run: Run) -> Outcome[Matching]:
    """The most first choices, and for everyone else their best place that those can leave free."""
    lists = pool.lists
    first = _best(pool, pool.seats[lists.options] > 0)
    firsts = Shortlist(pool, run, first)
    firsts.largest()
    second = _best(pool, _can_be_spared(pool, first, firsts.chosen)[lists.options])
    must_be_placed = np.bincount(lists.owners[second], minlength=len(lists)) > 0

    shortlist = Shortlist(pool, run, first | second)
    shortlist.most(first)
    shortlist.largest(must_be_placed)
    shortlist.largest()
    if firsts.stopped or shortlist.stopped:
        return Outcome(None, "timeout")
    if left := int(must_be_placed.sum() - must_be_placed[lists.owners[shortlist.chosen]].sum()):
        reason = (
            "Every allocation would lose a vote to some other. To win them all, everyone needs a "
            "first choice or their best place that first choices can leave free, and that fails "
            f"for at least {counted(left, 'applicant')}."
        )
        return Outcome(None, "none_exists", reason=reason)
    return shortlist.outcome()


def _best(pool: Pool, pairs: Flags) -> Flags:
    """Of these pairs, each applicant's best tier."""
    lists = pool.lists
    best = np.full(len(lists), pool.items + 1)
    np.minimum.at(best, lists.owners[pairs], lists.ranks[pairs])
    return pairs & (lists.ranks == best[lists.owners])


def _can_be_spared(pool: Pool, first: Flags, chosen: Flags) -> Flags:
    """The places with a free seat in some largest matching of first choices."""
    places, applicants = pool.lists.options, len(pool.seats) + pool.lists.owners
    loads = np.bincount(places[chosen], minlength=len(pool.seats))
    tails, heads = np.where(chosen, applicants, places), np.where(chosen, places, applicants)
    roomy = np.flatnonzero(loads < pool.survey.capacities)
    nodes = len(pool.seats) + len(pool.lists)
    return reached_from(nodes, tails[first], heads[first], roomy)[: len(pool.seats)]
