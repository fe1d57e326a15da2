"""A rental market, what algorithms may require of it, and a schedule of loans."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.core.algorithm import Requirement
from solvers.core.arrays import ArrayEquality, Floats, Ints, ints
from solvers.core.errors import Fault, InputError
from solvers.core.preferences import Preferences
from solvers.core.survey import Survey
from solvers.core.words import counted
from solvers.rental.terms import MONTH, MOST_PERIODS, UNLIMITED, Terms
from solvers.rental.wishes import Wishes, wishes_of

_LARGEST_VALUE = 10**13


@dataclass(frozen=True, eq=False)
class Rental(ArrayEquality):
    """Customers (the applicants) and titles (the places, with their copies) over `periods`.

    A pair is an entry of `lists`. Without plans, everyone takes one title a period and returns it
    for the next; with plans, a period is a day.
    """

    survey: Survey
    terms: Terms
    wishes: Wishes
    periods: int
    power: int | None

    @classmethod
    def of(
        cls,
        survey: Survey,
        terms: Terms,
        periods: int | None = None,
        power: int | None = None,
        demand_seed: int = 0,
    ) -> "Rental":
        periods = periods or _usual_periods(survey, terms)
        rental = cls(survey, terms, wishes_of(survey, terms, periods, demand_seed), periods, power)
        if rental.items ** (power or 0) > _LARGEST_VALUE:
            message = f"With {rental.items:,} titles, values at the power {power} are too large."
            raise InputError(Fault(f"{message} Choose a lower power.", parameter="power"))
        return rental

    @property
    def lists(self) -> Preferences:
        return self.wishes.lists

    @property
    def copies(self) -> Ints:
        return self.survey.capacities

    @cached_property
    def items(self) -> int:
        """The n of the value (n − j + 1)^k."""
        return max(len(self.survey.places), int(self.survey.applicant_lists.ranks.max(initial=0)))

    @cached_property
    def limits(self) -> tuple[Ints, Ints]:
        """How many titles each customer may hold at once, and get in a month."""
        if plans := self.terms.plans:
            return plans.at_once[plans.of_customer], plans.a_month[plans.of_customer]
        return np.ones(len(self.lists), np.int64), np.full(len(self.lists), UNLIMITED)

    @cached_property
    def has_fixed_lists(self) -> bool:
        spells = np.bincount(self.wishes.pairs, minlength=len(self.lists.options))
        whole = (self.wishes.firsts == 1) & (self.wishes.lasts == UNLIMITED)
        return bool((spells == 1).all() and whole.all())

    @property
    def is_steady(self) -> bool:
        """Whether every period offers the same pairs at the same values."""
        values = self.terms.values
        return self.has_fixed_lists and not (values and values.periods.any())

    def worth_of_position(self, positions: Ints) -> Ints:
        return np.maximum(self.items + 1 - positions, 1) ** (
            1 if self.power is None else self.power
        )

    def worth(self, pairs: Ints, periods: Ints | int) -> Floats:
        """What each pair is worth in its period: by the table of values, by score, or by rank."""
        usual, codes, amounts = self._values
        asked = pairs * (MOST_PERIODS + 1) + np.minimum(periods, MOST_PERIODS)
        found = np.searchsorted(codes, asked)
        return np.where(codes[found] == asked, amounts[found], usual[pairs])

    def describe(self) -> str:
        survey, terms = self.survey, self.terms
        return (
            f"{counted(len(survey.applicants), 'customer')}, "
            f"{counted(len(survey.places), 'title')} in "
            f"{counted(int(self.copies.sum()), 'copy', 'copies')}, "
            f"{counted(self.periods, 'day' if terms.plans else 'period')}"
            + (f", {counted(len(terms.plans.names), 'plan')}" if terms.plans else "")
            + ("" if self.has_fixed_lists else ", lists that change")
        )

    @cached_property
    def _values(self) -> tuple[Floats, Ints, Floats]:
        """Each pair's usual value; and the others, by a sorted code of pair and period."""
        end, values = ints([np.iinfo(np.int64).max]), self.terms.values
        if values is None:
            return self._values_from_lists(), end, np.zeros(1)
        pairs = self.lists.find(values.applicants, values.places)
        always, dated = (pairs >= 0) & (values.periods == 0), (pairs >= 0) & (values.periods > 0)
        usual = np.zeros(len(self.lists.options))
        usual[pairs[always]] = values.amounts[always]
        codes = np.append(pairs[dated] * (MOST_PERIODS + 1) + values.periods[dated], end)
        order = np.argsort(codes)
        return usual, codes[order], np.append(values.amounts[dated], 0)[order]

    def _values_from_lists(self) -> Floats:
        written, lists = self.survey.applicant_lists, self.lists
        if written.scores is None or self.power is not None:
            return self.worth_of_position(lists.ranks).astype(np.float64)
        # A title added later has no score of its own, and takes its customer's lowest.
        lowest = np.full(len(lists), np.nan)
        np.fmin.at(lowest, written.owners, written.scores)
        scores = np.nan_to_num(lowest, nan=1)[lists.owners]
        scores[lists.find(written.owners, written.options)] = written.scores
        return scores


@dataclass(frozen=True, eq=False)
class Schedule:
    """`applicants[k]` gets `places[k]` in `periods[k]`, and it is free again in `returns[k]`.

    `top` is the limit on choices that it was made to keep. `ceiling` is the most value that
    knowing the future could give. A simulation's other replicates are its `reruns`. A user's own
    schedule may break any rule.
    """

    applicants: Ints
    places: Ints
    periods: Ints
    returns: Ints
    top: int | None = None
    ceiling: float | None = None
    reruns: tuple["Schedule", ...] = ()

    @classmethod
    def of(cls, rental: Rental, pairs: Ints, periods: Ints) -> "Schedule":
        """Loans of one period each."""
        return cls(rental.lists.owners[pairs], rental.lists.options[pairs], periods, periods + 1)


def exact_sum(values: Floats) -> float:
    """A sum that stays a whole number, however large, if its terms are."""
    listed = values.tolist()
    return sum(map(int, listed)) if (values % 1 == 0).all() else math.fsum(listed)


def _usual_periods(survey: Survey, terms: Terms) -> int:
    if terms.plans:
        return 3 * MONTH
    named = [table.periods for table in (terms.values, terms.updates) if table]
    last = int(np.concatenate([terms.catalogue.releases, *named]).max(initial=1))
    if terms.values and terms.values.periods.any():
        return last
    longest = int(np.diff(survey.applicant_lists.starts).max(initial=1))
    return min(max(last, longest), MOST_PERIODS)


NO_PLANS = Requirement(
    "customers without subscription plans", lambda rental: rental.terms.plans is None
)
PLANS = Requirement("a table of subscription plans", lambda rental: rental.terms.plans is not None)
FIXED_LISTS = Requirement("lists that do not change", lambda rental: rental.has_fixed_lists)
NO_VALUES = Requirement(
    "values that come from positions, not from a table", lambda rental: rental.terms.values is None
)
