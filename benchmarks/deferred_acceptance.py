"""Deferred acceptance.

Random strict markets. Both programs start from the same Python lists, and the time covers building
the instance and solving it; ours also covers the audit. Agreement is on 200 markets of 5 to 60
applicants, for both sides.
"""

from functools import partial
from itertools import chain
from typing import Any

import numpy as np

import solvers
from benchmarks.harness import Report, Target, timed
from benchmarks.peers import hospital_residents as peers
from solvers.core.arrays import ints
from solvers.core.preferences import Preferences
from solvers.core.survey import Survey
from solvers.two_sided import Market


def measure() -> Report:
    agreed = sum(_agrees(seed) for seed in range(200))
    races = [_race(1_000, 100), _race(10_000, 1_000)]
    ratio = races[-1]["times as fast"]
    return Report(
        [races],
        [
            Target("the same pairs as algmatch and matching", f"{agreed} of 200", agreed == 200),
            Target("300 times as fast as algmatch at 10,000", f"{ratio:,.0f} times", ratio >= 300),
        ],
    )


def _agrees(seed: int) -> bool:
    applicants, places, length = np.random.default_rng(seed).integers([5, 2, 1], [61, 12, 7])
    sizes = {"applicants": applicants, "places": places, "list_length": length}
    dataset = solvers.generate("two-sided", seed=seed, seats=max(places, applicants - 2), **sizes)
    return all(
        set(solvers.solve(dataset, ours).solution.pairs())
        == peers.algmatch_pairs(peers.algmatch_input(dataset.instance), side + "s")
        == peers.matching_pairs(dataset.instance, side)
        for ours, side in (("applicant-optimal", "resident"), ("place-optimal", "hospital"))
    )


def _race(applicants: int, places: int) -> dict[str, Any]:
    dataset = solvers.generate("two-sided", applicants=applicants, places=places, list_length=12)
    given = peers.algmatch_input(dataset.instance)
    ours, seconds = timed(partial(_solve_lists, dataset, given), repeats=5)
    theirs, their_seconds = timed(partial(peers.algmatch_pairs, given, "residents"))
    return {
        "applicants": applicants,
        "places": places,
        "list length": 12,
        "ours (s)": seconds,
        "algmatch (s)": their_seconds,
        "times as fast": their_seconds / seconds,
        "same pairs": ours == theirs,
    }


def _solve_lists(like: solvers.Dataset, given: dict[str, Any]) -> peers.Pairs:
    hospitals = given["hospitals"].values()
    survey = Survey.of(
        list(map(str, given["residents"])),
        list(map(str, given["hospitals"])),
        _preferences(list(given["residents"].values())),
        _preferences([hospital["preferences"] for hospital in hospitals]),
        [hospital["capacity"] for hospital in hospitals],
    )
    dataset = solvers.Dataset(like.problem, Market.of(survey))
    return set(solvers.solve(dataset, "applicant-optimal").solution.pairs())


def _preferences(lists: list[list[int]]) -> Preferences:
    owners = np.repeat(np.arange(len(lists)), list(map(len, lists)))
    ranks = ints([rank for own in lists for rank in range(1, len(own) + 1)])
    return Preferences.from_entries(len(lists), owners, ints(list(chain(*lists))), ranks)
