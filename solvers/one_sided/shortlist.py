"""The allocations still in the running, narrowed by one goal after another."""

from collections.abc import Sequence

import numpy as np

from solvers.core.algorithm import Outcome
from solvers.core.arrays import Flags, Ints, ints
from solvers.core.preferences import Matching
from solvers.core.run import Run
from solvers.core.words import counted, hinted, joined
from solvers.engines.circulation import can_change, make_cheapest
from solvers.one_sided.evenness import even_out
from solvers.one_sided.instance import Pool
from solvers.one_sided.network import Network

_BITS_AT_ONCE = 3
# So few pairs take milliseconds, and are finished even if compiling the kernel used up the time.
_FEW_PAIRS = 1000


class Shortlist:
    """All allocations that meet the limits and are best for every goal so far.

    They are the circulations of the `network` that agree with `flow` on all but the `open` arcs.
    A goal closes the arcs that its prices decide, so no goal's costs are ever added to another's
    and none grows large. `allowed` restricts the pairs. Once the run stops, further goals change
    nothing. Optional places have no minimum here, and of the rules only `forbid` is kept.
    """

    def __init__(self, pool: Pool, run: Run, allowed: Flags | None = None) -> None:
        self.pool, self.run = pool, run
        self.stopped = False
        self._stop = run.stop_flag if pool.pair_count > _FEW_PAIRS else np.zeros_like(run.stop_flag)
        self.network = network = Network(pool, run, allowed)
        order = network.in_order
        self.open: Ints = order[network.caps[order] > 0]
        self.flow = np.zeros(len(order), np.int64)
        self._minimums_settled = True
        if pool.needed.any():
            self._settle(self._costs(self.network.minimum_arcs, -1))
            self._minimums_settled = not self.stopped

    @property
    def chosen(self) -> Flags:
        """The pairs of one allocation on the shortlist."""
        return self.flow[: self.pool.pair_count] > 0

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
        if self.pool.fill:  # A place that was not listed does not count.
            self.most(np.ones(self.pool.pair_count, bool))
            return
        gains = 1 + (self.network.turns == 0) * self.pool.several_each
        if applicants is not None:
            gains *= applicants[self.network.wanting]
        self._settle(self._costs(self.network.want_arcs, -gains))

    def most_people(self) -> None:
        self._settle(self._costs(self.network.want_arcs, -ints(self.network.turns == 0)))

    def avoid(self, pairs: Flags) -> bool:
        """Keep the allocations with none of these pairs, if there are any."""
        before = self.open, self.flow.copy()
        self.fewest(pairs)
        if (self.chosen & pairs).any():
            self.open, self.flow = before
            return False
        return True

    def by_levels(self, levels: Ints, sign: int) -> None:
        """From the lowest level up, keep the fewest pairs of each, or with sign -1 the most."""
        padded = np.append(levels, np.full(len(self.flow) - len(levels), np.iinfo(np.int64).max))
        level, last = -1, int(levels.max(initial=0))
        while not self.stopped:
            present = padded[self.open]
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
        padded = np.append(classes, np.full(len(self.flow) - len(classes), len(weights)))
        costs = np.array([*(-weight for weight in weights), 0], object)
        steps = max(abs(cost).bit_length() for cost in costs) // _BITS_AT_ONCE + 1
        reduced, known = np.zeros(len(self.open), np.int64), costs * 0
        for step in reversed(range(steps)):
            self.run.report(1 - (step + 1) / steps, "Weighing the choices")
            before, known = known, costs >> (step * _BITS_AT_ONCE)
            fresh = ints(known - (before << _BITS_AT_ONCE))[padded[self.open]]
            reduced = self._settle(
                (reduced << _BITS_AT_ONCE) + fresh, self.network.nodes if step else 0
            )

    def lowest_ranks(self) -> None:
        """Keep the allocations with the least sum of ranks."""
        self._settle(self._costs(slice(self.pool.pair_count), self.pool.lists.ranks))

    def staying(self, before: Matching) -> None:
        """Keep the allocations with the most pairs of an earlier one."""
        arcs = self.network.arcs_of(before)
        self._settle(self._costs(arcs[arcs >= 0], -1))

    def most_given(self) -> None:
        """Keep the allocations that give the most places, listed or not."""
        if (costs := self._costs(self.network.want_arcs, -1)).any():
            self._settle(costs)

    def shared_out(self) -> None:
        """Keep the allocations in which people's numbers of places differ least."""
        self._settle(self._costs(self.network.want_arcs, self.network.turns))

    def even_out(self) -> None:
        """Move to the allocation on the shortlist whose places are filled most evenly."""
        if not self.stopped and not even_out(self.network, self.open, self.flow, self._stop):
            self._out_of_time()

    def outcome(self) -> Outcome[Matching]:
        """One allocation on the shortlist: the fewest moved, and then the most even."""
        if not self._minimums_settled:
            return Outcome(None, "timeout")
        if reason := self.shortfall():
            return Outcome(None, "none_exists", reason=reason)
        if self.pool.fill:
            self.most_given()
        if self.pool.previous is not None:
            self.staying(self.pool.previous)
        self.most_given()
        if self.pool.several_each:
            self.shared_out()
        self.even_out()
        return Outcome(self.network.matching(self.flow), "feasible" if self.stopped else "optimal")

    def shortfall(self) -> str:
        """Why the minimums cannot be met; nothing if they can."""
        gaps = self.pool.needed - self.flow[self.network.minimum_arcs]
        short = sorted(self.pool.survey.places[place] for place in np.flatnonzero(gaps))
        if not short:
            return ""
        return hinted(
            "No allocation meets every place's minimum. The nearest falls short by "
            f"{counted(sum(gaps.tolist()), 'applicant')}, for example at {joined(short)}. "
            "Let places close, and each reaches its minimum or takes nobody.",
            "may_close=true",
        )

    def _costs(self, arcs: slice | Ints, values: Ints | Flags | int) -> Ints:
        costs = np.zeros(len(self.flow), np.int64)
        costs[arcs] = values
        return costs[self.open]

    def _settle(self, costs: Ints, slack: int = 0) -> Ints:
        """Minimise, close the arcs priced beyond `slack`, and return the others' reduced costs."""
        arcs, flow = self.open, self.flow[self.open]
        network = *self.network.part(arcs), flow
        if self._out_of_time() or not make_cheapest(*network, costs, self._stop):
            self._out_of_time()
            return costs
        self.flow[arcs] = flow
        kept = can_change(*network, np.abs(costs) <= slack)
        self.open = arcs[kept]
        return costs[kept]

    def _out_of_time(self) -> bool:
        self.stopped = self._stop is self.run.stop_flag and self.run.should_stop()
        return self.stopped
