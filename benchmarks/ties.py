"""Largest stable matching with ties: random markets

The setting of Munera and others: 300 residents with lists of 5, and 21 hospitals among which 300
posts are dealt at random. Tie density goes from 0 to 1 in steps of 0.1, one market a step. In the
skewed families a hospital's popularity falls off as its position to the power −0.6. These are our
own markets of that shape, not the paper's files.

The peer is the textbook integer program on HiGHS, with the time to build it. It is stopped after
4 s, and then counts as the time it had, which understates the ratio. `adaptive-search` gets 1 s.
Times are processor seconds, with kernels compiled and libraries loaded.
"""

from dataclasses import dataclass, replace
from statistics import fmean, geometric_mean
from typing import Any

import numpy as np

import solvers
from benchmarks.harness import Report, Target, timed
from benchmarks.peers.textbook_ties import textbook_program
from solvers import Dataset
from solvers.core.arrays import ints
from solvers.two_sided import Market

_PEER_SECONDS = 4
_FAMILIES = {
    "hospitals tie": (False, 0.0),
    "hospitals tie, skewed": (False, 0.6),
    "both sides tie": (True, 0.0),
    "both sides tie, skewed": (True, 0.6),
}
_SIZE = {"applicants": 300, "places": 21, "list_length": 5, "agreement": 0}


@dataclass(frozen=True)
class _Trial:
    """`shares` are sizes over the bound that `largest-stable` ended with."""

    proved: bool
    seconds: float
    peer_proved: bool
    peer_seconds: float
    shares: dict[str, float]


def measure() -> Report:
    warming = _market(0, 0.8, True, 1.2)
    for algorithm in ("largest-stable", "adaptive-search"):
        solvers.solve(warming, algorithm)
    families = {
        name: [_trial(_market(11 * index + step, step / 10, *shape)) for step in range(11)]
        for index, (name, shape) in enumerate(_FAMILIES.items())
    }
    trials = [trial for family in families.values() for trial in family]
    proved, speed = sum(trial.proved for trial in trials), _speed_up(trials)
    share = fmean(trial.shares["adaptive-search"] for trial in trials)
    groups = {**families, "all": trials}
    return Report(
        [
            [_speed_row(name, group) for name, group in groups.items()],
            [_share_row(name, group) for name, group in families.items()],
        ],
        [
            Target(
                "`largest-stable` proves the optimum at least 5 times as fast as the peer",
                f"{speed:.0f} times (geometric mean), {proved} of {len(trials)} proved",
                speed >= 5 and proved == len(trials),
            ),
            Target(
                "`adaptive-search` reaches 0.998 of the optimum in 1 s on average",
                f"{share:.4f}",
                share >= 0.998,
            ),
        ],
    )


def _market(seed: int, density: float, both: bool, skew: float) -> Dataset:
    settings: dict[str, Any] = {"ties": density * both, "place_ties": density, "skew": skew}
    dataset = solvers.generate("two-sided", seed=seed, **_SIZE, **settings)
    posts = 1 + np.random.default_rng(seed).multinomial(300 - 21, np.full(21, 1 / 21))
    survey = replace(dataset.instance.survey, capacities=ints(posts))
    return replace(dataset, instance=Market.of(survey))


def _trial(dataset: Dataset) -> _Trial:
    ours, seconds = timed(lambda: solvers.solve(dataset, "largest-stable"))
    peer, peer_seconds = timed(lambda: textbook_program(dataset.instance, _PEER_SECONDS))
    bound, found = ours.bound or 0, round(peer.objective or 0)
    if found > bound or (peer.status == "optimal" and found < ours.metrics["matched"]):
        raise AssertionError(f"The textbook program found {found}, and our bound is {bound}")
    rivals = ["applicant-optimal", "kiraly", "gs-lp", "adaptive-search"]
    fitting = [id for id in rivals if not dataset.problem.algorithm(id).misfit(dataset.instance)]
    shares = {
        result.algorithm: result.metrics["matched"] / bound
        for result in solvers.compare(dataset, fitting, time_limit=1)
    }
    return _Trial(ours.status == "optimal", seconds, peer.status == "optimal", peer_seconds, shares)


def _speed_up(trials: list[_Trial]) -> float:
    return geometric_mean(trial.peer_seconds / trial.seconds for trial in trials)


def _speed_row(name: str, trials: list[_Trial]) -> dict[str, Any]:
    return {
        "markets": name,
        "proved": f"{sum(trial.proved for trial in trials)} of {len(trials)}",
        "mean seconds": fmean(trial.seconds for trial in trials),
        "most seconds": max(trial.seconds for trial in trials),
        "peer proved": sum(trial.peer_proved for trial in trials),
        "peer's mean seconds": fmean(trial.peer_seconds for trial in trials),
        "times as fast": _speed_up(trials),
    }


def _share_row(name: str, trials: list[_Trial]) -> dict[str, Any]:
    return {"mean share of the optimum": name} | {
        f"`{id}`": f"{fmean(trial.shares[id] for trial in trials):.4f}"
        for id in trials[0].shares
        if all(id in trial.shares for trial in trials)
    }
