"""The smallest group that would all gain by leaving the mechanism, found by linear programming.

A group's contract says how its members are matched for each profile of their lists. A variable for
every profile and matching would be too many. So the program mixes a few complete plans, and adds
more as it needs them. The next plan takes, in each profile, the matching that is best at the
program's present prices.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations
from math import perm, prod

import numpy as np

from solvers.core.arrays import Floats, Ints, ints
from solvers.engines.linear import maximise_linear
from solvers.uncertain.instance import TOLERANCE, Prior

MOST_AGENTS = 10
# Work is limited by count and not by the clock, so that the answer repeats.
_MOST_CELLS, _MOST_WORK, _PROGRAM_WORK = 2_000_000, 500_000_000, 600_000
_LEAST_GAIN = 1e-7
_HIGHEST_PRICE = 1000.0

Agent = tuple[int, int]
"""A side and a number on it."""


@dataclass(frozen=True)
class Coalition:
    """Under the contract: each member's chance of rank 1, 2, …, and of each member as partner."""

    members: Sequence[Agent]
    distributions: Floats
    partners: Floats


class Undecided(Exception):
    """The case is too large to settle."""


def smallest_coalition(prior: Prior, distributions: Sequence[Floats]) -> Coalition | None:
    """A smallest coalition that blocks these distributions ex ante, or None if none does."""
    agents = [(s, i) for s, side in enumerate(prior.sides) for i in range(len(side.names))]
    if len(agents) > MOST_AGENTS:
        raise Undecided
    search = _Search(prior, distributions, agents)
    for size in range(2, len(agents) + 1):
        for group in search.hopeful_groups(size):
            if found := search.contract(group):
                return found
    return None


class _Search:
    def __init__(self, prior: Prior, distributions: Sequence[Floats], agents: list[Agent]) -> None:
        self.depth = max(side.depth for side in prior.sides)
        self.work = 0
        # By name, so that the order of rows does not choose among the smallest coalitions.
        self.agents = sorted(agents, key=lambda a: (a[0], prior.sides[a[0]].names[a[1]]))
        self.chances, self.levels, self.targets = {}, {}, {}
        for side, number in agents:
            beliefs = prior.sides[side]
            lists = beliefs.possible[number]
            # A level is a rank less 1, or `depth` for nobody.
            levels = np.full((len(lists), len(prior.sides[1 - side].names)), self.depth, np.int8)
            for row, entries in enumerate(map(beliefs.lists.entries, lists)):
                levels[row, beliefs.lists.options[entries]] = beliefs.lists.ranks[entries] - 1
            own = np.pad(distributions[side][number], (0, self.depth - beliefs.depth))
            self.chances[side, number], self.levels[side, number] = beliefs.chances[lists], levels
            self.targets[side, number] = np.cumsum(own)

    def hopeful_groups(self, size: int) -> Iterator[Sequence[Agent]]:
        """Groups in which everyone would gain if they always had their pick of the others."""
        for group in combinations(self.agents, size):
            if all(self._could_gain(agent, group) for agent in group):
                yield group

    def contract(self, group: Sequence[Agent]) -> Coalition | None:
        levels, partners, weights = self._cases(group)
        targets = np.stack([self.targets[agent] for agent in group])
        prices = np.full(targets.shape, 1 / len(group))
        plans: list[tuple[Floats, Floats]] = []
        while True:
            self._spend(levels.size + _PROGRAM_WORK)
            running, meetings = _best_plan(levels, partners, weights, prices)
            if ((running - targets) * prices).sum() <= _LEAST_GAIN:
                return None  # At these prices no plan gains, so no mixture does.
            plans.append((running - targets, meetings))
            gains = np.stack([gain for gain, _ in plans])
            prices, value = _hardest_prices(gains)
            if value > _LEAST_GAIN and (shares := _mixture(gains)) is not None:
                reached, met = (np.tensordot(shares, each, 1) for each in zip(*plans, strict=True))
                return Coalition(group, np.diff(reached + targets, prepend=0), met)

    def _could_gain(self, agent: Agent, group: Sequence[Agent]) -> bool:
        others = [number for side, number in group if side != agent[0]]
        best = self.levels[agent][:, others].min(axis=1, initial=self.depth)
        running = np.cumsum(np.bincount(best, self.chances[agent], self.depth + 1))[:-1]
        gains = running - self.targets[agent]
        return bool((gains >= -TOLERANCE).all() and gains.sum() > _LEAST_GAIN)

    def _cases(self, group: Sequence[Agent]) -> tuple[np.ndarray, Ints, Floats]:
        """Levels by member, profile and matching; partners by member and matching; weights."""
        sides = [[i for i, agent in enumerate(group) if agent[0] == side] for side in (0, 1)]
        fewer, more = sorted(sides, key=len)
        counts = [len(self.chances[agent]) for agent in group]
        shape = len(group), prod(counts), perm(len(more), len(fewer))
        if prod(shape) > _MOST_CELLS:
            raise Undecided
        lists = np.indices(counts).reshape(len(group), -1)
        levels, partners = np.full(shape, self.depth, np.int8), np.zeros(shape[::2], np.int64)
        for matching, chosen in enumerate(permutations(more, len(fewer))):
            for i, j in zip(fewer, chosen, strict=True):
                mine = self.levels[group[i]][lists[i], group[j][1]]
                theirs = self.levels[group[j]][lists[j], group[i][1]]
                agreed = np.maximum(mine, theirs) < self.depth
                levels[i, agreed, matching], levels[j, agreed, matching] = (
                    mine[agreed],
                    theirs[agreed],
                )
                partners[i, matching], partners[j, matching] = j, i
        weights = np.prod([self.chances[a][own] for a, own in zip(group, lists, strict=True)], 0)
        return levels, partners, weights

    def _spend(self, work: int) -> None:
        self.work += work
        if self.work > _MOST_WORK:
            raise Undecided


def _best_plan(
    levels: np.ndarray, partners: Ints, weights: Floats, prices: Floats
) -> tuple[Floats, Floats]:
    """By member, the chance of each rank or better, and of each partner."""
    members, depth = prices.shape
    worth = np.pad(np.cumsum(prices[:, ::-1], axis=1)[:, ::-1], ((0, 0), (0, 1)))
    best = np.argmax(sum(worth[i][levels[i]] for i in range(members)), axis=1)
    got = ints(levels[:, np.arange(len(weights)), best])
    running = [np.cumsum(np.bincount(own, weights, depth + 1))[:-1] for own in got]
    met = [
        np.bincount(partners[i, best], weights * (got[i] < depth), members) for i in range(members)
    ]
    return np.stack(running), np.stack(met)


def _hardest_prices(gains: Floats) -> tuple[Floats, float]:
    """The dual of `_mixture`: prices at which the plans so far gain least, and that gain."""
    plans, members, depth = gains.shape
    rows = np.hstack([gains.reshape(plans, -1), gains.sum(axis=2), -np.ones((plans, 1))])
    kinds = np.repeat([0, 1, 2], [members * depth, members, 1])
    bounds = [[(0, _HIGHEST_PRICE), (0, 1), (None, None)][kind] for kind in kinds]
    found = maximise_linear(
        -1.0 * (kinds == 2), (rows, np.zeros(plans)), (1.0 * (kinds[None] == 1), [1]), bounds
    )
    prices = found.values[kinds == 0].reshape(members, depth) + found.values[kinds == 1][:, None]
    return np.maximum(prices, 0), -found.objective


def _mixture(gains: Floats) -> Floats | None:
    """Shares of the plans at which no member loses at any rank and each gains, if there are any."""
    plans, members, depth = gains.shape
    least = np.repeat([0.0, 1.0], [members * depth, members])
    rows = np.column_stack([-np.hstack([gains.reshape(plans, -1), gains.sum(axis=2)]).T, least])
    is_share = np.append(np.ones(plans), 0)
    found = maximise_linear(1 - is_share, (rows, np.zeros(len(rows))), (is_share[None], [1]))
    return found.values[:-1] if found.objective > _LEAST_GAIN else None
