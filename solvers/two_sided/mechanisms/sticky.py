"""The best matching for applicants against which nobody would find an appeal worth making."""

from collections import defaultdict

import numpy as np

from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Flags, Ints, ints
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.engines.constraints import total, weighted_sum
from solvers.two_sided.deferred import best_for_applicants
from solvers.two_sided.exact.model import MatchingModel
from solvers.two_sided.exact.search import MOST_MODEL_PAIRS
from solvers.two_sided.exact.shuffling import Shuffled
from solvers.two_sided.instance import Market
from solvers.two_sided.mixes import FOR_STICKINESS


@algorithm(
    "sticky-stable",
    title="No appeal worth making",
    when="When applicants appeal only for a large enough gain. It can pay to misreport.",
    method="An integer program for the sticky stability of Afacan, Alioğulları and Barlo",
    guarantees=("sticky-stable", "improves-on-stable"),
    proves=(
        "Of the sticky-stable matchings that leave nobody worse off than deferred acceptance, "
        "none has a lower sum of the applicants' ranks."
    ),
    requires=FOR_STICKINESS,
    order=56,
    offered="if it fits",
)
def sticky_stable(market: Market, run: Run) -> Outcome[Matching]:
    """Find the best matching for applicants in which nobody would gain enough to appeal.

    Nobody does worse than under deferred acceptance. CP-SAT starts from that matching and lowers
    the sum of the applicants' ranks, where having no place counts as one past the end of the list.

    The search can take exponential time, and returns its best if stopped. If over 30,000 pairs are
    in question, it warns and returns deferred acceptance.
    """
    stable = best_for_applicants(market, run)
    own = np.full(len(market.lists), np.inf)
    own[market.applicant[stable]] = market.applicant_rank[stable]
    no_worse = market.only(market.applicant_rank <= own[market.applicant])
    if len(no_worse.place) > MOST_MODEL_PAIRS:
        run.warn("This market is too large for the search, so this is deferred acceptance.")
        return Outcome(market.matching(stable))
    drawn, written = Shuffled.of(no_worse, run), market.written.survey.applicant_lists
    ends, who = np.ones(len(written), np.int64), np.argsort(drawn.applicants)
    np.maximum.at(ends, written.owners, written.ranks + 1)
    start, small = drawn.held(market.matching(stable)), drawn.market
    model = MatchingModel(small)
    _forbid_appeals(model, start, ints(market.policy.stickiness)[who], ends[who])
    if not small.lists.has_ties:
        model.model.add(model.count(np.flatnonzero(~_in_some_trade(small, start))) == 0)
    gains = ends[who][small.applicant] - small.applicant_rank
    status, held, _ = model.solve(run, weighted_sum(model.chosen, gains.tolist()), hint=start)
    if held is None or gains[held].sum() <= gains[start].sum():
        held = start
    else:
        run.name_lottery("Among equal matchings, the choice was made")
    return Outcome(
        drawn.restored(small.matching(held)), "optimal" if status == "optimal" else "feasible"
    )


def _in_some_trade(market: Market, start: Flags) -> Flags:
    """With strict wishes and no wanted seat empty, people can only gain by trading in a ring."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    nowhere = len(market.survey.places)
    own = np.full(len(market.lists), nowhere)
    own[market.applicant[start]] = market.place[start]
    leaving = own[market.applicant]
    moves = csr_array((np.ones(len(leaving)), (leaving, market.place)), (nowhere + 1, nowhere + 1))
    _, rings = connected_components(moves, connection="strong")
    return np.asarray(rings[leaving] == rings[market.place])


def _forbid_appeals(model: MatchingModel, start: Flags, degrees: Ints, ends: Ints) -> None:
    """Whoever has a place in `start` keeps one."""
    market, program = model.market, model.model
    ranks, placed = market.applicant_rank.tolist(), set(market.applicant[start].tolist())
    own = defaultdict(list)
    for pair, applicant in enumerate(market.applicant.tolist()):
        own[applicant].append((ranks[pair], model.chosen[pair]))
    for applicant in placed:
        program.add_bool_or([chosen for _, chosen in own[applicant]])
    for place, seats in enumerate(market.survey.capacities.tolist()):
        pairs, full = market.pairs_at(place).tolist(), model.flag()
        program.add(total([model.chosen[pair] for pair in pairs]) >= seats * full)
        # From the bottom of the list up: whether the place holds anyone ranked lower.
        lower, so_far, tier = ~model.true, ~model.true, None
        for pair in reversed(pairs):
            if market.place_rank[pair] != tier:
                lower, so_far, tier = so_far, model.flag(), market.place_rank[pair]
                program.add_implication(lower, so_far)
            program.add_implication(model.chosen[pair], so_far)
            applicant = int(market.applicant[pair])
            program.add_bool_or([full, *(x for rank, x in own[applicant] if rank <= ranks[pair])])
            if (sore := ranks[pair] + degrees[applicant]) <= ends[applicant]:
                program.add_bool_or([~lower, *(x for rank, x in own[applicant] if rank < sore)])
