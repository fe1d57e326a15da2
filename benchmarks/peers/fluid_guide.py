"""The fluid guide for matching, in plain Python, step for step as its paper describes it."""

import math
from collections.abc import Callable

from solvers.reusable import Duration, Fleet
from solvers.reusable.durations import Kind


def plain_fluid_guide(fleet: Fleet) -> list[dict[int, float]]:
    """For each request, the fraction that each resource serves."""
    units, rewards = fleet.units.tolist(), fleet.rewards.tolist()
    returned = [_distribution(duration) for duration in fleet.durations]
    free = [[1.0] * count for count in units]
    # A loan is its time, the fraction of it that is back, and what it took of each unit.
    loans: list[list[list]] = [[] for _ in units]
    answers = []
    for request, now in enumerate(fleet.times.tolist()):
        wanted = fleet.options[fleet.entries(request)].tolist()
        for i in wanted:
            for loan in loans[i]:
                back = returned[i](now - loan[0])
                if back > loan[1]:
                    for unit, amount in loan[2].items():
                        free[i][unit] += amount * (back - loan[1])
                    loan[1] = back
        taken: dict[int, dict[int, float]] = {}
        tops, left = {i: units[i] for i in wanted}, 1.0
        while left > 1e-12:
            for i in wanted:
                while tops[i] and free[i][tops[i] - 1] <= 1e-12:
                    tops[i] -= 1
            prices = {i: rewards[i] * (1 - math.exp(-z / units[i])) for i, z in tops.items() if z}
            if not prices:
                break
            best = max(prices, key=prices.__getitem__)
            amount = min(left, free[best][tops[best] - 1])
            free[best][tops[best] - 1] -= amount
            taken.setdefault(best, {})[tops[best] - 1] = amount
            left -= amount
        for i, amounts in taken.items():
            loans[i].append([now, 0.0, amounts])
        answers.append({i: sum(amounts.values()) for i, amounts in taken.items()})
    return answers


def _distribution(duration: Duration) -> Callable[[float], float]:
    scale, width = duration.scale, duration.spread * math.sqrt(2)
    if duration.kind is Kind.EXPONENTIAL:
        return lambda gap: 1 - math.exp(-gap / scale)
    if duration.kind is Kind.LOGNORMAL:
        return lambda gap: math.erfc(-math.log(gap / scale) / width) / 2 if gap else 0.0
    steps = list(zip(duration.values, duration.chances, strict=True))
    return lambda gap: sum(chance for value, chance in steps if value <= gap + 1e-9)
