"""Array types, the decorator for compiled kernels, and grouping in linear time."""

from collections.abc import Callable, Sequence
from dataclasses import fields
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

# One integer type everywhere, since a kernel is compiled again for each type that it meets.
Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile an inner loop. It releases the GIL, so other visitors' pages stay alive."""
    try:
        return cast(Function, numba.njit(cache=True, nogil=True)(function))
    except RuntimeError:  # Neither the package nor the home folder can hold the cache.
        return cast(Function, numba.njit(nogil=True)(function))


def ints(values: Any) -> Ints:
    return np.ascontiguousarray(values, dtype=np.int64)


def group_starts(keys: Ints, groups: int) -> Ints:
    """Where each group begins once items are sorted by key, and where the last one ends."""
    starts = np.zeros(groups + 1, np.int64)
    np.cumsum(np.bincount(keys, minlength=groups), out=starts[1:])
    return starts


def sorted_by(*keys: Ints) -> Ints:
    """Indices in order of the first key, then the second, and so on.

    A stable counting sort: keys are non-negative, and the time is linear in their number and in
    the largest of them.
    """
    order = np.arange(len(keys[0]), dtype=np.int64)
    for key in reversed(keys):
        order = _distribute(order, ints(key), group_starts(key, int(key.max(initial=0)) + 1))
    return order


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


@kernel
def _distribute(order: Ints, keys: Ints, cursors: Ints) -> Ints:
    result = np.empty_like(order)
    for item in order:
        result[cursors[keys[item]]] = item
        cursors[keys[item]] += 1
    return result
