"""Which places run out first when groups may eat from any of several, in exact fractions."""

import math
from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from solvers.core.run import Run

Menu = tuple[int, ...]
Servings = dict[Menu, dict[int, int]]


@dataclass
class Group:
    """Those eating from one menu of tied places. `members` are listed by when they began."""

    members: list[tuple[Fraction, list[int]]] = field(default_factory=list)
    size: int = 0
    starts: Fraction = Fraction(0)

    def add(self, start: Fraction, applicants: list[int]) -> None:
        self.members.append((start, applicants))
        self.size += len(applicants)
        self.starts += start * len(applicants)


def first_to_run_out(
    groups: Mapping[Menu, Group], seats: Sequence[int], run: Run
) -> tuple[Fraction, Servings]:
    """The time, at most 1, when some menus are used up, and the ratios in which they were eaten.

    Each guess at the time that proves too late reveals a set of groups with an earlier one
    (Dinkelbach's method). If the run stops, the answer means nothing.
    """
    tight = list(groups)
    while True:
        supply = sum(seats[place] for place in {place for menu in tight for place in menu})
        time = (supply + sum(groups[menu].starts for menu in tight)) / Fraction(
            sum(groups[menu].size for menu in tight)
        )
        time = min(time, Fraction(1))
        if len(groups) == 1:
            return time, {tight[0]: {place: seats[place] for place in tight[0]}}
        unit = math.lcm(time.denominator, *(groups[menu].starts.denominator for menu in tight))
        needs = {
            menu: int((groups[menu].size * time - groups[menu].starts) * unit) for menu in tight
        }
        servings, stuck = _serve(needs, {p: seats[p] * unit for menu in tight for p in menu}, run)
        if not stuck:
            return time, servings
        tight = [menu for menu in tight if menu in stuck]


def _serve(needs: Mapping[Menu, int], room: dict[int, int], run: Run) -> tuple[Servings, set[Menu]]:
    """A maximum flow in integers of any length, and the groups that cannot all be served."""
    eaters: dict[int, dict[Menu, int]] = {place: {} for place in room}
    stuck: set[Menu] = set()
    for menu in sorted(needs, key=lambda menu: (len(menu), menu)):
        need = needs[menu]
        while need and menu not in stuck and not run.should_stop():
            steps, seen = _way_to_room(menu, room, eaters, stuck)
            if not steps:
                stuck |= seen
                break
            given_up = [(g, place) for (g, _), (_, place) in zip(steps[1:], steps, strict=False)]
            amount = min(need, room[steps[-1][1]], *(eaters[p][g] for g, p in given_up))
            for group, place in steps:
                eaters[place][group] = eaters[place].get(group, 0) + amount
            for group, place in given_up:
                eaters[place][group] -= amount
                if not eaters[place][group]:
                    del eaters[place][group]
            room[steps[-1][1]] -= amount
            need -= amount
    servings: Servings = {menu: {} for menu in needs}
    for place, amounts in eaters.items():
        for menu, amount in amounts.items():
            servings[menu][place] = amount
    return servings, stuck


def _way_to_room(
    first: Menu, room: Mapping[int, int], eaters: Mapping[int, Mapping[Menu, int]], stuck: set[Menu]
) -> tuple[list[tuple[Menu, int]], set[Menu]]:
    """Groups, each with the place it would eat more of; or failing that, all that were tried."""
    pushed_from: dict[Menu, tuple[Menu, int] | None] = {first: None}
    queue, visited = deque([first]), set()
    while queue:
        menu = queue.popleft()
        if (free := next((place for place in menu if room[place]), None)) is not None:
            steps = [(menu, free)]
            while step := pushed_from[steps[-1][0]]:
                steps.append(step)
            return steps[::-1], set()
        for place in menu:
            if place in visited:
                continue
            visited.add(place)
            for other in eaters[place]:
                if other not in pushed_from and other not in stuck:
                    pushed_from[other] = menu, place
                    queue.append(other)
    return [], set(pushed_from)
