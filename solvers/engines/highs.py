"""What every run of HiGHS needs: numbers of a size that suits it, and threads of its own."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from solvers.core.arrays import Floats

# HiGHS's tolerances are absolute, about 1e-6. These are sizes after scaling.
_USUAL_COST, _LARGEST_COST = 2.0**16, 2.0**36
_USUAL_STEP, _FINEST_STEP = 2.0**-10, 2.0**-14
_ROUNDING = 4 * np.finfo(float).eps


@dataclass(frozen=True)
class Scaling:
    """HiGHS is given the costs times `factor`, a power of two, which changes none of their digits.

    `blur` is the difference in one cost that HiGHS may overlook; 0 if no two costs are that close.
    """

    factor: float
    blur: float

    @classmethod
    def of(cls, costs: Floats) -> "Scaling":
        sizes = np.unique(np.abs(np.append(costs, 0.0)))
        largest, gaps = float(sizes[-1]), np.diff(sizes)
        whole = largest < 2.0**53 and not (sizes % 1).any()
        if whole and largest <= _USUAL_COST:
            return cls(1.0, 0.0)
        if whole:
            step = float(math.gcd(*map(int, sizes)))
        else:
            step = float(gaps[gaps > _ROUNDING * sizes[1:]].min())
        wanted = max(_USUAL_COST / largest, _USUAL_STEP / step)
        factor = power_of_two(min(wanted, _LARGEST_COST / largest))
        return cls(factor, 0.0 if step * factor >= _FINEST_STEP else _FINEST_STEP / factor)


def power_of_two(at_most: float) -> float:
    """The largest power of two that is no more than this, nor too large for a float."""
    return math.ldexp(0.5, math.frexp(min(at_most, 1e300))[1])


def run_alone(highs: Any) -> None:
    """Run on one thread, so that a seed repeats, whatever else the caller does with highspy.

    HiGHS keeps a scheduler for each calling thread, and refuses a run that asks it for another
    number of threads. So the caller's is dropped before, and ours after.
    """
    highs.setOptionValue("threads", 1)
    highs.resetGlobalScheduler(True)
    try:
        highs.run()
    finally:
        highs.resetGlobalScheduler(True)
