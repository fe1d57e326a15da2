"""The exact search: the most people served, then the least cost, then the choice among equals."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property

from solvers.core.arrays import ints
from solvers.core.run import Run
from solvers.engines.programs import Expression, Solved, total, whole_bound
from solvers.rota.advice.offers import Compromise, Offers
from solvers.rota.advice.program import Model, reporter, seat_count
from solvers.rota.tidy.comfort import change_costs, wish_points

MOST_SEATS = 250_000
_SEATS_FOR_TIES = 2_500
_LEVELS_FOR_TIES = 20
_SEATS_FOR_WISHES = 600
_LARGEST_WEIGHT = 40_000
_SLACK = 1e-6
_TIME_FOR_TIDYING, _MOST_SECONDS_FOR_TIDYING = 0.1, 3.0


class Proof:
    """The best compromise so far, and bounds on the people served and on what so many cost."""

    def __init__(self, offers: Offers, compromise: Compromise, run: Run) -> None:
        self.offers, self.compromise, self.run = offers, compromise, run
        self.most_served = offers.most_served
        self.out_of_time = False
        self._least_cost = 0.0

    @property
    def least_cost(self) -> float:
        return max(self._least_cost, self.offers.least_cost(self.compromise.count))

    @property
    def count_proved(self) -> bool:
        return self.compromise.count >= self.most_served

    @property
    def complete(self) -> bool:
        return self.count_proved and self.compromise.cost <= self.least_cost + _SLACK

    def prove_count(self) -> None:
        if self.count_proved or not (model := self._model):
            return
        solved = self._solve(model, model.count, True, "{:,.0f} people served")
        if solved.objective is not None and round(solved.objective) > self.compromise.count:
            self.compromise = model.compromise(solved)
        if solved.bound is not None:
            self.most_served = min(self.most_served, whole_bound(solved.bound, maximise=True))

    def prove_cost(self) -> None:
        if self.complete or not self.count_proved or not (model := self._model):
            return
        model.program.require(model.count >= self.compromise.count)
        wording = f"{self.compromise.count:,} people served, at a cost of {{:,.6g}}"
        solved = self._solve(model, model.cost, False, wording)
        if solved.objective is not None and solved.objective < self.compromise.cost - _SLACK:
            self.compromise = model.compromise(solved)
        self._least_cost = (
            self.compromise.cost if solved.status == "optimal" else solved.bound or 0.0
        )

    def choose_among_equals(self, tidy: bool) -> None:
        """Other people or concessions may do as well, and leave a fairer or a tidier rota."""
        offers, compromise = self.offers, self.compromise
        no_choice = compromise.count == offers.servable.sum() and not compromise.concessions
        if not self.complete or no_choice or seat_count(offers, merged=False) > _SEATS_FOR_TIES:
            return
        model = Model.of(offers, self.run, partial=True)
        if model is None or len(levels := _share_levels(model)) > _LEVELS_FOR_TIES:
            return
        model.program.require(model.count >= compromise.count)
        if model.costs:
            model.program.require(model.cost <= compromise.cost + _SLACK)
        objectives = [] if compromise.served.all() else list(_fairness(model, levels))
        start = model.start(compromise)
        for objective in [*objectives, *(_tidiness(model) if tidy else ())]:
            self.run.report(None, "choosing among equally good answers")
            solved = model.program.solve(
                objective, self.run, maximise=True, start=start, seconds=self._seconds()
            )
            if solved.status != "optimal" or solved.objective is None:
                self.out_of_time = solved.status in ("feasible", "timeout")
                return
            self.compromise = model.compromise(solved)
            start = {variable: solved.value(variable) for variable in _variables(model)}
            model.program.require(objective >= round(solved.objective) - 0.01)

    @cached_property
    def _model(self) -> Model | None:
        if seat_count(self.offers, merged=True) > MOST_SEATS:
            self.run.warn("This office is too large for the exact search, so nothing was proved.")
            return None
        return Model.of(self.offers, self.run)

    def _seconds(self) -> float:
        kept = min(self.run.time_limit * _TIME_FOR_TIDYING, _MOST_SECONDS_FOR_TIDYING)
        return max(self.run.remaining - kept, 0)

    def _solve(self, model: Model, objective: Expression, maximise: bool, wording: str) -> Solved:
        solved = model.program.solve(
            objective,
            self.run,
            maximise=maximise,
            start=model.start(self.compromise),
            seconds=self._seconds(),
            improved=reporter(self.run, wording),
        )
        assert solved.status != "none_exists", "The program refused a known solution"
        self.out_of_time |= solved.status != "optimal"
        return solved


def _variables(model: Model) -> list[Expression]:
    days = [day for days in model.days.values() for day in days]
    return [*model.seats.values(), *model.yields.values(), *model.served.values(), *days]


def _share_levels(model: Model) -> list[Fraction]:
    wanted = model.offers.access.wanted.tolist()
    return sorted(
        {Fraction(k, wanted[p]) for p, days in model.days.items() for k in range(len(days))}
    )


def _fairness(model: Model, levels: list[Fraction]) -> Iterator[Expression]:
    """Leximin: the most people above each share in turn, a few shares to an objective."""
    wanted = model.offers.access.wanted.tolist()
    terms: list[Expression] = []
    span = 1
    for level in levels:
        places = {person: math.floor(level * wanted[person]) for person in model.days}
        above = [days[places[p]] for p, days in model.days.items() if places[p] < len(days)]
        if terms and span * (len(above) + 1) > _LARGEST_WEIGHT:
            yield total(terms)
            terms, span = [], 1
        terms = [(len(above) + 1) * total(terms), *above]
        span *= len(above) + 1
    if terms:
        yield total(terms)


def _tidiness(model: Model) -> Iterator[Expression]:
    seats = ints(list(model.seats)).reshape(-1, 3).T
    office = model.offers.office
    aims = [-change_costs(office, *seats)]
    if len(model.seats) <= _SEATS_FOR_WISHES:
        aims.append(wish_points(office, *seats))
    for points in aims:
        if points.any():
            yield total(p * x for p, x in zip(points.tolist(), model.seats.values(), strict=True))
