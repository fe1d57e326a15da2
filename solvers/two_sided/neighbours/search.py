"""Matching with neighbours, where no matching need be stable."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf

import numpy as np

from solvers.core.algorithm import Outcome, Requirement, algorithm
from solvers.core.arrays import Flags
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.engines.constraints import total
from solvers.two_sided.exact.model import Literal, MatchingModel, Sum
from solvers.two_sided.exact.search import MOST_MODEL_PAIRS
from solvers.two_sided.exact.shuffling import Shuffled
from solvers.two_sided.instance import FEATURES, Market
from solvers.two_sided.neighbours.review import NeighbourReview
from solvers.two_sided.proposing import deferred_acceptance_among
from solvers.two_sided.sides import strict_sides

_NEIGHBOURS = Requirement(
    'a column "neighbour" and a table "neighbours"',
    lambda market: bool(market.policy.neighbours),
    tuple(feature for feature in FEATURES if feature not in ("ties", "neighbours")),
)
_OPENINGS = 8

_Ranks = dict[tuple[int, bool], int]
"""By pair, and by whether the neighbour is there too."""


@algorithm(
    "with-neighbours",
    title="Stable, with neighbours",
    when="When some applicants care whether their neighbour gets the same place.",
    method="Deferred acceptance, then an exact search",
    source="After Dur and Wiseman, 2015",
    guarantees=("fewest-blocking-pairs",),
    proves=(
        "No matching has fewer blocking pairs, and none with as few places more applicants. "
        "Ranks are not compared."
    ),
    requires=(_NEIGHBOURS,),
    order=19,
    offered="if it fits",
)
def with_neighbours(market: Market, run: Run) -> Outcome[Matching]:
    """Find the largest stable matching with neighbours, or if none is stable, the least blocked.

    It runs deferred acceptance eight times, with each applicant expecting their neighbour to stay
    where they were. CP-SAT then improves on the best of those. That search can take exponential
    time, and is skipped above 30,000 pairs. If stopped, it returns its best. No matching has fewer
    blocks than `bound`.
    """
    drawn = Shuffled.of(market, run)
    small, ranks = drawn.market, _ranks(drawn.market)
    run.name_lottery("Among equal matchings, the choice was made")

    def flaws(held: Flags) -> tuple[int, int]:
        review = NeighbourReview(market, drawn.restored(small.matching(held)))
        return len(review.moves()), -int(held.sum())

    def outcome(proved: bool) -> Outcome[Matching]:
        matching = drawn.restored(small.matching(held))
        return Outcome(matching, "optimal" if proved else "feasible", floor)

    held, floor = min(_openings(small, ranks, run), key=flaws), 0
    if len(held) > MOST_MODEL_PAIRS:
        run.warn("This market is too large for an exact search, so a better matching may exist.")
        return outcome(False)
    model = _Model(small, ranks)
    blocks = model.blocks()
    if flaws(held)[0]:
        run.report(None, "looking for a stable matching")
        status, found, _ = model.solve(run.part(run.remaining / 2), given=blocks <= 0, hint=held)
        if floor := int(status == "none_exists"):
            run.warn("No matching is stable.")
        if found is None:
            status, found, _ = model.solve(run, -blocks, blocks >= floor, held)
            floor = flaws(found)[0] if found is not None and status == "optimal" else floor
        held = held if found is None else min(held, found, key=flaws)
    if flaws(held)[0] > floor:
        return outcome(False)
    run.report(None, f"{held.sum():,} placed; looking for more")
    status, found, _ = model.solve(run, model.size(), blocks <= floor, held)
    held = held if found is None else min(held, found, key=flaws)
    return outcome(status == "optimal")


def _ranks(market: Market) -> _Ranks:
    ranks = {(pair, False): rank for pair, rank in enumerate(market.applicant_rank.tolist())}
    choices = [(each.applicant, c) for each in market.policy.neighbours for c in each.choices]
    pairs = market.numbers([(applicant, c.place) for applicant, c in choices]).tolist()
    for pair in pairs:
        ranks.pop((pair, False), None)
    own = zip(pairs, choices, strict=True)
    return ranks | {(pair, c.together): c.rank for pair, (_, c) in own if pair >= 0}


def _twins(market: Market) -> list[int]:
    """For each pair, the neighbour's pair with the same place, or -1."""
    others = {each.applicant: each.other for each in market.policy.neighbours}
    pairs = list(zip(market.applicant.tolist(), market.place.tolist(), strict=True))
    numbers = {pair: number for number, pair in enumerate(pairs)}
    return [numbers.get((others.get(a, -1), place), -1) for a, place in pairs]


def _openings(market: Market, ranks: _Ranks, run: Run) -> Iterator[Flags]:
    """Deferred acceptance, in which each expects their neighbour to stay where they were."""
    twins, held = _twins(market), np.zeros(len(market.place), bool)

    def ranks_beside(held: Flags) -> np.ndarray:
        beside = np.append(held, False)[twins].tolist()
        return np.array([ranks.get(key, 0) for key in enumerate(beside)], np.int64)

    for _ in range(_OPENINGS):
        expected = ranks_beside(held)
        sides = strict_sides(replace(market, applicant_rank=expected), Run(run.seed))
        held = deferred_acceptance_among(*sides, expected > 0)
        valid = held.copy()
        while (unlisted := valid & (ranks_beside(valid) == 0)).any():
            valid &= ~unlisted
        yield valid
        if run.should_stop():
            return


class _Model(MatchingModel):
    """The matchings in which everyone has a choice that they listed, or nothing."""

    def __init__(self, market: Market, ranks: _Ranks) -> None:
        super().__init__(market)
        self._ranks, self._twins = ranks, _twins(market)
        self._lots: dict[int, list[tuple[int, Literal]]] = defaultdict(list)
        for pair, (chosen, twin) in enumerate(zip(self.chosen, self._twins, strict=True)):
            lots = {False: chosen}
            if twin >= 0:
                there = self.chosen[twin]
                lots = {False: self.all([chosen, ~there]), True: self.all([chosen, there])}
            for together, lot in lots.items():
                if (pair, together) in ranks:
                    self._lots[int(market.applicant[pair])].append((ranks[pair, together], lot))
                else:
                    self.model.add_bool_or([~lot])
        self._counts = [self._running_counts(place) for place in range(len(market.survey.places))]

    def blocks(self) -> Sum:
        """At least the number of blocks, and equal to it where it is least."""
        flags, chosen, standing = [], self.chosen, self.market.place_rank.tolist()
        for pair, twin in enumerate(self._twins):
            flags.append(block := self.flag())
            rank, alone = standing[pair], [block, chosen[pair], *self._content(pair, False)]
            if twin < 0:
                self._refuse(alone, pair, rank, 0)
                continue
            together, there = [chosen[pair], *self._content(pair, True)], chosen[twin]
            last = max(rank, standing[twin])
            # The move is made alone; or it joins the neighbour; or it ousts them; or either may be.
            self._refuse([*alone, there], pair, rank, 0)
            self._refuse([block, *together, ~there], pair, last, 0)
            if rank < standing[twin]:
                self._refuse([*alone, ~there], pair, standing[twin] - 1, 1, is_full=False)
            self._refuse([*alone, *together, ~there], pair, rank, 0)
            if pair < twin:
                flags.append(joint := self.flag())
                self._refuse([joint, *together, there, *self._content(twin, True)], pair, last, 1)
        return total(flags)

    def _content(self, pair: int, together: bool) -> list[Literal]:
        """One of these holds if the applicant has something at least as good as this choice."""
        if (rank := self._ranks.get((pair, together), inf)) == inf:
            return [self.true]
        return [lot for own, lot in self._lots[int(self.market.applicant[pair])] if own <= rank]

    def _refuse(
        self, unless: Sequence[Literal], pair: int, rank: int, spare: int, is_full: bool = True
    ) -> None:
        """Those down to this rank fill all but `spare` seats of the pair's place, or do not."""
        place = int(self.market.place[pair])
        tiers, counts = self._counts[place]
        count, seats = counts[bisect_right(tiers, rank)], int(self.market.survey.capacities[place])
        holds = count >= seats - spare if is_full else count < seats - spare
        self.model.add(holds).only_enforce_if([~literal for literal in unless])

    def _running_counts(self, place: int) -> tuple[list[int], list[Sum]]:
        """The place's ranks, and how many it holds before the first and down to each."""
        pairs, seats = self.market.pairs_at(place), int(self.market.survey.capacities[place])
        tiers, starts = np.unique(self.market.place_rank[pairs], return_index=True)
        counts = [self.model.new_constant(0)]
        for tier in np.split(pairs, starts[1:]) if len(pairs) else ():
            counts.append(self.model.new_int_var(0, seats, ""))
            self.model.add(counts[-1] == counts[-2] + self.count(tier))
        return tiers.tolist(), counts
