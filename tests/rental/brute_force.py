"""Small rental markets as plain data, and their best schedules by enumeration."""

import math
from collections import Counter
from dataclasses import dataclass, field
from functools import cache
from itertools import product

from hypothesis import strategies as st

import solvers
from solvers.core.table import Table
from tests.support.surveys import tier_lists

TITLES = "xyz"


@dataclass
class Market:
    """`lists` are tiers by customer, and `values` are keyed by (customer, title, period)."""

    lists: dict
    copies: dict
    periods: int
    updates: list = field(default_factory=list)
    values: dict | None = None
    plan: tuple | None = None
    power: int = 1

    def dataset(self):
        cells = {c: " > ".join(map(" = ".join, tiers)) for c, tiers in self.lists.items()}
        tables = [
            Table.of("applicants", ("name", "preferences"), cells.items()),
            Table.of("places", ("name", "copies"), self.copies.items()),
        ]
        if self.updates:
            header = ("period", "applicant", "add or remove", "place")
            tables.append(Table.of("updates", header, self.updates))
        if self.values:
            rows = [(*key, value) for key, value in self.values.items()]
            tables.append(Table.of("values", ("applicant", "place", "period", "value"), rows))
        if self.plan:
            header = ("name", "at once", "a month", "return time")
            tables.append(Table.of("plans", header, [("Only", *self.plan)]))
        return solvers.load("rental", *tables, periods=self.periods, power=self.power)

    def ranks(self, customer, period):
        """The customer's list in that period, whatever they have had."""
        ranks = {t: rank for rank, tier in enumerate(self.lists[customer], 1) for t in tier}
        listed = set(ranks)
        for when, who, action, title in sorted(self.updates, key=lambda row: row[0]):
            if when <= period and who == customer and action == "add":
                ranks.setdefault(title, max(ranks.values(), default=0) + 1)
                listed.add(title)
            elif when <= period and who == customer:
                listed.discard(title)
        return {title: ranks[title] for title in sorted(listed)}

    def left(self, customer, period, given):
        """The position of each title that the customer still wants."""
        ranks = {
            t: r for t, r in self.ranks(customer, period).items() if (customer, t) not in given
        }
        return {t: 1 + sum(other < rank for other in ranks.values()) for t, rank in ranks.items()}

    def by_rank(self, rank):
        return (len(self.copies) + 1 - rank) ** self.power

    def value(self, customer, title, period):
        if self.values:
            return self.values.get((customer, title, period), 0)
        return self.by_rank(self.ranks(customer, period)[title])

    def matchings(self, period, given, top=9):
        options = [
            [None, *((c, t) for t, at in self.left(c, period, given).items() if at <= top)]
            for c in self.lists
        ]
        for chosen in product(*options):
            pairs = frozenset(filter(None, chosen))
            if all(n <= self.copies[t] for t, n in Counter(t for _, t in pairs).items()):
                yield pairs


@st.composite
def markets(draw, kinds=("fixed", "updates", "values")):
    kind, periods = draw(st.sampled_from(kinds)), draw(st.sampled_from([2, 3, 1]))
    lists = {c: [[TITLES[t] for t in tier] for tier in draw(tier_lists(3))] for c in "ABC"}
    copies = {title: draw(st.sampled_from([1, 1, 1, 2, 0])) for title in TITLES}
    market = Market(lists, copies, periods, power=draw(st.sampled_from([1, 4, 0])))
    if kind == "updates":
        market.updates = draw(updates(1))
    if kind == "values":
        pairs = [(c, t) for c, tiers in lists.items() for tier in tiers for t in tier]
        amounts = st.sampled_from([1, 0, 2.5, 7, 0.1])
        market.values = {(*pair, t): draw(amounts) for pair in pairs for t in range(1, periods + 1)}
    return market


def updates(first):
    choices = (range(first, 4), "ABC", ["add", "remove"], TITLES)
    return st.lists(st.tuples(*map(st.sampled_from, choices)), min_size=1, max_size=5)


def most_value(market, top=None):
    """By the static values, or with `top`, by position at the time."""

    def worth(customer, title, period, given):
        if top:
            return market.by_rank(market.left(customer, period, given)[title])
        return market.value(customer, title, period)

    @cache
    def best(period, given):
        if period > market.periods:
            return 0
        return max(
            sum(worth(*pair, period, given) for pair in pairs) + best(period + 1, given | pairs)
            for pairs in market.matchings(period, given, top or 9)
        )

    return best(1, frozenset())


def fewest_periods(market, top):
    wishes = sum(len(market.ranks(customer, 1)) for customer in market.lists)
    states = {frozenset()}
    for periods in range(wishes + 1):
        if any(len(given) == wishes for given in states):
            return periods
        states = {given | pairs for given in states for pairs in market.matchings(1, given, top)}
    return math.inf


def replayed(market, rows, last=0, top=9):
    """The value, value by position and skips of a schedule without plans, which must be valid."""
    given, value, by_position, skips = frozenset(), 0, 0, 0
    for period in range(1, max(market.periods, last) + 1):
        pairs = frozenset((r["applicant"], r["place"]) for r in rows if r["period"] == period)
        assert pairs in market.matchings(period, given, top)
        for customer in market.lists:
            left, title = market.left(customer, period, given), dict(pairs).get(customer)
            skips += left[title] - 1 if title else len(left)
            if title and period <= market.periods:
                value += market.value(customer, title, period)
                by_position += market.by_rank(left[title])
        given |= pairs
    assert len(given) == len(rows)
    return value, by_position, skips
