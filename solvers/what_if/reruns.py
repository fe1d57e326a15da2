"""Solving a result's goal again, with another seed or with other seats at one place."""

from dataclasses import replace

from solvers.api import solve
from solvers.core.parameters import only
from solvers.core.preferences import Matching
from solvers.core.result import Dataset, Result
from solvers.core.run import Run
from solvers.core.survey import Survey
from solvers.one_sided import Pool
from solvers.two_sided import Market, ruled


def survey_of(result: Result) -> Survey:
    instance = result.dataset.instance
    return instance.written.survey if isinstance(instance, Market) else instance.survey


def again(result: Result, run: Run, seed: int, dataset: Dataset | None = None) -> Result:
    """A goal that no longer fits, as when the one minimum has gone, gives way to the default."""
    dataset = dataset or result.dataset
    problem = dataset.problem
    fits = not problem.algorithm(result.algorithm).misfit(dataset.instance)
    return solve(
        dataset,
        result.algorithm if fits else None,
        seed=seed,
        time_limit=run.remaining,
        cancel=run.cancel,
        **(result.parameters if fits else only(problem.audit_parameters, result.parameters)),
    )


def with_seats(result: Result, place: int, seats: int) -> Dataset:
    """The result's data with so many seats at a place. With none, its minimum and reserves go."""
    dataset, survey = result.dataset, survey_of(result)
    capacities, minimums = survey.capacities.copy(), survey.minimums.copy()
    capacities[place], minimums[place] = seats, min(seats, minimums[place])
    survey = replace(survey, capacities=capacities, minimums=minimums)
    if isinstance(dataset.instance, Pool):
        return replace(dataset, instance=_pool(result, survey))
    written = dataset.instance.written
    reserves = tuple(quota for quota in written.policy.reserves if capacities[quota.place])
    written = replace(written, survey=survey, policy=replace(written.policy, reserves=reserves))
    return replace(dataset, instance=ruled(written, bool(dataset.settings.get("keep_previous"))))


def _pool(result: Result, survey: Survey) -> Pool:
    """Among equal allocations the nearest is wanted, or a change would seem to move everyone."""
    pool: Pool = replace(result.dataset.instance, survey=survey)
    if pool.kept is not None:
        stay = survey.capacities[pool.kept.places] > 0
        pool = replace(pool, kept=Matching(pool.kept.applicants[stay], pool.kept.places[stay]))
    near = replace(pool, previous=result.solution)
    goal = result.dataset.problem.algorithm(result.algorithm)
    return pool if pool.previous is not None or goal.misfit(near) else near
