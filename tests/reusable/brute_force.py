"""Small fleets, and exact expectations by enumerating every choice and duration."""

import math
from functools import cache
from itertools import combinations

import numpy as np
from hypothesis import strategies as st
from scipy.optimize import linprog
from scipy.stats import expon, lognorm

import solvers
from solvers.core.table import Table

DISCRETE = ("fixed(1)", "fixed(0)", "two-point(1, 3, 0.25)", "never", "0.5; 2; never")
ANY = (*DISCRETE, "exponential(1.5)", "lognormal(0, 0.8)")


def dataset(resources, requests, **settings):
    return solvers.load(
        "reusable",
        Table.of("resources", ("name", "units", "reward", "duration"), resources),
        Table.of("requests", ("time", "resources"), requests),
        **settings,
    )


@st.composite
def rows(draw, durations=DISCRETE, choice=None, requests=5):
    """The arguments of `dataset`. Rewards differ, so that no lottery is needed."""
    rewards = draw(st.permutations([1.0, 1.3, 2.9]))[: draw(st.sampled_from([3, 2, 1]))]
    resources = [
        (name, draw(st.sampled_from([1, 2, 3, 0])), reward, draw(st.sampled_from(durations)))
        for name, reward in zip("abc", rewards, strict=False)
    ]
    weights = (
        [": 0.53", ": 1.1", ": 4"] if (draw(st.booleans()) if choice is None else choice) else [""]
    )
    asked, time = [], 0
    for _ in range(requests - draw(st.integers(0, 2))):
        time += draw(st.sampled_from([0.5, 0, 1]))
        names = [r[0] for r in resources if draw(st.sampled_from([True, True, False]))]
        asked.append((time, "; ".join(name + draw(st.sampled_from(weights)) for name in names)))
    return resources, asked, draw(st.sampled_from([None, 1, 2]))


def datasets(**options):
    return rows(**options).map(lambda r: dataset(r[0], r[1], offer_limit=r[2]))


def choices(fleet, request, free):
    """For every allowed offer of free resources, the chance that each is taken."""
    span = fleet.entries(request)
    listed = fleet.options[span].tolist()
    if not fleet.has_choice:
        return [{}, *({i: 1.0} for i in listed if i in free)]
    weights = dict(zip(listed, fleet.weights[span].tolist(), strict=True))
    return [
        {i: weights[i] / (1 + sum(weights[j] for j in offer)) for i in offer}
        for size in range((fleet.offer_limit or 3) + 1)
        for offer in combinations([i for i in listed if i in free], size)
    ]


def best_by(price):
    """The policy that makes the best offer at `price(reward, free unit numbers, units)`."""

    def policy(fleet, request, free):
        prices = {i: price(fleet.rewards[i], own, fleet.units[i]) for i, own in free.items()}
        offers = choices(fleet, request, free)
        return [max(offers, key=lambda offer: sum(prices[i] * p for i, p in offer.items()))]

    return policy


POLICIES = {
    "greedy": best_by(lambda reward, free, units: reward),
    "inventory-balancing": best_by(lambda r, free, units: r * (1 - math.exp(-len(free) / units))),
    "rank-based": best_by(lambda r, free, units: r * (1 - math.exp(-max(free) / units))),
}


def guided(shares, damping, fallback):
    """The paper's policy: each free resource is taken with its damped share."""

    def policy(fleet, request, free):
        keep = [1 / (1 + math.sqrt(damping * math.log(max(c, 1)) / max(c, 1))) for c in fleet.units]
        offer = {i: share * keep[i] for i, share in shares[request].items() if i in free}
        left = 1 - sum(offer.values())
        for i in POLICIES["rank-based"](fleet, request, free)[0] if fallback else ():
            offer[i] = offer.get(i, 0) + left
        return [offer]

    return policy


def expected_reward(fleet, policy=choices):
    """With every offer allowed, this is the best policy that knows all the requests."""

    @cache
    def value(request, out):
        if request == len(fleet.times):
            return 0.0
        now = fleet.times[request]
        out = frozenset(loan for loan in out if loan[2] > now)
        busy = {loan[:2] for loan in out}
        free = {
            i: own
            for i, units in enumerate(fleet.units)
            if (own := [k for k in range(1, units + 1) if (i, k) not in busy])
        }

        def lend(i):
            steps = zip(fleet.durations[i].values, fleet.durations[i].chances, strict=True)
            later = (p * value(request + 1, out | {(i, max(free[i]), now + d)}) for d, p in steps)
            return fleet.rewards[i] + sum(later)

        return max(
            sum(p * lend(i) for i, p in offer.items())
            + (1 - sum(offer.values())) * value(request + 1, out)
            for offer in policy(fleet, request, free)
        )

    return value(0, frozenset())


def still_out(duration, gap):
    if duration.values:
        return sum(p for d, p in zip(duration.values, duration.chances, strict=True) if d > gap)
    if duration.spread:
        return lognorm.sf(gap, duration.spread, scale=duration.scale)
    return expon.sf(gap, scale=duration.scale)


def textbook_bound(fleet):
    """The linear program with a variable for each request and offer, and every row written out."""
    everything, times = range(len(fleet.units)), fleet.times
    columns = [(s, offer) for s in range(len(times)) for offer in choices(fleet, s, everything)]
    once = [[s == t for s, _ in columns] for t in range(len(times))]
    stock = [
        [
            offer[i] * still_out(fleet.durations[i], times[t] - times[s])
            if s <= t and i in offer
            else 0
            for s, offer in columns
        ]
        for i in everything
        for t in range(len(times))
    ]
    gains = [-sum(fleet.rewards[i] * p for i, p in offer.items()) for _, offer in columns]
    # A resource without units is never offered, however soon it would come back.
    bounds = [(0, all(fleet.units[i] for i in offer)) for _, offer in columns]
    limits = [1] * len(times) + np.repeat(fleet.units, len(times)).tolist()
    return -linprog(gains, once + stock, limits, bounds=bounds).fun


def fluid_shares(fleet):
    """The guide from its definition: each unit's free fraction is summed anew for each request."""
    history, shares = [], []
    for request, now in enumerate(fleet.times):
        free = {(i, k): 1.0 for i, units in enumerate(fleet.units) for k in range(1, units + 1)}
        for unit, time, amount in history:
            free[unit] -= amount * still_out(fleet.durations[unit[0]], now - time)
        left, own = 1.0, {}
        while left > 1e-12:
            units = {}
            for i, k in (unit for unit, fraction in free.items() if fraction > 1e-12):
                units.setdefault(i, []).append(k)
            if not (offer := POLICIES["rank-based"](fleet, request, units)[0]):
                break
            step = min(left, *(free[i, max(units[i])] / p for i, p in offer.items()))
            for i, p in offer.items():
                free[i, max(units[i])] -= step * p
                history.append(((i, max(units[i])), now, step * p))
                own[i] = own.get(i, 0) + step * p
            left -= step
        shares.append(own)
    return shares
