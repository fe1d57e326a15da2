"""Metrics and checked properties of any pairing."""

from functools import cached_property
from typing import Any

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.audit import Audit, Check, LazyRows, Metric, Row, Standing
from solvers.core.run import Run
from solvers.core.words import counted
from solvers.roommates.instance import Group, Pairing
from solvers.roommates.lasting import internally_stable_pairs, irreversible_pairs, q_stability
from solvers.roommates.search import first_partition

METRICS = (
    Metric("matched", "People with a roommate", "higher"),
    Metric("pairs", "Pairs", "higher", headline=True),
    Metric("unmatched", "People alone", "lower", headline=True),
    Metric(
        "blocking_pairs",
        "Blocking pairs",
        "lower",
        "Two people who would both rather share with each other than keep what they got.",
        headline=True,
    ),
    Metric("blocking_people", "People in a blocking pair", "lower"),
    Metric("first_choices", "First choices", "higher", headline=True),
    Metric("mean_rank", "Mean rank", "lower", "1 is a first choice.", headline=True),
    Metric("worst_rank", "Worst rank", "lower"),
    Metric("profile", "People at rank 1, 2, …"),
    Metric(
        "irreversible_pairs",
        "Pairs that nobody could break up",
        "higher",
        "They would last even if everyone else were alone.",
    ),
    Metric(
        "internally_stable_pairs",
        "Pairs that are stable among themselves",
        "higher",
        "The most of the pairs in which no two people would rather have each other.",
    ),
)

_NOTHING = np.iinfo(np.int64).max


class Stability:
    """A pairing beside its group, each pair seen from both ends."""

    def __init__(self, group: Group, pairing: Pairing) -> None:
        self.group = group
        self.owners = np.concatenate([pairing.first, pairing.second])
        self.others = np.concatenate([pairing.second, pairing.first])
        self.entries = group.lists.find(self.owners, self.others)
        self.listed = self.entries[self.entries >= 0]
        self.loads = np.bincount(self.owners, minlength=len(group.names))
        self.ranks = np.full(len(group.names), _NOTHING)
        np.minimum.at(self.ranks, group.lists.owners[self.listed], group.lists.ranks[self.listed])

    @cached_property
    def blocking(self) -> Ints:
        """The blocking pairs, as entries of the group's lists."""
        lists = self.group.lists
        return np.flatnonzero(
            (lists.owners < lists.options)
            & (lists.ranks < self.ranks[lists.owners])
            & (self.group.ranks_back < self.ranks[lists.options])
        )

    def evidence(self) -> LazyRows:
        return LazyRows(len(self.blocking), lambda index: self._worded(int(self.blocking[index])))

    @cached_property
    def _roommates(self) -> Ints:
        lists, found = self.group.lists, np.full(len(self.ranks), -1)
        found[self.owners] = self.others
        best = self.listed[lists.ranks[self.listed] == self.ranks[lists.owners[self.listed]]]
        found[lists.owners[best]] = lists.options[best]
        return found

    def _worded(self, entry: int) -> Row:
        lists, names = self.group.lists, self.group.names
        one, other = int(lists.owners[entry]), int(lists.options[entry])
        mine = self._wish(one, other, int(lists.ranks[entry]))
        theirs = self._wish(other, one, int(self.group.ranks_back[entry]))
        return {"person": names[one], "other": names[other], "reason": f"{mine}; {theirs}."}

    def _wish(self, person: int, other: int, rank: int) -> str:
        names = self.group.names
        if not self.loads[person]:
            return f"{names[person]} is alone and would share with {names[other]}"
        held = "not acceptable" if self.ranks[person] == _NOTHING else f"rank {self.ranks[person]}"
        has = names[self._roommates[person]]
        return f"{names[person]} prefers {names[other]} (rank {rank}) to {has} ({held})"


def audit(group: Group, pairing: Pairing) -> Audit:
    state, lists = Stability(group, pairing), group.lists
    ranks, alone = lists.ranks[state.listed], np.flatnonzero(state.loads == 0).tolist()
    metrics = {
        "matched": len(group.names) - len(alone),
        "pairs": len(pairing),
        "unmatched": len(alone),
        "blocking_pairs": len(state.blocking),
        "blocking_people": len(
            np.union1d(lists.owners[state.blocking], lists.options[state.blocking])
        ),
        "first_choices": int((ranks == 1).sum()),
        "mean_rank": float(ranks.mean()) if len(ranks) else None,
        "worst_rank": int(ranks.max()) if len(ranks) else None,
        "profile": np.bincount(ranks)[1:].tolist(),
    }
    valid = Check.unless("valid", "One roommate at most, listed both ways", _broken_rules(state))
    left_over = alone if len(alone) > 1 else []
    checks: tuple[Check, ...] = (
        valid,
        Check.unless("stable", "Stable: no two would both gain by switching", state.evidence()),
        Check.unless(
            "everyone-paired",
            "Everybody is paired, but for one of an odd number",
            [{"reason": f"{group.names[person]} is alone."} for person in left_over],
        ),
    )
    if valid.holds and len(state.blocking) and not lists.has_ties:
        figures, lasting = _lasting(state)
        metrics, checks = metrics | figures, (*checks, lasting)
    standing = np.where(state.ranks == _NOTHING, np.nan, state.ranks)
    blanks = {"roommate": None, "rank": None, "roommate_rank": None}
    return Audit(
        _verdict(len(group.names), metrics, len(valid.evidence)),
        metrics,
        checks,
        [{"person": group.names[person], **blanks} for person in alone],
        {"Blocking pairs": state.evidence()},
        Standing("Rank of their roommate", "lower", group.names, standing),
    )


def _lasting(state: Stability) -> tuple[dict[str, Any], Check]:
    """The stable partition is only a certificate here, and is verified before it is believed."""
    group, partition = state.group, first_partition(state.group, Run())
    mates, successors = np.full((2, len(group.names)), -1)
    mates[state.owners] = state.others
    people, pointing = partition.graph.people, partition.successors >= 0
    successors[people[pointing]] = people[partition.successors[pointing]]
    if not is_stable_partition(group, people[pointing], successors[people[pointing]]):
        raise AssertionError("The audit was given a partition that is not stable")
    found = irreversible_pairs(group, mates), internally_stable_pairs(group, mates)
    figures = {"irreversible_pairs": found[0], "internally_stable_pairs": found[1]}
    return figures, q_stability(group, found, successors)


def is_stable_partition(group: Group, people: Ints, successors: Ints) -> bool:
    """Whether these pointers are a stable partition: the proof behind "no stable pairing"."""
    lists = group.lists
    entries = lists.find(people, successors)
    if (entries < 0).any() or not np.array_equal(np.unique(people), np.sort(successors)):
        return False
    of_predecessor = np.full(len(group.names), _NOTHING)
    of_predecessor[successors] = group.ranks_back[entries]
    tempted = (lists.ranks < of_predecessor[lists.owners]) & (
        group.ranks_back < of_predecessor[lists.options]
    )
    return bool((lists.ranks[entries] <= of_predecessor[people]).all() and not tempted.any())


def _broken_rules(state: Stability) -> list[Row]:
    names, half = state.group.names, len(state.owners) // 2
    unlisted = np.flatnonzero(state.entries[:half] < 0)
    reasons = [
        f"{names[one]} is paired with themselves."
        if one == other
        else f"{names[one]} and {names[other]} did not both list each other."
        for one, other in zip(state.owners[unlisted], state.others[unlisted], strict=True)
    ]
    loads = np.bincount(state.owners[state.owners != state.others], minlength=len(names))
    reasons += [f"{names[p]} has {loads[p]} roommates." for p in np.flatnonzero(loads > 1)]
    return [{"reason": reason} for reason in reasons]


def _verdict(people: int, metrics: dict[str, Any], broken: int) -> str:
    paired = f"{metrics['matched']:,} of {counted(people, 'person', 'people')} paired"
    if broken:
        return f"{paired}, but this pairing breaks {counted(broken, 'rule')}."
    if blocking := metrics["blocking_pairs"]:
        return f"{paired}, but {counted(blocking, 'pair')} would rather share with each other."
    return f"{paired}, and no two would both rather share with each other."
