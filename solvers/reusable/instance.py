"""A fleet of resources with its requests, and the loans that answer them."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from solvers.core.arrays import ArrayEquality, Floats, Ints
from solvers.core.preferences import Matching
from solvers.core.words import counted
from solvers.reusable.durations import Duration

MOST_OPTIONS = 5_000_000


@dataclass(frozen=True, eq=False)
class Fleet(ArrayEquality):
    """Requests are in order of arrival; request t can use `options[starts[t]:starts[t + 1]]`.

    With `weights`, a request is shown an assortment of at most `offer_limit` resources, and
    chooses by multinomial logit; walking away has weight 1. Times are `in_hours` if they were
    given by the clock.
    """

    resources: tuple[str, ...]
    units: Ints
    rewards: Floats
    durations: tuple[Duration, ...]
    requests: tuple[str, ...]
    times: Floats
    starts: Ints
    options: Ints
    weights: Floats | None = None
    offer_limit: int | None = None
    in_hours: bool = field(default=False, compare=False)

    @property
    def has_choice(self) -> bool:
        return self.weights is not None

    @cached_property
    def owners(self) -> Ints:
        """The request of each listed pair."""
        return np.repeat(np.arange(len(self.requests)), np.diff(self.starts))

    @cached_property
    def clock(self) -> Floats:
        """A unit due by `clock[t]` is back for request t, so that 0.1 + 0.2 is in time for 0.3."""
        return self.times + 1e-9 + 1e-14 * np.abs(self.times)

    @cached_property
    def memo(self) -> dict[Any, Any]:
        """Work that is the same for every policy."""
        return {}

    def entries(self, request: int) -> slice:
        return slice(int(self.starts[request]), int(self.starts[request + 1]))

    def when(self, time: float) -> str:
        """A time as the user would write it."""
        if not self.in_hours:
            return f"{round(time, 2):,.12g}"
        day, minutes = divmod(round(time * 60), 24 * 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f" on day {day + 1}" if day else "")

    def describe(self) -> str:
        choice = ", each choosing from an offer" if self.has_choice else ""
        limit = f" of at most {self.offer_limit}" if choice and self.offer_limit else ""
        return (
            f"{counted(len(self.resources), 'resource')} with "
            f"{counted(int(self.units.sum()), 'unit')}, "
            f"{counted(len(self.requests), 'request')}{choice}{limit}"
        )


@dataclass(frozen=True, eq=False)
class Simulation:
    """What a policy did over many replicates.

    `earned` has a total a replicate. `served` (a chance for each request) and `in_use` (a row a
    resource, a column for each of `moments`) are means. `scores` are the prices by listed pair in
    the first replicate, -1 where nothing was free; `shares` are the fluid guide's.
    """

    earned: Floats
    served: Floats
    moments: Floats
    in_use: Floats
    scores: Floats
    bound: float
    shares: Floats | None = None


@dataclass(frozen=True, eq=False)
class Loans:
    """One course of events: `requests[k]` has `resources[k]` until `returns[k]`.

    `offers` pairs each request with what it was shown. A user's own loans may break any rule, and
    have no `simulation`.
    """

    requests: Ints
    resources: Ints
    returns: Floats
    offers: Matching
    simulation: Simulation | None = None
