"""Every sentence of Why?, against the schedule replayed period by period."""

import re
from dataclasses import dataclass
from random import Random

import solvers
from solvers.rental.explain import explain_customer
from tests.rental.brute_force import Market
from tests.support.sentences import Wordings, are_named, numbers

says = Wordings()
TITLES = [f"t{i}" for i in range(6)]


@dataclass
class Case:
    """`loans` are (customer, title, period, period in which it is free again)."""

    market: Market
    loans: list
    customer: str
    period: int

    @property
    def earlier(self):
        return [loan for loan in self.loans if loan[2] < self.period]

    @property
    def left(self):
        return self.market.left(self.customer, self.period, {loan[:2] for loan in self.earlier})

    @property
    def gets(self):
        return {who: title for who, title, period, _ in self.loans if period == self.period}

    @property
    def skipped(self):
        got = self.left.get(self.gets.get(self.customer), 99)
        return [title for title, position in self.left.items() if position < got]

    def out(self, name):
        return sum(name in loan[:2] and loan[3] > self.period for loan in self.earlier)

    def takers(self, title):
        return [int(who[1:]) for who, given in self.gets.items() if given == title]

    def free(self, title):
        assert title in self.skipped
        return self.market.copies[title] - self.out(title) - len(self.takers(title))

    def comes(self, title):
        return [period for *pair, period, _ in self.loans if pair == [self.customer, title]]

    @property
    def all_out(self):
        return [t for t in self.skipped if self.out(t) == self.market.copies[t] > 0]


says(r"gets (t\d), (?:the first choice|rank (\d)) of what is left")(
    lambda c, title, choice: c.gets[c.customer] == title and c.left[title] == (choice or 1)
)
says("gets nothing")(lambda c: c.customer not in c.gets)
says("wants nothing more")(lambda c: not c.left)
says(r"holds (\d) titles?, the most allowed at once")(
    lambda c, count: count == c.out(c.customer) == c.market.plan[0]
)
says(r"has had this month's (\d) titles?")(
    lambda c, count: count == sum(c.customer in loan for loan in c.earlier) == c.market.plan[1]
)
says("All out: (NAMES)")(lambda c, names: are_named(names, numbers(" ".join(c.all_out))))
says(r"(\d) more titles? passed over")(
    lambda c, count: count == len(c.skipped) - len(c.all_out) - 3
)
says(r"There is no copy of (t\d)")(lambda c, title: not c.market.copies[title])
says(r"(t\d) goes to (NAMES)")(lambda c, t, names: not c.free(t) and are_named(names, c.takers(t)))
says(r"(t\d) is free, but is kept for period (\d+)")(
    lambda c, title, period: c.free(title) and c.comes(title) == [period] and period > c.period
)
says(r"(t\d) is free, but the goal does not call for it")(lambda c, t: c.free(t) and not c.comes(t))


def drawn_market(rng, kind):
    lists = {}
    for customer in ("c0", "c1", "c2"):
        lists[customer] = tiers = []
        for title in rng.sample(TITLES, rng.randint(1, 6)):
            tiers.append([*tiers.pop(), title] if tiers and rng.random() < 0.25 else [title])
    market = Market(lists, {title: rng.choice([1, 1, 2, 0]) for title in TITLES}, 4)
    if kind == "values":
        pairs = [(c, t) for c, tiers in lists.items() for tier in tiers for t in tier]
        market.values = {(*pair, t): rng.choice([0, 1, 7]) for pair in pairs for t in range(1, 5)}
    else:
        choices = ((2, 3), list(lists), ("add", "remove"), TITLES)
        market.updates = [tuple(map(rng.choice, choices)) for _ in range(3)]
    market.plan = (rng.randint(1, 2), 2, "1; 2") if kind == "plans" else None
    return market


def test_every_sentence_is_true_of_planned_online_and_simulated_schedules():
    goals = [("values", "local-search"), ("updates", "online"), ("plans", "simulate-stable")]
    for seed in range(60):
        kind, algorithm = goals[seed % 3]
        market = drawn_market(Random(seed), kind)
        result = solvers.solve(
            market.dataset(), algorithm, **({"replicates": 1} if market.plan else {})
        )
        rental, made = result.dataset.instance, result.solution
        customers, titles = rental.survey.applicants, rental.survey.places
        columns = zip(made.applicants, made.places, made.periods, made.returns, strict=True)
        loans = [(customers[who], titles[title], *when) for who, title, *when in columns]
        for index, customer in enumerate(customers):
            told = []
            for row in explain_customer(rental, made, index):
                pattern = r"(?:Day|Period)s? (\d+)(?: to (\d+))?: (.*)"
                first, last, story = re.fullmatch(pattern, row["reason"]).groups()
                for period in range(int(first), int(last or first) + 1):
                    says.verify(story, Case(market, loans, customer, period))
                    told.append(period)
            assert told == [1, 2, 3, 4]
    assert says.unused == []
