"""Ratings, and the parts of a form's question that may name a day or a feature."""

import re

import numpy as np

from solvers.core.arrays import Ints, ints
from solvers.rota.survey import MUST, TOP
from solvers.tables.names import fold
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet

_LABELLED_NUMBER = re.compile(r"([0-5]) ?(?:/ ?5|[-–:=(.]? ?[^\W\d]\D*)|\D+\(([0-5])\)")
_NOTHING = dict.fromkeys(("-", "–", "n/a", "none"), 0)
DAY_WORDS = _NOTHING | {
    **dict.fromkeys(("available", "preferred", "ok", "free", "in"), TOP),
    **dict.fromkeys(("maybe", "if needed", "if need be"), 3),
    **dict.fromkeys(("unavailable", "not available", "busy", "off", "away"), 0),
}
IMPORTANCE_WORDS = _NOTHING | {
    **dict.fromkeys(("must", "must have", "must-have", "required", "essential"), MUST),
    **dict.fromkeys(("not at all", "not important", "don't care", "no preference"), 0),
    "nice to have": 2,
}


def rating(sheet: Sheet, text: str, words: dict[str, int]) -> int | None:
    """The rating that a cell spells, if it spells one. A yes is the top, and a no is 0."""
    if (number := sheet.number(text)) is not None:
        return int(number) if number in range(TOP + 1) else None
    if (flag := sheet.flag(text)) is not None:
        return TOP * flag
    if labelled := _LABELLED_NUMBER.fullmatch(text):
        return int(labelled[1] or labelled[2])
    return words.get(fold(text))


def ratings(sheet: Sheet, column: int, words: dict[str, int]) -> Ints:
    texts = sheet.texts(column)
    known = {text: rating(sheet, text, words) for text in set(texts)}
    allowed = "yes, no, must" if "must" in words else "yes, no"
    for row, text in enumerate(texts):
        if known[text] is None:
            sheet.fault(f'"{text}" is not {allowed} or a rating from 1 to {TOP}.', row, column)
    return ints([known[text] or 0 for text in texts])


def ones_as_yes(reading: Reading, values: Ints, what: str) -> Ints:
    if values.max(initial=0) != 1:
        return values
    reading.warn(f"Under {what} there is nothing above 1, so 1 was read as yes.")
    return np.where(values, TOP, 0)


def subjects(header: str) -> list[str]:
    """The header, and the part of it that a form adds to a question for each row of a grid."""
    bracketed = re.findall(r"[\[(]([^\[\]()]*)[\])]", header)
    ending = re.split(r"\?[\s.:-]*|: | - ", header)[-1]
    return [header, *reversed(bracketed), ending]


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", fold(text))
