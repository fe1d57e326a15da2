"""What the search under rules is asked, and the rotas that it passes from step to step."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Ints, ints
from solvers.rota.access import Access, Grid, Rota, days_given
from solvers.rota.advice.offers import Offers
from solvers.rota.instance import Office
from solvers.rota.rules.kinds import ABOUT_ROOMS
from solvers.rota.rules.overlaps import Overlap, overlaps
from solvers.rota.unmet import concessions_in
from solvers.rules import Rule, Selection

Visit = tuple[int, int]
"""A person and a day."""
RuleWeek = tuple[int, int]
"""A rule's number in the task, and a week."""


class Limit(NamedTuple):
    """A rule's inequality on who is in: a sum of visits, and the least that it may be."""

    terms: dict[Visit, int]
    least: int


class Window(NamedTuple):
    """The people who may move in a rota."""

    people: Flags
    grid: Grid


@dataclass(frozen=True)
class Draft:
    """A rota, and the wishes that it keeps. Days within its `limits` keep the same rules.

    Unless `seated`, it came from merged rooms, and may break the rules about rooms.
    """

    grid: Grid
    kept: frozenset[RuleWeek] = frozenset()
    limits: Mapping[RuleWeek, list[Limit]] = field(default_factory=dict)
    seated: bool = True

    @cached_property
    def given(self) -> Ints:
        return days_given(self.grid)

    def patched(self, part: "Draft", days: list[int]) -> "Draft":
        """With these days, and the rules that it covers, from `part`."""
        grid = self.grid.copy()
        grid[:, days] = part.grid[:, days]
        kept = (self.kept - part.limits.keys()) | part.kept
        return Draft(grid, kept, {**self.limits, **part.limits}, self.seated and part.seated)


@dataclass(frozen=True)
class Task:
    """With `offers`, people may give up needs, and `access` has every room that they can afford."""

    office: Office
    access: Access
    rules: tuple[Rule, ...]
    offers: Offers | None = None

    @classmethod
    def of(cls, office: Office, offers: Offers | None = None) -> "Task":
        return cls(office, offers.access if offers else office.access, office.survey.rules, offers)

    @cached_property
    def rule_weeks(self) -> dict[RuleWeek, list[int]]:
        """Each rule's days, in each week in which some of them are still ahead."""
        found = {}
        for number, rule in enumerate(self.rules):
            scope = set(rule.scope.members)
            for week, days in enumerate(self.office.week_days):
                own = [day for day in days if day in scope] if rule.scope.names else days
                if not self.office.past[own].all():
                    found[number, week] = own
        return found

    @cached_property
    def placed(self) -> set[int]:
        """Those whose rooms matter to a rule."""
        return {p for rule in self.rules if rule.kind.id in ABOUT_ROOMS for p in rule.who.members}

    @cached_property
    def overlaps(self) -> list[Overlap]:
        return overlaps(self.rules)

    def with_real_team_days(self) -> "Task":
        """A day on which some of a team are away counts as its day together, but is a poor one.

        So wishes of importance 0 ask for a day with nobody away, and for one with half or fewer.
        """
        hopes = []
        for rule in (rule for rule in self.rules if rule.kind.id == "team-day"):
            away, weeks = self.office.absent[list(rule.who.members)].sum(axis=0), self.office.weeks
            days = ints(rule.scope.members) if rule.scope.names else np.arange(len(away))
            for most in sorted({0, len(rule.who.members) // 2}):
                poor = away[days] > most
                if len(good := days[~poor & np.isin(weeks[days], weeks[days[poor]])]):
                    scope = Selection(("the other days",), tuple(good.tolist()))
                    hopes.append(replace(rule, scope=scope, importance=0))
        return replace(self, rules=(*self.rules, *hopes))

    def only(self, visits: Flags) -> "Task":
        """The task with nobody coming but on these days, or on pinned ones."""
        lists = np.where(visits | self.access.pinned, self.access.lists, -1)
        return replace(self, access=replace(self.access, lists=lists))

    def as_conceded(self, grid: Grid) -> "Task":
        """The task with the concessions of this rota made, and no others."""
        if self.offers is None:
            return self
        access = self.office.access_after(concessions_in(self.office, Rota.of(grid)))
        return replace(self, access=access, offers=None)
