"""Every sentence of Why?, against the listed loans replayed."""

import math
from dataclasses import dataclass
from itertools import combinations
from random import Random

import solvers
from solvers.core.table import Table
from solvers.reusable.explain import explain_request
from solvers.reusable.instance import Fleet, Loans
from tests.support.sentences import Wordings, are_named

says = Wordings()
REQUEST = r"Request q(\d+), at (\d+),"


@dataclass
class Case:
    fleet: Fleet
    loans: Loans
    policy: str
    request: int
    options: list

    @property
    def usable(self):
        return self.fleet.options[self.fleet.entries(self.request)].tolist()

    @property
    def listed(self):
        return list(zip(self.loans.requests, self.loans.resources, self.loans.returns, strict=True))

    @property
    def out(self):
        now = self.fleet.times[self.request]
        return [(back, r) for q, r, back in self.listed if q < self.request and back > now]

    @property
    def free(self):
        counts = {r: self.fleet.units[r] - [x for _, x in self.out].count(r) for r in self.usable}
        return {resource: count for resource, count in counts.items() if count}

    @property
    def taken(self):
        return [(r, back) for q, r, back in self.listed if q == self.request]

    @property
    def offered(self):
        return [r for q, r in self.loans.offers.pairs() if q == self.request]

    def is_this(self, request, time):
        return (request, time) == (self.request, self.fleet.times[self.request])

    def goes_by(self, column):
        """What is offered is the best that is free, or with a choice, has the best among it."""
        values = {int(row["resource"][1:]): row[column] for row in self.options}
        return max(values[r] for r in self.offered) == max(values[r] for r in self.free)


@says(REQUEST + r"(?: is offered (NAMES) and)? takes r(\d), (?:for good|until (\d+))")
def _takes(c, request, time, offered, resource, until):
    shown = are_named(offered, c.offered) if offered else not c.fleet.has_choice
    return c.is_this(request, time) and shown and c.taken == [(resource, until or math.inf)]


says(REQUEST + " is offered (NAMES) and walks away")(
    lambda c, q, time, names: c.is_this(q, time) and are_named(names, c.offered) and not c.taken
)
says(REQUEST + " is turned away although something is free")(
    lambda c, *request: c.is_this(*request) and c.free and not c.offered
)
says(REQUEST + " lists no resource")(lambda c, *request: c.is_this(*request) and not c.usable)
says(REQUEST + " finds no free unit of anything that it can use")(
    lambda c, *request: c.is_this(*request) and not c.free
)
says(r"The first to come back is a unit of r(\d), at (\d+)")(
    lambda c, r, back: (
        r in c.usable and (back, r) in c.out and back == min(b for b, x in c.out if x in c.usable)
    )
)
says("This goal goes by reward alone")(lambda c: c.goes_by("reward") and not c.fleet.has_choice)
says("This goal offers what has the highest expected reward")(lambda c: _best_offer(c))
says("This goal goes by score: the reward, marked down as the share of free units falls")(
    lambda c: c.goes_by("score") and _marked_down(c)
)
says("This goal goes by score")(lambda c: c.goes_by("score"))
says(
    "Units are numbered and lent from the top, and the reward is marked down as the number of "
    "the highest free unit falls"
)(lambda c: c.policy == "rank-based" and _marked_down(c))
says(
    "This goal draws at random by the guide's shares, each cut a little "
    "so that stock rarely runs out"
)(lambda c: c.policy.startswith("fluid") and c.loans.simulation.shares is not None)
says("If it draws nothing that is free, it turns the request away")(
    lambda c: (
        c.policy == "fluid-guided"
        and all(c.options[c.usable.index(r)]["free units"] for r in c.offered)
    )
)
says("If it draws nothing that is free, it goes by score")(
    lambda c: c.policy == "fluid-fallback" and c.offered
)
says(r"It is served in (\d+)% of the (\d+) simulated runs")(
    lambda c, share, count: (
        count == 4 and share % 25 == 0 and (share > 0 if c.taken else share < 100)
    )
)


def _marked_down(c):
    return all(row["score"] is None or 0 < row["score"] <= row["reward"] for row in c.options)


def _best_offer(c):
    rows = {int(row["resource"][1:]): row for row in c.options}

    def expected(offer):
        total = 1 + sum(rows[r]["weight"] for r in offer)
        return sum(rows[r]["weight"] * rows[r]["reward"] for r in offer) / total

    offers = (each for size in range(4) for each in combinations(c.free, size))
    return math.isclose(expected(c.offered), max(map(expected, offers)))


def drawn_dataset(rng, choice):
    names = ["r0", "r1", "r2"]
    durations = ["fixed(2)", "fixed(5)", "never"]
    resources = [
        (name, rng.randint(1, 2), rng.randint(1, 9), rng.choice(durations)) for name in names
    ]
    wishes = [rng.sample(names, rng.choice([1, 2, 3, 2, 0])) for _ in range(10)]
    cells = ["; ".join(f"{r}:{rng.randint(1, 4)}" if choice else r for r in own) for own in wishes]
    return solvers.load(
        "reusable",
        Table.of("resources", ("name", "units", "reward", "duration"), resources),
        Table.of(
            "requests",
            ("name", "time", "resources"),
            [(f"q{i}", 1 + i // 2, x) for i, x in enumerate(cells)],
        ),
    )


def test_every_sentence_is_true_under_every_policy():
    for seed in range(12):
        dataset = drawn_dataset(Random(seed), choice=seed % 2)
        for result in solvers.compare(dataset, replicates=4, seed=seed):
            fleet, loans = dataset.instance, result.solution
            for request in range(len(fleet.requests)):
                told = explain_request(fleet, loans, result.algorithm, request)
                case = Case(fleet, loans, result.algorithm, request, told.options)
                says.verify(" ".join(told.sentences), case)
                free = [row["free units"] for row in told.options]
                assert free == [case.free.get(resource, 0) for resource in case.usable]
    assert says.unused == []
