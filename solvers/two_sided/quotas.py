"""Reserves or ceilings as arrays, and which of them apply to whom."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Ints, group_starts, ints
from solvers.core.survey import Survey
from solvers.two_sided.policy import Quota


class Quotas(NamedTuple):
    """Place p's quotas are `starts[p]:starts[p + 1]`.

    Bit j of `masks[k]` is set if the applicant of pair k counts towards its place's j-th quota.
    """

    starts: Ints
    seats: Ints
    masks: Ints

    @classmethod
    def of(
        cls, quotas: Sequence[Quota], survey: Survey, applicants: Ints, places: Ints
    ) -> "Quotas":
        owners, masks = ints([quota.place for quota in quotas]), np.zeros_like(applicants)
        starts, count = group_starts(owners, len(survey.places)), len(survey.applicants)
        cohorts = {quota.groups: quota for quota in quotas}
        numbers = {groups: number for number, groups in enumerate(cohorts)}
        members = ints(
            [n * count + a for n, own in enumerate(cohorts.values()) for a in own.members(survey)]
        )
        cohort = ints([numbers[quota.groups] for quota in quotas])
        for bit in range(int(np.diff(starts).max(initial=0))):
            at_place = np.full(len(survey.places), -1)
            own = np.flatnonzero(np.diff(starts) > bit)
            at_place[own] = cohort[starts[own] + bit]
            masks |= ints(np.isin(at_place[places] * count + applicants, members)) << bit
        return cls(starts, ints([quota.seats for quota in quotas]), masks)

    def at(self, place: int) -> Ints:
        """The seats of each of the place's quotas."""
        return self.seats[self.starts[place] : self.starts[place + 1]]
