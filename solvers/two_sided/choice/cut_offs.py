"""Who has which kind of seat in a given matching, and the rank that a newcomer must beat.

This is the audit's own account of a choice rule. Where a place ranks its holders equally, a
newcomer must be chosen however that tie is broken.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Ints, by_name
from solvers.core.run import Run
from solvers.two_sided.instance import Market

ANYONE = np.iinfo(np.int64).max
"""The cut-off of a free seat."""

OPEN, RELEASED = -1, -2


class Holder(NamedTuple):
    """`mask` has a bit for each of the place's reserves that the applicant may use."""

    rank: int
    mask: int
    pair: int


class Block(NamedTuple):
    """Some of a place's seats. `reserve` is the number of one of its reserves, OPEN or RELEASED."""

    reserve: int
    seats: int
    holders: list[Holder]

    @property
    def cut_off(self) -> int:
        ranks = [holder.rank for holder in self.holders]
        return ANYONE if len(ranks) < self.seats else max(ranks, default=0)

    def admits(self, mask: int) -> bool:
        return self.reserve < 0 or bool(mask >> self.reserve & 1)


def holders_of(market: Market, held: Flags, place: int) -> list[Holder]:
    """Best first, and among equals those who may use the fewest reserves."""
    pairs = market.pairs_at(place)
    pairs = pairs[held[pairs]]
    ranks, masks = market.place_rank[pairs].tolist(), market.reserves.masks[pairs].tolist()
    holders = map(Holder, ranks, masks, pairs.tolist())
    return sorted(holders, key=lambda holder: (holder.rank, holder.mask.bit_count()))


def seating(market: Market, place: int, crowd: Sequence[Holder]) -> list[Block]:
    """The place's blocks in the order in which it fills them from this crowd, given best first."""
    capacity, reserved = int(market.survey.capacities[place]), market.reserves.at(place).tolist()
    blocks = [Block(number, seats, []) for number, seats in enumerate(reserved)]
    if open_first := market.policy.reserve_order == "open-first":
        blocks.insert(0, Block(OPEN, capacity - sum(reserved), []))
    rest: list[Holder] = []
    for holder in crowd:
        free = (b for b in blocks if len(b.holders) < b.seats and b.admits(holder.mask))
        next((block.holders for block in free), rest).append(holder)
    seats = capacity - len(crowd) + len(rest)
    return [*blocks, Block(RELEASED if open_first else OPEN, seats, rest)]


def seat_cut_offs(market: Market, held: Flags, plain: Ints, wanted: Flags) -> Ints:
    """By pair. `plain` are the places' cut-offs without reserves.

    With ties they are exact as far as that decides whether a `wanted` pair would be chosen.
    """
    cut_offs, masks = plain[market.place], market.reserves.masks
    for place in np.flatnonzero((np.diff(market.reserves.starts) > 0) & (plain < ANYONE)).tolist():
        holders, pairs = holders_of(market, held, place), market.pairs_at(place)
        blocks = seating(market, place, holders)
        tied = len({holder[:2] for holder in holders}) > len({holder.rank for holder in holders})
        for mask in set(masks[pairs].tolist()):
            own, cut_off = pairs[masks[pairs] == mask], _cut_off(blocks, mask)
            if tied:
                ranks = market.place_rank[own[wanted[own]]].tolist()
                cut_off = _strictest(market, place, holders, mask, ranks, cut_off)
            cut_offs[own] = cut_off
    return cut_offs


def ceiling_cut_offs(market: Market, held: Flags) -> Ints:
    """By pair: the worst rank held under the tightest of its ceilings that are reached."""
    cut_offs, ceilings = np.full(len(held), ANYONE), market.ceilings
    for bit in range(int(np.diff(ceilings.starts).max(initial=0))):
        pairs = np.flatnonzero(ceilings.masks >> bit & 1)
        ceiling = ceilings.starts[market.place[pairs]] + bit
        loads = np.bincount(ceiling[held[pairs]], minlength=len(ceilings.seats))
        worst = np.zeros_like(loads)
        np.maximum.at(worst, ceiling[held[pairs]], market.place_rank[pairs[held[pairs]]])
        own = np.where(loads < ceilings.seats, ANYONE, worst)[ceiling]
        cut_offs[pairs] = np.minimum(cut_offs[pairs], own)
    return cut_offs


def chooses_both(market: Market, held: Flags, pairs: Sequence[int]) -> bool:
    """Whether a place would keep two partners. They lose their ties; others' go by name."""
    place, names = int(market.place[pairs[0]]), by_name(market.survey.applicants)
    crowd = [k for k in market.pairs_at(place).tolist() if held[k] or k in pairs]
    crowd.sort(key=lambda k: (market.place_rank[k], k in pairs, names[market.applicant[k]]))
    room, under = market.ceilings.at(place).tolist(), []
    for pair in crowd:
        own = [bit for bit in range(len(room)) if market.ceilings.masks[pair] >> bit & 1]
        if all(room[bit] for bit in own):
            room = [left - (bit in own) for bit, left in enumerate(room)]
            under.append(Holder(0, int(market.reserves.masks[pair]), pair))
    blocks = seating(market, place, under)
    return set(pairs) <= {holder.pair for b in blocks for holder in b.holders[: b.seats]}


def _cut_off(blocks: Sequence[Block], mask: int) -> int:
    return max(block.cut_off for block in blocks if block.admits(mask))


def _strictest(
    market: Market, place: int, holders: list[Holder], mask: int, ranks: list[int], known: int
) -> int:
    """The lowest cut-off under any tie-break, as far as it matters to applicants of these ranks."""
    # If the newcomer qualifies for every reserve that a holder does, a better rank displaces that
    # holder under any tie-break.
    floor = max((holder.rank for holder in holders if holder.mask | mask == mask), default=0)
    rivals_last = sorted(holders, key=lambda h: (h.rank, (h.mask & mask).bit_count(), -h.mask))
    blocks = seating(market, place, rivals_last)
    known = min(known, _cut_off(blocks, mask))
    doubtful = sorted({rank for rank in ranks if floor <= rank < known})
    return next((rank for rank in doubtful if _can_refuse(blocks, mask, rank)), known)


def _can_refuse(blocks: Sequence[Block], mask: int, rank: int) -> bool:
    """Whether some tie-break fills every seat open to the newcomer with others at least as good."""
    from solvers.engines.indexed import IndexedModel

    model, last = IndexedModel(), len(blocks) - 1
    kinds = Counter(holder[:2] for block in blocks for holder in block.holders)
    seated = [
        {kind: model.variable(count) for kind, count in kinds.items() if block.admits(kind[1])}
        for block in blocks
    ]

    def as_good(number: int, rank: int) -> dict[int, int]:
        return {variable: 1 for kind, variable in seated[number].items() if kind[0] <= rank}

    for kind, count in kinds.items():
        model.require({own[kind]: 1 for own in seated if kind in own}, count, count)
    for number, block in enumerate(blocks[:last]):
        model.require(dict.fromkeys(seated[number].values(), 1), 0, block.seats)
        if block.admits(mask):
            model.require(as_good(number, rank), block.seats)
        for kind in seated[number]:
            passed_over = model.variable()
            later = {own[kind]: -1 for own in seated[number + 1 :] if kind in own}
            model.require({**later, passed_over: kinds[kind]}, 0)
            model.require_if(passed_over, as_good(number, kind[0]), block.seats)
    model.require({variable: 1 for kind, variable in seated[last].items() if kind[0] > rank}, 0, 0)
    return model.solve(Run()).status != "none_exists"
