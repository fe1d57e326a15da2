"""The best matching under given cut-offs, kept up to date as they move.

A place's cut-off is the worst tier that it admits, or one past its last tier if it is open. An
applicant above a cut-off is owed that place or one as good. A matching is stable exactly when, for
some cut-offs, everyone gets what they are owed and every place that is not open is full. With the
cut-offs fixed, that is a problem of augmenting paths, and so is meeting the minimums.
"""

from typing import NamedTuple, cast

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, ints
from solvers.core.compiling import inner_kernel, kernel
from solvers.two_sided.ties.lists import Lists, StopFlag

NOTHING = np.iinfo(np.int64).max
# NumPy's integers, since a kernel is compiled anew for each plain constant that it is given.
NO_PAIR = cast(int, np.int64(-1))
# What a path is for: seating an applicant who is owed a place, seating anyone, or moving an
# applicant from a place that can spare one to a place that needs one.
_OWED, _ANYONE, _FILL = cast(list[int], np.arange(3))
# The counters: entries in the journal, the latest search's mark, and steps of work so far.
_JOURNAL, _MARK, WORK = range(3)


class Seating(NamedTuple):
    """Cut-offs and a matching that they allow.

    Applicant a is owed rank `owed[a]` and may take the first `option_count[a]` of their span of
    `options`. Place p holds the first `load[p]` of `members[first_seat[p]:]`; one more place, the
    last, holds the unplaced. `journal` lists who moved, and `before` what they held. `urgency` is
    the search's extra price for leaving an applicant with no option at all.
    """

    cut_off: Ints
    owed: Ints
    options: Ints
    option_count: Ints
    held: Ints
    seat: Ints
    members: Ints
    first_seat: Ints
    load: Ints
    journal: Ints
    before: Ints
    marks: Ints
    entered_by: Ints
    queue: Ints
    counters: Ints
    urgency: Floats


def _cut_offs(lists: Lists, held: Ints) -> Ints:
    pairs = held[held >= 0]
    worst = lists.first_tier[:-1].copy()
    np.maximum.at(worst, lists.place[pairs], lists.tier[pairs])
    full = np.bincount(lists.place[pairs], minlength=len(lists.seats)) == lists.seats
    return np.where(full, worst, lists.first_tier[1:])


def seating_of(lists: Lists, held: Ints) -> Seating:
    """A stable matching under the strictest cut-offs that admit it."""
    count, places = lists.applicant_count, len(lists.seats)
    first_seat = ints(np.append(0, np.cumsum(lists.seats)))
    seat = first_seat[-1] + np.arange(count)

    def zeros(length: int) -> Ints:
        return np.zeros(length, np.int64)

    seating = Seating(
        cut_off=_cut_offs(lists, held),
        owed=zeros(count),
        options=zeros(len(lists.place)),
        option_count=zeros(count),
        held=np.full(count, -1),
        seat=seat,
        members=np.append(zeros(first_seat[-1]), np.arange(count)),
        first_seat=first_seat,
        load=np.append(zeros(places), count),
        journal=zeros(count),
        before=np.full(count, NOTHING),
        marks=zeros(places + 1),
        entered_by=zeros(places + 1),
        queue=zeros(places + 1),
        counters=zeros(3),
        urgency=np.zeros(count),
    )
    _seat_all(lists, seating, held)
    return seating


@kernel
def _seat_all(lists: Lists, seating: Seating, held: Ints) -> None:
    for who in range(len(held)):
        move(lists, seating, who, held[who])
        review(lists, seating, who)


@inner_kernel
def move(lists: Lists, seating: Seating, who: int, pair: int) -> None:
    """Seat the applicant by this pair, or nowhere if it is negative."""
    old = seating.held[who]
    if seating.before[who] == NOTHING:
        seating.before[who] = old
        seating.journal[seating.counters[_JOURNAL]] = who
        seating.counters[_JOURNAL] += 1
    source = lists.place[old] if old >= 0 else len(lists.seats)
    target = lists.place[pair] if pair >= 0 else len(lists.seats)
    seating.load[source] -= 1
    last = seating.members[seating.first_seat[source] + seating.load[source]]
    seating.members[seating.seat[who]] = last
    seating.seat[last] = seating.seat[who]
    seating.seat[who] = seating.first_seat[target] + seating.load[target]
    seating.members[seating.seat[who]] = who
    seating.load[target] += 1
    seating.held[who] = pair


@inner_kernel
def review(lists: Lists, seating: Seating, who: int) -> None:
    """Work out what the applicant is owed and may take; unseat them if they may not stay."""
    owed, count, may_stay = NOTHING, 0, seating.held[who] < 0
    for pair in range(lists.starts[who], lists.starts[who + 1]):
        if lists.rank[pair] > owed:
            break
        margin = seating.cut_off[lists.place[pair]] - lists.tier[pair]
        if margin >= 0:
            seating.options[lists.starts[who] + count] = pair
            count += 1
            may_stay |= pair == seating.held[who]
        if margin > 0:
            owed = lists.rank[pair]
    seating.owed[who], seating.option_count[who] = owed, count
    if not may_stay:
        move(lists, seating, who, NO_PAIR)


@kernel
def improve(lists: Lists, seating: Seating, stop: StopFlag) -> tuple[int, int]:
    """Make the matching the best under its cut-offs.

    Gives the number of unplaced, and of faults: applicants without the place that they are owed,
    and empty seats that a cut-off or a minimum needs filled.
    """
    nowhere, faults = len(lists.seats), 0
    for purpose in (_ANYONE, _OWED):
        dead = _new_mark(seating)
        for index in range(seating.load[nowhere] - 1, -1, -1):
            who = seating.members[seating.first_seat[nowhere] + index]
            if seating.option_count[who] and (purpose == _ANYONE or seating.owed[who] != NOTHING):
                seated = not stop[0] and _reseat(lists, seating, who, purpose, dead)
                faults += purpose == _OWED and not seated
    seating.counters[WORK] += nowhere + seating.load[nowhere]
    return seating.load[nowhere], faults + _fill_needy_places(lists, seating, stop)


@inner_kernel
def _fill_needy_places(lists: Lists, seating: Seating, stop: StopFlag) -> int:
    """Draw on the open places. Gives the number of seats that still ought to be filled."""
    empty, dead = 0, _new_mark(seating)
    for place in range(len(lists.seats)):
        needed = lists.minimums[place]
        if seating.cut_off[place] < lists.first_tier[place + 1]:
            needed = max(needed, lists.seats[place])
        empty += max(needed - seating.load[place], 0)
    for place in range(len(lists.seats) if empty else 0):
        if seating.cut_off[place] == lists.first_tier[place + 1]:
            while empty and seating.marks[place] != dead and not stop[0]:
                if seating.load[place] <= lists.minimums[place]:
                    break
                who = seating.members[seating.first_seat[place]]
                empty -= _reseat(lists, seating, who, _FILL, dead)
    return empty


@inner_kernel
def _new_mark(seating: Seating) -> int:
    """Places from which one search found no way keep the mark, since the next would find none."""
    seating.counters[_MARK] += 1
    return seating.counters[_MARK]


@inner_kernel
def _reseat(lists: Lists, seating: Seating, newcomer: int, purpose: int, dead: int) -> bool:
    """Search breadth first for a chain of moves that ends at a suitable seat, and make them.

    The chain starts with the newcomer if they are unplaced, and otherwise with anyone beside them.
    """
    marks, queue, nowhere = seating.marks, seating.queue, len(lists.seats)
    home = lists.place[seating.held[newcomer]] if seating.held[newcomer] >= 0 else nowhere
    queue[0], marks[home] = home, dead
    head, tail, end, work = 0, 1, -1, 0
    while head < tail and end < 0:
        first = seating.first_seat[queue[head]]
        last = first + seating.load[queue[head]]
        if queue[head] == nowhere:
            first, last = seating.seat[newcomer], seating.seat[newcomer] + 1
        for seat in range(first, last):
            who = seating.members[seat]
            if purpose == _OWED and seating.owed[who] == NOTHING:
                end = queue[head]
                move(lists, seating, who, NO_PAIR)
                break
            work += seating.option_count[who]
            for index in range(lists.starts[who], lists.starts[who] + seating.option_count[who]):
                place = lists.place[seating.options[index]]
                if marks[place] != dead:
                    marks[place], seating.entered_by[place] = dead, seating.options[index]
                    queue[tail] = place
                    tail += 1
                    if seating.load[place] < lists.seats[place] and (
                        purpose != _FILL
                        or seating.cut_off[place] < lists.first_tier[place + 1]
                        or seating.load[place] < lists.minimums[place]
                    ):
                        end = place
                        break
            if end >= 0:
                break
        head += 1
    seating.counters[WORK] += work
    if end < 0:
        return False
    for index in range(tail):
        marks[queue[index]] = 0
    while end != home:
        pair = seating.entered_by[end]
        old = seating.held[lists.applicant[pair]]
        move(lists, seating, lists.applicant[pair], pair)
        end = lists.place[old] if old >= 0 else nowhere
    return True


@kernel
def shift(lists: Lists, seating: Seating, place: int, cut_off: int) -> None:
    """Move one cut-off, and review the applicants whom that concerns."""
    low, high = min(cut_off, seating.cut_off[place]), max(cut_off, seating.cut_off[place])
    seating.cut_off[place] = cut_off
    end = lists.tier_starts[min(high + 1, lists.first_tier[place + 1])]
    for entry in range(lists.tier_starts[low], end):
        pair = lists.by_place[entry]
        if lists.rank[pair] <= seating.owed[lists.applicant[pair]]:
            review(lists, seating, lists.applicant[pair])
    seating.counters[WORK] += 4 * (end - lists.tier_starts[low])


@inner_kernel
def ranks_added(lists: Lists, seating: Seating) -> int:
    """What the moves in the journal have added to the sum of the placed applicants' ranks."""
    added = 0
    for index in range(seating.counters[_JOURNAL]):
        who = seating.journal[index]
        added += lists.rank[seating.held[who]] if seating.held[who] >= 0 else 0
        added -= lists.rank[seating.before[who]] if seating.before[who] >= 0 else 0
    return added


@kernel
def close_journal(lists: Lists, seating: Seating, undo: bool) -> None:
    """Keep or undo the moves since the last call."""
    moved = seating.journal[: seating.counters[_JOURNAL]]
    if undo:
        for who in moved:
            move(lists, seating, who, NO_PAIR)
        for who in moved:
            move(lists, seating, who, seating.before[who])
    for who in moved:
        seating.before[who] = NOTHING
    seating.counters[_JOURNAL] = 0


@kernel
def find_crowd(lists: Lists, seating: Seating, crowded: Flags, people: Ints) -> int:
    """Flag the places that the unplaced reach by chains of moves, and list who competes for them.

    Gives how many `people` that is. Placing more takes a way out for one of them.
    """
    nowhere, count, seen = len(lists.seats), 0, 0
    for place in range(nowhere):
        crowded[place] = False
    for seat in range(seating.load[nowhere]):
        people[count] = seating.members[seating.first_seat[nowhere] + seat]
        count += 1
    while seen < count:
        who = people[seen]
        seen += 1
        seating.counters[WORK] += seating.option_count[who]
        for index in range(lists.starts[who], lists.starts[who] + seating.option_count[who]):
            place = lists.place[seating.options[index]]
            for seat in range(0 if crowded[place] else seating.load[place]):
                people[count] = seating.members[seating.first_seat[place] + seat]
                count += 1
            crowded[place] = True
    return count
