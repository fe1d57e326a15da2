"""Roommates.

Random groups with strict lists, 40 a row, go to `stable` and to algmatch, which are compared on
whether a stable pairing exists. Each of our answers is audited: a pairing for blocking pairs, and
"none" by its stable partition. Times are means, and include building each side's own structures.
The second table is `almost-stable` on complete lists, five groups a row, with 2 seconds each.
"""

from collections import Counter
from functools import partial
from statistics import mean
from typing import Any

from algmatch import StableRoommatesProblem

import solvers
from benchmarks.harness import Report, Target, timed
from solvers.roommates.instance import Group

_GROUPS = 40
_SHAPES = ((8, None), (9, None), (40, None), (41, None), (200, None), (12, 4), (100, 10))
_SEARCHED = (20, 21, 41, 100, 101, 1000)


def measure() -> Report:
    solvers.solve(solvers.generate("roommates", people=5))
    rows = [_agreement(people, length) for people, length in _SHAPES]
    agreed, total = sum(row["algmatch agrees"] for row in rows), _GROUPS * len(rows)
    aim = "`stable` agrees with algmatch on whether a stable pairing exists"
    target = Target(aim, f"{agreed} of {total} groups", agreed == total)
    return Report([rows, [_fewest(people) for people in _SEARCHED]], [target])


def _agreement(people: int, length: int | None) -> dict[str, Any]:
    answers, ours, theirs = Counter[tuple[bool, bool]](), 0.0, 0.0
    for seed in range(_GROUPS):
        dataset = solvers.generate("roommates", seed=seed, people=people, list_length=length)
        result, seconds = timed(partial(solvers.solve, dataset, "stable"))
        found, peer_seconds = timed(partial(_peer_finds_one, _dictionary(dataset.instance)))
        answers[result.status == "optimal", found] += 1
        ours, theirs = ours + seconds, theirs + peer_seconds
    return {
        "people": people,
        "lists": f"about {length}" if length else "complete",
        "have a stable pairing": answers[True, True] + answers[True, False],
        "algmatch agrees": answers[True, True] + answers[False, False],
        "algmatch misses a pairing": answers[True, False],
        "ours, ms": 1000 * ours / _GROUPS,
        "algmatch's time over ours": theirs / ours,
    }


def _dictionary(group: Group) -> dict[int, list[int]]:
    lists = group.lists
    return {p + 1: (lists.options[lists.entries(p)] + 1).tolist() for p in range(len(lists))}


def _peer_finds_one(lists: dict[int, list[int]]) -> bool:
    return StableRoommatesProblem(dictionary=lists).get_stable_matching() is not None


def _fewest(people: int) -> dict[str, Any]:
    datasets = (solvers.generate("roommates", seed=seed, people=people) for seed in range(5))
    runs = [timed(partial(solvers.solve, dataset, time_limit=2)) for dataset in datasets]
    return {
        "people": people,
        "mean blocking pairs": mean(result.metrics["blocking_pairs"] for result, _ in runs),
        "proved fewest": sum(result.status == "optimal" for result, _ in runs),
        "mean seconds": mean(seconds for _, seconds in runs),
    }
