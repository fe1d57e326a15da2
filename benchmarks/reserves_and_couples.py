"""Reserves and couples.

The first table is deferred acceptance on a random market of 42,000 applicants with lists of 13,
without reserves and with a fifth of each place's seats reserved for each of two overlapping groups.
It gives the algorithm's own time, and the time with the audit.

The second is the default goal with one applicant in twenty in a couple, on default settings, with
the audit. Lists have 10 places, a couple lists all 100 pairs of them, and there are 10 applicants
and 10 seats to a place. The peer is the plain CP-SAT model of stability, given 25 s. At 42,000
the goal ends after Roth and Peranson's method, and proves nothing.
"""

from functools import partial
from typing import Any

import solvers
from benchmarks.harness import Report, Target, timed
from benchmarks.peers.plain_couples_model import most_placed

_LARGE = 42_000


def measure() -> Report:
    _reserves(200, 20, 0.2), _couples(40, 0)
    sizes = [(places, share) for places in (4_000, 100) for share in (0.0, 0.2)]
    reserves = [_reserves(_LARGE, places, share) for places, share in sizes]
    ratio = max(ours["solve s"] / plain["solve s"] for plain, ours in (reserves[:2], reserves[2:]))
    small = [_couples(500, seed) for seed in range(5)]
    large = [_couples(_LARGE, seed) for seed in range(2)]
    slowest, slowest_large = (max(row["seconds"] for row in rows) for rows in (small, large))
    proved, stable = sum(row["proved"] for row in small), sum(not row["blocks"] for row in large)
    targets = [
        Target(
            "reserves take at most 3 times plain deferred acceptance", f"{ratio:.1f}", ratio <= 3
        ),
        Target(
            "500 applicants with couples are proved in under 5 s",
            f"{proved} of {len(small)}, in at most {slowest:.1f} s",
            proved == len(small) and slowest < 5,
        ),
        Target(
            "42,000 get a stable matching in under 10 s",
            f"{stable} of {len(large)}, in at most {slowest_large:.1f} s",
            stable == len(large) and slowest_large < 10,
        ),
    ]
    return Report([reserves, small + large], targets)


def _reserves(applicants: int, places: int, share: float) -> dict[str, Any]:
    sizes = {"applicants": applicants, "places": places, "list_length": 13, "reserved": share}
    runs = []
    for _ in range(3):  # A new market each time, since one keeps what it has worked out.
        dataset = solvers.generate("two-sided", seed=0, **sizes)
        runs.append(timed(partial(solvers.solve, dataset, "applicant-optimal")))
    return {
        "places": places,
        "reserves": bool(share),
        "solve s": min(result.seconds for result, _ in runs),
        "with the audit s": min(seconds for _, seconds in runs),
    }


def _couples(applicants: int, seed: int) -> dict[str, Any]:
    sizes = {"applicants": applicants, "places": applicants // 10, "list_length": 10}
    dataset = solvers.generate("two-sided", seed=seed, in_couples=0.05, **sizes)
    result, seconds = timed(partial(solvers.solve, dataset))
    row = {
        "applicants": applicants,
        "seed": seed,
        "placed": result.metrics["matched"],
        "blocks": result.metrics["blocking_pairs"],
        "proved": result.status == "optimal",
        "seconds": seconds,
    }
    if applicants < _LARGE:
        (placed, proved), theirs = timed(partial(most_placed, dataset.instance, 25))
        row |= {
            "peer placed": placed,
            "peer proved": proved,
            "peer's time / ours": theirs / seconds,
        }
    return row
