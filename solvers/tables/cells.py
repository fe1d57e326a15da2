"""Numbers, and yes and no, as people and spreadsheets spell them."""

import math
import re
from collections.abc import Iterable

from solvers.tables.names import fold

BLANKS = frozenset({"", "-", "–", "—"})

_YES = {"yes", "y", "x", "true", "t", "1", "ja", "j", "oui", "si", "sí", "sì", "sim", "tak", "да"}
_YES |= {"wahr", "vrai", "verdadero", "waar", "ok", "on", "checked", "✓", "✔", "☑", "✅"}
_NO = {"no", "n", "false", "f", "0", "", "-", "nein", "non", "nee", "nej", "não", "nie", "нет"}
_NO |= {"falsch", "faux", "falso", "onwaar", "off", "unchecked", "☐", "✗", "✘", "❌"}

_PLAIN = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_WITH_COMMA = re.compile(r"[+-]?[0-9]*,[0-9]+([eE][+-]?[0-9]+)?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([,. '])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_MARKS = {"point": ".", "comma": ","}
_LONGEST, _DIGITS_OF_A_FLOAT = 400, 16


def flag_of(text: str) -> bool | None:
    """The yes or no that a cell spells, if it spells one. A blank is a no."""
    word = fold(text).rstrip(".!\ufe0f")
    return True if word in _YES else False if word in _NO else None


def reads_two_ways(text: str) -> bool:
    """Whether the cell is like `1,234` or `1.234`, whose mark may or may not be decimal."""
    return bool(_EITHER.fullmatch(text))


def number_of(text: str, decimal: str | None = None) -> float | None:
    """The number that a cell spells, if it spells one.

    `decimal` is "point" or "comma", and settles what `reads_two_ways`. Without it `1.234` is a
    fraction and `1,234` is not a number.
    """
    if len(text) > _LONGEST:
        return None
    if text.isascii() and text.isdigit() and len(text) < _DIGITS_OF_A_FLOAT:
        return float(text)
    if not text.isascii():
        text = fold(text).replace("−", "-")
    if text.endswith("%"):
        share = number_of(text.rstrip("% "), decimal) if text.count("%") == 1 else None
        return None if share is None else share / 100
    if either := _EITHER.fullmatch(text):
        if decimal is None and either[1] == ",":
            return None
        text = text.replace(either[1], "." if either[1] == _MARKS[decimal or "point"] else "")
    elif not _PLAIN.fullmatch(text):
        if grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped[1], "")
        elif not _WITH_COMMA.fullmatch(text):
            return None
    number = float(text.replace(",", "."))
    return number if math.isfinite(number) else None


def decimal_mark(cells: Iterable[str]) -> str | None:
    """ "point" or "comma", if the numbers among these cells show which they use."""
    shown = set()
    for text in cells:
        if ("," in text or "." in text) and not reads_two_ways(text) and number_of(text):
            last = max(_MARKS, key=lambda name: text.rfind(_MARKS[name]))
            repeated = text.count(_MARKS[last]) > 1
            shown |= set(_MARKS) - {last} if repeated else {last}
    return shown.pop() if len(shown) == 1 else None
