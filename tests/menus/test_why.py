"""Every sentence of Why?, against a list of every way that the customers can choose."""

import math
from dataclasses import dataclass
from itertools import product
from random import Random

import numpy as np
import pytest

from solvers.menus.explain import explain_supplier, menu_effects
from solvers.menus.instance import Menus, Platform
from solvers.menus.outlook import outlook_of
from tests.menus.brute_force import allowed_menus, expected_matches, platform_of
from tests.support.sentences import Wordings

says = Wordings()


@dataclass
class Case:
    """Supplier `j`, and for a row of a menu, the menu of the first customer."""

    platform: Platform
    menus: list
    j: int

    def mean(self, j, value, skipped=0):
        """The mean of `value(requests to j)`, without the first `skipped` customers."""
        scores = self.platform.scores
        asks = [
            scores[j] * (j in menu) / (1 + scores[list(menu)].sum())
            for menu in self.menus[skipped:]
        ]
        return sum(
            value(sum(ways))
            * math.prod(p if way else 1 - p for p, way in zip(asks, ways, strict=True))
            for ways in product((0, 1), repeat=len(asks))
        )

    def accepts(self, j, requests):
        return requests and requests / (requests + self.platform.outside[j])

    def one_more(self, j, skipped=0):
        return self.mean(j, lambda x: self.accepts(j, x + 1) - self.accepts(j, x), skipped)

    @property
    def shown(self):
        return self.j in self.menus[0]

    @property
    def change(self):
        toggled = [tuple(sorted({*self.menus[0]} ^ {self.j})), *self.menus[1:]]
        return expected_matches(self.platform, toggled) - expected_matches(
            self.platform, self.menus
        )

    @property
    def others_are_better(self):
        return any(self.one_more(k, 1) > self.one_more(self.j, 1) for k in self.menus[0])

    @property
    def full(self):
        return len(self.menus[0]) == self.platform.max_length


def near(said, value, step):
    return abs(float(said) - value) <= step / 2 + 1e-6


says(r"s(\d) has a score of 0, so no customer would ever ask them")(
    lambda c, j: j == c.j and not c.platform.scores[j]
)


@says(
    r"s(\d) is on (\d) of (\d) menus?, can expect (.*) requests, and has a (\d+)% chance of a match"
)
def _outlook(c, j, shown, menus, requests, chance):
    return (
        (j, shown, menus) == (c.j, sum(j in menu for menu in c.menus), len(c.menus))
        and near(requests, c.mean(j, int), 0.01)
        and near(chance, 100 * c.mean(j, lambda x: c.accepts(j, x)), 1)
    )


says(r"With an outside option of (.*), they would accept a lone request (\d+)% of the time")(
    lambda c, q, chance: (
        float(q) == c.platform.outside[c.j] and near(chance, 100 * c.accepts(c.j, 1), 1)
    )
)


@says(
    r"One more request to s(\d) would add (.*) of a match, against (.*) "
    r"for one more where requests go now"
)
def _one_more(c, j, own, usual):
    everyone = range(len(c.platform.suppliers))
    mean = np.average([c.one_more(k) for k in everyone], weights=[c.mean(k, int) for k in everyone])
    return j == c.j and near(own, c.one_more(j), 0.001) and near(usual, mean, 0.001)


@says("Showing a supplier more often takes requests from the others on those menus")
def _crowding(c):
    wider = Case(c.platform, [tuple({*menu, c.j}) for menu in c.menus], c.j)
    beside = {k for menu in c.menus if c.j not in menu for k in menu if c.platform.scores[k]}
    return all(wider.mean(k, int) < c.mean(k, int) for k in beside)


says("Makes next to no difference")(lambda c: abs(c.change) <= 0.001)
says("Earns its place")(lambda c: c.shown and c.change < 0)
says("Draws requests from better prospects")(
    lambda c: c.shown and c.change > 0 and c.others_are_better
)
says("Would draw requests from better prospects")(
    lambda c: not c.shown and c.change < 0 and c.others_are_better
)
says("Would help, but the menu is full")(lambda c: not c.shown and c.change > 0 and c.full)
says("Would help: this menu can be bettered")(lambda c: not c.shown and c.change > 0 and not c.full)


def test_every_sentence_is_true_of_any_menus():
    for seed in range(150):
        rng = Random(seed)
        scores, outside = (
            rng.choices((0.3, 1, 0.05, 2.5, 40, 0), k=3),
            rng.choices((1, 0, 0.2, 3, 25), k=3),
        )
        platform = platform_of(scores, outside, rng.randint(1, 3), rng.choice((None, 1, 2)))
        listed = rng.choices(allowed_menus(platform), k=platform.customers)
        menus = Menus(np.array([[j in menu for j in range(3)] for menu in listed]))
        for row in menu_effects(platform, menus, 0):
            case = Case(platform, listed, int(row["supplier"][1:]))
            assert row["change"] == pytest.approx(case.change, abs=1e-6)
            lines = explain_supplier(platform, outlook_of(platform, menus), case.j)
            says.verify(" ".join([row["reason"], *lines]), case)
    assert says.unused == []
