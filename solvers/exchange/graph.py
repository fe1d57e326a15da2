"""The pool as the algorithms see it: who can give to whom, and every short cycle and chain."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints, by_name, group_starts, ints
from solvers.core.compiling import inner_kernel, kernel
from solvers.core.errors import Fault, InputError
from solvers.core.run import Run
from solvers.exchange.instance import Plan, Pool

MOST_LISTED = 5_000_000
_MOST_STEPS = 500_000_000
_MEAN_LENGTH = 4


class TooManyError(InputError):
    """The limits on length allow more exchanges than can be listed."""

    def __init__(self, what: str, most: int, parameter: str) -> None:
        message = f"This goal lists at most {most:,} {what}, and this pool has too many."
        super().__init__(Fault(f"{message} Lower {parameter}.", parameter=parameter))


class Routes(NamedTuple):
    """Cycles or chains. Route r follows the links `links[starts[r] : starts[r + 1]]`."""

    starts: Ints
    links: Ints

    @property
    def size(self) -> int:
        return len(self.starts) - 1

    def of(self, route: int) -> Ints:
        return self.links[self.starts[route] : self.starts[route + 1]]

    def reduced(self, operation: np.ufunc, values: Floats) -> Floats:
        """For each route, the sum or the product of its links' values."""
        return operation.reduceat(values[self.links], self.starts[:-1])


@dataclass(frozen=True)
class Graph:
    """Members are renumbered by the lottery, patients first, so that row order decides nothing.

    A link from `tails` to `heads` stands for the best of the pool's `arcs` between two members.
    Links are sorted by tail. `members` has each node's number in the pool.
    """

    pool: Pool
    members: Ints
    tails: Ints
    heads: Ints
    arcs: Ints

    @classmethod
    def of(cls, pool: Pool, run: Run, merit: Floats | None = None) -> "Graph":
        """Of a patient's donors, the one of most `merit` gives, then the surest, then by weight."""
        patients = len(pool.patients)
        altruists = patients + run.lottery(pool.members[patients:])
        nodes = np.concatenate([run.lottery(pool.patients), altruists])
        tails, heads = nodes[pool.member_of[pool.givers]], nodes[pool.takers]
        ties = (by_name(pool.donors)[pool.givers], -pool.weights, pool.failure_chances)
        order = np.lexsort((*ties, *(() if merit is None else (-merit,)), heads, tails))
        arcs = order[np.unique((tails * patients + heads)[order], return_index=True)[1]]
        return cls(pool, np.argsort(nodes), ints(tails[arcs]), ints(heads[arcs]), arcs)

    @property
    def patients(self) -> int:
        return len(self.pool.patients)

    @property
    def size(self) -> int:
        return len(self.members)

    @property
    def longest_chain(self) -> int:
        return min(self.pool.max_chain, self.patients) if self.size > self.patients else 0

    @cached_property
    def starts(self) -> Ints:
        return group_starts(self.tails, self.size)

    def plan(self, links: Any) -> Plan:
        return self.pool.plan(self.arcs[ints(links)])

    def cycles(self, most: int = MOST_LISTED) -> Routes:
        longest = min(self.pool.max_cycle, self.patients)
        return self._listed(True, longest, most, TooManyError("cycles", most, "max_cycle"))

    def chains(self, most: int = MOST_LISTED) -> Routes:
        return self._listed(
            False, self.longest_chain, most, TooManyError("chains", most, "max_chain")
        )

    def _listed(self, closed: bool, longest: int, most: int, refusal: TooManyError) -> Routes:
        origins = np.arange(self.patients) if closed else np.arange(self.patients, self.size)
        givers = self.tails[np.argsort(self.heads, kind="stable")]
        ways = (self.starts, self.heads), (group_starts(self.heads, self.size), givers)
        # Memory is taken only where it is written.
        starts, links = np.zeros(most + 1, np.int64), np.empty(_MEAN_LENGTH * most, np.int64)
        count = _walk(*ways, origins, closed, longest, starts, links) if longest else 0
        if count < 0:
            raise refusal
        return Routes(starts[: count + 1], links[: starts[count]])


@kernel
def _walk(
    out: tuple[Ints, Ints],
    back: tuple[Ints, Ints],
    origins: Ints,
    closed: bool,
    longest: int,
    starts: Ints,
    links: Ints,
) -> int:
    """Write each route once, a cycle from its lowest node. Gives their count, or −1 if too many."""
    firsts, heads = out
    path, on_path = np.empty(longest + 1, np.int64), np.zeros(len(firsts), np.bool_)
    way_home = np.zeros(len(firsts), np.int64)
    count = steps = 0
    for origin in origins:
        if closed:
            _measure_way_home(back, origin, longest, way_home)
        depth, path[0] = 0, firsts[origin]
        while depth >= 0:
            node, link = heads[path[depth - 1]] if depth else origin, path[depth]
            if link == firsts[node + 1]:
                on_path[node] = False
                depth -= 1
                path[depth] += 1
                continue
            steps += 1
            head = heads[link]
            fits = not on_path[head] and depth + 1 + way_home[head] <= longest
            if fits and (head == origin or not closed):
                end = starts[count] + depth + 1
                if count + 1 == len(starts) or end > len(links):
                    return -1
                for at in range(depth + 1):
                    links[starts[count] + at] = path[at]
                count += 1
                starts[count] = end
            if fits and head != origin and depth + 1 < longest:
                on_path[head] = True
                depth += 1
                path[depth] = firsts[head]
            else:
                path[depth] += 1
            if steps > _MOST_STEPS:
                return -1
    return count


@inner_kernel
def _measure_way_home(back: tuple[Ints, Ints], origin: int, longest: int, steps: Ints) -> None:
    """The fewest links from each node to the origin through higher nodes, or else `longest`."""
    firsts, tails = back
    steps[:] = longest
    steps[origin] = 0
    queue = [origin]
    for node in queue:
        if steps[node] + 1 < longest:
            for tail in tails[firsts[node] : firsts[node + 1]]:
                if tail > origin and steps[tail] == longest:
                    steps[tail] = steps[node] + 1
                    queue.append(tail)
