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
from solvers.one_sided.votes import Condensed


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
    """Find the largest allocation that would not lose a vote to any other, if there is one.

    Such an allocation gives as many first choices as possible. Everyone else must get their best
    place among those that first choices can leave free. If that cannot be done, none exists. It
    takes four flows on those two kinds of pair, and one search of the graph.
    """
    if (found := _nearest(pool, run)) is None:
        return Outcome(None, "timeout")
    shortlist, must_be_placed = found
    if left := int(
        must_be_placed.sum() - must_be_placed[pool.lists.owners[shortlist.chosen]].sum()
    ):
        reason = (
            "Every allocation would lose a vote to some other. To win them all, everyone needs a "
            "first choice or their best place that first choices can leave free, and that fails "
            f"for at least {counted(left, 'applicant')}."
        )
        return Outcome(None, "none_exists", reason=reason)
    return shortlist.outcome()


@algorithm(
    "popular-condensed",
    title="Loses no vote, with a few set aside",
    when="When every allocation would lose a vote: whom to leave out so that one would not.",
    method="Popular condensation",
    source="After Wu, Lin, Wang and Chao, 2013",
    guarantees=("popular-among-the-rest",),
    proves=(
        "Among those who remain, no allocation would win a vote against it. Setting fewer aside "
        "would not do."
    ),
    requires=(*PLAIN, ONE_PLACE_EACH),
    order=95,
    offered="on request",
)
def popular_condensed(pool: Pool, run: Run) -> Outcome[Matching]:
    """Set a few people aside, so that an allocation of the rest loses no vote.

    It works as `popular` does, and at the same cost. It sets aside those who get neither a first
    choice nor their best place that first choices can leave free. They are known to be the fewest
    possible if there is at most one, or if lists are strict and each place has one seat.
    """
    if (found := _nearest(pool, run)) is None:
        return Outcome(None, "timeout")
    shortlist, must_be_placed = found
    if (matching := shortlist.outcome().solution) is None or shortlist.stopped:
        return Outcome(None, "timeout")
    aside = np.setdiff1d(np.flatnonzero(must_be_placed), matching.applicants)
    fewest = len(aside) <= 1 or (not pool.lists.has_ties and pool.survey.capacities.max() <= 1)
    return Outcome(
        Condensed(matching.applicants, matching.places, aside),
        "optimal" if fewest else "feasible",
        details={"set_aside": [pool.survey.applicants[person] for person in aside]},
    )


def _nearest(pool: Pool, run: Run) -> tuple[Shortlist, Flags] | None:
    """The allocations that come nearest to being popular, and whom a popular one must place."""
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
    return None if firsts.stopped or shortlist.stopped else (shortlist, must_be_placed)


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
