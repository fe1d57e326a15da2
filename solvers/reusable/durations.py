"""How long a loan lasts: the distributions, and their spelling in a cell."""

import math
import re
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
from scipy.special import ndtr, ndtri

from solvers.core.arrays import Floats
from solvers.tables.limits import LARGEST_NUMBER
from solvers.tables.names import fold
from solvers.tables.sheet import Sheet

SPELLINGS = (
    "fixed(3), exponential(2), two-point(1, 50, 0.9), lognormal(1, 0.5), never, "
    "or observed values such as 2; 3; 3.5"
)
_CALL = re.compile(r"([a-z][a-z _-]*?) ?\((.*)\)")
_ARGUMENTS = {"fixed": 1, "exponential": 1, "twopoint": 3, "lognormal": 2}
_NEVER = ("never", "inf", "∞")


class Kind(IntEnum):
    DISCRETE = 0
    EXPONENTIAL = 1
    LOGNORMAL = 2


@dataclass(frozen=True)
class Duration:
    """A discrete one takes ascending `values` with `chances`; the last may be infinite.

    `scale` is an exponential's mean or a lognormal's median, and `spread` the standard deviation
    of a lognormal's logarithm.
    """

    text: str = field(compare=False)
    kind: Kind
    values: tuple[float, ...] = ()
    chances: tuple[float, ...] = ()
    scale: float = 0.0
    spread: float = 0.0

    @property
    def shortest(self) -> float:
        return self.values[0] if self.values else 0.0

    def quantile(self, levels: Floats) -> Floats:
        """The duration that each uniform draw stands for."""
        if self.kind is Kind.EXPONENTIAL:
            return -self.scale * np.log1p(-levels)
        if self.kind is Kind.LOGNORMAL:
            return self.scale * np.exp(self.spread * ndtri(levels))
        steps = np.cumsum(self.chances)[:-1]
        return np.array(self.values)[np.searchsorted(steps, levels, "right")]

    def survival(self, gaps: Floats) -> Floats:
        """For a duration that is not discrete, the chance of being out after each time."""
        if self.kind is Kind.EXPONENTIAL:
            return np.exp(-gaps / self.scale)
        with np.errstate(divide="ignore"):
            return ndtr(-np.log(gaps / self.scale) / self.spread)

    def shortened(self, steps: int) -> "Duration":
        """A discrete duration of at most so many values that is never longer than this one."""
        return _discrete(self.text, self.quantile(np.arange(steps) / steps).tolist())


def parse_duration(text: str) -> Duration:
    """Raises ValueError with a message for the user."""
    call = _CALL.fullmatch(fold(text))
    name = re.sub(r"[ _-]", "", call[1]) if call else "observed"
    if name not in (*_ARGUMENTS, "observed"):
        raise ValueError(f'"{text}" is not a duration. Write {SPELLINGS}.')
    numbers = _numbers(text, call[2] if call else fold(text), _ARGUMENTS.get(name))
    if name == "lognormal":
        location, spread = numbers
        if not (abs(location) <= 20 and 0 < spread <= 20):
            raise ValueError(
                f'In "{text}", give the mean of the logarithm (-20 to 20) '
                "and then its standard deviation (above 0, up to 20)."
            )
        return Duration(text, Kind.LOGNORMAL, scale=math.exp(location), spread=spread)
    if not all(0 <= n <= LARGEST_NUMBER or n == math.inf for n in numbers):
        raise ValueError(f'The numbers in "{text}" must be from 0 to {LARGEST_NUMBER:,}.')
    if name == "exponential" and 0 < numbers[0] < math.inf:
        return Duration(text, Kind.EXPONENTIAL, scale=numbers[0])
    if name != "twopoint":
        return _discrete(text, numbers)
    if numbers[2] > 1:
        raise ValueError(f'In "{text}", the third number is the chance of the first: 0 to 1.')
    return _discrete(text, numbers[:2], [numbers[2], 1 - numbers[2]])


def read_durations(sheet: Sheet, column: str, blank: str | None = None) -> tuple[Duration, ...]:
    """A duration a row. An empty cell reads as `blank`, or is a fault if there is none."""
    durations = []
    for row, text in enumerate(sheet.texts(column)):
        try:
            if not text and blank is None:
                raise ValueError(f"The duration is missing. Write {SPELLINGS}.")
            number = sheet.number(text)
            durations.append(parse_duration(text or str(blank) if number is None else str(number)))
        except ValueError as error:
            sheet.fault(str(error), row, column)
            durations.append(parse_duration("never"))
    return tuple(durations)


def _numbers(text: str, listed: str, expected: int | None) -> list[float]:
    # Beside semicolons, or in a lone argument, a comma can only be a decimal mark.
    if ";" in listed or expected == 1:
        listed = listed.replace(",", ".")
    elif expected is None and re.search(r"\d,\d", listed) and " " in listed:
        raise ValueError(f'The commas in "{text}" can be read two ways. Separate values with ";".')
    words = re.findall(r"[^;,|\s]+", listed)
    try:
        numbers = [math.inf if word in _NEVER else float(word) for word in words]
    except ValueError:
        numbers = []
    if not numbers or len(numbers) != (expected or len(numbers)):
        raise ValueError(f'"{text}" is not a duration. Write {SPELLINGS}.')
    return numbers


def _discrete(text: str, values: list[float], weights: list[float] | None = None) -> Duration:
    distinct, which = np.unique(values, return_inverse=True)
    totals = np.bincount(which, weights)
    kept = totals > 0
    chances = totals[kept] / totals.sum()
    return Duration(text, Kind.DISCRETE, tuple(distinct[kept].tolist()), tuple(chances.tolist()))
