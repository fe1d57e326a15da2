"""Every sentence of Why?, against the definitions."""

import math
from dataclasses import dataclass
from random import Random

from solvers.roommates.explain import cycle_steps, explain_person, odd_cycles
from solvers.roommates.instance import Pairing
from tests.roommates.brute_force import all_pairings, blocking_counter, drawn_group
from tests.support.sentences import Wordings
from tests.support.surveys import rank_maps

says = Wordings()


@dataclass
class Case:
    ranks: list
    mates: dict
    person: int

    def has(self, person):
        return self.ranks[person].get(self.mates.get(person), math.inf)

    @property
    def better(self):
        own = self.ranks[self.person]
        return {q for q in own if q != self.person and own[q] < self.has(self.person)}


says(r"p(\d) is alone")(lambda c, p: p == c.person and p not in c.mates)
says(r"p(\d) is alone, having listed nobody")(lambda c, p: p not in c.mates and not c.better)
says(r"p(\d) shares with p(\d), (?:rank (\d)|not) on their list")(
    lambda c, p, q, rank: p == c.person and c.mates[p] == q and c.ranks[p].get(q) == rank
)
says(r"p(\d) did not list p(\d)")(lambda c, q, p: p == c.person and p not in c.ranks[q])
says(r"p(\d) would rather share with p(\d) too: they are a blocking pair")(
    lambda c, q, p: p == c.person and q in c.better and c.ranks[q][p] < c.has(q)
)
says(r"p(\d) has p(\d), and likes them as much as p(\d) \(rank (\d)\)")(
    lambda c, q, mate, p, rank: (
        (p, mate) == (c.person, c.mates[q]) and c.has(q) == c.ranks[q][p] == rank
    )
)
says(r"p(\d) has p(\d) \(rank (\d)\), and prefers them to p(\d) \(rank (\d)\)")(
    lambda c, q, mate, high, p, low: (
        (p, mate) == (c.person, c.mates[q]) and c.has(q) == high < low == c.ranks[q][p]
    )
)
says(r"p(\d) prefers p(\d) \(rank (\d)\) to p(\d) \(rank (\d)\)")(
    lambda c, p, q, high, r, low: c.ranks[p][q] == high < low == c.ranks[p][r]
)
says(r"p(\d) likes p(\d) as much as p(\d) \(rank (\d)\)")(
    lambda c, p, q, r, rank: c.ranks[p][q] == rank == c.ranks[p][r]
)


def test_every_sentence_is_true_of_any_pairing_and_of_the_odd_cycles():
    for seed in range(120):
        group = drawn_group(rng := Random(seed), 7, (0, 0, 0.4))
        ranks, pairings, people = rank_maps(group.written), all_pairings(group), len(group.names)
        order = rng.sample(range(people), people)
        for pairs in (rng.choice(pairings), list(zip(order[::2], order[1::2], strict=False))):
            mates = {p: q for pair in pairs for p, q in (pair, pair[::-1])}
            for person in range(people):
                case, told = (
                    Case(ranks, mates, person),
                    explain_person(group, Pairing.from_pairs(pairs), person),
                )
                says.verify(told.summary, case)
                assert {int(row["name"][1:]) for row in told.passed_over} == case.better
                for row in told.passed_over:
                    assert row["reason"].startswith(row["name"])
                    says.verify(row["reason"], case)
        cycles = odd_cycles(group)
        for cycle in cycles:
            assert len(cycle) % 2
            says.verify(
                " ".join(s["reason"] for s in cycle_steps(group, cycle)), Case(ranks, {}, 0)
            )
        if not group.lists.has_ties:
            assert bool(cycles) == all(map(blocking_counter(group), pairings))
    assert says.unused == []
