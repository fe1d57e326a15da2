"""What a person asks of a room, and what it costs them to ask for less."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from solvers.core.arrays import Floats, Ints, ints
from solvers.core.table import cell_text
from solvers.core.words import joined
from solvers.rota.survey import MUST, Feature, FeatureAnswer

NEVER = 10**6
"""The steps to a room that no concession opens."""
TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Need:
    """A demand that is given up step by step.

    `steps(rooms)` says how many steps each room takes, and `concession(steps)` words them to
    follow "Ask Ana to". A need with a `price` has one step; otherwise the n-th step costs n.
    """

    name: str
    wording: str
    price: float | None
    steps: Callable[[Ints], Ints]
    concession: Callable[[int], str]

    def costs(self, steps: Ints) -> Floats:
        costs = steps * (steps + 1) / 2 if self.price is None else np.where(steps, self.price, 0.0)
        return np.where(steps >= NEVER, np.inf, costs)

    def cost(self, steps: int) -> float:
        return float(self.costs(ints([steps]))[0])


GivenUp = Mapping[Need, int]
"""One person's concessions: the steps that they give up of each need."""


def total_cost(given_up: GivenUp) -> float:
    return sum(need.cost(steps) for need, steps in given_up.items())


def in_words(given_up: GivenUp) -> str:
    return joined([need.concession(steps) for need, steps in given_up.items()])


def feature_need(feature: Feature, answer: FeatureAnswer, step: float | None) -> Need:
    """The demand in an answer that says something."""
    if answer.minimum is not None:
        return _minimum(feature, answer.minimum, step)
    if feature.kind == "ranked":
        return _ranked(feature, answer.tiers)
    price = math.inf if answer.importance == MUST else float(answer.importance)
    if feature.kind == "flag":
        return _all_or_nothing(feature.name, feature.name, price, lambda r: feature.numbers[r] == 0)
    values = [value for tier in answer.tiers for value in tier]
    codes = [feature.codes[value] for value in values if value in feature.codes]
    wording = _values(feature, values)
    return _all_or_nothing(
        feature.name, wording, price, lambda rooms: ~np.isin(feature.numbers[rooms], codes)
    )


def labelled_need(label: str, price: float, barred: Ints) -> Need:
    """A restriction that was stated directly, with the rooms that it rules out."""
    return _all_or_nothing(label, label, price, lambda rooms: (rooms[:, None] == barred).any(1))


def _all_or_nothing(
    name: str, wording: str, price: float, lacking: Callable[[Ints], np.ndarray]
) -> Need:
    depth = NEVER if math.isinf(price) else 1
    return Need(
        name,
        wording,
        price,
        lambda rooms: ints(lacking(rooms)) * depth,
        lambda _: f"do without {wording}",
    )


def _minimum(feature: Feature, minimum: float, step: float | None) -> Need:
    size = step or abs(minimum) / 10 or 1.0

    def steps(rooms: Ints) -> Ints:
        with np.errstate(over="ignore"):
            short = np.ceil((minimum - feature.numbers[rooms]) / size - TOLERANCE)
        return ints(np.clip(np.nan_to_num(short, nan=NEVER), 0, NEVER))

    def concession(steps: int) -> str:
        if steps >= NEVER:
            return f"accept any {feature.name}"
        least = cell_text(round(minimum - steps * size, 6))
        return f"accept {feature.name} down to {least}"

    wording = f"{feature.name} of at least {cell_text(minimum)}"
    return Need(feature.name, wording, None, steps, concession)


def _ranked(feature: Feature, tiers: tuple[tuple[str, ...], ...]) -> Need:
    depths = {
        feature.codes[value]: depth
        for depth, tier in enumerate(tiers)
        for value in tier
        if value in feature.codes
    }
    codes = np.array([*sorted(depths), math.inf])
    depth_of = ints([*(depths[code] for code in sorted(depths)), NEVER])

    def steps(rooms: Ints) -> Ints:
        values = feature.numbers[rooms]
        found = np.searchsorted(codes, values)
        return np.where(codes[found] == values, depth_of[found], NEVER)

    def concession(steps: int) -> str:
        if steps >= len(tiers):
            return f"accept a {feature.name} that they did not list"
        return f"accept {_values(feature, list(tiers[steps]))}"

    return Need(feature.name, _values(feature, list(tiers[0])), None, steps, concession)


def _values(feature: Feature, values: list[str]) -> str:
    named = all(value.casefold().startswith(feature.name.casefold()) for value in values)
    return ("" if named else f"{feature.name} ") + " or ".join(values)
