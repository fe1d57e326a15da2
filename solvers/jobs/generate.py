"""Seeded random workloads."""

from dataclasses import replace
from typing import Annotated, Any

import numpy as np

from solvers.core.parameters import Option
from solvers.core.random_lists import answering_lists, numbered, popularity, random_lists
from solvers.core.survey import Survey
from solvers.jobs.instance import Workload
from solvers.two_sided import Market

_ROOM = Option("Capacity over total size", "Below 1, not everything can fit.", 0, 10)
_AGREEMENT = Option("Agreement among machines", "1 is one common order.", 0, 1, True)


def generate(
    rng: np.random.Generator,
    *,
    jobs: Annotated[int, Option("Jobs", minimum=1, maximum=1_000_000)] = 20,
    machines: Annotated[int, Option("Machines", minimum=1, maximum=1_000_000)] = 6,
    list_length: Annotated[int, Option("Machines that a job lists", minimum=1)] = 3,
    largest_size: Annotated[int, Option("Largest size", "Sizes start at 1.", 1, 100)] = 5,
    decimals: Annotated[int, Option("Decimal places in sizes", "", 0, 6, True)] = 0,
    room: Annotated[float, _ROOM] = 0.9,
    ties: Annotated[float, Option("Chance of a tie in a list", "", 0, 1, True)] = 0.0,
    agreement: Annotated[float, _AGREEMENT] = 0.3,
) -> Workload:
    scale = 10**decimals
    sizes = rng.integers(scale, largest_size * scale, jobs, endpoint=True)
    shares = rng.uniform(0.5, 1.5, machines)
    capacities: Any = np.round(shares / shares.sum() * room * sizes.sum()) / scale
    lists = random_lists(rng, jobs, popularity(machines, 0.3), list_length, ties)
    answers = answering_lists(rng, lists, machines, agreement, ties)
    names = numbered("J", jobs), numbered("M", machines)
    survey = Survey.of(*names, lists, answers, sizes=sizes / scale)
    return Workload(Market.of(replace(survey, capacities=capacities)))
