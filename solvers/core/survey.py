"""Everything that the preference tables can say, before a problem interprets it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from solvers.core.arrays import ArrayEquality, Flags, Floats, Ints, ints
from solvers.core.preferences import Preferences


class Group(NamedTuple):
    """A team, a class or any other set of people with a name."""

    name: str
    members: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Supervisors(ArrayEquality):
    """Limits across places. `of_place` is -1 for a place without a supervisor."""

    names: tuple[str, ...]
    capacities: Ints
    of_place: Ints
    lists: Preferences | None = None


@dataclass(frozen=True, eq=False)
class Survey(ArrayEquality):
    """Applicants and places with their lists as written, one-way listings included.

    `place_lists` is None when the places state no preferences. Optional columns are None when
    absent; in them a blank is NaN, or -1 in `holds`. The lowest priority comes first. An
    `optional` place reaches its minimum or takes nobody.
    """

    applicants: tuple[str, ...]
    places: tuple[str, ...]
    applicant_lists: Preferences
    place_lists: Preferences | None
    capacities: Ints
    minimums: Ints
    applicant_capacities: Ints
    supervisors: Supervisors | None = None
    priorities: Floats | None = None
    holds: Ints | None = None
    sizes: Floats | None = None
    arrives: Floats | None = None
    leaves: Floats | None = None
    groups: tuple[Group, ...] = ()
    optional: Flags | None = None

    @classmethod
    def of(
        cls,
        applicants: Sequence[str],
        places: Sequence[str],
        applicant_lists: Preferences,
        place_lists: Preferences | None = None,
        capacities: Any = 1,
        minimums: Any = 0,
        applicant_capacities: Any = 1,
        **columns: Any,
    ) -> "Survey":
        """A survey with defaults; one number stands for everybody's."""
        return cls(
            tuple(applicants),
            tuple(places),
            applicant_lists,
            place_lists,
            ints(np.full(len(places), capacities)),
            ints(np.full(len(places), minimums)),
            ints(np.full(len(applicants), applicant_capacities)),
            **columns,
        )

    @cached_property
    def may_close(self) -> Flags:
        """The places that have a minimum, and may take nobody instead."""
        return (self.minimums > 0) & (False if self.optional is None else self.optional)
