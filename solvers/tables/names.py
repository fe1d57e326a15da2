"""Names, matched whatever their case, spacing or Unicode form."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count, repeat

import numpy as np

from solvers.core.arrays import Ints

_SPREADSHEET_WHOLE = re.compile(r"(0|[1-9][0-9]*)\.0")
# The names are joined with NUL characters. If none of these occurs, all are tidy already.
_UNTIDY = ("  ", "\0 ", " \0", ".0\0", *"\t\n\v\f\r\x1c\x1d\x1e\x1f")
_LONG_WORD = re.compile(r"[^\W\d]{4,}")
# Soft hyphens, zero-width spaces and direction marks, and what autocorrect makes of ' " and -.
_LOOK_ALIKES = str.maketrans("‘’ʼ“”‐‑–—", "'''\"\"----", "\u00ad\u200b\u200e\u200f\u2060\ufeff")


def tidy(text: str) -> str:
    """A name as it is shown: single spaces, and a spreadsheet's `1.0` as `1`."""
    name = " ".join(text.split())
    return name[:-2] if name.endswith(".0") and _SPREADSHEET_WHOLE.fullmatch(name) else name


def fold(text: str) -> str:
    """The form in which two spellings of one name are equal."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_LOOK_ALIKES)
    return tidy(text).casefold()


def unaccented(text: str) -> str:
    """The text folded and without its accents, as words are looked up."""
    if text.isascii():
        return fold(text)
    letters = unicodedata.normalize("NFD", fold(text).replace("œ", "oe"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def distinct(texts: Iterable[str]) -> tuple[list[str], Ints]:
    """The different texts in order of first appearance, and the number of each one given."""
    numbers: dict[str, int] = defaultdict(count().__next__)
    # One look-up a text: in a large file each is a cache miss, and they are most of the time.
    given = np.fromiter(map(numbers.__getitem__, texts), np.int64)
    return list(numbers), given


class NameIndex:
    """Numbers for names, each shown as it was first declared."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self.names: list[str] = []
        self._by_folded: dict[str, int] = {}
        self._by_spelling: dict[str, int] = {}
        given = list(names)
        together = "\0".join(given)
        if given and together.isascii() and not any(s in f"\0{together}\0" for s in _UNTIDY):
            numbers = range(len(given))
            by_folded = dict(zip(together.lower().split("\0"), numbers, strict=False))
            if len(by_folded) == len(given) == together.count("\0") + 1:
                self.names, self._by_folded = given, by_folded
                self._by_spelling = dict(zip(given, numbers, strict=True))
                return
        for name in given:
            self.add(name)

    def __len__(self) -> int:
        return len(self.names)

    def __contains__(self, text: object) -> bool:
        return isinstance(text, str) and self.find(text) is not None

    def find(self, text: str) -> int | None:
        found = self._by_spelling.get(text)
        if found is None and (found := self._by_folded.get(fold(text))) is not None:
            self._by_spelling[text] = found
        return found

    def numbers(self, texts: Sequence[str]) -> Ints:
        """The number of each text that is spelt as before, and -1 for the others."""
        return np.fromiter(map(self._by_spelling.get, texts, repeat(-1)), np.int64, len(texts))

    def alias(self, text: str, number: int) -> None:
        """Let another text stand for this name, unless it is a name itself."""
        self._by_folded.setdefault(fold(text), number)

    def add(self, text: str) -> int:
        """The name's number, a new one if it was not known."""
        found = self._by_spelling.get(text)
        if found is None:
            found = self._by_folded.setdefault(fold(text), len(self.names))
            self._by_spelling[text] = found
            if found == len(self.names):
                self.names.append(tidy(text))
        return found


def look_alikes(names: Sequence[str]) -> list[tuple[str, str]]:
    """Pairs of names of which one may be a slip for the other.

    They differ only in accents and punctuation, in the order of two neighbouring letters, or by
    one letter of a long word. Names that differ in a number are never alike.
    """
    plain = [" ".join(re.findall(r"[\w+#]+", unaccented(name[:80]))) for name in names]
    first_with = {text: index for index, text in reversed(list(enumerate(plain)))}
    pairs = set()
    for index, text in enumerate(plain):
        slips = {text}
        for word in _LONG_WORD.finditer(text):
            for at in range(word.start() + 1, word.end()):
                slips.add(text[:at] + text[at + 1 :])
                if at + 1 < word.end():
                    slips.add(text[:at] + text[at + 1] + text[at] + text[at + 2 :])
        others = {first_with[slip] for slip in slips if slip and slip in first_with} - {index}
        pairs |= {(min(index, other), max(index, other)) for other in others}
    return [(names[a], names[b]) for a, b in sorted(pairs)]
