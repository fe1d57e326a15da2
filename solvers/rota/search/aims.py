"""What the search maximises, one aim after another."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Protocol

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.engines.indexed import Terms
from solvers.rota.access import AWAY, Access, Rota, days_given
from solvers.rota.flows import Claims, best_grid
from solvers.rota.needs import total_cost
from solvers.rota.search.model import COST_UNIT, SeatModel
from solvers.rota.search.task import Draft, Task
from solvers.rota.search.weekly import tier_weights
from solvers.rota.unmet import concessions_in

_LOWEST_GAIN, _HIGHEST_GAIN = 10, 10**7


class Stage(Protocol):
    """One criterion for rotas. It may take several aims, which depend on the best rota so far."""

    def score(self, draft: Draft) -> Any: ...

    def aims(self, best: Callable[[], Draft]) -> Iterator["Aim"]: ...


@dataclass(frozen=True)
class Aim:
    """A sum to maximise, in a model and in a rota. No rota beats `most`.

    Values within `slack` of each other differ only by rounding. A `guide` leads to rotas that are
    likely to meet the later aims too. `weights` are for `WeeklyLimits`, given the best's days.
    """

    terms: Callable[[SeatModel], Terms]
    score: Callable[[Draft], int]
    most: int
    slack: int = 0
    guide: "Aim | None" = None
    weights: Callable[[Ints], Ints] | None = None

    def aims(self, best: Callable[[], Draft]) -> Iterator["Aim"]:
        yield self


def gains_aim(access: Access, gains: Ints, most: int | Ints, slack: int = 0) -> Aim:
    """The gains of those of `Claims.equal` that are served. `most` may be a best rota's days."""
    claims, counted = Claims.equal(access), np.flatnonzero(gains)
    people, numbers, gains = claims.people[counted], claims.day_numbers[counted], gains[counted]

    def of_days(given: Ints) -> int:
        return int(gains[numbers <= given[people]].sum())

    return Aim(
        lambda model: dict(zip(ints(model.claims)[counted].tolist(), gains.tolist(), strict=True)),
        lambda draft: of_days(draft.given),
        most if isinstance(most, int) else of_days(most),
        slack,
    )


def steep_gains(claims: Claims) -> Ints:
    """Gains that fall steeply with a claim's rank, so that their sum nearly keeps that order."""
    places = claims.ranks / max(claims.ranks.max(initial=0), 1)
    return ints(np.round(_HIGHEST_GAIN * (_LOWEST_GAIN / _HIGHEST_GAIN) ** places))


def days_aim(access: Access, ideal: Ints) -> Aim:
    return gains_aim(access, np.ones_like(Claims.equal(access).people), ideal)


class Leximin:
    """The most people above each share in turn. Only the best rota's own shares need a proof."""

    def __init__(self, access: Access) -> None:
        self.access, claims = access, Claims.fair(access)
        self.ideal = days_given(best_grid(access, claims))
        self._guide = gains_aim(access, steep_gains(claims), self.ideal)
        self._before, self._after = (
            access.shares(claims.day_numbers - n, claims.people) for n in (1, 0)
        )

    def score(self, draft: Draft) -> list[float]:
        return sorted(self.access.shares(draft.given).tolist())

    def aims(self, best: Callable[[], Draft]) -> Iterator[Aim]:
        access, ideal, level = self.access, np.sort(self.access.shares(self.ideal)), -1.0
        while (shares := np.sort(access.shares(best().given))).max(initial=-1) > level:
            level = shares[shares > level][0]
            # The last step proved how many can get past the previous level. The same number reach
            # this one, so it needs no new proof.
            yield gains_aim(
                access, ints((self._before < level) & (self._after >= level)), best().given
            )
            passing = ints((self._before <= level) & (self._after > level))
            # The flow bounds a level only while the rules have cost nothing below it.
            as_ideal = np.array_equal(np.minimum(shares, level), np.minimum(ideal, level))
            aim = gains_aim(access, passing, self.ideal if as_ideal else int(passing.sum()))
            yield replace(aim, guide=self._guide, weights=partial(tier_weights, access, level))


def served_aim(task: Task, most_served: int) -> Aim:
    """People who get all their days. Those whose pins alone serve them are not counted."""
    access, claims = task.access, Claims.equal(task.access)
    last = ints(claims.day_numbers == access.wanted[claims.people])
    return gains_aim(access, last, most_served - served_by_pins(access))


def served_by_pins(access: Access) -> int:
    return int((access.pinned.sum(axis=1) >= access.wanted).sum())


def cost_aim(task: Task) -> Aim:
    def score(draft: Draft) -> int:
        made = concessions_in(task.office, Rota.of(draft.grid)).values()
        return -sum(round(total_cost({n: s}) / COST_UNIT) for own in made for n, s in own.items())

    return Aim(lambda model: {choice: -cost for choice, cost in model.costs.items()}, score, 0)


def wish_aims(task: Task) -> list[Aim]:
    """The importance of the wishes that are kept in every week."""
    return [_wish_aim(task, sets)] if (sets := _weeks_of_wishes(task)) else []


def weekly_wish_aims(task: Task) -> list[Aim]:
    """A wish that cannot be kept throughout is still kept in as many weeks as can be."""
    whole = _weeks_of_wishes(task)
    weekly = [[key] for keys in whole for key in keys]
    return [_wish_aim(task, weekly)] if weekly != whole else []


def _weeks_of_wishes(task: Task) -> list[list[tuple[int, int]]]:
    weeks: dict[int, list[tuple[int, int]]] = {}
    for number, week in task.rule_weeks:
        if task.rules[number].importance:
            weeks.setdefault(number, []).append((number, week))
    return list(weeks.values())


def hope_aim(task: Task) -> Aim:
    """The most weeks in which the wishes of no importance are kept."""
    return _wish_aim(task, [[key] for key in task.rule_weeks if task.rules[key[0]].importance == 0])


def _wish_aim(task: Task, sets: Sequence[Sequence[tuple[int, int]]]) -> Aim:
    weights = [task.rules[keys[0][0]].importance or 1 for keys in sets]

    def terms(model: SeatModel) -> Terms:
        choices = [model.variable() for _ in sets]
        for choice, keys in zip(choices, sets, strict=True):
            for key in keys:
                model.require({model.kept[key]: 1, choice: -1}, 0)
        return dict(zip(choices, weights, strict=True))

    def score(draft: Draft) -> int:
        return sum(w for w, keys in zip(weights, sets, strict=True) if draft.kept.issuperset(keys))

    return Aim(terms, score, sum(weights))


def keeping_aim(access: Access, now: Ints) -> Aim:
    """Of the days that each person has now, as many as can be."""
    claims = Claims.equal(access)
    return gains_aim(access, ints(claims.day_numbers <= now[claims.people]), now)


def change_aims(task: Task) -> list[Aim]:
    """The fewest changes to the previous rota. In mid-term, the fewest people come first."""
    previous = task.office.previous
    if previous is None:
        return []
    had = [(person, day) for person, day in np.argwhere(previous != AWAY).tolist()]

    def stays(model: SeatModel) -> dict[tuple[int, int], int | None]:
        return {visit: model.seats.get(visit, {}).get(previous[visit]) for visit in had}

    def seats(model: SeatModel) -> Terms:
        new = {choice: -1 for visit, choice in model.visits.items() if previous[visit] == AWAY}
        return new | {seat: 1 for seat in stays(model).values() if seat is not None}

    def people(model: SeatModel) -> Terms:
        unmoved = [model.variable() for _ in previous]
        for visit, choice in model.visits.items():
            if previous[visit] == AWAY:
                model.require({choice: 1, unmoved[visit[0]]: 1}, 0, 1)
        for (person, _), seat in stays(model).items():
            model.require({unmoved[person]: -1} | ({} if seat is None else {seat: 1}), 0)
        return dict.fromkeys(unmoved, 1)

    by_seats = Aim(seats, lambda draft: len(had) - int((draft.grid != previous).sum()), len(had))
    by_people = Aim(people, lambda d: int((d.grid == previous).all(axis=1).sum()), len(previous))
    return [by_people, by_seats] if task.office.term.past else [by_seats]
