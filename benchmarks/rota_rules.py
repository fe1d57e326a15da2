"""The fairest rota under rules, against the plain model, and over a term.

Offices have five days and half a seat a person, in rooms of three. Everyone is in a team of five
with a team day, and there is one must of each of the other ten kinds for every 15 people. Each size
takes the first three seeds whose musts can be kept. The peer has a Boolean for each person, day and
room on CP-SAT, with one solve for each level of share. Like Matchboard, it has one worker and the
full linear relaxation. It is stopped at 40 s. Matchboard runs on default settings, so its times
include tidying and the audit. The bound on days is what could be filled without any rule.
Where the peer was stopped, its 40 s count as its time. Matchboard's limit of 25 s follows the
clock, so on a busy machine a run without a proof shows fewer processor seconds.

A term repeats such an office over 13 weeks, with everyone away once for up to ten working days. The
200 people have no rules, and the 30 have theirs.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice
from statistics import median
from typing import Any

import numpy as np

import solvers
from benchmarks.crowded_offices import crowded_office, over_a_term, with_rules
from benchmarks.harness import Report, Target, figure, proved_within, timed
from benchmarks.peers.plain_rota_model import plain_leximin
from solvers import Dataset, Result
from solvers.catalog import find_problem
from solvers.core.run import Run
from solvers.rota.instance import Office
from solvers.rota.search.clashes import any_rota
from solvers.rota.search.goals import days_goal
from solvers.rota.search.task import Task

_SEEDS, _PEER_SECONDS, _MOST_FOR_THE_PEER, _WEEKS = 3, 40, 200, 13


def measure() -> Report:
    _solve(next(_offices(15))[1])
    rows = {
        people: [_under_rules(seed, office) for seed, office in islice(_offices(people), _SEEDS)]
        for people in (30, 100, 200, 1000)
    }
    terms = [_term(s, over_a_term(crowded_office(200, s), _WEEKS, s)) for s in range(_SEEDS)]
    ruled_terms = [_term(seed, office) for seed, office in islice(_offices(30, _WEEKS), _SEEDS)]
    ratios = [row["plain model, s"] / row["Matchboard, s"] * row["proved"] for row in rows[100]]
    gap = max(1 - row["days"] / row["bound on days"] for row in rows[1000])
    targets = [
        proved_within("30 people proved in under a second", rows[30], 1),
        Target(
            "100 people proved at least 3 times as fast as by the plain model",
            f"{figure(min(ratios))} times at the least, {figure(median(ratios))} at the median",
            min(ratios) >= 3 and all(row["same shares"] is not False for row in rows[100]),
        ),
        proved_within("200 people proved within the default limit of 25 s", rows[200], 25),
        Target(
            "at 1,000 people, a valid rota within 2% of the bound on days",
            f"{gap:.1%} at the most",
            gap <= 0.02,
        ),
        proved_within("200 people over 13 weeks, with absences, proved in under 5 s", terms, 5),
    ]
    return Report([[row for own in rows.values() for row in own], terms + ruled_terms], targets)


def _offices(people: int, weeks: int = 0) -> Iterator[tuple[int, Office]]:
    for seed in count():
        office = with_rules(crowded_office(people, seed), seed)
        office = over_a_term(office, weeks, seed) if weeks else office
        if any_rota(Task.of(office), Run())[0] == "feasible":
            yield seed, office


def _solve(office: Office) -> tuple[Result, float]:
    """`replace` drops what the office has cached."""
    return timed(lambda: solvers.solve(Dataset(find_problem("rota"), replace(office))))


def _under_rules(seed: int, office: Office) -> dict[str, Any]:
    people, (result, seconds) = len(office.survey.people), _solve(office)
    theirs, their_seconds = None, None
    if people <= _MOST_FOR_THE_PEER:
        theirs, their_seconds = timed(lambda: plain_leximin(office, _PEER_SECONDS))
    ours = np.bincount(result.solution.people, minlength=people)
    return {
        "people": people,
        "rules": len(office.survey.rules),
        "seed": seed,
        "Matchboard, s": seconds,
        "proved": result.status == "optimal",
        "days": int(ours.sum()),
        "bound on days": int(days_goal(Task.of(office)).ideal.sum()),
        "plain model, s": their_seconds,
        "it proved": None if their_seconds is None else theirs is not None,
        "same shares": theirs and sorted(theirs / office.wanted) == sorted(ours / office.wanted),
    }


def _term(seed: int, office: Office) -> dict[str, Any]:
    result, seconds = _solve(office)
    return {
        "people": len(office.survey.people),
        "weeks": _WEEKS,
        "rules": len(office.survey.rules),
        "seed": seed,
        "Matchboard, s": seconds,
        "proved": result.status == "optimal",
    }
