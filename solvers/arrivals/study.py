"""Mechanisms over many crowds, each mechanism on the same ones."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from solvers.arrivals.audit import audit
from solvers.arrivals.instance import Crowd
from solvers.core.algorithm import Algorithm
from solvers.core.run import Run
from solvers.core.statistics import keyed_draws, name_keys

Mechanism = tuple[Algorithm, Mapping[str, Any]]
Figures = dict[str, list[float]]

STUDIED = ("unstable_workers", "rank_efficiency", "progressively_stable")


def redealt(crowd: Crowd, seed: int, count: int) -> Iterator[Crowd]:
    """The same preferences, with the same stays (and batches) dealt out to the workers anew."""
    keys = name_keys(crowd.survey.applicants)
    stays = np.lexsort((keys, crowd.leaves, crowd.arrives))
    for number in range(count):
        dealt = stays[np.argsort(np.argsort(keyed_draws(keys, seed, number)))]
        batches = crowd.batches and tuple(crowd.batches[stay] for stay in dealt.tolist())
        yield replace(
            crowd, arrives=crowd.arrives[dealt], leaves=crowd.leaves[dealt], batches=batches
        )


def study_mechanisms(
    crowds: Iterable[Crowd], mechanisms: Sequence[Mechanism], run: Run
) -> list[Figures]:
    """For each mechanism, a value a crowd of each studied metric, until the run is stopped."""
    figures: list[Figures] = [{metric: [] for metric in STUDIED} for _ in mechanisms]
    for crowd in crowds:
        outcomes = [each.function(crowd, run, **settings) for each, settings in mechanisms]
        if run.should_stop():
            break
        for own, outcome in zip(figures, outcomes, strict=True):
            assert outcome.solution is not None
            metrics = audit(crowd, outcome.solution).metrics
            for metric, values in own.items():
                values.append(float(metrics[metric] or 0))
    return figures
