"""Contracts, against every blocking set, every false list and any order of offers."""

import random
from itertools import combinations, permutations, product

import solvers
from solvers.core import Table
from tests.two_sided.variants.markets import reads_back

PEOPLE, PLACES, TERMS = ("a0", "a1", "a2"), ("p0", "p1"), ("fee", "free")


class Contracts:
    """A contract is (applicant, place, terms). Each seat ranks some of its place's contracts."""

    def __init__(self, seed):
        rng = self.rng = random.Random(seed)
        self.wants = {
            a: rng.sample([*product([a], PLACES, TERMS)], rng.randint(2, 4)) for a in PEOPLE
        }
        self.lists = {place: rng.sample(PEOPLE, rng.choice([2, 3, 3, 3])) for place in PLACES}
        self.seats, self.rows = {place: [] for place in PLACES}, []
        for place in PLACES:
            for terms in (rng.sample(TERMS, 2), rng.sample(TERMS, rng.randint(0, 1))):
                order = [(a, place, own) for own in terms for a in self.lists[place]]
                order = order or rng.sample([*product(PEOPLE, [place], TERMS)], 5)
                own = "" if terms else " > ".join(f"{a}: {kind}" for a, _, kind in order)
                seats = rng.choice([1, 1, 1, 2, 0])
                self.rows.append((place, seats, " > ".join(terms), own))
                self.seats[place] += [[c for c in order if c[0] in self.lists[place]]] * seats

    def load(self):
        rows = [(*c, rank) for own in self.wants.values() for rank, c in enumerate(own, 1)]
        lists = [(place, " > ".join(own)) for place, own in self.lists.items()]
        return solvers.load(
            "two-sided",
            Table.of("applicants", ("name", "place", "terms", "rank"), rows),
            Table.of("places", ("name", "preferences"), lists),
            Table.of("blocks", ("place", "seats", "terms", "preferences"), self.rows),
        )

    def choice(self, place, offers):
        taken = {}
        for seat in self.seats[place]:
            for contract in [c for c in seat if c in offers and c[0] not in taken][:1]:
                taken[contract[0]] = contract
        return set(taken.values())

    def chosen(self, offers):
        return set().union(*(self.choice(place, offers) for place in PLACES))

    def rank(self, signed, applicant):
        return next((n for n, c in enumerate(self.wants[applicant]) if c in signed), 9)

    def is_blocked(self, signed):
        better = [c for a, own in self.wants.items() for c in own[: self.rank(signed, a)]]
        sets = (set(each) for size in (1, 2, 3) for each in combinations(better, size))
        return any(new <= self.choice(p, signed | new) for new in sets for p in PLACES)

    def offered_in_any_order(self, wants):
        offers = set()
        while True:
            held = {contract[0] for contract in self.chosen(offers)}
            left = [[c for c in wants[a] if c not in offers] for a in PEOPLE if a not in held]
            if not any(left):
                return self.chosen(offers)
            offers.add(self.rng.choice([own[0] for own in left if own]))


def test_cumulative_offers_are_stable_and_honest_in_any_order(seeds):
    for seed in seeds(25):
        market = Contracts(seed)
        result = solvers.solve(dataset := market.load())
        signed = {(row["applicant"], row["place"], row["terms"]) for row in result.assignment}
        assert not market.is_blocked(signed)
        assert all(market.offered_in_any_order(market.wants) == signed for _ in range(3))
        own = [*product(["a0"], PLACES, TERMS)]
        for told in (lie for size in range(1, 5) for lie in permutations(own, size)):
            then = market.offered_in_any_order(market.wants | {"a0": told})
            assert market.rank(signed, "a0") <= market.rank(then, "a0")
        assert reads_back(dataset)


def test_the_audit_of_contracts_agrees_with_trying_every_set(seeds):
    verdicts = set()
    for seed in seeds(12):
        market = Contracts(seed)
        dataset = market.load()
        options = ([None, *product([a], PLACES, TERMS)] for a in PEOPLE)
        everything = [set(filter(None, each)) for each in product(*options)]
        listed = {contract for own in market.wants.values() for contract in own}
        valid = [signed for signed in everything if market.chosen(signed & listed) == signed]
        stable = [signed for signed in valid if not market.is_blocked(signed)]
        for signed in [*market.rng.sample(everything, 3), *market.rng.choices(valid, k=4), *stable]:
            rows = Table.of("assignment", ("applicant", "place", "terms"), sorted(signed))
            result = solvers.check(dataset, rows)
            assert (result.status == "feasible") == (signed in valid)
            if signed in valid:
                assert result.audit.check("stable").holds == (signed in stable)
                told = result.why("a0")
                assert len(told) - 1 == len(market.wants["a0"][: market.rank(signed, "a0")])
            verdicts.add((signed in valid, signed in stable))
    assert len(verdicts) == 3
