"""Answers about days in whole sentences, such as "I can't do Tuesdays, the rest are fine"."""

import re
from typing import NamedTuple

from solvers.tables.names import unaccented

_NO = (
    r"(?:can'?t|cannot|can not|won'?t|don'?t|doesn'?t)(?: (?:come|make|work|be))?|not|never|no"
    r"|unavailable|busy|away|off|wfh|(?:work(?:ing)? )?from home|neither|nicht|nie|pas|non|niet|nao"
)
_YES = (
    r"can|free|available|happy|fine|ok|okay|good|yes|works?|suits?|kann|geht|passt|immer|peux|dispo"
    r"|disponible|puedo|si|posso|kan|sim|oui|ja"
)
_THE_REST = (
    r"otherwise|the rest|(?:(?:any|all|every) )?other days?|others|any day|sonst|le reste|el resto"
    r"|il resto|de rest|o resto"
)
_IDLE = (
    r"i'?m|i'?d|i|am|is|are|make|be|come in|come|to come|on a|on|for me|me|only|just|sorry"
    r"|all day"
    r"|too|ich|bin|nur|je|ne|suis|les?|los|el|il|ik|op"
)
_PARTS = re.compile(rf"\b(?:({_THE_REST})|({_NO})|({_YES})|{_IDLE})\b(?!')")
_ENGLISH = re.compile(r"\b(i|can|cannot|cant|to|will|don|won|sorry|is|are)\b")
_CLAUSE_END = re.compile(r"[,;.!()]|\b(?:but|aber|mais|pero|maar)\b")


class Clause(NamedTuple):
    """`days` is what is left of it without the words that are known, and is still to be read."""

    days: str
    can_come: bool
    is_about_the_rest: bool


def clauses_of(answer: str) -> list[Clause] | None:
    """None if nothing in it says yes or no, or if bare days might belong to either."""
    found: list[tuple[str, bool | None, bool]] = []
    plain = unaccented(answer).replace(" nor ", " and ")
    if _ENGLISH.search(plain):  # Elsewhere, these are short for days.
        plain = re.sub(r"\b(do|so|we)\b", "", plain)
    for text in _CLAUSE_END.split(plain):
        rest, noes, yeses = (list(filter(None, own)) for own in _known_in(text))
        days = re.sub(r"^(?:to|and) ", "", " ".join(_PARTS.sub(" ", text).split()))
        if len(noes) > 1 or (noes and yeses and " and " in days) or (rest and days):
            return None
        if days or rest:
            said = False if noes else True if yeses or rest else None
            found.append((days, said, bool(rest)))
        elif noes or yeses:
            return None
    said_all = [said for _, said, _ in found]
    if False in said_all and None in said_all[said_all.index(False) :]:
        return None  # "Not Monday, Tuesday"
    if False in said_all and None in said_all and not re.search(r"\b(sorry|but) not? ", answer):
        return None  # "Montag, Dienstag nicht"
    if set(said_all) <= {None}:
        return None
    return [Clause(days, said is not False, rest) for days, said, rest in found]


def _known_in(text: str) -> list[tuple[str, ...]]:
    return list(zip(*_PARTS.findall(text), strict=True)) or [(), (), ()]
