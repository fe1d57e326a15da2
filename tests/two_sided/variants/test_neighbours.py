"""Two pairs of neighbours and a single at three places, against every matching."""

from itertools import permutations, product

import solvers
from solvers.core import Table
from tests.two_sided.variants.markets import (
    checked,
    holders,
    matching_of,
    ranked,
    reads_back,
    small,
)

OTHER = {"a0": "a1", "a1": "a0", "a2": "a3", "a3": "a2"}


class Street:
    def __init__(self, seed):
        ties = 0.35 * (seed % 2)
        market = self.market = small(seed, seats=(1, 2, 2), ties=ties, listed=0.97)
        choices, rng = [*product(market.seats, (True, False))], market.rng
        self.wants = {a: ranked(rng, rng.sample(choices, 6), ties / 2, 0.85) for a in OTHER}
        self.wants["a4"] = {(place, False): rank for place, rank in market.wants["a4"].items()}
        market.wants |= {a: {place: 1 for place, _ in self.wants[a]} for a in OTHER}

    def load(self):
        rows = [
            (a, rank, place, "together" if together else "alone")
            for a in OTHER
            for (place, together), rank in self.wants[a].items()
        ]
        choices = Table.of("neighbours", ("applicant", "rank", "place", "with"), rows)
        return self.market.load(choices, of_applicants={"neighbour": OTHER})

    def rank(self, matching, a):
        """None for what was not listed."""
        if a not in matching:
            return 9
        return self.wants[a].get((matching[a], matching.get(OTHER.get(a)) == matching[a]))

    def is_valid(self, matching):
        return all(self.rank(matching, a) for a in matching)

    def gains(self, matching, movers, place):
        """Whether the movers are taken and better off, however the place breaks its ties."""
        ranks, asking = self.market.ranks[place], [*holders(matching, place), *movers]
        if any(a not in ranks or matching.get(a) == place for a in movers):
            return False
        for order in permutations(asking):
            after = dict.fromkeys(sorted(order, key=ranks.get)[: self.market.seats[place]], place)
            if any((self.rank(after, a) or 9) >= self.rank(matching, a) for a in movers):
                return False
        return True

    def blocks(self, matching):
        movers = [*([a] for a in self.wants), ["a0", "a1"], ["a2", "a3"]]
        return sum(self.gains(matching, *move) for move in product(movers, self.market.seats))


def test_neighbours_get_the_fewest_blocks_and_then_the_most_places(seeds):
    floors = set()
    for seed in seeds(20):
        street = Street(seed)
        dataset, everything = street.load(), list(street.market.matchings())
        merits = [(street.blocks(m), -len(m)) for m in everything if street.is_valid(m)]
        result = solvers.solve(dataset, seed=seed)
        found = matching_of(result)
        assert street.is_valid(found)
        assert (street.blocks(found), -len(found)) == min(merits)
        assert (result.status, result.bound) == ("optimal", min(merits)[0])
        floors.add(result.bound > 0)
        for other in [found, *street.market.rng.sample(everything, 5)]:
            audited = checked(dataset, other)
            assert (audited.status == "feasible") == street.is_valid(other)
            if street.is_valid(other):
                together = sum(a in other and other[a] == other.get(b) for a, b in OTHER.items())
                assert audited.metrics["blocking_pairs"] == street.blocks(other)
                assert audited.metrics["neighbours_together"] == together / 2
                told = [sentence for a in street.wants for sentence in audited.why(a)]
                assert any("not stable" in each for each in told) == bool(street.blocks(other))
        assert reads_back(dataset)
    assert floors == {True, False}
