"""The expected number of units out at each request, as a sparse linear map of the loans."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse

from solvers.core.arrays import Floats, Ints, group_starts, ints, sorted_by
from solvers.core.compiling import kernel
from solvers.reusable.durations import Duration, Kind
from solvers.reusable.instance import Fleet

_MOST_TERMS = 400_000
_MOST_TERMS_EXACTLY = 20_000_000
_STEPS_OF_A_CURVE = 32


@dataclass(frozen=True)
class Occupancy:
    """Equal requests at one time form a group of `counts`. Pairs go by resource, then by time.

    With running sums z[k] = decays[k] × z[k − 1] + loans[k], the units out are `out @ z`. That
    takes one term a pair for an exponential duration, and one more a value for a discrete one.
    Where it is not `exact`, some durations were rounded down, which can only raise a bound.
    """

    resources: Ints
    groups: Ints
    counts: Floats
    weights: Floats
    decays: Floats
    out: Any
    exact: bool

    def differences(self) -> Any:
        """The matrix that takes running sums back to loans."""
        return _differences(self.decays)

    def units_out(self, loans: Floats) -> Floats:
        return self.out @ _running(loans, self.decays)

    def charges(self, rents: Floats) -> Floats:
        """What each loan can expect to pay in rents: the transpose of `units_out`."""
        backwards = (self.out.T @ rents)[::-1].copy()
        return _running(backwards, np.append(0.0, self.decays[:0:-1]))[::-1]


def occupancy_of(fleet: Fleet, exactly: bool) -> Occupancy:
    weights = np.ones(len(fleet.options)) if fleet.weights is None else fleet.weights
    firsts, counts = _groups(fleet, weights)
    group_of = np.full(len(fleet.requests), -1)
    group_of[firsts] = np.arange(len(firsts))
    pairs = np.flatnonzero((group_of[fleet.owners] >= 0) & (fleet.units[fleet.options] > 0))
    pairs = pairs[sorted_by(fleet.options[pairs])]
    requests, resources = fleet.owners[pairs], fleet.options[pairs]
    terms = (_MOST_TERMS_EXACTLY if exactly else _MOST_TERMS) // len(pairs)
    lanes, exact = [], True
    spans = pairwise(group_starts(resources, len(fleet.resources)).tolist())
    for duration, (first, end) in zip(fleet.durations, spans, strict=True):
        if first == end:
            continue
        needed = end - first if duration.kind is Kind.LOGNORMAL else len(duration.values)
        if needed > max(terms, _STEPS_OF_A_CURVE):
            duration, exact = duration.shortened(_STEPS_OF_A_CURVE), False
        own = requests[first:end]
        lanes.append(_lane(duration, fleet.times[own], fleet.clock[own]))
    return Occupancy(
        resources,
        group_of[requests],
        counts,
        weights[pairs],
        np.concatenate([decays for decays, _ in lanes]),
        sparse.block_diag([out for _, out in lanes], "csr"),
        exact,
    )


def _groups(fleet: Fleet, weights: Floats) -> tuple[Ints, Floats]:
    """The first request of each group, and its size."""
    groups: dict[tuple[float, bytes, bytes], list[int]] = {}
    for request, time in enumerate(fleet.times.tolist()):
        span = fleet.entries(request)
        key = (time, fleet.options[span].tobytes(), weights[span].tobytes())
        groups.setdefault(key, [request, 0])[1] += 1
    firsts, counts = zip(*groups.values(), strict=True)
    return ints(firsts), np.array(counts, np.float64)


def _lane(duration: Duration, times: Floats, clock: Floats) -> tuple[Floats, Any]:
    """The decays and the matrix of one resource."""
    size = len(times)
    if duration.kind is Kind.EXPONENTIAL:
        return np.append(0.0, duration.survival(np.diff(times))), sparse.eye_array(size)
    decays = np.append(0.0, np.ones(size - 1))
    if duration.kind is Kind.LOGNORMAL:
        still_out = np.tril(duration.survival(np.abs(times[:, None] - times)))
        return decays, sparse.csr_array(still_out) @ _differences(decays)
    rows = np.tile(np.arange(size), len(duration.values))
    back = np.concatenate([np.searchsorted(times + v, clock, "right") for v in duration.values])
    kept = back > 0
    chances = np.repeat(duration.chances, size)
    cells = (rows[kept], np.minimum(back - 1, rows)[kept])
    return decays, sparse.eye_array(size) - sparse.csr_array((chances[kept], cells), (size, size))


def _differences(decays: Floats) -> Any:
    size = len(decays)
    rows = np.arange(1, size)
    return sparse.eye_array(size) - sparse.csr_array((decays[1:], (rows, rows - 1)), (size, size))


@kernel
def _running(values: Floats, decays: Floats) -> Floats:
    sums, total = np.empty(len(values)), 0.0
    for index in range(len(values)):
        total = sums[index] = decays[index] * total + values[index]
    return sums
