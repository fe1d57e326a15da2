"""The compiled moves of the search. Each is judged by repairing the rota, not by solving again.

A visit is one person on one day, and has the number person × days + day. A room on a day is
numbered in the same way.
"""

from typing import Any, NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.compiling import inner_kernel, kernel
from solvers.rota.advice.candidates import Candidates

_TOUCHED, _MET, _SEARCH, _MOVE, _LIMIT = _COUNTERS = range(5)
_EVICTIONS = 3
# A NumPy integer, since numba would compile each kernel a second time for a plain -1.
_NONE: Any = np.int64(-1)


class State(NamedTuple):
    """Seats for those who are served in full, and for pinned days.

    Each room-day's visits are a list from `head` through `behind`. `saved` holds the rooms and the
    choice of each person whom the move has `touched`. The rest is scratch for one search.
    """

    room: Ints
    choice: Ints
    given: Ints
    load: Ints
    head: Ints
    behind: Ints
    saved: Ints
    touched: Ints
    touched_in: Ints
    queue: Ints
    leaves: Ints
    taker: Ints
    seat_seen: Ints
    person_seen: Ints
    met: Ints
    counters: Ints

    @classmethod
    def of(cls, c: Candidates, grid: Ints, choice: Ints) -> "State":
        people, visits, seats = len(grid), grid.size, c.seats.size

        def zeros(size: int) -> Ints:
            return np.zeros(size, np.int64)

        state = cls(
            room=np.full(visits, -1),
            choice=choice.copy(),
            given=zeros(people),
            load=zeros(seats),
            head=np.full(seats, -1),
            behind=zeros(visits),
            saved=zeros(visits + people),
            touched=zeros(people),
            touched_in=zeros(people),
            queue=zeros(visits),
            leaves=zeros(visits),
            taker=zeros(seats),
            seat_seen=zeros(seats),
            person_seen=zeros(people),
            met=zeros(people),
            counters=zeros(len(_COUNTERS)),
        )
        _fill(state, grid.ravel(), c.seats.shape[1])
        return state


@kernel
def make_moves(
    c: Candidates,
    s: State,
    people: Ints,
    choices: Ints,
    values: Floats,
    price: float,
    heat: float,
    limit: int,
    seed: int,
    totals: Floats,
    best_room: Ints,
    best_choice: Ints,
) -> None:
    """Try to serve each of `people` with their entry of `choices`; -1 leaves either to chance.

    A rota is worth the `values` of those served, less `price` times its cost. `totals` holds the
    people served and the cost, now and at their best. A search looks at `limit` seats at most.
    """
    np.random.seed(seed)
    days = c.seats.shape[1]
    s.counters[_LIMIT] = limit
    for move in range(len(people)):
        person = people[move] if people[move] >= 0 else _someone(c, s, price)
        choice = choices[move] if choices[move] >= 0 else _some_choice(c, s, person, price)
        s.counters[_MOVE] += 1
        s.counters[_TOUCHED] = 0
        _move(c, s, person, choice, price, choices[move] < 0)
        worth, served, cost = 0.0, 0, 0.0
        for who in s.touched[: s.counters[_TOUCHED]]:
            before = s.saved[who * (days + 1) : (who + 1) * (days + 1)]
            had = 0
            for day in range(days):
                had += before[day] >= 0
                if c.pinned[who, day] and s.room[who * days + day] < 0:
                    worth = -np.inf
            change = int(s.given[who] >= c.wanted[who]) - int(had >= c.wanted[who])
            served += change
            cost += c.costs[s.choice[who]] - c.costs[before[days]]
            worth += change * values[who]
        if worth - price * cost < heat * np.log(1 - np.random.random()):
            _undo(s, days)
            continue
        totals[0] += served
        totals[1] += cost
        if totals[0] > totals[2] or (totals[0] == totals[2] and totals[1] < totals[3] - 1e-7):
            totals[2], totals[3] = totals[0], totals[1]
            for visit in range(len(s.room)):
                best_room[visit] = s.room[visit]
            for who in range(len(s.choice)):
                best_choice[who] = s.choice[who]


@inner_kernel
def _move(c: Candidates, s: State, person: int, choice: int, price: float, evict: bool) -> None:
    """Serve one person, if need be at others' expense; then try to serve those others anew."""
    evicted = np.empty(_EVICTIONS + 1, np.int64)
    count = 0
    while not _serve(c, s, person, choice):
        if not evict or count == _EVICTIONS or not s.counters[_MET]:
            _drop(c, s, person)
            break
        evicted[count] = s.met[np.random.randint(s.counters[_MET])]
        _drop(c, s, evicted[count])
        count += 1
    if count:
        evicted[count] = _someone(c, s, 0.0)
        for other in evicted[: count + 1]:
            for _ in range(2):
                is_short = other != person and s.given[other] < c.wanted[other]
                if is_short and not _serve(c, s, other, _some_choice(c, s, other, price)):
                    _drop(c, s, other)


@inner_kernel
def _someone(c: Candidates, s: State, price: float) -> int:
    """Mostly someone who is not served, or where cost counts, who gives something up."""
    for _ in range(30):
        person = np.random.randint(len(c.wanted))
        is_short = c.servable[person] and s.given[person] < c.wanted[person]
        if is_short or (price > 0 and c.costs[s.choice[person]] > 0) or np.random.random() < 0.05:
            break
    return person


@inner_kernel
def _some_choice(c: Candidates, s: State, person: int, price: float) -> int:
    first, count = c.first[person], c.last[person] - c.first[person]
    if price > 0:
        if s.choice[person] > first and np.random.random() < 0.7:
            count = s.choice[person] - first
        return first + int(count * np.random.random() ** 3)
    choice = first + np.random.randint(count)
    while not c.widest[choice]:
        choice = first + np.random.randint(count)
    return choice


@inner_kernel
def _serve(c: Candidates, s: State, person: int, choice: int) -> bool:
    days = c.seats.shape[1]
    _touch(s, person, days)
    s.choice[person] = choice
    s.counters[_MET] = 0
    for day in range(days):
        visit, number = person * days + day, c.lists[choice, day]
        if s.room[visit] >= 0:
            rooms = c.rooms[c.starts[number] : c.starts[number + 1]]
            place = np.searchsorted(rooms, s.room[visit])
            if place == len(rooms) or rooms[place] != s.room[visit]:
                _place(s, visit, _NONE, days)
    for day in range(days):
        if (
            c.pinned[person, day]
            and s.room[person * days + day] < 0
            and not _add(c, s, person, day)
        ):
            return False
    while s.given[person] < c.wanted[person]:
        if not c.servable[person] or not _add(c, s, person, _NONE):
            return False
    return True


@inner_kernel
def _add(c: Candidates, s: State, person: int, only_day: int) -> bool:
    """One more day for the person, by the shortest chain of moves. It notes whom it `met`."""
    days = c.seats.shape[1]
    s.counters[_SEARCH] += 1
    search, work = s.counters[_SEARCH], s.counters[_LIMIT]
    s.counters[_MET], s.person_seen[person] = 0, search
    front, back = 0, 0
    for day in range(days):
        visit = person * days + day
        if c.available[person, day] and s.room[visit] < 0 and only_day in (-1, day):
            s.queue[back], s.leaves[visit] = visit, -1
            back += 1
    while front < back and work > 0:
        visit = s.queue[front]
        front += 1
        day = visit % days
        number = c.lists[s.choice[visit // days], day]
        for room in c.rooms[c.starts[number] : c.starts[number + 1]]:
            work -= 1
            seat = room * days + day
            if s.seat_seen[seat] == search:
                continue
            s.seat_seen[seat], s.taker[seat] = search, visit
            if s.load[seat] < c.seats[room, day]:
                _shift(s, seat, days)
                return True
            held = s.head[seat]
            while held >= 0:
                holder = held // days
                s.queue[back], s.leaves[held] = held, held
                back += 1
                if s.person_seen[holder] != search and not c.pinned[holder, day]:
                    s.person_seen[holder] = search
                    s.met[s.counters[_MET]] = holder
                    s.counters[_MET] += 1
                    for other in range(holder * days, (holder + 1) * days):
                        if s.room[other] < 0 and c.available[holder, other % days]:
                            s.queue[back], s.leaves[other] = other, held
                            back += 1
                held = s.behind[held]
    return False


@inner_kernel
def _shift(s: State, seat: int, days: int) -> None:
    """Carry out the chain that ends in this free seat."""
    while seat >= 0:
        visit = s.taker[seat]
        left, freed = s.leaves[visit], -1
        _touch(s, visit // days, days)
        if left >= 0:
            freed = s.room[left] * days + left % days
            _place(s, left, _NONE, days)
        _place(s, visit, seat // days, days)
        seat = freed


@inner_kernel
def _drop(c: Candidates, s: State, person: int) -> None:
    days, kept = c.seats.shape[1], False
    _touch(s, person, days)
    for day in range(days):
        if c.pinned[person, day]:
            kept = True
        else:
            _place(s, person * days + day, _NONE, days)
    if not kept:
        s.choice[person] = c.first[person]


@inner_kernel
def _touch(s: State, person: int, days: int) -> None:
    if s.touched_in[person] != s.counters[_MOVE]:
        s.touched_in[person] = s.counters[_MOVE]
        s.touched[s.counters[_TOUCHED]] = person
        s.counters[_TOUCHED] += 1
        for day in range(days):
            s.saved[person * (days + 1) + day] = s.room[person * days + day]
        s.saved[person * (days + 1) + days] = s.choice[person]


@inner_kernel
def _undo(s: State, days: int) -> None:
    for person in s.touched[: s.counters[_TOUCHED]]:
        for day in range(days):
            _place(s, person * days + day, s.saved[person * (days + 1) + day], days)
        s.choice[person] = s.saved[person * (days + 1) + days]


@kernel
def _fill(s: State, rooms: Ints, days: int) -> None:
    for visit in range(len(rooms)):
        _place(s, visit, rooms[visit], days)


@inner_kernel
def _place(s: State, visit: int, room: int, days: int) -> None:
    """Put a visit in a room, or with -1 in none."""
    if s.room[visit] >= 0:
        seat = s.room[visit] * days + visit % days
        if s.head[seat] == visit:
            s.head[seat] = s.behind[visit]
        else:
            ahead = s.head[seat]
            while s.behind[ahead] != visit:
                ahead = s.behind[ahead]
            s.behind[ahead] = s.behind[visit]
        s.load[seat] -= 1
        s.given[visit // days] -= 1
    s.room[visit] = room
    if room >= 0:
        seat = room * days + visit % days
        s.behind[visit], s.head[seat] = s.head[seat], visit
        s.load[seat] += 1
        s.given[visit // days] += 1
