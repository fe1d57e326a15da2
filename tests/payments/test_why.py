import random
from types import SimpleNamespace

import solvers
from tests.payments.brute_force import (
    ask,
    members,
    queue_dataset,
    random_case,
    random_queue,
    schedules,
    worth,
)
from tests.support.sentences import Wordings, are_named, numbers

says = Wordings()
N, COMPANY = r"(-?[\d.]+)", r"(?:alone|with (\w+(?: and \w+)?))"


def near(text, value):
    return abs(float(text) - value) < 0.006


def deal_with(a, others):
    names = {a.name, *(others or "").split(" and ")} - {""}
    return next(deal for deal, _ in a.case.deals if set(members(deal)) == names)


def adds(a, name):
    return worth(a.case, a.case.agents) - worth(a.case, set(a.case.agents) - {name})


def lowest(a):
    """What is left of a best deal, once the partner has all that they add."""
    deal = next((d for d in max(schedules(a.case), key=a.case.value) if a.name in d), None)
    return (
        a.case.value([deal]) - sum(adds(a, name) for name in deal if name != a.name) if deal else 0
    )


@says(rf"They could make {N} {COMPANY}(?:, who would need {N}, which leaves {N})?: (a|no) gain")
def _(a, value, others, need, left, verdict):
    deal = deal_with(a, others)
    made, needed = (
        a.case.value([deal]),
        sum(ask(a.case, a.shares, n) for n in members(deal) if n != a.name),
    )
    figures = (
        near(value, made)
        and near(need or 0, needed)
        and near(value if left is None else left, made - needed)
    )
    gains = made - needed > ask(a.case, a.shares, a.name) + 1e-9
    return deal not in a.shares and figures and (verdict == "a") == gains


@says(
    rf"They (wait for|go ahead of) (NAMES), for whom a period costs {N}(?: to {N})? "
    f"against their {N}"
)
def _(a, relation, names, low, high, own):
    def waits_for(one, other):
        return a.arrivals[one] <= a.periods[other] < a.periods[one]

    others = [
        n
        for n in a.periods
        if (waits_for(a.name, n) if relation == "wait for" else waits_for(n, a.name))
    ]
    costs = [a.costs[name] for name in others]
    figures = near(low, min(costs)) and near(high or low, max(costs)) and near(own, a.costs[a.name])
    return figures and are_named(names, numbers(" ".join(others)))


for pattern, holds in {
    rf"(\w+) gets {N} of the {N} that they make {COMPANY}": lambda a, name, share, value, others: (
        near(share, a.shares[deal_with(a, others)][name])
        and near(value, a.case.value([deal_with(a, others)]))
    ),
    r"(\w+) makes no deal, and gets nothing": lambda a, name: all(
        name not in deal for deal in a.shares
    ),
    "They have room for no deal": lambda a: (a.name, 0) in a.case.capacities,
    rf"They could make {N} with (\w+), who has room for no deal": lambda a, _, other: (
        (other, 0) in a.case.capacities
    ),
    "No other deal is listed for them": lambda a: all(
        d in a.shares for d, _ in a.case.deals if a.name in d
    ),
    rf"Any stable prices give them (?:exactly|from {N} to) {N}": lambda a, low, high: (
        near(high, adds(a, a.name)) and near(high if low is None else low, lowest(a))
    ),
    rf"Without them, the market would be worth {N} less": lambda a, less: near(
        less, adds(a, a.name)
    ),
    r"(\w+) arrives in period (\d+) and is served in period (\d+)": lambda a, name, *periods: (
        periods == (a.arrivals[name], a.periods[name])
    ),
    rf"Their wait of (\d+) periods? costs them {N}": lambda a, wait, cost: (
        wait == a.periods[a.name] - a.arrivals[a.name] and near(cost, wait * a.costs[a.name])
    ),
    "They do not wait": lambda a: a.periods[a.name] == a.arrivals[a.name],
    rf"They (pay|receive) {N}": lambda a, verb, amount: near(
        amount, a.payments[a.name] * (1 if verb == "pay" else -1)
    ),
}.items():
    says(pattern)(holds)


def test_every_sentence_is_true():
    for seed in range(45):
        case = random_case(1 + seed % 3, seed)
        if not any(0.1 <= value <= 12 for _, value in case.deals):
            continue
        schedule = random.Random(seed).choice(schedules(case))
        shares = {d: dict.fromkeys(members(d), case.value([d]) / len(members(d))) for d in schedule}
        result = solvers.check(case.dataset(), case.rows(shares))
        for name in case.agents:
            says.verify(
                " ".join(result.why(name)), SimpleNamespace(case=case, shares=shares, name=name)
            )
    for people in (random_queue(seed, seed % 2) for seed in range(6)):
        for result in solvers.compare(queue_dataset(people)):
            facts = {
                f"{k}s": {r["name"]: r[k] for r in result.assignment} for k in ("period", "payment")
            }
            facts |= {
                "arrivals": {p[0]: p[1] for p in people},
                "costs": {p[0]: p[2] for p in people},
            }
            for name, *_ in people:
                says.verify(" ".join(result.why(name)), SimpleNamespace(name=name, **facts))
    assert says.unused == []
