"""Seeded random crowds, as in Gujar and Faltings' experiments."""

from typing import Annotated

import numpy as np

from solvers.arrivals.instance import Crowd
from solvers.core.parameters import Option
from solvers.core.random_lists import answering_lists, numbered, popularity, random_lists
from solvers.core.survey import Survey
from solvers.two_sided import Market


def generate(
    rng: np.random.Generator,
    *,
    workers: Annotated[int, Option("Workers", minimum=1, maximum=100_000)] = 20,
    tasks: Annotated[int | None, Option("Tasks", "One a worker if blank.", 1, 100_000)] = None,
    rate: Annotated[float, Option("Arrivals a period", "On average.", 0.01, 100_000)] = 3.0,
    stay: Annotated[float, Option("Mean stay in periods", minimum=0, maximum=100)] = 2.0,
    list_length: Annotated[int, Option("Most tasks a worker lists", minimum=1)] = 30,
    skew: Annotated[
        float, Option("Skew of popularity", "0 makes all tasks equally popular.", 0, 3, True)
    ] = 0.0,
    agreement: Annotated[
        float, Option("Agreement among tasks", "1 is one common order.", 0, 1, True)
    ] = 0.0,
) -> Crowd:
    """Poisson arrivals and exponential stays, counted in whole periods from 1."""
    tasks = tasks or workers
    lists = random_lists(rng, workers, popularity(tasks, skew), list_length)
    answers = answering_lists(rng, lists, tasks, agreement)
    survey = Survey.of(numbered("W", workers), numbered("T", tasks), lists, answers)
    arrives = 1 + np.cumsum(rng.exponential(1 / rate, workers))
    leaves = arrives + rng.exponential(stay, workers)
    return Crowd(Market.of(survey), np.floor(arrives), np.floor(leaves))
