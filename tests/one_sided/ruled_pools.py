"""Small pools with a random mix of every feature, and what is best in them, by enumeration."""

import random
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations, product

import numpy as np

from solvers.core.arrays import ints
from solvers.core.preferences import Matching, Preferences
from solvers.core.survey import Supervisors, Survey
from solvers.one_sided import KINDS, Pool
from solvers.one_sided.instance import Slots
from solvers.rules import Rule, Selection
from tests.support.surveys import rank_maps

GOALS = ("fair", "rank-maximal", "greedy", "max-weight", "max-size", "weighted-rank-maximal")


def mixed_pool(seed):
    rng = random.Random(seed)
    several = rng.random() < 0.4
    people, width = (rng.randint(2, 4), rng.randint(2, 4)) if several else (rng.randint(3, 6), 3)

    def each(count, *values):
        return ints([rng.choice(values) for _ in range(count)])

    def sometimes(chance, value):
        return value if rng.random() < chance else None

    lists = Preferences.from_tiers([_tiers(rng, width) for _ in range(people)])
    capacities = each(width, 1, 2, 2, 3, 3, 4)
    survey = Survey.of(
        [f"a{i}" for i in range(people)],
        [f"p{i}" for i in range(width)],
        lists,
        None,
        capacities,
        np.minimum(capacities, each(width, 0, 1, 2, 2, 3)) * (rng.random() < 0.7),
        each(people, 1, 2, 2, 3, 0) if several else 1,
        optional=sometimes(0.9, each(width, 1, 1, 1, 1, 0) > 0),
        supervisors=sometimes(
            0.3, Supervisors(("s0", "s1"), each(2, 1, 2, 3, 4), each(width, 0, 1, -1))
        ),
    )
    fill, every = rng.random() < 0.35, list(product(range(people), range(width)))
    unlisted = [(a, p) for a, p in every if p not in rank_maps(lists)[a]]
    before = [
        (a, p)
        for a in range(people)
        for p in sorted(rng.sample(range(width), rng.randint(0, 1 + several)))
    ]
    previous = sometimes(0.4, Matching.from_pairs(before))
    return Pool(
        survey,
        tuple(_rule(rng, survey, row) for row in range(2, 2 + rng.choice((0, 0, 1, 2, 3, 4)))),
        sometimes(0.6 * several, Slots(("am", "pm"), each(width, 0, 0, 1, -1))),
        fill,
        sometimes(fill, Matching.from_pairs(p for p in unlisted if rng.random() < 0.3)),
        previous,
        sometimes(0.4, previous),
    )


def pool_of_teams(seed):
    """Short lists, free seats and sets of people who go together, among the rest of a mix."""
    rng, pool = random.Random(seed), mixed_pool(seed)
    names, width = pool.survey.applicants, len(pool.survey.places)
    people = rng.sample(range(len(names)), len(names))
    rules = list(pool.rules[: seed % 2])
    for span in rng.choice([[(0, 2), (2, 4)], [(0, 3), (3, 5)], [(0, 2), (1, 3)]]):
        if who := tuple(sorted(people[slice(*span)])):
            team = Selection(tuple(names[a] for a in who), who)
            importance, row = rng.choice((None, None, 2)), len(rules) + 2
            rules.append(Rule(KINDS["together"], team, importance=importance, row=row))
    lists = Preferences.from_tiers([_tiers(rng, width)[: rng.randint(0, 1)] for _ in names])
    barred = [
        (a, p) for a, own in enumerate(rank_maps(lists)) for p in range(width) if p not in own
    ]
    return replace(
        pool,
        survey=replace(pool.survey, applicant_lists=lists, capacities=pool.survey.capacities + 1),
        rules=tuple(rules),
        fill=True,
        ruled_out=Matching.from_pairs(pair for pair in barred if rng.random() < 0.1),
    )


def _tiers(rng, width):
    tiers = []
    for place in rng.sample(range(width), rng.choice((0, 1, 2, 2, width, width, width))):
        if tiers and rng.random() < 0.3:
            tiers[-1].append(place)
        else:
            tiers.append([place])
    return tiers


def _rule(rng, survey, row):
    def some(names, *counts):
        members = sorted(rng.sample(range(len(names)), min(rng.choice(counts), len(names))))
        return Selection(tuple(names[member] for member in members), tuple(members))

    kind = rng.choice(sorted(KINDS))
    single = kind in ("pin", "forbid")
    who = some(survey.applicants, *((1, 1, 2) if single else (2, 2, 3, 4)))
    scope = some(survey.places, *((1, 1, 1, 0, 2) if single else (0, 0, 1, 2)))
    number = rng.randint(0, 2) if kind in ("at-most", "at-least") else 1
    importance = rng.choice((None, None, None, 1, 3, 5))
    return Rule(KINDS[kind], who, scope=scope, number=number, importance=importance, row=row)


def holds(rule, matching, width):
    who, places = set(rule.who.members), rule.scope.members or range(width)
    counts = {p: sum((a, p) in matching for a in who) for p in places}
    if rule.kind.id == "pin" and not rule.scope.members:
        return who <= {a for a, _ in matching}
    used = {p for _, p in matching}
    test = {
        "together": lambda p: counts[p] in (0, len(who)),
        "apart": lambda p: counts[p] <= 1,
        "pin": lambda p: counts[p] == len(who),
        "forbid": lambda p: counts[p] == 0,
        "at-most": lambda p: counts[p] <= rule.number,
        "at-least": lambda p: p not in used or counts[p] >= rule.number,
        "not-alone": lambda p: counts[p] != 1,
    }[rule.kind.id]
    return all(map(test, places))


class Truth:
    """`offered` are all the ways to give people places that they accept; `valid` keep the rest."""

    def __init__(self, pool):
        self.pool, self.survey = pool, pool.survey
        self.ranks, self.width = rank_maps(pool.lists), len(pool.survey.places)
        barred = set(pool.ruled_out.pairs()) if pool.ruled_out else set()
        bundles = []
        for a, ranks in enumerate(self.ranks):
            own = [(a, p) for p in range(self.width) if p in ranks or pool.fill]
            own = [pair for pair in own if pair not in barred]
            sizes = range(self.survey.applicant_capacities[a] + 1)
            bundles.append([bundle for size in sizes for bundle in combinations(own, size)])
        self.offered = [frozenset(sum(chosen, ())) for chosen in product(*bundles)]
        self._loads_fit = cache(self._loads_fit)
        self.within_limits = list(filter(self._within_limits, self.offered))
        self.valid = self.keeping([rule for rule in pool.rules if rule.importance is None])

    def keeping(self, rules):
        return [m for m in self.within_limits if all(holds(r, m, self.width) for r in rules)]

    def with_closing(self):
        survey = replace(self.survey, optional=np.ones(self.width, bool))
        return Truth(replace(self.pool, survey=survey))

    def _within_limits(self, matching):
        if not self._loads_fit(*sorted([p for _, p in matching])):
            return False
        slots = self.pool.slots
        times = [(a, slots.of_place[p]) for a, p in matching if slots and slots.of_place[p] >= 0]
        return len(times) == len(set(times))

    def _loads_fit(self, *places):
        survey, loads = self.survey, Counter(places)
        for p in range(self.width):
            closed = not loads[p] and survey.optional is not None and survey.optional[p]
            if not closed and not survey.minimums[p] <= loads[p] <= survey.capacities[p]:
                return False
        if staff := survey.supervisors:
            theirs = Counter(staff.of_place[p] for p in places)
            return all(theirs[s] <= limit for s, limit in enumerate(staff.capacities))
        return True

    def lots(self, matching):
        """Each applicant's listed ranks, best first."""
        return [
            sorted(own[p] for p in own if (a, p) in matching) for a, own in enumerate(self.ranks)
        ]

    def goal(self, goal, matching, k=1):
        lots = self.lots(matching)
        ranks = [rank for lot in lots for rank in lot]
        size, profile = (sum(map(bool, lots)), len(ranks)), [ranks.count(r) for r in range(1, 5)]
        value = {
            "fair": (size, [-n for n in reversed(profile)]),
            "rank-maximal": profile,
            "weighted-rank-maximal": profile,
            "greedy": (size, profile),
            "max-weight": sum((self.width - rank + 1) ** k for rank in ranks),
            "max-size": (size, -sum(ranks)),
        }[goal]
        return self._staying(self.pool.kept, matching), value, len(matching) * self.pool.fill

    def in_full(self, goal, matching, k=1):
        """The goal, and then all that comes after it."""
        rules = self.pool.rules
        wishes = sum(r.importance or 0 for r in rules if holds(r, matching, self.width))
        squares = [
            -sum(n * n for n in Counter(pair[side] for pair in matching).values())
            for side in (0, 1)
        ]
        stays = self._staying(self.pool.previous, matching)
        return self.goal(goal, matching, k), wishes, stays, len(matching), squares

    def _staying(self, before, matching):
        lost = set(before.pairs() if before else ()) - matching
        return -len({a for a, _ in lost}), -len(lost)
