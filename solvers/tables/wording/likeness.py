"""Which of a few meanings a text is worded like, by a linear model over its words' pieces."""

import re
from enum import Enum
from functools import cache, lru_cache
from itertools import pairwise
from pathlib import Path
from zlib import crc32

import numpy as np

from solvers.tables.headers import words
from solvers.tables.names import unaccented
from solvers.tables.vocabulary import spellings

WEIGHTS = Path(__file__).with_name("weights.npz")
STEP = 0.125
"""Weights are kept as whole multiples of this."""

SURE, LIKELY = 0.85, 0.7
"""A meaning that is sure may settle a question. One that is likely may only raise one."""

_UNLIKELY = 0.2
_DENIALS = spellings(
    "no not never cannot cant dont doesnt wont wouldnt nicht nichts kein keine keinen ne pas aucun "
    "non nao niet geen"
)
_LONGEST, _STEM = 200, 5


class Topic(Enum):
    """What a text is known to be about, with the meanings that it may then have."""

    LIST = "wanted", "avoided", "least-wanted", "no-wish"
    DAYS = "can-come", "cannot-come", "best-days", "other-days"
    NUMBER_OF_A_PLACE = "capacity", "about-a-place"
    NUMBER_OF_A_PERSON = "days-wanted", "about-a-person"
    GRID_HEADER = "option", "about-a-person"
    VALUE = "high-is-best", "low-is-best", "about-a-person"
    TEXT_OF_A_PERSON = "names", "other-text"
    CHOICE = "option", "no-answer", "anything"


def worded_like(text: str, topic: Topic, at_least: float = SURE) -> str | None:
    """The meaning that has at least this chance, if any.

    Nothing is sure of a text with a word that no example has, since one word can turn it round.
    """
    chances, is_familiar = _weighed(text[: _LONGEST + 1], topic)
    likeliest = max(chances, key=chances.__getitem__)
    enough = chances[likeliest] >= at_least and (is_familiar or at_least < SURE)
    return likeliest if enough else None


def is_unlike(text: str, topic: Topic, *meanings: str) -> bool:
    """Whether the wording speaks against these meanings, though it may speak for no other."""
    chances = _weighed(text[: _LONGEST + 1], topic)[0]
    return sum(chances[meaning] for meaning in meanings) < _UNLIKELY


@lru_cache(maxsize=4096)
def _weighed(text: str, topic: Topic) -> tuple[dict[str, float], bool]:
    """The chance of each meaning, and whether the examples have something like every word."""
    said = words_in(text)
    if not said or len(text) > _LONGEST:
        return dict.fromkeys(topic.value, 1 / len(topic.value)), False
    keys, weights = _model(topic)

    def rows_of(hashes: np.ndarray) -> np.ndarray:
        rows = np.minimum(np.searchsorted(keys, hashes), len(keys) - 1)
        return rows[keys[rows] == hashes]

    own = features(said)
    odds = np.exp(weights[rows_of(own)].sum(axis=0) * STEP / np.sqrt(len(own)))
    stems = _hashed([_stem(word) for word in said if len(word) > 2 and word.isalpha()])
    chances = dict(zip(topic.value, (odds / odds.sum()).tolist(), strict=True))
    return chances, len(rows_of(stems)) == len(stems)


def words_in(text: str) -> list[str]:
    """Those after a denial are in capitals, so that "no problem" teaches nothing of "problem"."""
    said = unaccented(words(re.sub("['’](?=t\\b)", "", text[:_LONGEST]))).split()
    denied = next((at for at, word in enumerate(said, 1) if word in _DENIALS), len(said))
    return [*said[:denied], *map(str.upper, said[denied:])]


def features(said: list[str]) -> np.ndarray:
    """Words, pairs of words, and runs of letters, which related words and languages share."""
    runs = [
        marked[start : start + length]
        for marked in (f"<{word}>" for word in said)
        for length in (4, 5)
        for start in range(len(marked) - length + 1)
    ]
    pairs = [f"{one} {other}" for one, other in pairwise(["^", *said, "$"])]
    return np.unique(_hashed([*(f"={word}" for word in said), *map(_stem, said), *pairs, *runs]))


def _stem(word: str) -> str:
    return f"{word[:_STEM]}-"


def _hashed(texts: list[str]) -> np.ndarray:
    return np.array([crc32(text.encode()) for text in texts], np.uint32)


@cache
def _model(topic: Topic) -> tuple[np.ndarray, np.ndarray]:
    with np.load(WEIGHTS) as saved:
        return saved[f"{topic.name} keys"], saved[topic.name]
