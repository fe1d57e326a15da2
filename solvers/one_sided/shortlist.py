"""The allocations still in the running, narrowed by one goal after another."""

from collections.abc import Sequence

import numpy as np

from solvers.core.algorithm import Outcome
from solvers.core.arrays import Flags, Ints, group_starts, ints, sorted_by
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.words import counted, joined
from solvers.one_sided.circulation import can_change, make_cheapest
from solvers.one_sided.instance import Pool

_HUB = 0
_BITS_AT_ONCE = 3
# So few pairs take milliseconds, and are finished even if compiling the kernel used up the time.
_FEW_PAIRS = 1000


class Shortlist:
    """All allocations that meet the limits and are best for every goal so far.

    They are the circulations hub → applicant → place → supervisor → hub that agree with the
    present one on the closed arcs. A goal closes the arcs that its prices decide, so no goal's
    costs are ever added to another's and none grows large. The first arcs are the pairs.
    `allowed` restricts the pairs. Once the run stops, further goals change nothing.
    """

    def __init__(self, pool: Pool, run: Run, allowed: Flags | None = None) -> None:
        self.pool, self.run = pool, run
        self.stopped = False
        self._stop = run.stop_flag if pool.pair_count > _FEW_PAIRS else np.zeros_like(run.stop_flag)
        self._open: Ints = self._lay_out(allowed)
        self._flow = np.zeros(len(self._tails), np.int64)
        self._minimums_settled = True
        if pool.survey.minimums.any():
            self._settle(self._costs(self._minimum_arcs, -1))
            self._minimums_settled = not self.stopped

    @property
    def chosen(self) -> Flags:
        """The pairs of one allocation on the shortlist."""
        return self._flow[: self.pool.pair_count] > 0

    @property
    def undecided(self) -> Ints:
        """The pairs on which the shortlisted allocations may still differ."""
        return self._open[self._open < self.pool.pair_count]

    def most(self, pairs: Flags) -> None:
        """Keep the allocations with the most of these pairs."""
        self._settle(self._costs(slice(len(pairs)), -ints(pairs)))

    def fewest(self, pairs: Flags) -> None:
        self._settle(self._costs(slice(len(pairs)), pairs))

    def largest(self, applicants: Flags | None = None) -> None:
        """Keep the allocations that place the most people and give the most places.

        One allocation does both, since an augmenting path leaves nobody with less. If `applicants`
        are given, only they count.
        """
        gains = 1 + (self._turns == 0) * self.pool.several_each
        if applicants is not None:
            gains *= applicants[self._wanting]
        self._settle(self._costs(self._want_arcs, -gains))

    def avoid(self, pairs: Flags) -> bool:
        """Keep the allocations with none of these pairs, if there are any."""
        before = self._open, self._flow.copy()
        self.fewest(pairs)
        if (self.chosen & pairs).any():
            self._open, self._flow = before
            return False
        return True

    def by_levels(self, levels: Ints, sign: int) -> None:
        """From the lowest level up, keep the fewest pairs of each, or with sign -1 the most."""
        padded = np.append(levels, np.full(len(self._flow) - len(levels), np.iinfo(np.int64).max))
        level, last = -1, int(levels.max(initial=0))
        while not self.stopped:
            present = padded[self._open]
            level = int(present[present > level].min(initial=last + 1))
            if level > last:
                return
            self.run.report(level / (last + 1), "Settling one rank after another")
            self._settle(sign * ints(present == level))

    def heaviest(self, classes: Ints, weights: Sequence[int]) -> None:
        """Keep the allocations of most weight, a pair weighing `weights[classes[pair]]`.

        Weights may have any number of digits. They enter a few bits at a time, and an arc closes
        once its reduced cost is more than the remaining bits could outweigh round any cycle.
        """
        padded = np.append(classes, np.full(len(self._flow) - len(classes), len(weights)))
        costs = np.array([*(-weight for weight in weights), 0], object)
        steps = max(abs(cost).bit_length() for cost in costs) // _BITS_AT_ONCE + 1
        reduced, known = np.zeros(len(self._open), np.int64), costs * 0
        for step in reversed(range(steps)):
            self.run.report(1 - (step + 1) / steps, "Weighing the choices")
            before, known = known, costs >> (step * _BITS_AT_ONCE)
            fresh = ints(known - (before << _BITS_AT_ONCE))[padded[self._open]]
            reduced = self._settle((reduced << _BITS_AT_ONCE) + fresh, self._nodes if step else 0)

    def lowest_ranks(self) -> None:
        """Keep the allocations with the least sum of ranks."""
        self._settle(self._costs(slice(self.pool.pair_count), self.pool.lists.ranks))

    def outcome(self) -> Outcome[Matching]:
        """One allocation on the shortlist; of those, one that shares out places most evenly."""
        if not self._minimums_settled:
            return Outcome(None, "timeout")
        if (self._flow[self._minimum_arcs] < self.pool.survey.minimums[self._places]).any():
            return Outcome(None, "none_exists", reason=self._shortfall())
        if self.pool.several_each:
            self._settle(self._costs(self._want_arcs, self._turns))
        return Outcome(self.pool.matching(self.chosen), "feasible" if self.stopped else "optimal")

    def _lay_out(self, allowed: Flags | None) -> Ints:
        """The usable arcs. They go by lottery ticket, so that row order favours nobody."""
        pool, survey, lists = self.pool, self.pool.survey, self.pool.lists
        names = (
            survey.applicants,
            survey.places,
            survey.supervisors.names if survey.supervisors else (),
        )
        firsts = np.cumsum([1, *map(len, names)])
        applicants, places, supervisors = (
            self.run.lottery(side) + first for side, first in zip(names, firsts, strict=False)
        )
        self.run.name_lottery()
        self._nodes, self._places = int(firsts[-1]), sorted_by(places)
        self._wanting = np.repeat(np.arange(len(lists)), pool.wants)
        self._turns = (
            np.arange(len(self._wanting)) - group_starts(self._wanting, len(lists))[self._wanting]
        )
        onward = np.append(supervisors, _HUB)[pool.supervisor]
        needed = np.minimum(survey.minimums, pool.seats)
        blocks = [
            (applicants[lists.owners], places[lists.options], 1 if allowed is None else allowed),
            (_HUB, applicants[self._wanting], 1),
            (places[self._places], onward[self._places], needed[self._places]),
            (places, onward, pool.seats - needed),
            (supervisors, _HUB, pool.limits),
        ]
        columns = [np.broadcast_arrays(*map(ints, block)) for block in blocks]
        self._tails, self._heads, self._caps = map(np.concatenate, zip(*columns, strict=True))
        self._want_arcs = slice(pool.pair_count, pool.pair_count + len(self._wanting))
        self._minimum_arcs = slice(self._want_arcs.stop, self._want_arcs.stop + len(places))
        order = sorted_by(self._tails, self._heads)
        return order[self._caps[order] > 0]

    def _costs(self, arcs: slice, values: Ints | Flags | int) -> Ints:
        costs = np.zeros(len(self._flow), np.int64)
        costs[arcs] = values
        return costs[self._open]

    def _settle(self, costs: Ints, slack: int = 0) -> Ints:
        """Minimise, close the arcs priced beyond `slack`, and return the others' reduced costs."""
        arcs, flow = self._open, self._flow[self._open]
        network = self._nodes, self._tails[arcs], self._heads[arcs], self._caps[arcs], flow
        if self._out_of_time() or not make_cheapest(*network, costs, self._stop):
            self._out_of_time()
            return costs
        self._flow[arcs] = flow
        kept = can_change(*network, np.abs(costs) <= slack)
        self._open = arcs[kept]
        return costs[kept]

    def _out_of_time(self) -> bool:
        self.stopped = self._stop is self.run.stop_flag and self.run.should_stop()
        return self.stopped

    def _shortfall(self) -> str:
        survey = self.pool.survey
        gaps = survey.minimums[self._places] - self._flow[self._minimum_arcs]
        short = sorted(survey.places[place] for place in self._places[gaps > 0])
        return (
            "No allocation meets every place's minimum. The nearest falls short by "
            f"{counted(sum(gaps.tolist()), 'applicant')}, for example at {joined(short)}."
        )
