"""How people fare, by any column of their table."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from solvers.core.audit import Row
from solvers.core.result import Result
from solvers.what_if.seats import ranks_of

OUTCOMES = ("first choice", "second", "lower", "no place")
_BLANK, _OTHERS = "(blank)", "(all others)"
_MOST_VALUES, _BANDS = 15, 5


def outcomes_by(result: Result, cells: Sequence[str | None]) -> list[Row]:
    """`cells` has one for each applicant. A row counts the `OUTCOMES` of those with one value.

    Many numbers are put in bands of about equal size, and of many words the rarest go together.
    """
    ranks, (labels, order) = ranks_of(result), _labels([cell or _BLANK for cell in cells])
    outcomes = np.where(np.isinf(ranks), 3, np.minimum(np.floor(ranks), 3) - 1).astype(int)
    rows = []
    for label in order:
        own = np.array([each == label for each in labels])
        placed = ranks[own & np.isfinite(ranks)]
        counts = np.bincount(outcomes[own], minlength=len(OUTCOMES)).tolist()
        rows.append(
            {"value": label, "people": int(own.sum())}
            | dict(zip(OUTCOMES, counts, strict=True))
            | {"mean_rank": round(float(placed.mean()), 2) if len(placed) else None}
        )
    return rows


def _labels(cells: Sequence[str]) -> tuple[list[str], list[str]]:
    """Each cell's label, and the labels in the order in which to show them."""
    counts = Counter(cells)
    numbers = pd.to_numeric(pd.Series(cells), errors="coerce").to_numpy(float)
    known = np.isfinite(numbers)
    numeric = known.any() and known.sum() + counts[_BLANK] == len(cells)
    if len(counts) <= _MOST_VALUES:
        labels = list(cells)
    elif numeric:
        bands = np.searchsorted(np.quantile(numbers[known], np.arange(1, _BANDS) / _BANDS), numbers)
        spans = {band: numbers[known & (bands == band)] for band in set(bands[known].tolist())}
        names = {band: f"{own.min():g} to {own.max():g}" for band, own in spans.items()}
        labels = [names[band] if ok else _BLANK for band, ok in zip(bands, known, strict=True)]
    else:
        common = dict(counts.most_common(_MOST_VALUES - 1))
        labels = [cell if cell in common else _OTHERS for cell in cells]
    size = dict(zip(labels, np.nan_to_num(numbers) * numeric, strict=True))
    return labels, sorted(size, key=lambda label: (label in (_BLANK, _OTHERS), size[label], label))
