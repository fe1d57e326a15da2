"""Mechanisms that split the workers into batches, whatever they prefer, and match each once."""

import re
from collections.abc import Iterator
from typing import Annotated

import numpy as np

from solvers.arrivals.instance import Crowd, Decisions
from solvers.arrivals.rounds import Batch, Rounds, grouped, match_batches
from solvers.core.algorithm import Outcome, algorithm
from solvers.core.arrays import Floats, ints
from solvers.core.errors import Fault, InputError
from solvers.core.parameters import Option
from solvers.core.run import Run
from solvers.core.statistics import keyed_lottery

SOURCE = "Gujar and Faltings, 2015"
Threshold = Annotated[
    int,
    Option(
        "Threshold",
        "When someone must leave and more than this many are waiting, all of them are matched.",
        0,
        10**9,
    ),
]
_TIMES = Option(
    "Times of the rounds",
    "As in 2; 4; 6. Each worker is matched in the first round of their stay, or else on leaving. "
    'If blank, the column "batch" says who is matched together.',
)


@algorithm(
    "apoda",
    title="Match on arrival",
    when="When workers will not wait. Honesty pays, but a better worker may come too late.",
    method="Arrival priority online deferred acceptance (APODA)",
    source=SOURCE,
    guarantees=("online", "truthful"),
    order=20,
)
def apoda(crowd: Crowd, run: Run) -> Outcome[Decisions]:
    """Match each period's newcomers at once, and for good.

    Those who arrive together go through deferred acceptance with the seats that are left. Each
    worker takes part only once, so no lie pays. A later worker may form a blocking pair with a task
    that is gone. In all, it costs a few sorts of the listed pairs and one pass over them.
    """
    return match_batches(crowd, run, _by_time(crowd.arrives), Rounds.stable)


@algorithm(
    "thoda",
    title="Wait for a crowd",
    when="When workers can wait a little, and honesty must still pay.",
    method="Threshold online deferred acceptance (ThODA)",
    source=SOURCE,
    guarantees=("online", "truthful"),
    order=30,
)
def thoda(crowd: Crowd, run: Run, *, threshold: Threshold = 2) -> Outcome[Decisions]:
    """Wait until someone must leave, and then match a batch for good.

    If more than `threshold` are waiting, all of them go through deferred acceptance; otherwise only
    those who leave do. The batches do not depend on anyone's list, so no lie pays. Each worker is
    in one batch, so it costs what `apoda` does.
    """
    return match_batches(crowd, run, _by_threshold(crowd, threshold), Rounds.stable)


@algorithm(
    "boma",
    title="Best ranks in each round",
    when="When the mean rank on both sides matters more than stability or honesty.",
    method="Bipartite online matching algorithm (BOMA)",
    source=SOURCE,
    guarantees=("online",),
    order=40,
)
def boma(crowd: Crowd, run: Run, *, threshold: Threshold = 2) -> Outcome[Decisions]:
    """Make the batches of `thoda`, and give each the lowest sum of both sides' ranks.

    It uses no knowledge of later workers. The result need not be stable even within a batch, and a
    lie can pay. Each batch costs one minimum-cost flow over its workers' pairs.
    """
    run.name_lottery()
    return match_batches(crowd, run, _by_threshold(crowd, threshold), Rounds.heaviest)


@algorithm(
    "poda",
    title="Match in my own batches",
    when="When you set the rounds yourself: by their times, or in a column of batches.",
    method="Partition online deferred acceptance (PODA)",
    source=SOURCE,
    guarantees=("online", "truthful"),
    order=50,
)
def poda(crowd: Crowd, run: Run, *, times: Annotated[str, _TIMES] = "") -> Outcome[Decisions]:
    """Match each of the user's own batches once, by deferred acceptance.

    A named batch is matched when its last member has arrived. With `times`, a worker is matched in
    the first round of their stay, or else on leaving. The batches do not depend on anyone's list,
    so no lie pays. It costs what `apoda` does.
    """
    if crowd.batches is not None and not times:
        return match_batches(crowd, run, _by_name(crowd, crowd.batches, run), Rounds.stable)
    if not times:
        run.warn('There is no column "batch" and no time of a round: each is matched on leaving.')
    rounds = np.append(_parsed(times), np.inf)
    matched = np.minimum(rounds[np.searchsorted(rounds, crowd.arrives)], crowd.leaves)
    return match_batches(crowd, run, _by_time(matched), Rounds.stable)


def _by_time(times: Floats) -> list[Batch]:
    return [(float(times[workers[0]]), workers) for workers in grouped(times)]


def _by_threshold(crowd: Crowd, threshold: int) -> Iterator[Batch]:
    """Someone who got nothing stops waiting, or the batches would depend on preferences."""
    queue = np.argsort(crowd.arrives)
    arrivals, arrived, waiting = crowd.arrives[queue], 0, set[int]()
    for time, leavers in _by_time(crowd.leaves):
        earlier, arrived = arrived, int(np.searchsorted(arrivals, time, "right"))
        waiting.update(queue[earlier:arrived].tolist())
        if leaving := waiting.intersection(leavers.tolist()):
            batch = ints(list(waiting if len(waiting) > threshold else leaving))
            waiting.difference_update(batch.tolist())
            yield time, batch


def _by_name(crowd: Crowd, batches: tuple[str, ...], run: Run) -> list[Batch]:
    named = zip(batches, crowd.survey.applicants, strict=True)
    keys = [f"batch {batch}" if batch else f"worker {name}" for batch, name in named]
    labels, parts = np.unique(keys, return_inverse=True)
    # Batches that are complete at one time go by lottery.
    groups = grouped(keyed_lottery(labels.tolist(), run.seed)[parts])
    found = sorted(((float(crowd.arrives[g].max()), g) for g in groups), key=lambda b: b[0])
    if len({time for time, _ in found}) < len(found):
        run.name_lottery()
    return found


def _parsed(times: str) -> Floats:
    words = re.findall(r"[^;,\s]+", times.replace(",", ".") if ";" in times else times)
    if not all(re.fullmatch(r"-?\d*\.?\d+", word) for word in words):
        message = f'The setting times must be numbers such as 2; 4; 6, not "{times}".'
        raise InputError(Fault(message, parameter="times"))
    return np.sort([float(word) for word in words])
