"""Every sentence of Why?, against the definitions."""

import math
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from solvers.trios.explain import explain_person
from tests.support.sentences import Wordings
from tests.trios.brute_force import load, matchings, possible

says = Wordings()


@dataclass
class Case:
    """`trio` is the one that a row is about."""

    costs: dict
    trios: list
    person: str
    trio: frozenset = None

    def rank(self, name, trio):
        own = {cost for (owner, _), cost in self.costs.items() if owner == name}
        cost = self.costs.get((name, trio - {name}))
        return math.inf if cost is None else 1 + sum(other < cost for other in own)

    def is_acceptable(self, trio):
        return all((name, trio - {name}) in self.costs for name in trio)

    def has(self, name):
        """A trio that somebody did not list counts as none."""
        own = [trio for trio in self.trios if name in trio and self.is_acceptable(trio)]
        return self.rank(name, own[0]) if own else math.inf

    def blocks(self, trio):
        return all(self.rank(name, trio) < self.has(name) for name in trio)

    @property
    def better(self):
        listed = [pair | {name} for name, pair in self.costs if name == self.person]
        return {trio for trio in listed if self.rank(self.person, trio) < self.has(self.person)}


WITH = r"(\w+) is with (\w+) and (\w+), "
says(r"(\w+) is in no trio")(
    lambda c, name: name == c.person and not any(name in t for t in c.trios)
)
says(r"They listed (\d+) pairs?")(lambda c, n: n == sum(name == c.person for name, _ in c.costs))
says(WITH + "a trio that not all three listed")(
    lambda c, *names: {*names} in c.trios and not c.is_acceptable(frozenset(names))
)
says(WITH + r"(?:a first choice|the pair they rank (\d+))")(
    lambda c, a, b, d, rank: {a, b, d} in c.trios and a == c.person and c.has(a) == (rank or 1)
)
says(r"(\d+) pairs? that they prefer would rather join them too")(
    lambda c, count: count == sum(map(c.blocks, c.better))
)
says("In every pair that they would prefer, someone has no reason to move")(
    lambda c: not any(map(c.blocks, c.better))
)
says("One of them did not list this trio")(lambda c: not c.is_acceptable(c.trio))
says("Nothing: both would gain too, so it blocks")(lambda c: c.blocks(c.trio))
says("([^;]*); (.*)")(lambda c, *clauses: all(says.verify_clause(each, c) for each in clauses))
says(r"(\w+) has rank (\d+) and gives this trio rank (\d+)")(
    lambda c, name, has, rank: name in c.trio and c.has(name) == has <= rank == c.rank(name, c.trio)
)


def test_every_sentence_is_true_of_any_trios():
    for seed in range(40):
        rng = Random(seed)
        sides = {f"p{i}": "abc"[i % 3] * (seed % 2) for i in range(rng.choice([6, 7]))}
        listed = [(name, trio - {name}) for trio in possible(sides) for name in sorted(trio)]
        costs = {each: rng.randint(1, 6) for each in listed if rng.random() < 0.85}
        dataset = load(sides, costs)
        names = dataset.instance.names
        for trios in (rng.choice(matchings(sides, costs)), [rng.choice(possible(sides))]):
            solution = np.array([sorted(map(names.index, t)) for t in trios], int).reshape(-1, 3)
            for person, name in enumerate(names):
                case, told = (
                    Case(costs, trios, name),
                    explain_person(dataset.instance, solution, person),
                )
                says.verify(told.summary, case)
                rows = {frozenset([name, *row["pair"].split(" and ")]): row for row in told.better}
                assert rows.keys() == case.better
                for trio, row in rows.items():
                    assert row["rank"] == case.rank(name, trio)
                    says.verify(row["reason"], replace(case, trio=trio))
    assert says.unused == []
