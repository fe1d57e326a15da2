"""The search where applicants take one place each and no supervisor limits them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Flags, Ints, group_starts, ints, sorted_by
from solvers.core.run import Run
from solvers.two_sided.instance import Market
from solvers.two_sided.ties.annealing import anneal, climb
from solvers.two_sided.ties.crowding import Crowding
from solvers.two_sided.ties.effort import (
    work_before_bounding,
    work_before_proving,
    work_for_ranks,
    work_in_round,
)
from solvers.two_sided.ties.exact import exact_search
from solvers.two_sided.ties.kiraly import settled, with_second_chances
from solvers.two_sided.ties.lists import Lists, size_of
from solvers.two_sided.ties.ranks import better_ranked
from solvers.two_sided.ties.reduction import largest_matching
from solvers.two_sided.ties.trace import opening

_WORK_A_UNIT_OF_EFFORT = 150_000_000
_WORK_A_UNIT_OF_BOUNDING = 60_000_000
_MOST_PAIRS_TO_PROVE = 100_000


@dataclass
class _Part:
    """A piece of the market that shares nobody with the rest, and what is known of it."""

    lists: Lists
    held: Ints
    bound: int
    crowding: Crowding | None = None
    may_leap: bool = False

    @property
    def worth(self) -> int:
        return self.lists.worth(self.held)

    @property
    def gap(self) -> int:
        return self.bound - self.worth


class SearchByParts:
    """Each connected part of the market that falls short of its bound is searched apart."""

    def __init__(self, market: Market, run: Run) -> None:
        lists, by_lottery, ceiling, self.trace = opening(market, run)
        self._lists, self._pairs, self._run, self._round = lists, len(market.place), run, 0
        # If places rank everyone equally, the largest matching can be made stable at the same size.
        quick = by_lottery, with_second_chances(lists), settled(lists, ceiling)
        self._held = max(quick, key=lambda held: (lists.worth(held), size_of(held)))
        self._ranked: Ints | None = None
        self._hopeless = _too_few_for_the_minimums(lists)
        self._parts = list(_unproved_parts(lists, self._held, ceiling, run))
        short = sum(size_of(part.held) - part.worth for part in self._parts)
        self.trace.note("quick methods", size_of(self._held) - short - self.trace.size)
        self._all_parts_known = not run.stopped

    @property
    def finished(self) -> bool:
        """Whether it is proved that `best` is the largest, or that there is none."""
        if self._hopeless or any(not part.bound for part in self._parts):
            return True
        return self._all_parts_known and self.trace.size == self.trace.bound

    def best(self) -> Flags | None:
        """The largest stable matching found that meets the minimums."""
        lists, held = self._lists, self._whole()
        if lists.falls_short(held).any():
            return None
        return np.isin(np.arange(self._pairs), lists.original_pairs(held))

    def advance(self) -> bool:
        """Search for a round, and say whether another could do more."""
        for part in self._parts:
            if part.gap and not self._run.should_stop():
                self._search(part)
        self._round += 1
        return True

    def improve_ranks(self, run: Run) -> None:
        """End the search with a look for better ranks, which has its own share of the time."""
        lists, start = self._lists, self._whole()
        searched = self._round or self.finished
        work = work_for_ranks(len(lists.place), self._round) if searched else 0
        self.trace.note("better ranks")
        for held in better_ranked(lists, start, work, run):
            self._ranked = held
            self.trace.note("better ranks", lists.worth(held) - self.trace.size)

    def _whole(self) -> Ints:
        if self._ranked is not None:
            return self._ranked
        lists, held = self._lists, self._held.copy()
        for part in self._parts:
            held[lists.applicant[part.lists.origin]] = -1
            pairs = part.lists.original_pairs(part.held)
            held[lists.applicant[pairs]] = pairs
        return max(settled(lists, held), held, key=lists.worth)

    def _search(self, part: _Part) -> None:
        lists, run = part.lists, self._run
        work = work_in_round(len(lists.place), self._round)
        for search in (anneal,) if self._round else (climb, anneal):
            if part.gap and not run.should_stop():
                for held in search(lists, part.held, part.bound, work, run):
                    self._update(part, held, part.bound, "tie-break search")
        due = len(lists.place) <= _MOST_PAIRS_TO_PROVE and work >= work_before_proving(lists.starts)
        if part.gap and due and not run.should_stop():
            self.trace.note("exact search")
            effort = 1 + work / _WORK_A_UNIT_OF_EFFORT
            found = exact_search(lists, part.held, part.bound, effort, run)
            self._update(part, *found, "exact search")
        due = work >= work_before_bounding(lists.applicant_count, len(lists.place))
        if due and self._round and len(lists.place) <= _MOST_PAIRS_TO_PROVE:
            self._lower_bound(part, work / _WORK_A_UNIT_OF_BOUNDING)

    def _lower_bound(self, part: _Part, effort: float) -> None:
        """Rule out sizes from the top, several at a time while that is easy.

        The last one is worth more effort.
        """
        effort *= 3 if part.gap == 1 else 1
        while part.gap and effort > 0 and not self._run.should_stop():
            self.trace.note("bound")
            part.crowding = part.crowding or Crowding(part.lists, self._run)
            size, held = part.bound - part.may_leap * (part.gap // 4), part.held.copy()
            ruled_out, spent = part.crowding.rules_out(size, held, effort)
            self._update(part, held, part.bound, "tie-break search")
            part.may_leap = ruled_out and 0 < spent < effort / 4
            if not ruled_out:
                return
            self._update(part, held, size - 1, "bound")
            effort -= spent

    def _update(self, part: _Part, held: Ints, bound: int, stage: str) -> None:
        gained, tightened = part.lists.worth(held) - part.worth, part.bound - bound
        part.held, part.bound = held, bound
        self.trace.note(stage, gained, tightened)


def _too_few_for_the_minimums(lists: Lists) -> bool:
    if not lists.minimums.any():
        return False
    return bool(lists.falls_short(largest_matching(lists._replace(seats=lists.minimums))).any())


def _unproved_parts(lists: Lists, held: Ints, ceiling: Ints, run: Run) -> Iterator[_Part]:
    """The connected parts in which `held` is short of `ceiling` or a minimum, smallest first."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    people = lists.applicant_count + len(lists.seats)
    ends = (lists.applicant, lists.applicant_count + lists.place)
    graph = coo_array((np.ones(len(lists.place)), ends), (people, people))
    parts, labels = connected_components(graph, directed=False)
    part_of = ints(labels[lists.applicant])
    sizes, bounds = (np.bincount(part_of[m[m >= 0]], minlength=parts) for m in (held, ceiling))
    sizes[labels[lists.applicant_count :][lists.falls_short(held)]] = 0
    order, starts = sorted_by(part_of), group_starts(part_of, parts)
    for part in sorted(np.flatnonzero(sizes < bounds), key=np.diff(starts).__getitem__):
        if run.should_stop():
            return
        pairs = order[starts[part] : starts[part + 1]]
        own = lists.part(pairs)
        yield _Part(own, own.held(held[lists.applicant[pairs]] == pairs), int(bounds[part]))
