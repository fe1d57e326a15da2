"""Narrowing down the cut-offs that a stable matching of a given size can have.

Each place's cut-off is known to lie in a range. To test part of a range, we allow every pair that
the loosest cut-offs admit, and demand only what the strictest ones require. If even this easier
problem cannot reach the size, no stable matching can, and that part is ruled out.
"""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.compiling import kernel
from solvers.core.run import Run
from solvers.two_sided.ties.lists import Lists, StopFlag
from solvers.two_sided.ties.seating import NO_PAIR, NOTHING, Seating, improve, move, seating_of


class Ranges(NamedTuple):
    """Place p's cut-off is from `strictest[p]` to `loosest[p]`, and only `possible` pairs are held.

    Applicant a gets rank `worst[a]` or better, or perhaps no place if that is `NOTHING`.
    """

    strictest: Ints
    loosest: Ints
    worst: Ints
    possible: Flags

    def copy(self) -> "Ranges":
        return Ranges(*(column.copy() for column in self))  # type: ignore[arg-type]


def narrowed(lists: Lists, size: int, run: Run) -> Ranges | None:
    """Ranges that hold every stable matching of this size or more, or None if there is none."""
    return _Narrowing(lists, size, run).ranges()


class _Narrowing:
    def __init__(self, lists: Lists, size: int, run: Run) -> None:
        self._lists, self._size, self._run = lists, size, run
        self._seating = seating_of(lists, np.full(lists.applicant_count, -1))
        worst = np.full(lists.applicant_count, NOTHING - (size == lists.applicant_count))
        ends = lists.first_tier[:-1].copy(), lists.first_tier[1:].copy()
        self._known = Ranges(*ends, worst, np.ones(len(lists.place), np.bool_))

    def ranges(self) -> Ranges | None:
        changed = True
        while changed and not self._run.should_stop():
            changed = False
            trials = (self._try_place, self._lists.seats), (self._try_applicant, self._known.worst)
            for attempt, each in trials:
                if self._ruled_out(self._known):
                    return None
                for index in range(len(each)):
                    if attempt(index):
                        changed = True
                        if self._ruled_out(self._known):
                            return None
        return self._known

    def _ruled_out(self, ranges: Ranges) -> bool:
        """Draws the consequences in `ranges` too. A stopped run rules nothing out."""
        stop = self._run.stop_flag
        if stop[0]:
            return False
        if not _draw_consequences(self._lists, ranges, stop):
            return True
        _allow(self._lists, self._seating, ranges)
        unplaced, faults = improve(self._lists, self._seating, stop)
        return not stop[0] and (faults > 0 or len(ranges.worst) - unplaced < self._size)

    def _try_place(self, place: int) -> bool:
        """Cut from each end of the range what can be ruled out, in ever longer steps."""
        strictest, loosest = self._known.strictest, self._known.loosest
        width = loosest[place] - strictest[place]
        for from_loosest in (False, True):
            step = 1
            while step := min(step, loosest[place] - strictest[place]):
                trial = self._known.copy()
                if from_loosest:
                    trial.strictest[place] = loosest[place] - step + 1
                else:
                    trial.loosest[place] = strictest[place] + step - 1
                if not self._ruled_out(trial):
                    step //= 2
                    continue
                loosest[place] -= step * from_loosest
                strictest[place] += step * (not from_loosest)
                step *= 2
        return bool(loosest[place] - strictest[place] < width)

    def _try_applicant(self, who: int) -> bool:
        """To do as badly as they still may, they must be turned away from all that is better."""
        lists, known = self._lists, self._known
        own = np.arange(lists.starts[who], lists.starts[who + 1])
        better = own[lists.rank[own] < known.worst[who]]
        if not known.possible[better].any():
            return False
        trial, places = known.copy(), lists.place[better]
        trial.possible[better] = False
        trial.loosest[places] = np.minimum(trial.loosest[places], lists.tier[better])
        if ruled_out := self._ruled_out(trial):
            known.worst[who] = lists.rank[better[-1]]
        return ruled_out


@kernel
def _draw_consequences(lists: Lists, ranges: Ranges, stop: StopFlag) -> bool:
    """Narrow the ranges by simple counting. False if one of them is left empty."""
    strictest, loosest, worst, possible = ranges
    best, favourites, changed = worst.copy(), worst.copy(), True
    while changed and not stop[0]:
        changed = False
        for who in range(len(worst)):
            best[who], favourites[who], last = NOTHING, 0, -1
            for pair in range(lists.starts[who], lists.starts[who + 1]):
                place, rank = lists.place[pair], lists.rank[pair]
                if rank > worst[who] or lists.tier[pair] > loosest[place]:
                    possible[pair] = False
                elif lists.tier[pair] < strictest[place]:
                    worst[who] = rank
                if possible[pair]:
                    best[who], last = min(best[who], rank), pair
                    favourites[who] += rank == best[who]
            if worst[who] != NOTHING:
                if last < 0:
                    return False
                worst[who], place = lists.rank[last], lists.place[last]
                only = favourites[who] == 1 and best[who] == worst[who]
                if only and strictest[place] < lists.tier[last]:
                    strictest[place], changed = lists.tier[last], True
        for place in range(len(loosest)):
            rivals = devoted = 0
            for entry in range(
                lists.tier_starts[lists.first_tier[place]],
                lists.tier_starts[min(loosest[place] + 1, lists.first_tier[place + 1])],
            ):
                pair = lists.by_place[entry]
                who, tier = lists.applicant[pair], lists.tier[pair]
                rivals += possible[pair]
                devoted += possible[pair] and lists.rank[pair] == best[who] and favourites[who] == 1
                envious = lists.rank[pair] < best[who]
                if (envious or devoted >= lists.seats[place]) and loosest[place] > tier:
                    loosest[place], changed = tier, True
                ends_tier = entry + 1 == lists.tier_starts[tier + 1]
                if ends_tier and rivals < lists.seats[place] and strictest[place] <= tier:
                    strictest[place], changed = tier + 1, True
            if strictest[place] > loosest[place]:
                return False
    return True


@kernel
def _allow(lists: Lists, seating: Seating, ranges: Ranges) -> None:
    """Give the seating the pairs and duties of the ranges, keeping what it can of its matching."""
    for place in range(len(ranges.loosest)):
        seating.cut_off[place] = ranges.loosest[place]
    for who in range(len(ranges.worst)):
        count = 0
        for pair in range(lists.starts[who], lists.starts[who + 1]):
            seating.options[lists.starts[who] + count] = pair
            count += ranges.possible[pair]
        seating.owed[who], seating.option_count[who] = ranges.worst[who], count
        if seating.held[who] >= 0 and not ranges.possible[seating.held[who]]:
            move(lists, seating, who, NO_PAIR)
