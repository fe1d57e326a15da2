"""Uncertain preferences

Generated priors, with `applicant-optimal`. Times are processor seconds. The forecast runs deferred
acceptance once, on all its profiles side by side; the peer runs the same code on one profile at a
time, and is timed on 200 of them. The audit's time includes the search for a blocking coalition.
The second table is that search on 20 priors of each size, under all four mechanisms.
"""

from functools import partial
from typing import Any

import numpy as np

import solvers
from benchmarks.harness import Report, Target, timed
from solvers.core.run import Run
from solvers.two_sided import deferred_acceptance, strict_sides
from solvers.uncertain.mechanisms import applicant_optimal
from solvers.uncertain.profiles import draw_profiles, side_by_side

_PEER_PROFILES = 200
_PRIORS = 20


def measure() -> Report:
    solvers.compare(solvers.generate("uncertain"))
    forecasts = [_forecast(size, lists) for size, lists in ((3, 6), (10, 3), (30, 3), (100, 3))]
    searches = [_coalitions(size) for size in (3, 4, 5)]
    settled = searches[0]["decided"] == searches[0]["cases"]
    return Report(
        [forecasts, searches],
        [
            Target(
                "exact for three a side with six lists each, as in the paper's Example 2",
                f"{forecasts[0]['profiles']:,} profiles in {forecasts[0]['forecast, s']:.2f} s",
                forecasts[0]["exact"],
            ),
            Target(
                "the coalition is settled for three a side",
                f"{searches[0]['decided']} of {searches[0]['cases']}",
                settled,
            ),
        ],
    )


def _forecast(size: int, lists: int) -> dict[str, Any]:
    dataset = solvers.generate("uncertain", applicants=size, places=size, lists=lists)
    prior = dataset.instance
    outcome, seconds = timed(lambda: applicant_optimal(prior, Run()))
    assert outcome.solution is not None
    profiles = len(outcome.solution.weights)

    def one_at_a_time() -> None:
        run = Run()
        for profile in draw_profiles(prior, _PEER_PROFILES, np.random.default_rng(0)):
            deferred_acceptance(*strict_sides(side_by_side(prior, profile[None]), run))

    return {
        "a side": size,
        "lists each": lists,
        "profiles": profiles,
        "exact": not outcome.solution.sampled,
        "forecast, s": seconds,
        "times faster than one at a time": timed(one_at_a_time)[1]
        / _PEER_PROFILES
        * profiles
        / seconds,
        "audit, s": timed(lambda: dataset.problem.audit(prior, outcome.solution))[1],
    }


def _coalitions(size: int) -> dict[str, Any]:
    runs = [
        timed(partial(solvers.solve, dataset, id))
        for seed in range(_PRIORS)
        for dataset in [solvers.generate("uncertain", seed=seed, applicants=size, places=size)]
        for id in dataset.problem.algorithms
    ]
    sizes = [result.metrics["coalition_size"] for result, _ in runs]
    return {
        "a side": size,
        "cases": len(runs),
        "sampled": sum(result.solution.sampled for result, _ in runs),
        "decided": sum(found is not None for found in sizes),
        "blocked": sum(bool(found) for found in sizes),
        "slowest, s": max(seconds for _, seconds in runs),
    }
