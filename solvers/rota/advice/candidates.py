"""The sets of concessions worth trying: the paper's pruning, with the cheaper sets kept too."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, ints
from solvers.core.run import Run
from solvers.rota.advice.offers import Offer, Offers, distinct_rows
from solvers.rota.needs import TOLERANCE

_ROOMS_IN_ALL = 20_000_000
_FEWEST_SETS, _MOST_SETS = 4, 200
_BEAM = 32


class Sets(NamedTuple):
    """One person's candidates, cheapest first; the first gives up nothing.

    `widest` marks those to which the budget adds no further room.
    """

    steps: Ints
    costs: Floats
    widest: Flags
    rooms: list[Ints]


class Candidates(NamedTuple):
    """Everyone's candidates for the kernel: person p's are `first[p]` up to `last[p]`.

    Candidate c opens list `lists[c, day]`, and list k is `rooms[starts[k] : starts[k + 1]]`.
    """

    first: Ints
    last: Ints
    costs: Floats
    widest: Flags
    lists: Ints
    starts: Ints
    rooms: Ints
    wanted: Ints
    servable: Flags
    available: Flags
    pinned: Flags
    seats: Ints


def candidate_sets(offer: Offer, most: int = _MOST_SETS) -> Sets:
    """Only unions of what single rooms ask: any other set opens no more and costs more."""
    level = np.zeros((1, len(offer.needs)), np.int64)
    found = [level]
    while len(level) and offer.terms.any():
        joins = np.maximum(level[:, None], offer.terms[None])
        level = distinct_rows(joins[(joins != level[:, None]).any(axis=2)])[0]
        level = level[offer.costs(level) <= offer.budget + TOLERANCE]
        found.append(level)
        if len(level) > _BEAM:
            level = level[np.argsort(-_widths(offer, level), kind="stable")[:_BEAM]]
    steps = distinct_rows(np.concatenate(found))[0]
    costs, widths = offer.costs(steps), _widths(offer, steps)
    order = np.lexsort((-widths, steps.any(axis=1), costs))
    if len(order) > most:
        wide = np.argsort(-widths, kind="stable")[: most // 2]
        order = order[(np.arange(len(order)) < most // 2) | np.isin(order, wide)]
    steps = steps[order]
    within = (steps[:, None] <= steps[None]).all(axis=2).sum(axis=1)
    rooms = [offer.rooms[row[offer.term_of]] for row in _opened(offer, steps)]
    return Sets(steps, costs[order], within == 1, rooms)


def all_candidates(offers: Offers, run: Run) -> tuple[Candidates, list[Sets]] | None:
    """The kernel's arrays, and each person's sets. None if the run was stopped first."""
    office, access = offers.office, offers.access
    distinct = dict.fromkeys(offers.each)
    rooms = sum(len(offer.rooms) for offer in distinct)
    most = int(np.clip(_ROOMS_IN_ALL // max(rooms, 1), _FEWEST_SETS, _MOST_SETS))
    sets: dict[Offer, Sets] = {}
    for done, offer in enumerate(distinct):
        if run.should_stop():
            return None
        run.report(done / len(distinct), "listing what each person might give up")
        sets[offer] = candidate_sets(offer, most)
    known: dict[Hashable, int] = {}
    kept: list[Sets] = []
    lists: list[list[int]] = []
    found: list[Ints] = []
    first = []
    for person, offer in enumerate(offers.each):
        has_pins = person in office.pins
        if (key := person if has_pins else offer) not in known:
            known[key] = len(lists)
            kept.append(sets[offer])
            for opened in sets[offer].rooms:
                days = range(access.days)
                lists.append([len(found) + day * has_pins for day in days])
                found += [office.allowed(person, d, opened) for d in days] if has_pins else [opened]
        first.append(known[key])
    own = [sets[offer] for offer in offers.each]
    candidates = Candidates(
        ints(first),
        ints(first) + ints([len(each.costs) for each in own]),
        np.concatenate([np.zeros(0), *(each.costs for each in kept)]),
        np.concatenate([np.zeros(0, bool), *(each.widest for each in kept)]),
        ints(lists).reshape(len(lists), access.days),
        ints(np.cumsum([0, *map(len, found)])),
        np.concatenate([ints([]), *found]),
        access.wanted,
        offers.servable,
        np.ascontiguousarray(office.available),
        access.pinned,
        ints(access.seats),
    )
    return candidates, own


def _opened(offer: Offer, steps: Ints) -> Flags:
    """For each set, which of the offer's terms it meets."""
    return np.asarray((offer.terms[None] <= steps[:, None]).all(axis=2))


def _widths(offer: Offer, steps: Ints) -> Ints:
    return _opened(offer, steps) @ np.bincount(offer.term_of, minlength=len(offer.terms))
