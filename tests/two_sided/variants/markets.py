"""Small markets as plain dictionaries, with their matchings and blocking pairs by definition."""

import random
from dataclasses import dataclass, field
from itertools import product

import pytest

import solvers
from solvers.core import Table
from tests.support import ROOT


@dataclass
class Small:
    """`wants` and `ranks` give each owner's rank of each option. A matching is a dictionary."""

    wants: dict
    ranks: dict
    seats: dict
    rng: random.Random = field(repr=False)

    def tables(self, of_applicants=None, of_places=None):
        places = {"capacity": self.seats, **(of_places or {})}
        return [_side("applicants", self.wants, of_applicants), _side("places", self.ranks, places)]

    def load(self, *more, of_applicants=None, of_places=None):
        return solvers.load("two-sided", *self.tables(of_applicants, of_places), *more)

    def options(self, applicant):
        return [place for place in self.wants[applicant] if applicant in self.ranks[place]]

    def matchings(self):
        for places in product(*([None, *self.options(a)] for a in self.wants)):
            if all(places.count(place) <= seats for place, seats in self.seats.items()):
                yield {a: place for a, place in zip(self.wants, places, strict=True) if place}

    def rank(self, matching, applicant):
        own = self.wants[applicant]
        return own.get(matching.get(applicant), max(own.values(), default=0) + 1)

    def wanted(self, matching):
        pairs = ((a, place) for a in self.wants for place in self.options(a))
        return [(a, place) for a, place in pairs if self.wants[a][place] < self.rank(matching, a)]

    def has_room(self, matching, place):
        return len(holders(matching, place)) < self.seats[place]

    def outranks(self, matching, applicant, place):
        own = self.ranks[place]
        return any(own[applicant] < own[other] for other in holders(matching, place))

    def blocking(self, matching):
        return [
            (a, place)
            for a, place in self.wanted(matching)
            if self.has_room(matching, place) or self.outranks(matching, a, place)
        ]

    def stable(self):
        return [matching for matching in self.matchings() if not self.blocking(matching)]


def small(seed, applicants=5, places=3, seats=(1, 2), ties=0.0, listed=0.9, rivals=False):
    """With `rivals`, places like best those who like them least, which gives many stable ones."""
    rng = random.Random(seed)
    names, options = [f"a{n}" for n in range(applicants)], [f"p{n}" for n in range(places)]
    liking = {(a, p): rng.random() for a in names for p in options}
    wants = {
        a: ranked(rng, sorted(options, key=lambda p: liking[a, p]), ties, listed) for a in names
    }
    liked = {pair: rng.gauss(-x * rivals, 0.15) for pair, x in liking.items()}
    ranks = {
        p: ranked(rng, sorted(names, key=lambda a: liked[a, p]), ties, listed) for p in options
    }
    return Small(wants, ranks, {place: rng.choice(seats) for place in options}, rng)


def ranked(rng, order, ties=0.0, listed=1.0):
    found, rank = {}, 0
    for option in [option for option in order if rng.random() < listed] or order[:1]:
        rank += not rank or rng.random() >= ties
        found[option] = rank
    return found


def holders(matching, place):
    return [applicant for applicant, own in matching.items() if own == place]


def matching_of(result):
    return {row["applicant"]: row["place"] for row in result.assignment}


def checked(dataset, matching, **parameters):
    rows = [{"applicant": applicant, "place": place} for applicant, place in matching.items()]
    return solvers.check(dataset, rows, **parameters)


def reads_back(dataset):
    return solvers.load("two-sided", *dataset.tables()).instance == dataset.instance


def sample(id):
    return solvers.load("two-sided", ROOT / "sample_data" / id)


def refusal(*tables):
    with pytest.raises(solvers.InputError) as caught:
        solvers.load("two-sided", *tables)
    return caught.value.faults[0]


def _side(role, lists, columns):
    def cell(ranks):
        tiers = ([n for n in ranks if ranks[n] == rank] for rank in sorted(set(ranks.values())))
        return " > ".join(map(" = ".join, tiers)) or "()"

    columns = columns or {}
    rows = [(n, cell(own), *(c.get(n) for c in columns.values())) for n, own in lists.items()]
    return Table.of(role, ("name", "preferences", *columns), rows)
