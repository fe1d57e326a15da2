"""Every sentence of Why?, against the definitions in exact fractions."""

import re
from dataclasses import dataclass

import numpy as np

import solvers
from solvers.uncertain.explain import explain_agent
from solvers.uncertain.prospects import Prospects
from tests.support.sentences import Wordings
from tests.uncertain import brute_force as exact

says = Wordings()
SHIFT = (
    r"the chance of (?:a first choice|one of their top (\d)) (rises|falls) from (\S+)% to (\S+)%"
)


@dataclass
class Case:
    """Each person's chances of rank 1, 2 and 3, by `waiting` and by `signing` one contract."""

    prior: dict
    risk_aversion: float
    waiting: dict
    signing: dict = None

    def gain(self, name):
        depth = max(len(own) for chance, own in self.prior[name] if chance)
        worth = [(max(depth - rank, 0) / depth) ** (1 - self.risk_aversion) for rank in range(3)]
        return round(float(np.dot(np.subtract(self.signing[name], self.waiting[name]), worth)), 9)

    def is_sure(self, name):
        return exact.dominates(self.signing[name], self.waiting[name])


def near(said, chance):
    return abs(float(said) - 100 * chance) < 0.006


def shifts(c, name, top, verb, old, new):
    before, after = (sum(each[name][: top or 1]) for each in (c.waiting, c.signing))
    moves = after > before if verb == "rises" else after < before
    return moves and near(old, before) and near(new, after)


@says(r"By waiting for the match, (\w+) may get: (.*)")
def _may_get(c, name, chances):
    own = {f"rank {rank}": chance for rank, chance in enumerate(c.waiting[name], 1)}
    expected = {
        lot: chance for lot, chance in (own | {"nobody": 1 - sum(own.values())}).items() if chance
    }
    said = dict(
        re.fullmatch(r"(.*) \((.*)%\)", part).groups() for part in re.split(", | and ", chances)
    )
    return said.keys() == expected.keys() and all(near(said[lot], expected[lot]) for lot in said)


says(rf"(\w+) is sure to gain: {SHIFT}, and no such chance falls")(
    lambda c, name, *rise: c.is_sure(name) and shifts(c, name, *rise)
)
says(rf"(\w+) expects to gain: {SHIFT}, though {SHIFT}")(
    lambda c, name, *both: (
        c.gain(name) > 0 and shifts(c, name, *both[:4]) and shifts(c, name, *both[4:])
    )
)
says(rf"(\w+) expects neither to gain nor to lose: {SHIFT}, but {SHIFT}")(
    lambda c, name, *both: (
        not c.gain(name) and shifts(c, name, *both[:4]) and shifts(c, name, *both[4:])
    )
)
says(r"(\w+) would get just what waiting gives")(lambda c, name: c.signing[name] == c.waiting[name])
says(rf"(\w+) would rather wait: by signing, {SHIFT}")(
    lambda c, name, *fall: c.gain(name) < 0 and shifts(c, name, *fall)
)
says("Both are sure to gain")(lambda c: all(map(c.is_sure, c.signing)))
says("Both expect to gain")(lambda c: min(map(c.gain, c.signing)) > 0)
says("No contract")(lambda c: min(map(c.gain, c.signing)) <= 0)


def verify_prior(prior, mechanism, risk_aversion):
    result = solvers.solve(exact.load(prior), mechanism)
    view = Prospects(result.dataset.instance, result.solution)
    waiting = exact.distributions(prior, lambda lists: exact.lottery(lists, mechanism))
    for side, names in enumerate(exact.sides(prior)):
        for agent, name in enumerate(names):
            told = explain_agent(view, side, agent, risk_aversion)
            says.verify(told.summary, Case(prior, risk_aversion, waiting))
            for offer in told.offers:
                pair = {each: prior[each] for each in (name, offer.partner)}
                signing = exact.distributions(pair, lambda lists: exact.matchings(lists)[-1:])
                case = Case(prior, risk_aversion, waiting, signing)
                says.verify(" ".join([*offer.reasons, f"{offer.verdict}."]), case)


def test_every_sentence_is_true_under_every_mechanism():
    for seed in range(48):
        prior = exact.drawn_prior(np.random.default_rng(seed), (3, 2 + seed % 2), seed % 3 > 0)
        verify_prior(prior, exact.MECHANISMS[(0, 1, 3, 3, 3)[seed % 5]], (0, 0.5)[seed // 24])
    assert says.unused == []
