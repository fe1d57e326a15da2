"""Counts as people type them: `3 students`, `up to 4`, `2-3`, `twice a week`."""

import re
from typing import NamedTuple

from solvers.tables.names import unaccented

_SPELLED = (
    "zero one two three four five six seven",
    "none once twice thrice",
    "null ein zwei drei vier funf sechs sieben",
    "keine einmal zweimal dreimal viermal funfmal",
    "aucun un deux trois quatre cinq",
    "cero uno dos tres cuatro cinco",
    "nessuno una due tre quattro cinque",
    "nul een twee drie vier vijf",
    "nenhum um dois tres quatro cinco",
    "nenhuma uma duas",
    "aucune une",
)
_FIGURE = {word: str(n) for line in _SPELLED for n, word in enumerate(line.split())}
_HEDGE = (
    r"(?:up to|at (?:least|most)|max(?:imum)?\.?|min(?:imum)?\.?|about|around|approx\.?|ideally"
    r"|just|only|nur|maybe|usually|between|bis zu|ca\.?|~|[<>]=?|[≤≥]|probably|preferably|all|x"
    r"|no more than|i(?:'d| would)? (?:like|want|prefer|need)(?: to (?:come(?: in)?|do|be in))?"
    r"|am liebsten|hochstens|maximaa?l|(?:como |no |al )?ma(?:x|ss)imo|como mucho|au plus|environ"
    r"|liefst|solo|so|seulement|entre|zwischen|tussen|tra|de|da)"
)
_OR = r"(?:-|/|to|or|and|bis|oder|ou|a|o|of|tot|(?<= )(?:und|et|y|e|en))"
_OR = rf"(?:{_OR}|[,(]? ?(?:or )?(?:maybe|possibly|perhaps|sometimes|evtl\.?|vielleicht|parfois))"
_COUNT = re.compile(
    rf"(?:{_HEDGE} ?)?(\d{{1,9}})(?: ?{_OR} ?(\d{{1,9}}))?\+?( ?[^\d.,]\D{{0,40}})?"
)
_A_PAIR = re.compile(r"\b(?:a couple(?: of)?|un par(?: de)?|un paio(?: di)?)\b")
_OUT_OF_A_WEEK = re.compile(r" out of (?:5|five)\b")
_OTHER_UNIT = re.compile(r"\b(half|hours?|hrs?|h|k|months?|fortnight|other|m|sqm)\b|%")


class Count(NamedTuple):
    """`number` is the larger end of a range, and `unit` the words that follow it."""

    number: int
    is_range: bool
    unit: str


def count_of(cell: str, in_words: bool = False) -> Count | None:
    """The count that a cell spells, if it spells one. Only `in_words` is `two` a number."""
    text = unaccented(cell[:100]).removesuffix(".") if in_words else unaccented(cell[:100])
    if in_words:
        text = _OUT_OF_A_WEEK.sub("", _A_PAIR.sub("2", text.replace("a single", "1")))
        text = re.sub(r"[a-z]+", lambda word: _FIGURE.get(word[0], word[0]), text)
    count = _COUNT.fullmatch(text)
    if not count or _OTHER_UNIT.search(count[3] or ""):
        return None
    ends = [int(end) for end in count.groups()[:2] if end]
    return (
        Count(ends[-1], len(ends) > 1, (count[3] or "").strip()) if ends == sorted(ends) else None
    )
