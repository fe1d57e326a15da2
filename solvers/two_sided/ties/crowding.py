"""Proving that no stable matching has a given size, with a model of the cut-offs alone.

Take any set of places. A matching is no larger than their seats plus the applicants who could go
somewhere else. CP-SAT looks for cut-offs under which that count reaches the size, for every set
found so far. If there are none, no stable matching has the size. If there are some but they still
place too few, the places that they overcrowd become a new set, and it tries again.

A few dozen sets are usually enough, so the model is far smaller than one with every pair.
"""

from itertools import groupby
from typing import Any

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.run import Run
from solvers.engines.constraints import new_model, solve_model, total
from solvers.two_sided.ties.annealing import Stage, wander
from solvers.two_sided.ties.lists import Lists
from solvers.two_sided.ties.narrowing import Ranges, narrowed
from solvers.two_sided.ties.seating import find_crowd, improve, seating_of, shift

# Cut-offs near good ones crowd the places that matter, so each answer is improved a few times.
_DESCENT, _DESCENTS = Stage(0.05, 0.01, aimed=0.3), (100, 200, 300)
_EFFORT_OF_A_TRY = 0.05
# The model is solved many times, and by clause learning: preparing it costs more than it saves.
_OPTIONS = {
    "linearization_level": 0,
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
}


class Crowding:
    """The crowded sets of places met so far, which serve every size that is asked about."""

    def __init__(self, lists: Lists, run: Run) -> None:
        self._lists, self._run = lists, run
        self._sets: list[Flags] = [np.zeros(len(lists.seats), np.bool_)]
        self._ranges: dict[int, Ranges | None] = {}
        self._seating = seating_of(lists, np.full(lists.applicant_count, -1))

    def rules_out(self, size: int, best: Ints, effort: float) -> tuple[bool, float]:
        """Whether no stable matching is this large, if `effort` shows it, and the effort used.

        Any better stable matching that turns up is written into `best`.
        """
        lists, run = self._lists, self._run
        if size not in self._ranges:
            self._ranges[size] = narrowed(lists, size, run)
        if (ranges := self._ranges[size]) is None:
            return True, 0.0
        model, spent, modelled = _CutOffs(lists, ranges), 0.0, 0
        self._learn(seating_of(lists, best).cut_off, best, size)
        while spent < effort and lists.worth(best) < size and modelled < len(self._sets):
            for crowded in self._sets[modelled:]:
                if run.should_stop():
                    return False, spent
                model.need_ways_out(crowded, size - int(lists.seats[crowded].sum()))
            modelled = len(self._sets)
            options = {**_OPTIONS, "max_deterministic_time": effort - spent}
            found = solve_model(model.model, run, options=options)
            spent += found.effort + _EFFORT_OF_A_TRY
            if found.status in ("none_exists", "timeout"):
                return found.status == "none_exists", spent
            self._learn(model.cut_offs(found.values), best, size)
        return False, spent

    def _learn(self, cut_offs: Ints, best: Ints, size: int) -> None:
        lists, seating = self._lists, self._seating
        for place, cut_off in enumerate(cut_offs.tolist()):
            shift(lists, seating, place, cut_off)
        improve(lists, seating, self._run.stop_flag)
        for work in (0, *_DESCENTS):
            wander(lists, seating, best, size, _DESCENT, work * len(lists.place), self._run)
            crowded = np.zeros(len(lists.seats), np.bool_)
            find_crowd(lists, seating, crowded, best.copy())
            if not any(np.array_equal(crowded, known) for known in self._sets):
                self._sets.append(crowded)


class _CutOffs:
    """A variable says that a cut-off lies past a tier, for each tier where that has a price.

    The price is that an applicant is then owed a rank, which bars their later choices.
    """

    def __init__(self, lists: Lists, ranges: Ranges) -> None:
        self.model, self._loosest = new_model(), ranges.loosest
        self._passed: list[tuple[int, int, Any]] = []
        self._owed: list[dict[int, Any]] = [{} for _ in ranges.worst]
        self._options: list[list[tuple[int, int, Any]]] = [[] for _ in ranges.worst]
        self._ways: dict[frozenset[frozenset[int]], Any] = {}
        last = np.zeros(len(ranges.worst), np.int64)
        np.maximum.at(last, lists.applicant[ranges.possible], lists.rank[ranges.possible])
        bars = (lists.rank < last[lists.applicant]).tolist()
        applicant, rank, tier_of = (c.tolist() for c in (lists.applicant, lists.rank, lists.tier))
        starts = lists.place_starts
        for place, (strictest, loosest) in enumerate(zip(*ranges[:2], strict=True)):
            admitted = None
            listed = lists.by_place[starts[place] : starts[place + 1]].tolist()
            for tier, tied in groupby(listed, tier_of.__getitem__):
                pairs = list(tied)
                for pair in pairs:
                    if ranges.possible[pair]:
                        self._options[applicant[pair]].append((place, rank[pair], admitted))
                owed = [(applicant[pair], rank[pair]) for pair in pairs if bars[pair]]
                if owed and strictest <= tier < loosest:
                    admitted = self._pass(admitted, owed)
                    self._passed.append((place, tier, admitted))

    def need_ways_out(self, crowded: Flags, count: int) -> None:
        """At least so many applicants may take a place that is not one of these."""
        inside = crowded.tolist()
        outside = ([each for each in own if not inside[each[0]]] for own in self._options)
        ways = [self._way(own, owed) for own, owed in zip(outside, self._owed, strict=True) if own]
        self.model.add(total(ways) >= count)

    def cut_offs(self, values: Ints) -> Ints:
        cut_offs = self._loosest.copy()
        for place, tier, passed in reversed(self._passed):
            if not values[passed.index]:
                cut_offs[place] = tier
        return cut_offs

    def _pass(self, admitted: Any, owed: list[tuple[int, int]]) -> Any:
        passed = self.model.new_bool_var("")
        if admitted is not None:
            self.model.add_implication(passed, admitted)
        for who, rank in owed:
            if rank not in self._owed[who]:
                self._owed[who][rank] = self.model.new_bool_var("")
            self.model.add_implication(passed, self._owed[who][rank])
        return passed

    def _way(self, options: list[tuple[int, int, Any]], owed: dict[int, Any]) -> Any:
        """True only if one of the options admits the applicant and is as good as they are owed."""
        last = max(rank for _, rank, _ in options)
        clauses = [[admitted for _, _, admitted in options]]
        clauses += [
            [~is_owed, *(admitted for _, rank, admitted in options if rank <= least)]
            for least, is_owed in owed.items()
            if least < last
        ]
        clauses = [clause for clause in clauses if all(each is not None for each in clause)]
        if sum(map(len, clauses)) <= 1:
            return clauses[0][0] if clauses else 1
        key = frozenset(frozenset(each.index for each in clause) for clause in clauses)
        if key not in self._ways:
            self._ways[key] = self.model.new_bool_var("")
            for clause in clauses:
                self.model.add_bool_or([~self._ways[key], *clause])
        return self._ways[key]
