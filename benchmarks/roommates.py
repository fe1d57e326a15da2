"""Roommates.

Random groups with strict lists, 40 a row, go to `stable` and to algmatch, which are compared on
whether a stable pairing exists. Each of our answers is audited: a pairing for blocking pairs, and
"none" by its stable partition. Times are means, and include building each side's own structures.

The two programs ask different questions. We accept a stable pairing that leaves someone alone, as
one must in a group of nine, and algmatch answers "none" to it. So algmatch is asked twice: about
the group as given, and about an equivalent group in which nobody need be alone. There each person
lists a stand-in last, and the stand-ins left over pair with each other.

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
_SHAPES = ((8, None), (9, None), (40, None), (41, None), (150, None), (12, 4), (60, 10))
_PLAIN, _PADDED, _ALONE = "agree as given", "agree with stand-ins", "differ, someone alone"
_SEARCHED = (20, 21, 41, 100, 101, 1000)


def measure() -> Report:
    solvers.solve(solvers.generate("roommates", people=5))
    rows = [_agreement(people, length) for people, length in _SHAPES]
    total = _GROUPS * len(rows)
    plain, padded, alone = (sum(row[key] for row in rows) for key in (_PLAIN, _PADDED, _ALONE))
    aim = "agree with algmatch on whether a stable pairing exists, given stand-ins"
    targets = [
        Target(aim, f"{padded} of {total} groups", padded == total),
        Target(
            "without stand-ins, differ only where our stable pairing leaves someone alone",
            f"{alone} of the {total - plain} groups where the two differ",
            plain + alone == total,
        ),
    ]
    return Report([rows, [_fewest(people) for people in _SEARCHED]], targets)


def _agreement(people: int, length: int | None) -> dict[str, Any]:
    counts, ours, theirs = Counter[str](), 0.0, 0.0
    for seed in range(_GROUPS):
        dataset = solvers.generate("roommates", seed=seed, people=people, list_length=length)
        lists = _dictionary(dataset.instance)
        result, seconds = timed(partial(solvers.solve, dataset, "stable"))
        found, peer_seconds = timed(partial(_peer_finds_one, lists))
        exists = result.status == "optimal"
        counts["have a stable pairing"] += exists
        counts[_PLAIN] += found == exists
        counts[_ALONE] += found != exists and bool(result.unmatched)
        counts[_PADDED] += _peer_finds_one(_with_stand_ins(lists)) == exists
        ours, theirs = ours + seconds, theirs + peer_seconds
    return {
        "people": people,
        "lists": f"about {length}" if length else "complete",
        **counts,
        "ours, ms": 1000 * ours / _GROUPS,
        "algmatch's time over ours": theirs / ours,
    }


def _with_stand_ins(lists: dict[int, list[int]]) -> dict[int, list[int]]:
    size = len(lists)
    stand_ins = {size + p: [p, *(size + q for q in lists if q != p)] for p in lists}
    return {p: [*own, size + p] for p, own in lists.items()} | stand_ins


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
