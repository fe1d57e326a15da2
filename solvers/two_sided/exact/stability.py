"""Counting the blocks of a matching inside its CP-SAT model.

Each possible block has a list of excuses. An excuse is a variable that can be true only if someone
would not move, or if the place would not take them. A block is counted when none of its excuses is
true.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import groupby

import numpy as np

from solvers.core.arrays import Ints, by_name, sorted_by
from solvers.core.run import Run
from solvers.engines.constraints import total
from solvers.two_sided.choice.rule import chosen_from
from solvers.two_sided.exact.model import Literal, MatchingModel, Sum
from solvers.two_sided.policy import NOWHERE

_ANY_RANK = 2**62


class _Tiers:
    """How many of some literals are true up to each rank. Running totals keep this linear."""

    def __init__(
        self, model: MatchingModel, ranked: Iterable[tuple[int, Literal]], most: int
    ) -> None:
        self._model, self._ranks = model, [0]
        self._totals: list[Sum] = [0]
        self._seen, self._known = [0], dict[tuple[int, int], Literal]()
        for rank, tier in groupby(ranked, lambda each: each[0]):
            literals = [literal for _, literal in tier]
            self._seen.append(self._seen[-1] + len(literals))
            so_far = model.model.new_int_var(0, min(most, self._seen[-1]), "")
            model.model.add(so_far == self._totals[-1] + total(literals))
            self._ranks.append(rank)
            self._totals.append(so_far)

    def up_to(self, rank: int) -> Sum:
        return self._totals[bisect_right(self._ranks, rank) - 1]

    def reach(self, rank: int, number: int) -> Literal:
        """True exactly if so many are true at this rank or a better one."""
        tier, model = bisect_right(self._ranks, rank) - 1, self._model
        if number <= 0 or self._seen[tier] < number:
            return model.true if number <= 0 else ~model.true
        number = int(number)
        if (tier, number) not in self._known:
            reached = self._known[tier, number] = model.flag()
            model.model.add(self._totals[tier] >= number).only_enforce_if(reached)
            model.model.add(self._totals[tier] < number).only_enforce_if(~reached)
        return self._known[tier, number]


def count_blocks(model: MatchingModel, run: Run) -> Sum:
    """Blocking pairs, couples' choices and closed places. It may count too many."""
    return _Stability(model).count(run)


class _Stability:
    def __init__(self, model: MatchingModel) -> None:
        self._model, self._market = model, model.market
        self._rank = model.market.place_rank.tolist()
        self._tiers: dict[tuple[str, int, int], _Tiers] = {}
        self._seatings: dict[tuple[int, int], list[tuple[int, int, _Tiers]]] = {}
        self._blocks: list[Literal] = []
        self._keen: dict[int, dict[int, Literal]] = defaultdict(lambda: defaultdict(model.flag))

    def count(self, run: Run) -> Sum:
        market, model = self._market, self._model
        for applicant in np.flatnonzero(~market.in_couple).tolist():
            if not run.should_stop():
                self._single(applicant)
        for couple in range(len(market.policy.couples)):
            if not run.should_stop():
                self._couple(couple)
        for place, keen in self._keen.items():
            self._blocks.append(model.flag())
            too_few = self._intake(place, keen) < int(market.survey.minimums[place])
            model.model.add(too_few).only_enforce_if([~model.runs[place], ~self._blocks[-1]])
        return total(self._blocks)

    def _intake(self, place: int, keen: dict[int, Literal]) -> Sum:
        """How many of the keen the ceilings admit, from the innermost ceiling outwards."""
        ceilings, model = self._market.ceilings, self._model.model
        parts: dict[int, Sum] = dict(keen)  # Each by one of the pairs that it counts.
        limited = [
            ([pair for pair in keen if ceilings.masks[pair] >> bit & 1], most)
            for bit, most in enumerate(ceilings.at(place).tolist())
        ]
        for pairs, most in sorted(limited, key=lambda each: len(each[0])):
            if len(pairs) > most:
                within = total([parts.pop(pair) for pair in pairs if pair in parts])
                parts[pairs[0]] = model.new_int_var(0, most, "")
                model.add_min_equality(parts[pairs[0]], [within, most])
        return total(list(parts.values()))

    def _single(self, applicant: int) -> None:
        market, chosen = self._market, self._model.chosen
        pairs = range(market.lists.starts[applicant], market.lists.starts[applicant + 1])
        ranks = {pair: int(market.applicant_rank[pair]) for pair in pairs}
        wanted = int(market.survey.applicant_capacities[applicant])
        own = _Tiers(self._model, ((ranks[pair], chosen[pair]) for pair in pairs), wanted)
        for pair in pairs:
            content = own.reach(ranks[pair], wanted)
            self._block([content, chosen[pair], *self._refusals(pair)], [pair])

    def _couple(self, couple: int) -> None:
        market, model = self._market, self._model
        ranks = [choice.rank for choice in market.policy.couples[couple].choices]
        own = _Tiers(model, zip(ranks, model.taken[couple], strict=True), 1)
        for rank, joint in zip(ranks, market.joint_pairs[couple], strict=True):
            if not (pairs := [pair for pair in joint if pair != NOWHERE]):
                continue
            together = len(pairs) == 2 and len(set(market.place[pairs])) == 1
            excuses = [own.reach(rank, 1), *(self._refusals_of_both(pairs) if together else ())]
            for pair in pairs:
                reasons = self._at_limit(pair) if together else self._refusals(pair)
                excuses += [self._only_if(reason, ~model.chosen[pair]) for reason in reasons]
            self._block(excuses, pairs)

    def _block(self, excuses: list[Literal], pairs: Sequence[int]) -> None:
        """A wish to move to a closed place is no block, but counts towards opening it."""
        model, closed = self._model, []
        for pair in pairs:
            if (place := int(self._market.place[pair])) in model.runs:
                closed.append(~model.runs[place])
                model.model.add_bool_or([*excuses, model.runs[place], self._keen[place][pair]])
        self._blocks.append(model.flag())
        model.model.add_bool_or([*excuses, *closed, self._blocks[-1]])

    def _refusals(self, pair: int) -> list[Literal]:
        """Reasons for which the place would not take a pair that it does not hold."""
        market, place, rank = self._market, int(self._market.place[pair]), self._rank[pair]
        reasons = [
            self._held("ceiling", place, bit).reach(rank, most)
            for bit, most in enumerate(market.ceilings.at(place).tolist())
            if market.ceilings.masks[pair] >> bit & 1
        ]
        if len(market.reserves.at(place)):
            reasons.append(self._no_block_takes(pair))
        else:
            reasons.append(self._held("place", place).reach(rank, market.survey.capacities[place]))
        return reasons + self._at_limit(pair)

    def _at_limit(self, pair: int) -> list[Literal]:
        """The place has a free seat, but its supervisor is full of others at least as good."""
        market, model, supervisor = self._market, self._model, int(self._market.supervisor[pair])
        if supervisor < 0 or market.survey.supervisors is None:
            return []
        limit, place = market.survey.supervisors.capacities[supervisor], int(market.place[pair])
        applicant = market.applicant[pair]
        own = np.arange(market.lists.starts[applicant], market.lists.starts[applicant + 1])
        worse = (market.applicant_rank[own] > market.applicant_rank[pair]) | market.in_couple[
            applicant
        ]
        own = own[worse & (market.supervisor[own] == supervisor)]
        moves = [~model.chosen[k] for k in own.tolist() if self._rank[k] >= self._rank[pair]]
        full = self._held("place", place).reach(_ANY_RANK, market.survey.capacities[place])
        reached = self._held("supervisor", supervisor).reach(self._rank[pair], limit)
        return [self._only_if(reached, ~full, *moves)]

    def _refusals_of_both(self, pairs: list[int]) -> list[Literal]:
        market, model, place = self._market, self._model, int(self._market.place[pairs[0]])
        if market.by_rule[place]:
            refused = model.flag()
            model.checks.append(partial(self._check_refusal, pairs, refused))
            return [refused]
        better, worse = sorted(pairs, key=self._rank.__getitem__)
        seats, held = int(market.survey.capacities[place]), self._held("place", place)

        def others_ahead(pair: int, number: int) -> Literal:
            own = [model.chosen[k] for k in pairs if self._rank[k] <= self._rank[pair]]
            enough = model.flag()
            ahead = held.up_to(self._rank[pair]) - total(own)
            model.model.add(ahead >= number).only_enforce_if(enough)
            return enough

        if market.policy.couple_rule == "choice":
            return [others_ahead(worse, seats - 1)]
        there = self._only_if(others_ahead(worse, seats - 1), model.chosen[better])
        return [there, others_ahead(better, seats - 1), others_ahead(worse, seats)]

    def _check_refusal(self, pairs: list[int], refused: Literal, values: Ints) -> bool:
        """If the place would take both after all, only somebody else's coming can change that."""
        market, place = self._market, int(self._market.place[pairs[0]])
        if not values[refused.index]:
            return False
        others = [pair for pair in market.pairs_at(place).tolist() if pair not in pairs]
        names = by_name(market.survey.applicants)[market.applicant]
        crowd = [pair for pair in others if values[pair]] + pairs
        crowd.sort(key=lambda pair: (self._rank[pair], pair in pairs, names[pair]))
        kept = chosen_from(market, place, crowd)
        if not all(kept[crowd.index(pair)] for pair in pairs):
            return False
        absent = [self._model.chosen[pair] for pair in others if not values[pair]]
        self._model.model.add_bool_or([~refused, *absent])
        return True

    def _no_block_takes(self, pair: int) -> Literal:
        market, place, rank = self._market, int(self._market.place[pair]), self._rank[pair]
        mask, ranks = int(market.reserves.masks[pair]), market.place_rank[market.pairs_at(place)]
        # With ties, each kind of applicant may be refused under a tie-break of its own.
        key = place, mask if (np.diff(ranks) == 0).any() else 0
        if key not in self._seatings:
            self._seatings[key] = self._seating(place)
        *blocks, (_, seats, last) = self._seatings[key]
        filled = [tiers.reach(rank, own) for bits, own, tiers in blocks if mask & bits == bits]
        return self._only_if(*filled, last.reach(rank, seats))

    def _seating(self, place: int) -> list[tuple[int, int, _Tiers]]:
        """The place's blocks in order: the bits that each asks for, its seats, and who has them.

        The last stands for the whole place, with those in earlier blocks counted at rank 0.
        """
        market, model = self._market, self._model
        capacity, reserved = int(market.survey.capacities[place]), market.reserves.at(place)
        blocks = [(1 << bit, seats) for bit, seats in enumerate(reserved.tolist())]
        if market.policy.reserve_order == "open-first":
            blocks.insert(0, (0, capacity - int(reserved.sum())))
        left = {pair: model.chosen[pair] for pair in market.pairs_at(place).tolist()}
        seating, earlier = [], list[tuple[int, Literal]]()
        for bits, seats in blocks:
            seated = {k: model.flag() for k in left if market.reserves.masks[k] & bits == bits}
            tiers = _Tiers(model, ((self._rank[k], own) for k, own in seated.items()), seats)
            for pair, literal in seated.items():
                before, left[pair] = left[pair], model.flag()
                model.model.add(left[pair] + literal == before)
                model.model.add_implication(left[pair], tiers.reach(self._rank[pair], seats))
            seating.append((bits, seats, tiers))
            earlier += [(0, literal) for literal in seated.values()]
        rest = [(self._rank[pair], literal) for pair, literal in left.items()]
        return [*seating, (0, capacity, _Tiers(model, earlier + rest, capacity))]

    def _held(self, kind: str, owner: int, bit: int = 0) -> _Tiers:
        """What a place, one of its ceilings, or a supervisor holds, by the places' ranks."""
        if (kind, owner, bit) not in self._tiers:
            market = self._market
            if kind == "supervisor":
                pairs = np.flatnonzero(market.supervisor == owner)
                pairs, most = pairs[sorted_by(market.place_rank[pairs])], len(pairs)
            else:
                pairs, most = market.pairs_at(owner), int(market.survey.capacities[owner])
                pairs = pairs[(market.ceilings.masks[pairs] >> bit & 1 > 0) | (kind == "place")]
            ranked = ((self._rank[pair], self._model.chosen[pair]) for pair in pairs.tolist())
            self._tiers[kind, owner, bit] = _Tiers(self._model, ranked, most)
        return self._tiers[kind, owner, bit]

    def _only_if(self, *literals: Literal) -> Literal:
        every = self._model.flag()
        self._model.model.add_bool_and(literals).only_enforce_if(every)
        return every
