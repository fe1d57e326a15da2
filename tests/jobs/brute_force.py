"""Small workloads, and their stable allocations straight from the definitions, in fractions."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
from hypothesis import strategies as st

from solvers.core.preferences import Preferences
from solvers.core.survey import Survey
from solvers.jobs.instance import Workload
from solvers.two_sided import Market
from tests.support.surveys import rank_maps


def workload_of(sizes, capacities, job_lists, machine_lists):
    """Each list is tiers, or plain numbers where it has no ties."""
    lists = (
        Preferences.from_tiers([[t if isinstance(t, list) else [t] for t in own] for own in side])
        for side in (job_lists, machine_lists)
    )
    names = (
        [f"{letter}{i}" for i in range(len(q))] for letter, q in (("j", sizes), ("m", capacities))
    )
    survey = Survey.of(*names, *lists, sizes=np.array(sizes, float))
    return Workload(Market.of(replace(survey, capacities=np.array(capacities, float))))


def workloads(jobs=4, largest=3, ties=(0, 0, 0.5)):
    return st.integers(0, 10**9).map(
        lambda n: drawn_workload(random.Random(n), jobs, largest, ties)
    )


def drawn_workload(rng, jobs, largest, ties):
    """Amounts are tenths, which floats get wrong. Opposed lists give several stable answers."""
    machines, tie, opposed = rng.choice((2, 3, 3)), rng.choice(ties), rng.random() < 0.6
    mine = [rng.sample(range(machines), machines) for _ in range(jobs)]
    theirs = [rng.sample(range(jobs), jobs) for _ in range(machines)]
    for machine, own in enumerate(theirs if opposed else ()):
        own.sort(key=lambda job, machine=machine: -mine[job].index(machine))

    def thinned(own):
        tiers = []
        for option in (option for option in own if rng.random() < 0.93):
            tiers.append([*tiers.pop(), option] if tiers and rng.random() < tie else [option])
        return tiers

    sizes = [rng.randint(1, largest) / 10 for _ in range(jobs)]
    capacities = [rng.choice((0, 1, 1, 2, 2, 2, 3, 3, 4)) / 10 for _ in range(machines)]
    return workload_of(sizes, capacities, map(thinned, mine), map(thinned, theirs))


def amounts_of(result):
    return {
        (int(row["applicant"][1:]), int(row["place"][1:])): Fraction(str(row["amount"]))
        for row in result.assignment
    }


class Definitions:
    """An allocation is a dictionary from (job, machine) to amount. Side 0 is jobs, 1 machines."""

    def __init__(self, workload):
        survey = workload.market.survey
        self.ranks = rank_maps(survey.applicant_lists), rank_maps(survey.place_lists)
        self.quotas = [[Fraction(str(q)) for q in qs] for qs in (survey.sizes, survey.capacities)]
        mine, theirs = self.ranks
        self.pairs = [(j, m) for j, own in enumerate(mine) for m in own if j in theirs[m]]

    def rank(self, side, pair):
        return self.ranks[side][pair[side]][pair[1 - side]]

    def load(self, amounts, side, agent, rank=99):
        return sum(x for p, x in amounts.items() if p[side] == agent and self.rank(side, p) <= rank)

    def blocking(self, amounts):
        return {
            pair
            for pair in self.pairs
            if all(
                self.load(amounts, side, pair[side], self.rank(side, pair)) < quotas[pair[side]]
                for side, quotas in enumerate(self.quotas)
            )
        }

    def congestion(self, amounts):
        return sum(max(self.load(amounts, 1, m) - q, 0) for m, q in enumerate(self.quotas[1]))

    def relaxed(self, amounts):
        """Each machine is under its capacity without some job that it likes least."""
        for machine, capacity in enumerate(self.quotas[1]):
            held = [(self.rank(1, p), x) for p, x in amounts.items() if p[1] == machine]
            if held and sum(x for _, x in held) - max(held)[1] >= capacity:
                return False
        return True

    def whole(self):
        options = [
            [{}, *({pair: size} for pair in self.pairs if pair[0] == job)]
            for job, size in enumerate(self.quotas[0])
        ]
        return [{p: x for part in parts for p, x in part.items()} for parts in product(*options)]

    def stable_whole(self):
        return [each for each in self.whole() if self.relaxed(each) and not self.blocking(each)]

    def split(self):
        """Every allocation in tenths that overfills nothing."""
        found = [{}]
        for pair in self.pairs:
            found += [
                {**each, pair: Fraction(tenths, 10)}
                for each in found
                for room in [
                    min(self.quotas[s][pair[s]] - self.load(each, s, pair[s]) for s in (0, 1))
                ]
                for tenths in range(1, int(10 * room) + 1)
            ]
        return found

    def best_for(self, side, amounts, others):
        def lot(each, agent):
            own = sorted(
                (p for p in self.pairs if p[side] == agent), key=lambda p: self.rank(side, p)
            )
            return [each.get(pair, 0) for pair in own]

        agents = range(len(self.quotas[side]))
        return all(lot(amounts, agent) >= lot(other, agent) for other in others for agent in agents)
