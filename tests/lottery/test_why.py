"""Every sentence of Why?, against the lottery's table of chances."""

from dataclasses import dataclass, replace

import numpy as np

import solvers
from solvers.core.survey import Survey
from solvers.lottery.explain import explain_applicant
from solvers.one_sided import Pool
from tests.support import dataset_of
from tests.support.sentences import Wordings, are_named, numbers
from tests.support.surveys import rank_maps
from tests.two_sided.strategies import mixed

says = Wordings()


@dataclass
class Case:
    ranks: list
    seats: list
    chances: dict
    a: int
    p: int = None

    def total(self, applicants, places):
        return sum(self.chances.get((a, p), 0) for a in applicants for p in places)

    @property
    def rivals(self):
        return [a for a in range(len(self.ranks)) if a != self.a and self.total([a], [self.p])]


def near(said, chance):
    return abs(float(said) - 100 * chance) < 0.051


says(r"a(\d) listed no place")(lambda c, a: a == c.a and not c.ranks[a])


@says(
    r"a(\d) gets (p\d(?:(?:, | or )p\d)*) with chance (\S+)%"
    r"(?:, and some place with chance (\S+)%)?"
)
def _gets(c, a, top, chance, some):
    best = [p for p, rank in c.ranks[a].items() if rank == 1]
    anywhere = near(chance if some is None else some, c.total([a], c.ranks[a]))
    return a == c.a and are_named(top, best) and near(chance, c.total([a], best)) and anywhere


says("It has no seats")(lambda c: not c.seats[c.p])
says("Nobody else has any chance of it")(lambda c: not c.rivals)


@says(r"Of its (one seat|\d seats): (.*)")
def _of_its_seats(c, seats, uses):
    shares = [float(use.split("%")[0]) for use in uses.split("; ")]
    whole = abs(sum(shares) + 100 * c.total([c.a], [c.p]) / c.seats[c.p] - 100) < 0.2
    counted = int(seats.replace("one", "1")[0]) == c.seats[c.p]
    return counted and whole and all(says.verify_clause(use, c) for use in uses.split("; "))


says(r"(\S+)% to nobody")(
    lambda c, share: near(share, 1 - c.total([c.a, *c.rivals], [c.p]) / c.seats[c.p])
)


@says(r"(\S+)% to (NAMES), who ranks? it (higher|the same|lower)")
def _goes_to(c, share, names, how):
    sign = {"higher": -1, "the same": 0, "lower": 1}[how]
    group = [a for a in c.rivals if np.sign(c.ranks[a][c.p] - c.ranks[c.a][c.p]) == sign]
    return are_named(names, group) and near(share, c.total(group, [c.p]) / c.seats[c.p])


def test_every_sentence_is_true_of_every_lottery():
    for seed in range(20):
        drawn = mixed(seed)
        survey = Survey.of(
            drawn.applicants, drawn.places, drawn.applicant_lists, None, drawn.capacities
        )
        ranks = rank_maps(survey.applicant_lists)
        for result in solvers.compare(dataset_of("lottery", Pool(survey))):
            rows = [row for row in result.assignment if row["place"]]
            chances = {tuple(numbers(r["applicant"] + r["place"])): r["probability"] for r in rows}
            for a in range(len(ranks)):
                case = Case(ranks, survey.capacities, chances, a)
                told = explain_applicant(Pool(survey), result.solution, a)
                says.verify(told.summary, case)
                assert [int(row["place"][1:]) for row in told.rows] == list(ranks[a])
                for p, row in zip(ranks[a], told.rows, strict=True):
                    says.verify(row["reason"], replace(case, p=p))
    assert says.unused == []
