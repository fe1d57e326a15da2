"""The matching that can turn out least unstable, when a tie means "not known yet"."""

from bisect import bisect_left, bisect_right

import numpy as np

from solvers.core.algorithm import Outcome, Status, algorithm
from solvers.core.arrays import Flags
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.two_sided.deferred import best_for_applicants, best_for_places
from solvers.two_sided.exact.model import Literal, MatchingModel
from solvers.two_sided.exact.search import MOST_MODEL_PAIRS
from solvers.two_sided.exact.shuffling import Shuffled
from solvers.two_sided.exact.stability import count_blocks
from solvers.two_sided.inquiries.questions import NEEDS, doubts
from solvers.two_sided.instance import Market

_LOTTERIES = 4


@algorithm(
    "minimax-regret",
    title="Safest while ties are unsettled",
    when="When a tie means “not known yet”, and no matching is stable however it turns out.",
    method="The best of several deferred acceptances, then an exact search",
    source="The goal is that of Drummond and Boutilier, 2015",
    guarantees=("minimax-regret",),
    requires=NEEDS,
    order=57,
    offered="on request",
)
def minimax_regret(market: Market, run: Run) -> Outcome[Matching]:
    """Find the matching that is least unstable in the worst case, if ties hide real preferences.

    It takes the best of eight runs of deferred acceptance, and then bisects on the instability,
    with a CP-SAT search at each step. Among equals it prefers a stable matching, or else one with
    few blocking pairs. `details.instability` is that of its worst pair, and no matching is below
    `bound`.

    The search can take exponential time, and is skipped above 30,000 pairs.
    """
    drawn = Shuffled.of(market, run)
    small, floor = drawn.market, 0

    def instability(held: Flags) -> int:
        return doubts(small, small.matching(held)).instability

    tries = (best(small, run) for best in (best_for_applicants, best_for_places) * _LOTTERIES)
    held = min(tries, key=lambda each: (instability(each), -each.sum()))
    if len(held) > MOST_MODEL_PAIRS and instability(held):
        run.warn("This market is too large for an exact search, so a safer matching may exist.")
    while floor < (worst := instability(held)) and len(held) <= MOST_MODEL_PAIRS:
        run.report(None, f"the least instability is from {floor:,} to {worst:,}")
        allowed = (floor + worst) // 2
        status, found = _least_blocked(_within(small, allowed), run)
        if found is not None:
            held = found
        elif status == "none_exists":
            floor = allowed + 1
        else:
            break
    matching, details = drawn.restored(small.matching(held)), {"instability": worst}
    return Outcome(matching, "optimal" if floor == worst else "feasible", floor, details=details)


def _least_blocked(model: MatchingModel, run: Run) -> tuple[Status, Flags | None]:
    """An instability above 0 tolerates pairs that block for certain, which are seldom needed."""
    status, held, _ = model.solve(run)
    if held is None:
        return status, None
    blocks = count_blocks(model, run)
    status, held, _ = model.solve(run, given=blocks <= 0)
    return model.solve(run, -blocks)[:2] if status == "none_exists" else (status, held)


def _within(market: Market, allowed: int) -> MatchingModel:
    """The matchings in which each pair is held, or has a member whose regret is at most this."""
    model, content = MatchingModel(market), [list[Literal]() for _ in market.place]
    program, everyone = model.model, np.arange(len(market.place))
    lists = [(everyone[market.lists.entries(a)], 1, 0) for a in range(len(market.lists))]
    lists += [(market.pairs_at(p), n, 1) for p, n in enumerate(market.survey.capacities.tolist())]
    for pairs, seats, side in lists:
        ranks = (market.place_rank if side else market.applicant_rank)[pairs].tolist()
        chosen = [model.chosen[pair] for pair in pairs.tolist()]
        # `filled[n]`: every seat goes to one of the first n, where a tier ends at n.
        filled, start = {len(ranks): model.flag()}, len(ranks)
        program.add(model.count(pairs) >= seats * filled[start])
        while stop := start:
            start = bisect_left(ranks, ranks[stop - 1])
            filled[start] = model.flag()
            program.add_bool_and([filled[stop], *(~x for x in chosen[start:stop])]).only_enforce_if(
                filled[start]
            )
        ends = sorted(filled)
        for pair, rank in zip(pairs.tolist(), ranks, strict=True):
            reach = bisect_left(ranks, rank) + 1 + allowed
            own = filled[ends[bisect_right(ends, reach) - 1]]
            content[pair].append(model.true if reach > len(ranks) else own)
    for held, literals in zip(model.chosen, content, strict=True):
        program.add_bool_or([held, *literals])
    return model
