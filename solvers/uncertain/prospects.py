"""What a forecast promises each agent, and what a contract with one partner would promise."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Floats, Ints, ints
from solvers.uncertain.instance import TOLERANCE, Beliefs, Forecast, Prior


class Joint(NamedTuple):
    """The probability that `pairs[:, k]` are together while giving each other `ranks[:, k]`."""

    pairs: Ints
    ranks: Ints
    chances: Floats

    @classmethod
    def summed(cls, pairs: Ints, ranks: Ints, chances: Floats) -> "Joint":
        """In order of applicant, place and ranks, with repeats added up and zeros dropped."""
        keys, sums = _summed(np.vstack([pairs, ranks])[:, chances > 0], chances[chances > 0])
        return cls(keys[:2], keys[2:], sums)


def listing_chances(prior: Prior) -> Joint:
    """How likely each pair is to list each other at each two ranks."""
    (mine, my_chances), (theirs, their_chances) = map(_listings, prior.sides)
    width = len(prior.applicants.names)
    wanted, keys = mine[1] * width + mine[0], theirs[0] * width + theirs[1]
    first, last = (np.searchsorted(keys, wanted, end) for end in ("left", "right"))
    left = np.repeat(np.arange(len(wanted)), last - first)
    right = first[left] + np.arange(len(left)) - np.searchsorted(left, left)
    ranks = np.stack([mine[2, left], theirs[2, right]])
    return Joint.summed(mine[:2, left], ranks, my_chances[left] * their_chances[right])


@dataclass(frozen=True, eq=False)
class Prospects:
    """Side 0 is the applicants. Being unmatched comes after every rank.

    A contract matches its two signatories whenever they list each other, and otherwise leaves
    both unmatched. No other contract between two agents is better for either.
    """

    prior: Prior
    forecast: Forecast

    @cached_property
    def outcomes(self) -> Joint:
        forecast = self.forecast
        chances = forecast.weights[forecast.cases] * forecast.chances
        return Joint.summed(forecast.pairs, forecast.ranks, chances)

    @property
    def meetings(self) -> tuple[Ints, Floats]:
        """The pairs that may be matched, and the chance that each is."""
        return _summed(self.outcomes.pairs, self.outcomes.chances)

    @cached_property
    def contracts(self) -> Joint:
        # Judged on the same sample, so that a contract which changes nothing shows no gain.
        forecast = self.forecast
        if forecast.sampled:
            return Joint.summed(forecast.pairs, forecast.ranks, forecast.weights[forecast.cases])
        return listing_chances(self.prior)

    @property
    def pairs(self) -> Ints:
        """The pairs that may list each other. Other arrays by pair are in this order."""
        return self._pairs[0]

    @cached_property
    def distributions(self) -> tuple[Floats, ...]:
        """For each side, a row an agent: the chance of rank 1, 2, … The rest is unmatched."""
        tables = tuple(np.zeros((len(side.names), side.depth)) for side in self.prior.sides)
        pairs, ranks, chances = self.outcomes
        for side, table in enumerate(tables):
            known = (ranks[side] > 0) & (ranks[side] <= table.shape[1])
            np.add.at(table, (pairs[side, known], ranks[side, known] - 1), chances[known])
        return tables

    def contract_distribution(self, pair: int, side: int) -> Floats:
        rows = slice(*np.searchsorted(self._pairs[1], [pair, pair + 1]))
        _, ranks, chances = self.contracts
        return _totals(ranks[side, rows] - 1, chances[rows], self.prior.sides[side].depth)

    @cached_property
    def dominates(self) -> Flags:
        """By side and pair: the contract is as likely to give each rank or better, and one more."""
        return np.stack([self._never_worse(side) for side in (0, 1)]) & self.pays(0.0)

    def pays(self, risk_aversion: float) -> Flags:
        """By side and pair: the contract has the higher expected utility."""
        return self.advantages(risk_aversion) > TOLERANCE

    def advantages(self, risk_aversion: float) -> Floats:
        """By side and pair: the expected utility of the contract, less that of waiting."""
        return np.stack([self._advantage(side, risk_aversion) for side in (0, 1)])

    @cached_property
    def ex_post(self) -> Floats:
        """By pair: the chance of a profile in which each other, for sure, is better for both."""
        forecast = self.forecast
        both = self._tempted(0) & self._tempted(1)
        width = len(self.prior.places.names)
        keys = [pairs[0] * width + pairs[1] for pairs in (self.pairs, forecast.pairs[:, both])]
        found = np.searchsorted(keys[0], keys[1])
        return _totals(found, forecast.weights[forecast.cases[both]], self.pairs.shape[1])

    def names(self, pair: int) -> tuple[str, str]:
        applicant, place = self.pairs[:, pair]
        return self.prior.applicants.names[applicant], self.prior.places.names[place]

    @cached_property
    def _pairs(self) -> tuple[Ints, Ints]:
        """The distinct pairs, and which of them each row of `contracts` is."""
        pairs = self.contracts.pairs
        new = np.diff(pairs, axis=1, prepend=-1).any(axis=0)
        return pairs[:, new], ints(np.cumsum(new) - 1)

    def _advantage(self, side: int, risk_aversion: float) -> Floats:
        depths = self.prior.sides[side].depths[:, None]
        steps = np.maximum(depths - np.arange(self.prior.sides[side].depth), 0)
        worth = (steps / np.maximum(depths, 1)) ** (1 - risk_aversion)
        pairs, ranks, chances = self.contracts
        offered = np.bincount(self._pairs[1], chances * worth[pairs[side], ranks[side] - 1])
        expected = (self.distributions[side] * worth).sum(axis=1)
        return offered - expected[self.pairs[side]]

    def _never_worse(self, side: int) -> Flags:
        """A contract's running total is flat between its ranks, so only those need a look."""
        _, ranks, chances = self.contracts
        (pair, rank), chance = _summed(np.stack([self._pairs[1], ranks[side]]), chances)
        first, before = np.searchsorted(pair, pair), np.zeros(len(pair))
        position = np.arange(len(pair)) - first
        for step in range(1, int(position.max(initial=0)) + 1):
            rows = np.flatnonzero(position == step)
            before[rows] = before[rows - 1] + chance[rows - 1]
        running = np.cumsum(np.pad(self.distributions[side], ((0, 0), (1, 0))), axis=1)
        kept = np.bincount(pair, chance) >= running[self.pairs[side], -1] - TOLERANCE
        kept[pair[before < running[self.pairs[side, pair], rank - 1] - TOLERANCE]] = False
        return kept

    def _tempted(self, side: int) -> Flags:
        forecast, agents = self.forecast, len(self.prior.sides[side].names)
        owners, ranks = forecast.cases * agents + forecast.pairs[side], forecast.ranks[side]
        best = np.full(len(forecast.weights) * agents, self.prior.sides[side].depth + 1)
        np.minimum.at(best, owners[forecast.chances > 0], ranks[forecast.chances > 0])
        at_best = ranks == best[owners]
        certain = np.bincount(owners, forecast.chances * at_best) >= 1 - TOLERANCE
        return (ranks < best[owners]) | (at_best & ~certain[owners])


def _listings(side: Beliefs) -> tuple[Ints, Floats]:
    """Columns of (agent, listed name, rank), in that order, and the chance of each."""
    lists, chances = side.lists, side.chances[side.lists.owners]
    columns = np.stack([side.agents[lists.owners], lists.options, lists.ranks])
    return _summed(columns[:, chances > 0], chances[chances > 0])


def _summed(columns: Ints, amounts: Floats) -> tuple[Ints, Floats]:
    """The distinct columns in ascending order, and the total amount of each."""
    shape = tuple(columns.max(axis=1, initial=0) + 1)
    keys, groups = np.unique(np.ravel_multi_index(tuple(columns), shape), return_inverse=True)
    return ints(np.unravel_index(keys, shape)), _totals(groups, amounts, len(keys))


def _totals(groups: Ints, amounts: Floats, count: int) -> Floats:
    return np.bincount(groups, amounts, count).astype(np.float64)
