"""Small random markets and queues, solved by trying everything."""

import random
from collections import Counter
from functools import cache
from itertools import combinations, permutations, product
from typing import NamedTuple

from scipy.optimize import linprog

import solvers
from solvers.core.table import Table

COLUMNS = {1: ("player", "opponent"), 2: ("buyer", "seller"), 3: ("first", "second", "third")}


class Case(NamedTuple):
    """A deal is its members' names, by column. A name's letter tells its side."""

    sides: int
    capacities: tuple[tuple[str, int], ...]
    deals: tuple[tuple[tuple[str | None, ...], float], ...]

    @property
    def agents(self):
        return [name for name, _ in self.capacities]

    def dataset(self):
        header, rows = (
            (*COLUMNS[self.sides], "value"),
            [(*deal, value) for deal, value in self.deals],
        )
        if self.sides == 1:
            players = Table.of("players", ("name", "capacity"), self.capacities)
            return solvers.load("payments", Table.of("games", header, rows), players)
        rows += [
            [name if name[0] == letter else None for letter in "abcd"[: len(header)]]
            for name in self.agents
        ]
        return solvers.load(
            "payments", Table.of("values" if self.sides == 2 else "coalitions", header, rows)
        )

    def value(self, deals):
        return sum(value for deal, value in self.deals if deal in deals)

    def shares(self, rows):
        """For each deal of these rows, each member's share."""
        columns = COLUMNS[self.sides]
        return {
            tuple(row[c] for c in columns): {row[c]: row[f"{c}_share"] for c in columns if row[c]}
            for row in rows
        }

    def rows(self, shares):
        return [
            {
                key: cell
                for c, name in zip(COLUMNS[self.sides], deal, strict=True)
                for key, cell in ((c, name), (f"{c}_share", own.get(name)))
            }
            | {"value": self.value([deal])}
            for deal, own in shares.items()
        ]


def random_case(sides, seed):
    rng = random.Random(seed)
    unit, density = rng.choice([1, 1, 0.1, 1e6 / 7, 1e-4 / 3]), rng.choice([0.6, 1])
    if sides == 1:
        names = [f"a{n}" for n in range(5)]
        room = rng.choice([[1], [1, 2], [0, 1, 1, 2, 3]])
        capacities, deals = [(name, rng.choice(room)) for name in names], combinations(names, 2)
    else:
        sizes = [rng.choice([1, 3, 4, 4]) if sides == 2 else 2 for _ in range(sides)]
        groups = [
            [f"{letter}{n}" for n in range(size)]
            for letter, size in zip("abc", sizes, strict=False)
        ]
        capacities = [(name, 1) for group in groups for name in group]
        deals = filter(any, product(*([*group, None] if sides == 3 else group for group in groups)))
    valued = [
        (deal, unit * rng.randint(-1, len(members(deal)) ** 2 + 3))
        for deal in deals
        if rng.random() < density
    ]
    return Case(sides, tuple(capacities), tuple(valued))


def members(deal):
    return [name for name in deal if name]


@cache
def schedules(case):
    """Every set of deals that fits the capacities."""
    found, room = [()], dict(case.capacities)
    for deal, _ in case.deals:
        found += [
            (*some, deal)
            for some in found
            if all(sum(name in other for other in some) < room[name] for name in members(deal))
        ]
    return found


def worth(case, coalition):
    return max(
        case.value(s) for s in schedules(case) if all({*members(d)} <= {*coalition} for d in s)
    )


def ask(case, shares, name):
    own = [each[name] for each in shares.values() if name in each]
    return min(own, default=float("inf")) if len(own) >= dict(case.capacities)[name] else 0


def blocking(case, shares):
    slack = 1e-7 * max([0, *(value for _, value in case.deals)])
    return {
        deal
        for deal, value in case.deals
        if deal not in shares
        and value > slack + sum(ask(case, shares, name) for name in members(deal))
    }


def can_be_stable(case, schedule):
    """A feasibility program in the asks: those who are not full ask nothing."""
    scale, busy = (
        max([1e-12, *(value for _, value in case.deals)]),
        Counter(n for d in schedule for n in d),
    )
    signs = {deal: 1 if deal in schedule else -1 for deal, _ in case.deals}
    matrix = [[sign * (name in deal) for name in case.agents] for deal, sign in signs.items()]
    limits = [signs[deal] * value / scale for deal, value in case.deals]
    bounds = [(0, None if busy[name] == room else 0) for name, room in case.capacities]
    return linprog([0] * len(bounds), matrix, limits, bounds=bounds).success


def queue_dataset(people):
    return solvers.load("payments", Table.of("queue", ("name", "arrival", "cost"), people))


def least_waiting(people):
    def cost(order):
        period, total = -1, 0
        for _, arrival, each in order:
            period = max(period + 1, arrival)
            total += (period - arrival) * each
        return total

    return min(map(cost, permutations(people)))


def random_queue(seed, together=False):
    rng = random.Random(seed)
    size = rng.randint(3, 5) if together else rng.choice([1, 4, 5, 5])
    return [
        (f"q{n}", 2 if together else rng.choice([0, 1, 1, 2, 3, 7]), rng.choice([0, 1, 2, 2.5, 6]))
        for n in range(size)
    ]
