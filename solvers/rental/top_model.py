"""Schedules that give only top choices, as a constraint model."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from solvers.core.arrays import ints
from solvers.core.run import Run
from solvers.engines.constraints import ModelSolution, new_model, solve_model
from solvers.rental.instance import Rental, Schedule

_MOST_CELLS = 4000


def is_small(rental: Rental, periods: int) -> bool:
    return len(rental.lists.options) * periods <= _MOST_CELLS


def shorter_schedule(
    rental: Rental, run: Run, top: int, bound: int, known: int
) -> tuple[Schedule | None, int]:
    """A schedule of fewer periods than `known` if one is found, and the best lower bound."""
    grid = _Grid(rental, known - 1, top)
    length = grid.model.new_int_var(bound, known - 1, "")
    for had in grid.had:
        grid.model.add(had[-1] == 1)
        grid.model.add(length >= known - sum(had))
    grid.model.minimize(length)
    answer = solve_model(grid.model, run, improved=lambda n: run.report(None, f"{n:.0f} periods"))
    if answer.status == "none_exists":
        return None, known
    return grid.schedule(answer), max(bound, math.ceil(answer.bound or 0))


def worthier_schedule(
    rental: Rental, run: Run, top: int, known: int, bound: int
) -> tuple[Schedule | None, int, int]:
    """A schedule worth more than `known` if one is found, the best value, and the best bound."""
    grid = _Grid(rental, rental.periods, top)
    worth = rental.worth_of_position(np.arange(1, rental.items + 2)).tolist()
    terms = []
    for pair, period, better in grid.cells():
        if run.should_stop():
            return None, known, bound
        # One flag for each position at which the loan may be made; the best true one is chosen.
        reachable = range(max(len(better) + 1 - period, 0), min(top, len(better) + 1))
        flags = {skipped: grid.model.new_bool_var("") for skipped in reachable}
        grid.model.add(sum(flags.values()) == grid.gets(pair, period))
        needed = sum((len(better) - skipped) * flag for skipped, flag in flags.items())
        grid.model.add(needed <= sum(grid.had[other][period - 1] for other in better))
        terms += [(worth[skipped], flag) for skipped, flag in flags.items()]
    value = sum(amount * flag for amount, flag in terms)
    grid.model.add(value > known)
    grid.model.maximize(value)
    answer = solve_model(
        grid.model,
        run,
        improved=lambda found: run.report(None, f"value {found:,.0f}"),
        options={"linearization_level": 2},
    )
    if answer.bound is None:
        return None, known, known if answer.status == "none_exists" else bound
    found = sum(amount for amount, flag in terms if answer.values[flag.index])
    proved = found if answer.status == "optimal" else min(bound, math.ceil(answer.bound))
    return grid.schedule(answer), found, proved


class _Grid:
    """`had[pair][t]` says that the pair was given by period t."""

    def __init__(self, rental: Rental, periods: int, top: int) -> None:
        self.model, self._rental, self._periods = new_model(), rental, range(1, periods + 1)
        lists, survey = rental.lists, rental.survey
        # Pairs go in order of name, so that the search does not depend on the order of rows.
        named = zip(lists.owners.tolist(), lists.options.tolist(), strict=True)
        keys = [(survey.applicants[owner], survey.places[title]) for owner, title in named]
        self._order = sorted(range(len(keys)), key=keys.__getitem__)
        self.had: list[list[Any]] = [[0] for _ in keys]
        for pair in self._order:
            self.had[pair] += [self.model.new_bool_var("") for _ in self._periods]
        rows: dict[tuple[str, int, int, int], list[Any]] = {}
        for pair, period, better in self.cells():
            gets, title = self.gets(pair, period), int(lists.options[pair])
            self.model.add(gets >= 0)
            rows.setdefault(("customer", int(lists.owners[pair]), period, 1), []).append(gets)
            rows.setdefault(("title", title, period, int(rental.copies[title])), []).append(gets)
            if len(better) >= top:
                before = sum(self.had[other][period - 1] for other in better)
                self.model.add((len(better) - top + 1) * self.had[pair][period] <= before)
        for (*_, room), members in rows.items():
            self.model.add(sum(members) <= room)

    def gets(self, pair: int, period: int) -> Any:
        return self.had[pair][period] - self.had[pair][period - 1]

    def cells(self) -> Iterator[tuple[int, int, list[int]]]:
        """Each pair and period, with the pairs that its customer ranks higher."""
        lists = self._rental.lists
        for pair in self._order:
            start = int(lists.starts[lists.owners[pair]])
            better = [e for e in range(start, pair) if lists.ranks[e] < lists.ranks[pair]]
            for period in self._periods:
                yield pair, period, better

    def schedule(self, answer: ModelSolution) -> Schedule | None:
        if answer.status not in ("optimal", "feasible"):
            return None
        spans = ints([sum(answer.values[flag.index] for flag in had[1:]) for had in self.had])
        pairs = np.flatnonzero(spans)
        return Schedule.of(self._rental, pairs, len(self._periods) + 1 - spans[pairs])
