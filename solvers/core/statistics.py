"""Means with their confidence intervals, and random draws that every policy shares."""

import hashlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

CONFIDENCE = 0.95

Keys = NDArray[np.uint64]


@dataclass(frozen=True)
class Estimate:
    """A mean, and half the width of its 95% interval. One value gives no `margin`."""

    mean: float
    margin: float | None
    count: int

    def show(self, digits: int = 2) -> str:
        mean = f"{self.mean:,.{digits}f}"
        return mean if self.margin is None else f"{mean} ± {self.margin:,.{digits}f}"

    @property
    def sign(self) -> int:
        """1 or -1 if the whole interval is above or below zero, and otherwise 0."""
        if self.margin is None or abs(self.mean) <= self.margin:
            return 0
        return 1 if self.mean > 0 else -1


def estimate(values: Any) -> Estimate:
    """The mean of one or more independent values, with Student's interval.

    For two policies on the same draws, pass their differences: what chance did to both cancels.

    >>> estimate([1, 2, 3]).show()
    '2.00 ± 2.48'
    """
    from scipy.special import stdtrit

    sample = np.asarray(values, np.float64)
    count = len(sample)
    if count < 2:
        return Estimate(float(sample[0]), None, count)
    if sample.min() == sample.max():
        return Estimate(float(sample[0]), 0.0, count)
    error = float(sample.std(ddof=1)) / math.sqrt(count)
    margin = float(stdtrit(count - 1, (1 + CONFIDENCE) / 2)) * error
    return Estimate(float(sample.mean()), margin, count)


def paired_gaps(samples: Mapping[str, Any], better: str) -> tuple[str, dict[str, Estimate]]:
    """The best of samples taken on the same draws, and how far each falls behind it."""
    sign, count = 1 if better == "higher" else -1, min(map(len, samples.values()))
    signed = {name: sign * np.asarray(values[:count]) for name, values in samples.items()}
    best = max(signed, key=lambda name: signed[name].mean())
    return best, {name: estimate(signed[best] - values) for name, values in signed.items()}


def name_keys(names: Sequence[str]) -> Keys:
    """A key for each name, for `keyed_draws`."""
    digests = (hashlib.blake2b(name.encode(), digest_size=8).digest() for name in names)
    return np.frombuffer(b"".join(digests), "<u8")


def keyed_draws(keys: Keys, *streams: Any) -> NDArray[np.float64]:
    """A uniform draw in (0, 1) for each key; `streams` are whole numbers, or arrays of them.

    A draw depends on its key and streams alone, so nobody's luck changes with the order of the
    rows or with who else turns up. A shuffled lottery would let later arrivals move earlier ones.
    """
    state = _scrambled(keys)
    for stream in streams:
        state = _scrambled(state + np.asarray(stream).astype(np.uint64))
    return ((state >> np.uint64(12)).astype(np.float64) + 0.5) / 2.0**52


def keyed_lottery(names: Sequence[str], seed: int) -> NDArray[np.int64]:
    """A distinct ticket for each name. Two names keep their order whoever else takes part."""
    return np.argsort(np.argsort(keyed_draws(name_keys(names), seed)))


def _scrambled(state: Keys) -> Keys:
    """One step of SplitMix64 (Steele, Lea and Flood, 2014)."""
    state = state + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        state = (state ^ (state >> np.uint64(shift))) * np.uint64(factor)
    return state ^ (state >> np.uint64(31))
