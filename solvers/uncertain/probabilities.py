"""A column of probabilities: 0.25, 25%, 1/4, or a sum in p such as 1 - 2p."""

import math
import re

import numpy as np

from solvers.core.arrays import Floats
from solvers.tables.sheet import Sheet
from solvers.uncertain.instance import TOLERANCE

_NUMBER = r"(?:\d+(?:[.,]\d+)?|[.,]\d+)"
_TERM = re.compile(rf"([+-])(?=[\d.,p])({_NUMBER})?(%|\*?p)?(?:/({_NUMBER}))?")


def read_probabilities(sheet: Sheet, p: float | None = None) -> Floats:
    """NaN stands for a blank. Without a value of `p`, a cell may not mention it."""
    values = np.full(len(sheet), np.nan)
    for row, text in enumerate(sheet.texts("probability")):
        if not text:
            continue
        value = None if "%" in text or "/" in text else sheet.number(text)
        value = _sum_in_p(text, math.nan if p is None else p) if value is None else value
        if math.isnan(value):
            sheet.fault(
                f'"{text}" is not a probability, such as 0.25, 25% or 1/4.', row, "probability"
            )
        elif not -TOLERANCE <= value <= 1 + TOLERANCE:
            sheet.fault(f'"{text}" makes {value:g}, which is not from 0 to 1.', row, "probability")
        else:
            values[row] = min(value, 1) if value > 0 else 0
    return values


def _sum_in_p(text: str, p: float) -> float:
    compact = "".join(text.lower().replace("−", "-").replace("–", "-").split())
    signed = compact if compact.startswith(("+", "-")) else "+" + compact
    if _TERM.sub("", signed):
        return math.nan
    total = 0.0
    for sign, factor, unit, divisor in _TERM.findall(signed):
        above, below = (float((each or "1").replace(",", ".")) for each in (factor, divisor))
        scale = {"": 1, "%": 0.01}.get(unit, p)
        total += (-1 if sign == "-" else 1) * above * scale / (below or math.nan)
    return total
