"""A place's choice rule, and deferred acceptance over it.

A place first drops whoever is past a ceiling. It then goes through its blocks of seats in order,
and each takes the best who are left and eligible. Seats that stay empty go to the best of the rest
(Kominers and Sönmez, 2016; Fleiner, 2003). Nobody who is refused would be taken from a larger
crowd, which is what deferred acceptance needs.
"""

import numpy as np

from solvers.core.arrays import Flags, Ints, ints
from solvers.core.compiling import kernel
from solvers.core.run import Run
from solvers.two_sided.instance import Market
from solvers.two_sided.quotas import Quotas
from solvers.two_sided.sides import Side, strict_sides


def applicants_propose_to_quotas(market: Market, run: Run) -> Flags:
    """The stable matching that is best for the applicants, once the lottery has broken ties."""
    open_first = market.policy.reserve_order == "open-first"
    return _propose(*strict_sides(market, run), market.reserves, market.ceilings, open_first)


def chosen_from(market: Market, place: int, pairs: list[int]) -> list[bool]:
    """Which of these pairs, given best first, the place would keep."""
    capacity, open_first = market.survey.capacities[place], market.policy.reserve_order
    kept = _choose(
        ints(pairs), place, capacity, market.reserves, market.ceilings, open_first == "open-first"
    )
    return list(kept.tolist())


@kernel
def _choose(
    pairs: Ints, place: int, capacity: int, reserves: Quotas, ceilings: Quotas, open_first: bool
) -> Flags:
    left = np.ones(len(pairs), np.bool_)
    room = ceilings.seats[ceilings.starts[place] : ceilings.starts[place + 1]].copy()
    for index in range(len(pairs) if len(room) else 0):
        mask = ceilings.masks[pairs[index]]
        for bit in range(len(room)):
            if mask >> bit & 1 and not room[bit]:
                left[index] = False
        for bit in range(len(room) if left[index] else 0):
            room[bit] -= mask >> bit & 1
    kept, free = np.zeros(len(pairs), np.bool_), capacity
    reserved = reserves.seats[reserves.starts[place] : reserves.starts[place + 1]]
    for block in range(-1 if open_first else 0, len(reserved) + 1):
        for_all = block in (-1, len(reserved))
        seats = capacity - reserved.sum() if block < 0 else free if for_all else reserved[block]
        for index in range(len(pairs)):
            if not seats:
                break
            if left[index] and (for_all or reserves.masks[pairs[index]] >> block & 1):
                left[index], kept[index] = False, True
                seats -= 1
                free -= 1
    return kept


@kernel
def _propose(
    applicants: Side, places: Side, reserves: Quotas, ceilings: Quotas, open_first: bool
) -> Flags:
    position = np.empty_like(places.order)
    for index, pair in enumerate(places.order):
        position[pair] = index
    # By position, so that a place finds its candidates side by side and best first.
    standing = np.zeros(len(position), np.bool_)
    cursor, wanted = applicants.starts[:-1].copy(), applicants.capacities.copy()
    asked, candidates = np.zeros(len(places.capacities), np.bool_), np.empty_like(position)
    waiting = list(range(len(wanted)))
    while waiting:
        choosing = []
        for applicant in waiting:
            while wanted[applicant] > 0 and cursor[applicant] < applicants.starts[applicant + 1]:
                pair = applicants.order[cursor[applicant]]
                cursor[applicant] += 1
                wanted[applicant] -= 1
                standing[position[pair]] = True
                if not asked[places.owner[pair]]:
                    asked[places.owner[pair]] = True
                    choosing.append(places.owner[pair])
        waiting.clear()
        for place in choosing:
            asked[place], count = False, 0
            for index in range(places.starts[place], places.starts[place + 1]):
                if standing[index]:
                    candidates[count] = places.order[index]
                    count += 1
            pairs = candidates[:count]
            kept = _choose(pairs, place, places.capacities[place], reserves, ceilings, open_first)
            for pair in pairs[~kept]:
                standing[position[pair]] = False
                wanted[applicants.owner[pair]] += 1
                waiting.append(applicants.owner[pair])
    return standing[position]
