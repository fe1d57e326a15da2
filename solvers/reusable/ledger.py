"""What the fluid guide remembers of its loans, and how old ones are condensed."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from solvers.core.arrays import Floats, Ints
from solvers.core.errors import InputError

_MOST_BYTES = 2**29
_NODES = chebpts1(14)
_TO_NODES = np.linalg.inv(chebvander(_NODES, len(_NODES) - 1))


class Ledger(NamedTuple):
    """The busy fraction of each unit, and a row for each loan that must be remembered.

    Resource i's rows run from `oldest[i]` to `newest[i]`. Row r took `amounts[kept[r, 0]:
    kept[r, 1]]` from the units from `kept[r, 2]` on, at `since[r]`; `filled[0]` amounts are in
    use. `cursors` has, for each value of a discrete duration, the first row not yet that old.
    """

    busy: Floats
    updated: Floats
    oldest: Ints
    newest: Ints
    cursors: Ints
    since: Floats
    kept: Ints
    filled: Ints


def with_room(array: np.ndarray, size: int) -> np.ndarray:
    if size <= len(array):
        return array
    if size * array.itemsize > _MOST_BYTES:
        raise InputError(
            "The fluid guide would need too much memory for so many requests and units. "
            "Choose another goal, or a shorter stretch of requests."
        )
    grown = np.zeros(min(2 * size, _MOST_BYTES // array.itemsize), array.dtype)
    grown[: len(array)] = array
    return grown


def condense(ledger: Ledger, amounts: Floats, resource: int, spread: float) -> Floats:
    """Replace each stretch of old lognormal loans by a few at Chebyshev's nodes. Gives `amounts`.

    Over a stretch that is short beside its age, the chance of being still out is a polynomial to
    about ten digits, now and ever after. So the rows grow only with the logarithm of the time.
    """
    oldest, end = int(ledger.oldest[resource]), int(ledger.newest[resource])
    since, now, top = ledger.since[oldest:end].copy(), ledger.updated[resource], end
    while end > oldest:
        last = since[end - oldest - 1]
        earliest = last - min(1.5 * spread, 0.75) * (now - last)
        first = oldest + int(np.searchsorted(since, earliest))
        times, kept = since[first - oldest : end - oldest], ledger.kept[first:end].copy()
        if len(times) > len(_NODES) and times[0] < last:
            times, rows, low = _at_nodes(times, kept, amounts)
            starts = ledger.filled[0] + rows.shape[1] * np.arange(len(rows) + 1)
            amounts = with_room(amounts, starts[-1])
            amounts[starts[0] : starts[-1]], ledger.filled[0] = rows.ravel(), starts[-1]
            kept = np.stack([starts[:-1], starts[1:], np.full(len(rows), low)], axis=1)
        ledger.since[top - len(times) : top], ledger.kept[top - len(times) : top] = times, kept
        top, end = top - len(times), first
    ledger.oldest[resource] = top
    return amounts


def _at_nodes(times: Floats, kept: Ints, amounts: Floats) -> tuple[Floats, Floats, int]:
    """The nodes' times, a row of amounts for each, and the unit at which those rows begin."""
    low, lengths = int(kept[:, 2].min()), kept[:, 1] - kept[:, 0]
    dense = np.zeros((len(times), (kept[:, 2] + lengths).max() - low))
    for row, (start, end, unit) in zip(dense, kept.tolist(), strict=True):
        row[unit - low : unit - low + end - start] = amounts[start:end]
    half = (times[-1] - times[0]) / 2
    weights = chebvander((times - times[0]) / half - 1, len(_NODES) - 1) @ _TO_NODES
    return times[0] + half * (_NODES + 1), np.einsum("rn,ru->nu", weights, dense), low
