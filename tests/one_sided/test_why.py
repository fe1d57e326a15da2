"""Every sentence of Why?, against enumeration."""

import random
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np

import solvers
from solvers.core.preferences import Matching
from solvers.one_sided import Pool, explain_applicant
from tests.one_sided.brute_force import Enumerated, after
from tests.support import table
from tests.support.sentences import Wordings, are_named, numbers
from tests.two_sided.strategies import mixed

says = Wordings()
CHOICES = r"\w+ \(rank \d\)(?:(?:, | and )\w+ \(rank \d\))*"


@dataclass
class Case:
    """Applicant `a` and the missed place `p`; `then` is the allocation after the moves shown."""

    truth: Enumerated
    held: frozenset
    a: int
    p: int = None
    then: frozenset = None

    def __getattr__(self, name):
        return getattr(self.truth, name)

    def places(self, matching, a):
        return {p for b, p in matching if b == a}

    @property
    def own(self):
        return self.places(self.held, self.a)

    @property
    def holders(self):
        return [a for a, p in self.held if p == self.p]

    @property
    def missed(self):
        ranks, short = self.ranks[self.a], len(self.own) < self.survey.applicant_capacities[self.a]
        return {
            p
            for p in ranks.keys() - self.own
            if short or any(ranks[p] < ranks[q] for q in self.own)
        }

    @property
    def ways(self):
        return [m for m in self.matchings if (self.a, self.p) in m]

    @property
    def gainful_ways(self):
        """Those in which the applicant keeps all that they have, but for one worse place."""
        ranks = self.ranks[self.a]
        worse = {q for q in self.own if ranks[q] > ranks[self.p]}
        lost = {m: self.own - self.places(m, self.a) for m in self.ways}
        return [m for m in self.ways if len(lost[m]) <= 1 and lost[m] <= worse]

    def loss(self, matching, a):
        """The places lost, and the fewest steps down in which the others become the new ones."""
        old, new = ([self.ranks[a][p] for p in self.places(m, a)] for m in (self.held, matching))
        kept = min(len(old), len(new))
        steps = (
            sum(max(y - x, 0) for x, y in zip(chosen, sorted(new), strict=False))
            for chosen in permutations(old, kept)
        )
        return len(old) - kept, min(steps)

    def losses(self, matching):
        return {a: self.loss(matching, a) for a in range(len(self.ranks)) if a != self.a}

    def cost(self, matching):
        return tuple(map(sum, zip(*self.losses(matching).values(), strict=True)))


def ranked(text):
    """The number of each name in "p1 (rank 2) and p3 (rank 1)", with its rank."""
    ranks = [int(part[0]) for part in text.split("(rank ")[1:]]
    return dict(zip(numbers(text), ranks, strict=True))


says(r"a(\d) listed no place")(lambda c, a: a == c.a and not c.ranks[a])
says(r"a(\d) takes no place")(lambda c, a: a == c.a and not c.survey.applicant_capacities[a])


def _gets(c, a, places):
    return a == c.a and ranked(places) == {p: c.ranks[a][p] for p in c.own}


@says(rf"a(\d) gets ({CHOICES}), and could not do better")
def _could_not_do_better(c, a, places):
    own = c.lots(c.held)[a]
    others = (zip(own, c.lots(m)[a], strict=True) for m in c.matchings)
    return _gets(c, a, places) and all(x <= y for pairs in others for x, y in pairs)


@says(rf"a(\d) gets ({CHOICES}|no place), and missed (\d) places? that they would (.*)")
def _missed(c, a, places, count, wish):
    ranks = c.ranks[a]
    wishes = {
        "rather have": all(ranks[p] < max(map(ranks.get, c.own), default=9) for p in c.missed),
        "also like": 0 < len(c.own) < c.survey.applicant_capacities[a],
    }
    return _gets(c, a, places) and count == len(c.missed) and wishes[wish]


says("It has no seats")(lambda c: not c.survey.capacities[c.p])
says("Nobody holds it")(lambda c: not c.holders)
says(f"Held by ({CHOICES})")(
    lambda c, names: ranked(names) == {a: c.ranks[a][c.p] for a in c.holders}
)


@says(r"It has (\d) free seats?")
def _free(c, count):
    return count == c.survey.capacities[c.p] - len(c.holders)


@says(r"It has (\d) free seats?, but s(\d) can take only (\d) in all")
def _free_but_limited(c, count, boss, limit):
    staff = c.survey.supervisors
    load = sum(staff.of_place[p] == boss for _, p in c.held)
    return (
        _free(c, count) and boss == staff.of_place[c.p] and load == limit == staff.capacities[boss]
    )


says("No allocation within the limits can do it")(lambda c: not c.ways)


@says(r"a(\d) could have it only in place of one that they like at least as much, such as p(\d)")
def _only_in_place_of(c, a, given):
    ranks, own = c.ranks[a], c.own
    as_good = {q for q in own if ranks[q] <= ranks[c.p]}
    traded = own - c.places(c.then, a) == {given} <= as_good
    return a == c.a and traded and all(as_good - c.places(m, a) for m in c.ways)


@says("It would cost nobody anything")
def _costs_nothing(c):
    return c.cost(c.then) == c.loss(c.then, c.a) == (0, 0)


says("It would cost nobody else anything")(lambda c: c.cost(c.then) == (0, 0))
STEPS = r"(NAMES) (\d) steps? down their (?:list|lists in all)"


@says(rf"It would cost (NAMES) a place, and {STEPS}")
def _costs(c, dropped, lowered, steps):
    losses = c.losses(c.then)
    return (
        are_named(dropped, [a for a, (lost, _) in losses.items() if lost])
        and are_named(lowered, [a for a, (_, down) in losses.items() if down])
        and c.cost(c.then) == (len(numbers(dropped)), steps)
    )


says(r"It would cost (NAMES) a place")(lambda c, dropped: _costs(c, dropped, "", 0))
says(f"It would cost {STEPS}")(lambda c, lowered, steps: _costs(c, "", lowered, steps))


def _takes(c, a, p, rank):
    return (a, p) in c.then - c.held and c.ranks[a][p] == rank


def _gives(c, a, p, rank):
    return (a, p) in c.held - c.then and c.ranks[a][p] == rank


PLACE = r"p(\d) \(rank (\d)\)"
says(rf"a(\d) takes {PLACE}")(_takes)
says(rf"a(\d) loses {PLACE} and gets nothing for it")(
    lambda c, a, p, rank: _gives(c, a, p, rank) and c.loss(c.then, a)[0] == 1
)
says(rf"a(\d) moves from {PLACE} to {PLACE}")(
    lambda c, a, p, old, q, new: _gives(c, a, p, old) and _takes(c, a, q, new)
)


def verify_row(row, case):
    says.verify(f"{row['holders']} {row['cost']}", case)
    for move in row["moves"]:
        says.verify(move["reason"], case)
    assert bool(row["moves"]) == bool(case.ways)
    if ways := case.gainful_ways or case.ways:
        assert case.then in ways
        assert case.cost(case.then) == min(map(case.cost, ways))


def test_every_sentence_is_true_and_every_chain_is_the_cheapest():
    for seed in range(150):
        survey, rng = replace(mixed(seed), place_lists=None), random.Random(seed)
        if survey.supervisors and seed % 2:
            # Tight limits on people who take two places make them trade one for another.
            staff = replace(survey.supervisors, capacities=np.array([1, 2]))
            wanted = np.full(len(survey.applicants), 2)
            survey = replace(survey, supervisors=staff, applicant_capacities=wanted)
        truth = Enumerated(survey)
        if not truth.matchings:
            continue
        for held in (max(rng.choices(truth.matchings, k=k), key=len) for k in (1, 20)):
            for a in range(len(survey.applicants)):
                case = Case(truth, held, a)
                told = explain_applicant(Pool(survey), Matching.from_pairs(held), a)
                says.verify(told.summary, case)
                assert {int(row["place"][1:]) for row in told.rows} == case.missed
                for row in told.rows:
                    then = after(survey, held, row["moves"])
                    verify_row(row, replace(case, p=int(row["place"][1:]), then=then))
    assert says.unused == []


def test_a_place_to_be_had_in_place_of_another_is_not_called_impossible():
    dataset = solvers.load(
        "one-sided",
        table("applicants", "name,capacity,preferences\nCyd,2,South > North"),
        table("places", "name,capacity,supervisor\nNorth,1,Okoro\nSouth,1,Okoro"),
        table("supervisors", "name,capacity\nOkoro,1"),
    )
    (row,) = explain_applicant(dataset.instance, solvers.solve(dataset).solution, 0).rows
    assert row["cost"] == (
        "Cyd could have it only in place of one that they like at least as much, such as South. "
        "It would cost nobody else anything."
    )
    assert [(move["gives"], move["gets"]) for move in row["moves"]] == [("South", "North")]
