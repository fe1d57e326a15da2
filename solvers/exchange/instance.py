"""A pool of patients and donors, and a plan of transplants."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from solvers.core.algorithm import Requirement
from solvers.core.arrays import ArrayEquality, Floats, Ints, ints
from solvers.core.words import counted

ALTRUIST = -1
Repair = Literal["none", "within", "full"]


class Words(NamedTuple):
    """What a pool calls one who receives, one who gives, and the gift."""

    taker: str
    giver: str
    gift: str


@dataclass(frozen=True, eq=False)
class Pool(ArrayEquality):
    """`partners` has each donor's own patient, or ALTRUIST.

    An arc says that the donor `givers[arc]` suits the patient `takers[arc]`. Arcs are sorted by
    donor and then by patient. The worst case has `failures` withdrawals, and then this `repair`.

    A *member* is a patient with all their donors, or an altruist. Patients keep their numbers as
    members, and the altruists follow.
    """

    patients: tuple[str, ...]
    donors: tuple[str, ...]
    partners: Ints
    givers: Ints
    takers: Ints
    weights: Floats
    failure_chances: Floats
    max_cycle: int = 3
    max_chain: int = 3
    failures: int = 1
    repair: Repair = "none"

    @cached_property
    def altruists(self) -> Ints:
        return np.flatnonzero(self.partners == ALTRUIST)

    @cached_property
    def members(self) -> tuple[str, ...]:
        return (*self.patients, *(self.donors[donor] for donor in self.altruists))

    @cached_property
    def member_of(self) -> Ints:
        """Each donor's member."""
        members = self.partners.copy()
        members[self.altruists] = np.arange(len(self.patients), len(self.members))
        return members

    @cached_property
    def is_swap(self) -> bool:
        """Whether everyone gives for themself, as in a swap of homes. Then nobody is a patient."""
        own = np.arange(len(self.patients))
        return self.donors == self.patients and np.array_equal(self.partners, own)

    @property
    def words(self) -> Words:
        if self.is_swap:
            return Words("participant", "participant", "transfer")
        return Words("patient", "donor", "transplant")

    def giver(self, donor: int) -> str:
        """A donor's name, to begin a sentence."""
        return "Donor " * (not self.is_swap) + self.donors[donor]

    @property
    def has_weights(self) -> bool:
        return bool((self.weights != 1).any())

    @property
    def has_failure_chances(self) -> bool:
        return bool(self.failure_chances.any())

    def arcs_between(self, donors: Ints, patients: Ints) -> Ints:
        """The arc from each donor to each patient, or −1 where they are not compatible."""
        keys = np.append(self.givers * len(self.patients) + self.takers, np.iinfo(np.int64).max)
        wanted = donors * len(self.patients) + patients
        found = np.searchsorted(keys, wanted)
        return np.where(keys[found] == wanted, found, -1)

    def plan(self, arcs: Ints) -> "Plan":
        arcs = np.sort(ints(arcs))
        return Plan(self.givers[arcs], self.takers[arcs])

    def describe(self) -> str:
        if self.is_swap:
            transfers = counted(len(self.givers), "possible transfer")
            return f"{counted(len(self.patients), 'participant')} and {transfers}"
        return (
            f"{counted(len(self.patients), 'patient')}, "
            f"{counted(len(self.donors) - len(self.altruists), 'paired donor')}, "
            f"{counted(len(self.altruists), 'altruist')} and "
            f"{counted(len(self.givers), 'possible transplant')}"
        )


@dataclass(frozen=True, eq=False)
class Plan(ArrayEquality):
    """Each donor gives to the patient beside them. A user's own rows may break any rule."""

    donors: Ints
    patients: Ints


WEIGHTS = Requirement("a column of weights", lambda pool: pool.has_weights)
FAILURE_CHANCES = Requirement("a column of failure chances", lambda pool: pool.has_failure_chances)
