"""Answers in a list that name nothing: "N/A", "none" and "No preference"."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from solvers.core.arrays import Ints
from solvers.tables.cells import BLANKS
from solvers.tables.columns import mostly
from solvers.tables.names import NameIndex, fold
from solvers.tables.ordinals import denies_a_choice
from solvers.tables.preferences.entries import ANY_OTHER
from solvers.tables.questions import WORDS, Reply
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import ANYTHING, MAY_BE_NO_ANSWER, NO_ANSWER, phrase

_NOTHING, _ANY, _A_NAME = 0, 3, 5
_LABELS = {_NOTHING: "No answer", _ANY: "Any other will do", _A_NAME: "A name"}
_LONGEST, _LONGEST_REMARK, _MOST_NAMES = 30, 80, 200
_OFTEN, _POPULAR = 3, 8
_PADDING = re.compile(
    r"^(?:i'm |i am )?(?:happy|fine|ok|okay|good) (?:with|to do) "
    r"|^(?:i'm|i am|i have|i really|i|(?:das |es )?ist mir|mir|ganz|me|het) "
    r"| (?:is (?:fine|ok|good)|will do|really)$"
)
_OF_A_REMARK = re.compile(
    r"\b(any(thing|where|one)?|whatever|whichever|mind|bothered|fussed|preference|opinion|sure"
    r"|me|you|please|sorry|thanks|egal|weiss|importe|avis|sais|igual"
    r"|cualquier\w*|qualsiasi|qualquer)\b"
)
_PLACEHOLDER = re.compile(
    r"\W*(?:(?:please )?(?:select|choose)(?: one| an? \w+)?|bitte (?:aus)?wahlen|choisir|choisissez"
    r"|seleccion[ae]r?|tb[adc]|undecided|not sure(?: yet)?|don't know(?: yet)?|no idea"
    r"|dunno|idk|unsure|(?:ich )?weiss (?:ich )?(?:noch )?nicht"
    r"|(?:je )?(?:ne )?sais pas|no (?:lo )?se"
    r"|non (?:lo )?so|(?:ik )?weet (?:het |ik )?(?:nog )?niet|nao sei"
    r"|(?:not yet|noch nicht|pas encore|non ancora|nog niet|ainda nao|aun no) \w+|sin \w+ aun)\W*"
    r"|[(\[<](?:(?:left )?blank|empty|none|leer|vide)[)\]>]|[-?_]{2,}|[?/]|#(?:ref|value|name)[!?]?"
)


def non_answers(
    sheet: Sheet,
    texts: Sequence[str],
    code: Ints,
    owners: Ints,
    known: NameIndex,
    are_wishes: bool,
) -> dict[str, list[list[str]]]:
    """The tiers of those `texts` that are no names. `code` and `owners` are by place in a list."""
    found = {}
    # Without a table of places, whatever is typed becomes one.
    typed = [text.strip() for text in texts[:_MOST_NAMES] if text and not _is_usual(text)]
    capitals = {fold(text) for text in typed if text[:1].isupper()}
    named = not len(known) and len(texts) <= _MOST_NAMES
    named = named and mostly([fold(text) in capitals for text in typed], 0.6)
    strays = _strays(texts, code, owners, capitals if named else set()) if not len(known) else []
    for number in np.flatnonzero(known.numbers(texts) < 0).tolist():
        text = texts[number]
        if text in known or len(text) > (_LONGEST_REMARK if named else _LONGEST) or text in BLANKS:
            continue
        said, value, settled = phrase(text.strip()), sheet.word_value(text), True
        if value is not None:
            value = value if value in _LABELS else _A_NAME
        elif said in ANYTHING or _PADDING.sub("", said) in ANYTHING:
            value = _ANY if are_wishes else _NOTHING
        elif (
            _PLACEHOLDER.fullmatch(said)
            or said in NO_ANSWER
            or denies_a_choice(text)
            or (said in MAY_BE_NO_ANSWER and (len(known) or not are_wishes))
        ):
            value = _NOTHING
        elif said in MAY_BE_NO_ANSWER:
            settled = _only_ends_lists(texts, number, code, owners)
            value = _NOTHING if settled else _A_NAME
        elif number in strays or (named and _is_a_remark(text.strip(), capitals)):
            value, settled = _A_NAME, False
        else:
            continue
        replies = {n: Reply(label, WORDS, {text.strip(): n}) for n, label in _LABELS.items()}
        sheet.ask(
            f'What is "{text.strip()}"?', tuple(replies.values()), replies[int(value)], settled
        )
        if value != _A_NAME:
            found[text] = [[ANY_OTHER]] if value == _ANY and are_wishes else []
            sheet.note(f'"{text.strip()}" was read as: {_LABELS[int(value)].lower()}.')
    return found


def _is_usual(text: str) -> bool:
    return any(phrase(text.strip()) in usual for usual in (ANYTHING, NO_ANSWER, MAY_BE_NO_ANSWER))


def _strays(texts: Sequence[str], code: Ints, owners: Ints, capitals: set[str]) -> list[int]:
    """Rare texts without the names' capital, or a lone one among popular names, ending a list."""
    if len(texts) > _MOST_NAMES:
        return []
    uses = np.bincount(code, minlength=len(texts))
    spelled = [fold(text) for text in texts]
    names = [n for n, text in enumerate(texts) if text not in BLANKS and not _is_usual(text)]
    names = [n for n in names if not re.search("[>=;]", texts[n])]
    mentions = Counter[str]()
    for number in names:
        mentions[spelled[number]] += int(uses[number])
    rare = [number for number in names if mentions[spelled[number]] < _OFTEN]
    least = sorted(mentions.values())[:2]
    lone = len(mentions) > 2 and least[0] == 1 and least[1] >= _POPULAR
    return [
        number
        for number in rare
        if (capitals and texts[number].islower() and spelled[number] not in capitals)
        or (lone and _only_ends_lists(texts, number, code, owners))
    ]


def _is_a_remark(text: str, capitals: set[str]) -> bool:
    """Among names with capitals, "ask my mum" and "I will decide later" stand out."""
    if " " not in text or re.search("[>=;]", text):
        return False
    if text.islower() and text[0].isalpha():
        return fold(text) not in capitals
    worded = text[1:].islower() and _OF_A_REMARK.search(phrase(text))
    return text.startswith(("I ", "I'", "I’")) or bool(worded)


def _only_ends_lists(texts: Sequence[str], number: int, code: Ints, owners: Ints) -> bool:
    """Whether no name ever follows this text, and it follows something: a place called None may."""
    empty = [n for n, text in enumerate(texts) if text in BLANKS or phrase(text) in NO_ANSWER]
    filled = ~np.isin(code, empty)
    own, owners = code[filled] == number, owners[filled]
    same_list = np.diff(owners) == 0
    return bool((own[1:] & same_list).any()) and not (own[:-1] & ~own[1:] & same_list).any()
