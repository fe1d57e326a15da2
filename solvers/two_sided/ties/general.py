"""The search under supervisors' limits, or where applicants take several places.

The annealing search handles neither case. So it runs on a simpler market that is built around the
present matching. Deferred acceptance on the real market, with ties broken in favour of that answer,
then makes it stable.
"""

from dataclasses import replace

import numpy as np

from solvers.core.arrays import Flags, sorted_by
from solvers.core.run import Run
from solvers.two_sided.deferred import best_for_applicants
from solvers.two_sided.instance import Market, fills_alike
from solvers.two_sided.limits.filling import Filling
from solvers.two_sided.limits.repair import Candidate, loads, without
from solvers.two_sided.sides import favouring
from solvers.two_sided.ties.annealing import anneal, climb
from solvers.two_sided.ties.effort import GROWTH, work_before_proving, work_in_round
from solvers.two_sided.ties.kiraly import settled
from solvers.two_sided.ties.lists import drawn_lists, size_of
from solvers.two_sided.ties.reduction import largest_matching, reduced
from solvers.two_sided.ties.trace import Trace

_CLIMBS = 6
_PROMOTIONS = 3
_FIRST_NODES = 200


class GeneralSearch:
    """Any market in which some matching, stable or not, meets the minimums."""

    def __init__(self, market: Market, run: Run) -> None:
        self._market, self._run, self._round = market, run, 0
        self._best = best_for_applicants(market, Run(run.seed))
        self._filling = Filling(market, run)
        self._hopeless = False
        ceiling = (
            self._best if fills_alike(market) else self._filling.cheapest(market.applicant_rank)
        )
        self._bound = market.size(ceiling)
        self.trace = Trace(run, self._placed(), self._bound[0])
        if not self.finished:
            self._offer(ceiling, "quick methods")

    @property
    def finished(self) -> bool:
        """Whether it is proved that `best` is the largest, or that there is none."""
        return self._hopeless or self._merit(self._best) >= (0, *self._bound)

    def best(self) -> Flags | None:
        """The largest stable matching found that meets the minimums."""
        return None if self._merit(self._best)[0] else self._best

    def advance(self) -> bool:
        """Search for a round, and say whether another could do more."""
        market, held = self._market, self._best
        work = work_in_round(len(market.place), self._round)
        for climbs in range(1 + _CLIMBS if market.has_ties else 0):
            if self.finished or self._run.should_stop():
                return False
            found = self._simpler_search(held, work // 4 // _CLIMBS if climbs else work, not climbs)
            held = self._offer(found, "tie-break search")
        due = not market.has_ties or work >= work_before_proving(market.lists.starts)
        exact = due and not self.finished and not self._run.should_stop() and self._exact_search()
        self._round += 1
        return exact or market.has_ties

    def _merit(self, held: Flags) -> tuple[int, int, int]:
        """Less the seats missing from minimums, then the people placed, then the pairs."""
        minimums = self._market.survey.minimums
        missing = np.maximum(minimums - loads(self._market.place, held, minimums), 0)
        return -int(missing.sum()), *self._market.size(held)

    def _placed(self) -> int:
        missing, people, _ = self._merit(self._best)
        return 0 if missing else people

    def _keep(self, held: Flags, stage: str) -> None:
        ranks = self._market.applicant_rank
        self._best = max(self._best, held, key=lambda h: (self._merit(h), -ranks[h].sum()))
        self.trace.note(stage, self._placed() - self.trace.size, self.trace.bound - self._bound[0])

    def _offer(self, wished: Flags, stage: str) -> Flags:
        """The best of some stable matchings near this one, which is kept if it is a record."""
        market, favoured = self._market, wished
        found = [wished] if _is_stable(market, wished) else []
        for _ in range(_PROMOTIONS):
            found.append(best_for_applicants(favouring(market, favoured), Run(self._run.seed)))
            # Whoever is left out wins their ties next time.
            unplaced = loads(market.applicant, found[-1], market.survey.applicant_capacities) == 0
            if not unplaced.any() or self._run.should_stop():
                break
            favoured = favoured | unplaced[market.applicant]
        self._keep(held := max(found, key=self._merit), stage)
        return held

    def _simpler_search(self, held: Flags, work: int, hot: bool) -> Flags:
        pinned = self._all_but_one_each(held)
        free = np.flatnonzero(~pinned)
        simpler = _without_supervisors(without(self._market, pinned), held[free])
        lists = reduced(drawn_lists(simpler, self._run), self._run)
        best = settled(lists, lists.held(held[free][lists.origin]))
        if len(lists.place):
            bound = size_of(largest_matching(lists))
            for found in (anneal if hot else climb)(lists, best, bound, work, self._run):
                best = found
                self.trace.note("tie-break search")
        pinned[free[lists.original_pairs(best)]] = True
        return pinned

    def _all_but_one_each(self, held: Flags) -> Flags:
        """The pairs to pin so that each applicant seeks one place: the full give up their worst."""
        market, wanted = self._market, self._market.survey.applicant_capacities
        pairs = self._filling.order[held[self._filling.order]]
        pairs = pairs[sorted_by(market.applicant[pairs], market.applicant_rank[pairs])]
        owners = market.applicant[pairs]
        turns = np.arange(len(pairs)) - np.searchsorted(owners, owners)
        pinned = np.zeros_like(held)
        pinned[pairs[turns < wanted[owners] - 1]] = True
        return pinned

    def _exact_search(self) -> bool:
        """Whether the market is small enough for one."""
        from solvers.two_sided.limits.program import MOST_PROGRAM_PAIRS, most_placed

        if len(self._market.place) > MOST_PROGRAM_PAIRS:
            return False
        self.trace.note("exact search")
        nodes = min(_FIRST_NODES * GROWTH**self._round, 2**31 - 1)
        found = most_placed(self._filling, self._best, self._bound, 0, self._run, nodes)
        self._hopeless = found is None
        if found:
            held, self._bound = found
            self._keep(held, "exact search")
        return True


def _is_stable(market: Market, held: Flags) -> bool:
    staff = market.survey.supervisors
    if staff and (loads(market.supervisor, held, staff.capacities) > staff.capacities).any():
        return False
    return not Candidate.of(market, held).faults


def _without_supervisors(market: Market, held: Flags) -> Market:
    """A full supervisor's places keep only the seats now in use. Others' limits are ignored."""
    survey, supervisors = market.survey, market.survey.supervisors
    seats = survey.capacities
    if supervisors:
        full = loads(market.supervisor, held, supervisors.capacities) >= supervisors.capacities
        used = np.maximum(loads(market.place, held, seats), survey.minimums)
        seats = np.where(np.append(full, False)[supervisors.of_place], used, seats)
    return replace(market, survey=replace(survey, capacities=seats, supervisors=None))
