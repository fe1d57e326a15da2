"""The fairest rota against the paper's reduction.

Offices have half as many rooms as people, five days, and 15 fitting rooms a person, drawn at
random. The peer is Figure 2 of the paper with its Rawlsian weights, as whole numbers, on
`networkx.max_weight_matching`. The paper does not tidy, so the comparison is with `tidy=false`;
the default, which tidies, is timed too. Matchboard's times include working out who fits where, and
leave out the audit. In the last row people rate three features instead, so that each fits
hundreds of rooms.
"""

from dataclasses import replace
from typing import Any

import numpy as np

import solvers
from benchmarks.harness import Report, Target, figure, timed
from benchmarks.peers.rota_paper import rawlsian_days
from solvers.core.run import Run
from solvers.rota.instance import Office
from solvers.rota.shares import fairest

_A_FEW_SECONDS = 5


def measure() -> Report:
    _solve(_office(20), tidy=True)
    office = _office(500)
    ours, seconds = _solve(office, tidy=False, repeats=5)
    theirs, their_seconds = timed(lambda: rawlsian_days(office))
    wanted = office.survey.wanted
    agree = sum(theirs) == ours.sum() and min(theirs / wanted) == min(ours / wanted)
    ratio = their_seconds / seconds
    against = {
        "people": 500,
        "paper's reduction, s": their_seconds,
        "fairest, s": seconds,
        "times as fast": ratio,
        "with tidying, s": _solve(office, tidy=True)[1],
        "same days filled and worst share": bool(agree),
    }
    large = [_large(5_000, "pairs"), _large(5_000, "features")]
    slowest = max(row["with tidying, s"] for row in large)
    targets = [
        Target(
            "`fairest` at least 1,000 times as fast as the paper's reduction",
            f"{figure(ratio)} times",
            bool(agree and ratio >= 1000),
        ),
        Target(
            f"5,000 people and 2,500 rooms in a few seconds (at most {_A_FEW_SECONDS}), tidied",
            f"{figure(slowest)} s",
            slowest <= _A_FEW_SECONDS,
        ),
    ]
    return Report([[against], large], targets)


def _office(people: int, model: str = "pairs") -> Office:
    return solvers.generate("rota", model=model, people=people, rooms=people // 2).instance


def _solve(office: Office, tidy: bool, repeats: int = 1) -> tuple[Any, float]:
    """Each person's days, and the seconds. `replace` drops what the office has cached."""
    outcome, seconds = timed(lambda: fairest(replace(office), Run(), tidy=tidy), repeats)
    assert outcome.solution is not None
    return np.bincount(outcome.solution.people, minlength=len(office.survey.people)), seconds


def _large(people: int, model: str) -> dict[str, Any]:
    office = _office(people, model)
    return {
        "people": people,
        "rooms": people // 2,
        "rooms fit by": model,
        "fairest, s": _solve(office, tidy=False, repeats=2)[1],
        "with tidying, s": _solve(office, tidy=True)[1],
    }
