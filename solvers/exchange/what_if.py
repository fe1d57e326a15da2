"""What other limits, or one more altruist, would give."""

from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.run import Run
from solvers.exchange.graph import TooManyError
from solvers.exchange.instance import ALTRUIST, Pool
from solvers.exchange.optimum import most_gain


class Prospect(NamedTuple):
    """The most transplants after a change. None if there were too many exchanges to list."""

    kind: Literal["now", "limits", "altruist"]
    change: str
    transplants: int | None
    proved: bool


def prospects(pool: Pool, run: Run) -> list[Prospect]:
    """The pool as it is, and then each change alone. They share the run's time."""
    changes, found = _changes(pool), list[Prospect]()
    for kind, change, changed in changes:
        run.report(len(found) / len(changes), change)
        part = run.part(run.remaining / min(len(changes) - len(found), 2))
        try:
            best = most_gain(changed, part, np.ones(len(changed.givers)))
        except TooManyError:
            found.append(Prospect(kind, change, None, False))
        else:
            count = len(best.solution.patients) if best.solution else None
            found.append(Prospect(kind, change, count, best.status == "optimal"))
    return found


def _changes(pool: Pool) -> list[tuple[Literal["now", "limits", "altruist"], str, Pool]]:
    size, cycle, chain = len(pool.patients), pool.max_cycle, pool.max_chain
    limits = {
        f"Cycles of up to {length}": replace(pool, max_cycle=length)
        for length in sorted({2, 3, 4, cycle + 1} - {1, cycle})
        if length <= size
    }
    if len(pool.altruists) and chain < size:
        limits[f"Chains of up to {chain + 1}"] = replace(pool, max_chain=chain + 1)
    limits["No limits on length"] = replace(pool, max_cycle=size, max_chain=size)
    altruists = {}
    if chain and size:
        suits = np.bincount(pool.givers, minlength=len(pool.donors))
        typical = sorted(range(len(suits)), key=lambda d: (suits[d], pool.donors[d]))[
            len(suits) // 2
        ]
        altruists = {
            f"One more altruist, like {pool.donors[typical]}": pool.takers[pool.givers == typical],
            "One more altruist, who suits all": np.arange(size),
        }
    return [
        ("now", "As it is", pool),
        *(("limits", change, changed) for change, changed in limits.items()),
        *(
            ("altruist", change, _with_altruist(pool, suited))
            for change, suited in altruists.items()
        ),
    ]


def _with_altruist(pool: Pool, suited: Ints) -> Pool:
    return replace(
        pool,
        donors=(*pool.donors, ""),
        partners=np.append(pool.partners, ALTRUIST),
        givers=np.append(pool.givers, np.full(len(suited), len(pool.donors))),
        takers=np.append(pool.takers, suited),
        weights=np.append(pool.weights, np.ones(len(suited))),
        failure_chances=np.append(pool.failure_chances, np.zeros(len(suited))),
    )
