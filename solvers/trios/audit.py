"""Metrics and checked properties of any set of trios."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.audit import Audit, Check, LazyRows, Metric, Row, Standing
from solvers.core.words import counted, joined
from solvers.trios.instance import Cohort, Trios, trio_keys

METRICS = (
    Metric("trios", "Trios", "higher", headline=True),
    Metric(
        "blocking_triples",
        "Blocking trios",
        "lower",
        "Three people who would all rather be together than have what they got.",
        headline=True,
    ),
    Metric(
        "blocking_among_placed",
        "Blocking trios among the placed",
        "lower",
        "Leaves aside those with a member who is in no trio.",
    ),
    Metric("blocking_people", "People in a blocking trio", "lower"),
    Metric("stable_share", "Acceptable trios that do not block", "higher", share=True),
    Metric("unmatched", "People left out", "lower", headline=True),
    Metric("first_choices", "First choices", "higher"),
    Metric("mean_rank", "Mean rank", "lower", "1 is one's favourite pair.", headline=True),
    Metric("worst_rank", "Worst rank", "lower", headline=True),
)
MEMBERS = ("member 1", "member 2", "member 3")


@dataclass(frozen=True, eq=False)
class Teams:
    """What some trios give each person, and which other trios that leaves tempting."""

    cohort: Cohort
    trios: Trios

    @cached_property
    def found(self) -> Ints:
        """Each trio's number among the acceptable ones, or -1."""
        keys = trio_keys(self.cohort.members, len(self.cohort.names))
        own = trio_keys(np.sort(self.trios, axis=1), len(self.cohort.names))
        at = np.searchsorted(keys, own)
        return np.where(np.append(keys, -1)[at] == own, at, -1)

    @cached_property
    def held(self) -> Floats:
        """Each person's rank for their trio; infinite without an acceptable one."""
        held, kept = np.full(len(self.cohort.names), np.inf), self.found[self.found >= 0]
        np.minimum.at(held, self.cohort.members[kept], self.cohort.ranks[kept])
        return held

    @cached_property
    def blocking(self) -> Ints:
        return np.flatnonzero((self.cohort.ranks < self.held[self.cohort.members]).all(axis=1))

    @cached_property
    def blocking_among_placed(self) -> Ints:
        return self.blocking[np.isfinite(self.held[self.cohort.members[self.blocking]]).all(axis=1)]

    def blocking_with(self, person: int) -> Ints:
        return self.blocking[(self.cohort.members[self.blocking] == person).any(axis=1)]

    def named(self, people: list[int]) -> list[str]:
        return [self.cohort.names[person] for person in self.cohort.in_side_order(people)]

    def evidence(self, trios: Ints) -> LazyRows:
        return LazyRows(len(trios), lambda index: self._blocking_row(int(trios[index])))

    def rows(self) -> list[Row]:
        rows = []
        for index in np.argsort(self.trios.min(axis=1), kind="stable"):
            people, trio = self.cohort.in_side_order(self.trios[index].tolist()), self.found[index]
            ranks = self._ranks(trio) if trio >= 0 else {}
            rows.append(
                dict(zip(MEMBERS, self.named(people), strict=True))
                | {f"rank {i}": ranks.get(person) for i, person in enumerate(people, 1)}
            )
        return rows

    def _ranks(self, trio: int) -> dict[int, int]:
        people, ranks = self.cohort.members[trio].tolist(), self.cohort.ranks[trio].tolist()
        return dict(zip(people, ranks, strict=True))

    def _blocking_row(self, trio: int) -> Row:
        ranks = self._ranks(trio)
        gains = [
            f"{self.cohort.names[person]} from "
            + ("no trio" if np.isinf(self.held[person]) else f"rank {self.held[person]:.0f}")
            + f" to rank {ranks[person]}"
            for person in self.cohort.in_side_order(list(ranks))
        ]
        names = self.named(list(ranks))
        reason = f"{joined(names)} would all gain: {joined(gains)}."
        return dict(zip(MEMBERS, names, strict=True)) | {"reason": reason}


def audit(cohort: Cohort, trios: Trios) -> Audit:
    teams = Teams(cohort, trios)
    ranks = teams.held[np.isfinite(teams.held)]
    times = np.bincount(trios.ravel(), minlength=len(cohort.names))
    blocking, inside = teams.blocking, teams.blocking_among_placed
    metrics = {
        "trios": len(trios),
        "blocking_triples": len(blocking),
        "blocking_among_placed": len(inside),
        "blocking_people": len(np.unique(cohort.members[blocking])),
        "stable_share": 1 - len(blocking) / max(len(cohort.members), 1),
        "unmatched": int((times == 0).sum()),
        "first_choices": int((ranks == 1).sum()),
        "mean_rank": float(ranks.mean()) if len(ranks) else None,
        "worst_rank": int(ranks.max()) if len(ranks) else None,
    }
    broken = _broken_rules(teams, times)
    idle = blocking[(times[cohort.members[blocking]] == 0).all(axis=1)]
    checks = (
        Check.unless("valid", "Everyone is in at most one trio, and accepts it", broken),
        Check.unless("stable", "Stable against every other trio", teams.evidence(blocking)),
        Check.unless("stable-among-placed", "Stable among those placed", teams.evidence(inside)),
        Check.unless(
            "maximal", "As full as it can be without changing a trio", teams.evidence(idle)
        ),
    )
    held = np.where(np.isinf(teams.held), np.nan, teams.held)
    return Audit(
        _verdict(metrics, len(broken)),
        metrics,
        checks,
        [_alone(cohort, person) for person in np.flatnonzero(times == 0).tolist()],
        {"Blocking trios": teams.evidence(blocking)},
        Standing("Rank of their two partners", "lower", cohort.names, held),
    )


def _alone(cohort: Cohort, person: int) -> Row:
    return dict.fromkeys(MEMBERS) | {MEMBERS[cohort.side_of[person]]: cohort.names[person]}


def _broken_rules(teams: Teams, times: Ints) -> list[Row]:
    reasons = [
        f"{joined(teams.named(trio))} did not each list the other two."
        for trio in teams.trios[teams.found < 0].tolist()
    ]
    reasons += [
        f"{teams.cohort.names[person]} is placed {times[person]} times."
        for person in np.flatnonzero(times > 1)
    ]
    return [{"reason": reason} for reason in reasons]


def _verdict(metrics: Row, broken: int) -> str:
    formed = f"{counted(metrics['trios'], 'trio')} formed"
    if metrics["unmatched"]:
        formed += f" with {counted(metrics['unmatched'], 'person', 'people')} left out"
    if broken:
        return f"{formed}, but this assignment breaks {counted(broken, 'rule')}."
    if not metrics["blocking_triples"]:
        return f"{formed}, and no three people would all rather be together."
    if not metrics["blocking_among_placed"] and metrics["trios"]:
        return f"{formed}, and no three of those placed would all rather be together."
    others = counted(metrics["blocking_triples"], "other trio")
    return f"{formed}, but the members of {others} would all rather be together."
