"""Routes to places that people did not list. Interchangeable people share one, to save arcs."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.one_sided.instance import Pool
from solvers.rules import Rule

ANY_SLOT = -2


class Crowd(NamedTuple):
    """`marks` are the numbers of the rules that name its people, and `own` is its only one."""

    slot: int
    barred: tuple[int, ...]
    marks: tuple[int, ...] = ()
    own: int | None = None
    team: tuple["Crowd", ...] = ()
    position: int = 0


class Crowds:
    """`people` has those of each crowd, in the order of the lottery.

    Nobody in a crowd gets a listed place through it, as the listed pair serves every goal better.
    Someone who could take the same place twice that way is a crowd of one.

    A team is those whom `together` binds. Each has a crowd of their own, for the places that one of
    them lists or had. To any other place they go side by side, each in a crowd of those with the
    same position in teams of the same kind. `teams` has these crowds by person, and `strays` has
    the crowd in which each would go without the others.
    """

    def __init__(self, pool: Pool, in_turn: Sequence[int]) -> None:
        self._pool = pool
        self._barred, self._marks, self._had = (defaultdict[int, list[int]](list) for _ in range(3))
        for person, place in pool.ruled_out.pairs() if pool.ruled_out else ():
            self._barred[person].append(place)
        alone = set[int]()
        for number, rule in enumerate(pool.rules):
            alone.update(rule.who.members if rule.kind.id in ("together", "pin") else ())
            for person in rule.who.members if rule.kind.id != "together" else ():
                self._marks[person].append(number)
        for before in filter(None, (pool.previous, pool.kept)):
            unlisted = pool.lists.find(before.applicants, before.places) < 0
            for person, place in np.transpose([before.applicants, before.places])[
                unlisted
            ].tolist():
                self._had[person].append(place)
        self.people: dict[Crowd, list[int]] = defaultdict(list)
        self.teams: list[dict[int, Crowd]] = []
        self.strays: dict[int, Crowd] = {}
        teams, slots = _teams(pool, in_turn), np.unique(pool.slot).tolist()
        for person in in_turn:
            if person in teams:
                if person == teams[person][0]:
                    self._add_team(teams[person])
                continue
            for slot in slots if pool.wants[person] > 1 else [ANY_SLOT] * pool.wants[person]:
                single = person in alone or person in self._had or slot == -1
                self.people[(self._own if single else self._shared)(person, slot)].append(person)

    def _shared(self, person: int, slot: int) -> Crowd:
        return Crowd(slot, tuple(self._barred[person]), tuple(self._marks[person]))

    def _own(self, person: int, slot: int, without: Sequence[int] = ()) -> Crowd:
        return Crowd(slot, (*self._barred[person], *self._listed(person), *without), own=person)

    def _listed(self, person: int) -> list[int]:
        return list(self._pool.lists.options[self._pool.lists.entries(person)].tolist())

    def _add_team(self, team: list[int]) -> None:
        near = {place for person in team for place in (*self._listed(person), *self._had[person])}
        far = [place for place in range(len(self._pool.seats)) if place not in near]
        kind = tuple(self._shared(person, ANY_SLOT) for person in team)
        self.teams.append({})
        for position, (person, stray) in enumerate(zip(team, kind, strict=True)):
            self.strays[person] = stray
            beside = self.teams[-1][person] = stray._replace(team=kind, position=position)
            for crowd in (self._own(person, ANY_SLOT, far), beside, stray):
                self.people[crowd].append(person)


def _teams(pool: Pool, in_turn: Sequence[int]) -> dict[int, list[int]]:
    """By person, the sets that take one place each and are together either wholly or not at all."""
    together = [rule for rule in pool.rules if rule.kind.id == "together" and rule.who.members]
    linked: dict[int, frozenset[int]] = {}
    for rule in together:
        merged = frozenset(rule.who.members).union(*(linked.get(a, ()) for a in rule.who.members))
        linked |= dict.fromkeys(merged, merged)
    rules: dict[frozenset[int], list[Rule]] = defaultdict(list)
    for rule in together:
        rules[linked[rule.who.members[0]]].append(rule)
    pinned = {a for rule in pool.rules if rule.kind.id == "pin" for a in rule.who.members}
    members: dict[frozenset[int], list[int]] = {
        team: []
        for team, own in rules.items()
        if (len(own) == 1 or all(rule.is_must for rule in own))
        and not any(rule.scope.names for rule in own)
        and pinned.isdisjoint(team)
        and (pool.wants[list(team)] == 1).all()
    }
    teams = {person: members[linked[person]] for person in in_turn if linked.get(person) in members}
    for person, team in teams.items():
        team.append(person)
    return teams
