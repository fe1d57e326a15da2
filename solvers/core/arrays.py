"""Array types, and sorting and grouping by whole numbers."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

# One integer type everywhere, since a kernel is compiled again for each type that it meets.
Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

_BITS = 63


def ints(values: Any) -> Ints:
    return np.ascontiguousarray(values, dtype=np.int64)


def group_starts(keys: Ints, groups: int) -> Ints:
    """Where each group begins once items are sorted by key, and where the last one ends."""
    starts = np.zeros(groups + 1, np.int64)
    np.cumsum(np.bincount(keys, minlength=groups), out=starts[1:])
    return starts


def sorted_by(*keys: Ints) -> Ints:
    """Indices in order of the first key, then the second, and so on. Keys are non-negative.

    The sort is stable. Keys are packed into one number with the index, as many as fit, since NumPy
    sorts plain numbers many times faster than it orders indices.
    """
    count = len(keys[0])
    index_bits = count.bit_length()
    order, left = None, list(keys)
    while left:
        packed, used = np.arange(count, dtype=np.int64), index_bits
        while left and used + (bits := int(left[-1].max(initial=0)).bit_length()) <= _BITS:
            key = ints(left.pop())
            packed |= (key if order is None else key[order]) << used
            used += bits
        if used == index_bits and left:
            key = left.pop()
            step = np.argsort(key if order is None else key[order], kind="stable")
        else:
            if (packed[1:] < packed[:-1]).any():
                packed.sort()
            step = np.bitwise_and(packed, (1 << index_bits) - 1, out=packed)
        order = step if order is None else order[step]
    return ints(order)


def levels_of(values: NDArray[Any]) -> tuple[NDArray[Any], Ints]:
    """As `np.unique` with the inverse, but without a sort if they are small whole numbers."""
    if len(values) and np.ptp(values) <= len(values) and np.abs(least := values.min()) < 2**52:
        whole = ints(values)
        if (whole == values).all():
            present = np.bincount(offsets := whole - int(least)) > 0
            return np.flatnonzero(present) + least, (np.cumsum(present) - 1)[offsets]
    different, levels = np.unique(values, return_inverse=True)
    return different, ints(levels)


def by_name(names: Sequence[str]) -> Ints:
    """Each name's position in alphabetical order, which stands in for its row."""
    positions = np.empty(len(names), np.int64)
    positions[sorted(range(len(names)), key=names.__getitem__)] = np.arange(len(names))
    return positions


class ArrayEquality:
    """Equality by value for dataclasses that hold arrays. Declare them with `eq=False`."""

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and all(
            _same(getattr(self, f.name), getattr(other, f.name))
            for f in fields(cast(Any, self))
            if f.compare
        )


def _same(left: Any, right: Any) -> bool:
    if isinstance(left, np.ndarray) and isinstance(right, np.ndarray):
        return np.array_equal(left, right, equal_nan=left.dtype.kind == "f")
    return not isinstance(left, np.ndarray) and not isinstance(right, np.ndarray) and left == right
