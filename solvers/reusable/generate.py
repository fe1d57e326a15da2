"""Seeded random fleets, and the order of requests that is hard for greedy."""

import math
from typing import Annotated, Literal

import numpy as np

from solvers.core.arrays import Floats, Ints, ints
from solvers.core.errors import InputError
from solvers.core.parameters import Option
from solvers.core.random_lists import numbered, popularity, random_lists
from solvers.reusable.durations import parse_duration
from solvers.reusable.instance import MOST_OPTIONS, Fleet

Shape = Literal["mixed", "fixed", "exponential", "two-point", "lognormal", "never"]
_MIXED = ("fixed", "exponential", "two-point", "lognormal")
_ORDER = Option(
    "Order of requests",
    "In the hard order they come in waves, and each wave can use one resource fewer.",
    labels={"random": "at random", "hard": "hard for greedy"},
)


def generate(
    rng: np.random.Generator,
    *,
    resources: Annotated[int, Option("Resources", minimum=1, maximum=2000)] = 5,
    units: Annotated[int, Option("Units of each", minimum=0, maximum=1_000_000)] = 8,
    requests: Annotated[int, Option("Requests", minimum=1, maximum=1_000_000)] = 200,
    list_length: Annotated[int, Option("Resources a request can use", "", 1, 2000)] = 2,
    load: Annotated[float, Option("Demand", "1 would just keep every unit busy.", 0.01, 100)] = 1.2,
    durations: Annotated[Shape, Option("Durations")] = "mixed",
    choice: Annotated[bool, Option("Requests choose from an offer")] = False,
    order: Annotated[Literal["random", "hard"], _ORDER] = "random",
) -> Fleet:
    if requests * (resources if order == "hard" else min(list_length, resources)) > MOST_OPTIONS:
        raise InputError(f"That makes more than {MOST_OPTIONS:,} listed pairs.")
    means = rng.integers(2, 7, resources)
    shapes = [_MIXED[i % 4] if durations == "mixed" else durations for i in range(resources)]
    if order == "hard":
        rewards = np.round(10 - np.arange(resources) / resources / 10, 6)
        times, starts, options = _waves(resources, requests)
    else:
        rewards = np.round(rng.uniform(1, 10, resources), 1)
        rate = load * max(units, 1) * (1 / means).sum()
        times = np.cumsum(rng.exponential(1 / rate, requests)).round(6)
        lists = random_lists(rng, requests, popularity(resources, 0.5), list_length)
        starts, options = lists.starts, np.sort(lists.options.reshape(requests, -1)).ravel()
    return Fleet(
        numbered("R", resources),
        ints(np.full(resources, units)),
        rewards,
        tuple(map(parse_duration, map(_spelling, shapes, means.tolist()))),
        tuple(str(number) for number in range(1, requests + 1)),
        times,
        starts,
        options,
        np.round(rng.uniform(0.2, 3, len(options)), 2) if choice else None,
    )


def _waves(resources: int, requests: int) -> tuple[Floats, Ints, Ints]:
    """Greedy spends the best-paid resources first, and the last waves can use no others."""
    waves = np.arange(requests) * resources // requests
    lengths = resources - waves
    starts = ints(np.cumsum([0, *lengths]))
    options = np.arange(starts[-1]) - np.repeat(starts[:-1], lengths)
    return np.round(waves / resources / 10, 6), starts, options


def _spelling(shape: str, mean: int) -> str:
    return {
        "two-point": f"two-point({mean / 2:g}, {mean * 5.5:g}, 0.9)",
        "lognormal": f"lognormal({math.log(mean) - 0.125:.3f}, 0.5)",
        "never": "never",
    }.get(shape, f"{shape}({mean})")
