"""Answers in a list that name nothing: "N/A", "none" and "No preference"."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.errors import nearest
from solvers.tables.cells import BLANKS
from solvers.tables.columns import mostly
from solvers.tables.headers import words
from solvers.tables.names import NameIndex, fold
from solvers.tables.ordinals import denies_a_choice
from solvers.tables.preferences.entries import ANY_OTHER, ANY_WILL_DO, NO_ANSWER_GIVEN, REMARKS
from solvers.tables.questions import WORDS, Reply
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import ANYTHING, MAY_BE_NO_ANSWER, NO_ANSWER, is_placeholder, phrase
from solvers.tables.wording.likeness import LIKELY, Topic, worded_like

_A_NAME = 5
_LABELS = {**REMARKS, _A_NAME: "A name"}
_LONGEST, _LONGEST_REMARK, _MOST_NAMES = 30, 80, 200
_WORDED: dict[str | None, int] = {"no-answer": NO_ANSWER_GIVEN, "anything": ANY_WILL_DO}
_PLAIN_WORDS = re.compile(r"[^\d>=;]*[^\W\d]{2}[^\d>=;]*")
_OFTEN, _POPULAR = 3, 8
_PADDING = re.compile(
    r"^(?:i'm |i am )?(?:happy|fine|ok|okay|good) (?:with|to do) "
    r"|^(?:honestly|i'm|i am|i have|i really|i|(?:das |es )?ist mir|mir|ganz|me|het) "
    r"| (?:is (?:fine|ok|good)|will do|really)$"
)
_OF_A_REMARK = re.compile(
    r"\b(any(thing|where|one)?|whatever|whichever|mind|bothered|fussed|preference|opinion|sure"
    r"|me|you|please|sorry|thanks|egal|weiss|importe|avis|sais|igual"
    r"|cualquier\w*|qualsiasi|qualquer)\b"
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
    unknown = np.flatnonzero(known.numbers(texts) < 0).tolist()
    few = len(unknown) <= _MOST_NAMES
    for number in unknown:
        text = texts[number]
        if (
            text in known
            or len(text) > (_LONGEST_REMARK if named or len(known) else _LONGEST)
            or text in BLANKS
        ):
            continue
        said, value, settled = phrase(text.strip()), sheet.word_value(text), True
        if value is not None:
            value = value if value in _LABELS else _A_NAME
        elif said in ANYTHING or _PADDING.sub("", said) in ANYTHING:
            value = ANY_WILL_DO if are_wishes else NO_ANSWER_GIVEN
        elif (
            is_placeholder(text)
            or said in NO_ANSWER
            or denies_a_choice(text)
            or (said in MAY_BE_NO_ANSWER and (len(known) or not are_wishes))
        ):
            value = NO_ANSWER_GIVEN
        elif said in MAY_BE_NO_ANSWER:
            settled = _only_ends_lists(texts, number, code, owners)
            value = NO_ANSWER_GIVEN if settled else _A_NAME
        elif said == "0" and not len(known) and _fills_lists_up(texts, number, code, owners):
            value = NO_ANSWER_GIVEN
        elif few and (worded := _worded(text, known)) is not None:
            settled = worded_like(text, Topic.CHOICE) is not None
            if len(known) and not settled:
                continue
            if not len(known):
                # "Anything Goes" is spelled like a name, and a list may go on after "Open day".
                is_a_title = text.istitle() and " " in text.strip()
                if is_a_title or not _nothing_follows(texts, number, code, owners):
                    continue
                settled = settled and not (
                    worded == ANY_WILL_DO and text.istitle()
                )  # As "Flex" is.
            value = (worded if are_wishes else NO_ANSWER_GIVEN) if settled else _A_NAME
        elif number in strays or (named and _is_a_remark(text.strip(), capitals)):
            value, settled = _A_NAME, False
        else:
            continue
        replies = {n: Reply(label, WORDS, {text.strip(): n}) for n, label in _LABELS.items()}
        sheet.ask(
            f'What is "{text.strip()}"?', tuple(replies.values()), replies[int(value)], settled
        )
        if value != _A_NAME:
            found[text] = [[ANY_OTHER]] if value == ANY_WILL_DO and are_wishes else []
            sheet.note(f'"{text.strip()}" was read as: {_LABELS[int(value)].lower()}.')
    return found


def _worded(text: str, known: NameIndex) -> int | None:
    """What a text is likely to be, unless it may have a name in it, or be one misspelt."""
    worded = _WORDED.get(worded_like(text, Topic.CHOICE, LIKELY))
    if worded is None or not _PLAIN_WORDS.fullmatch(text.strip()):
        return None
    said = f" {words(text)} "
    names = known.names[:_MOST_NAMES]
    return None if any(f" {words(n)} " in said for n in names) or nearest(text, names) else worded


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
    if text[0].islower() and (text.islower() or text.count(" ") > 1):
        return fold(text) not in capitals
    worded = text[1:].islower() and _OF_A_REMARK.search(phrase(text))
    return text.startswith(("I ", "I'", "I’")) or bool(worded)


def _only_ends_lists(texts: Sequence[str], number: int, code: Ints, owners: Ints) -> bool:
    """Whether no name ever follows this text, and it follows something: a place called None may."""
    follows = _neighbours(texts, number, code, owners)[1].any()
    return bool(follows) and _nothing_follows(texts, number, code, owners)


def _nothing_follows(texts: Sequence[str], number: int, code: Ints, owners: Ints) -> bool:
    before, after = _neighbours(texts, number, code, owners)
    return not (before & ~after).any()


def _fills_lists_up(texts: Sequence[str], number: int, code: Ints, owners: Ints) -> bool:
    """Whether the text ends lists, and some more than once, as no name would."""
    before, after = _neighbours(texts, number, code, owners)
    return bool((before & after).any()) and not (before & ~after).any()


def _neighbours(texts: Sequence[str], number: int, code: Ints, owners: Ints) -> tuple[Flags, Flags]:
    """For each two answers in a row of one list, whether the first is this text, and the second."""
    empty = [
        n
        for n, text in enumerate(texts)
        if n != number and (text in BLANKS or _is_usual(text) or is_placeholder(text))
    ]
    filled = ~np.isin(code, empty)
    own, same_list = code[filled] == number, np.diff(owners[filled]) == 0
    return own[:-1][same_list], own[1:][same_list]
