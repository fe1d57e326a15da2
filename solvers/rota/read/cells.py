"""How much a feature matters, and the parts of a form's question that name a day or a feature."""

import re

from solvers.rota.survey import MUST, TOP
from solvers.tables.days import WEEKDAYS, parse_day
from solvers.tables.names import fold, tidy
from solvers.tables.scales import RANK, stated_scale
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import level_of

_LABELLED_NUMBER = re.compile(r"([0-5]) ?(?:/ ?5|[-–:=(.]? ?[^\W\d]\D*)|\D+\(([0-5])\)")
_IMPORTANCE_WORDS = {
    **dict.fromkeys(("must", "must have", "must-have", "required", "essential"), MUST),
    **dict.fromkeys(("–", "don't care", "don't mind", "no preference"), 0),
    "nice to have": 2,
}


def importance(sheet: Sheet, text: str) -> int | None:
    """The rating that a cell spells, if it spells one. A yes is the top, and a no is 0."""
    if (number := sheet.number(text)) is not None:
        return int(number) if number in range(TOP + 1) else None
    if (chosen := sheet.word_value(text)) is not None:
        return int(min(max(chosen, 0), MUST))
    if (flag := sheet.flag(text)) is not None:
        return TOP * flag
    if labelled := _LABELLED_NUMBER.fullmatch(text):
        return int(labelled[1] or labelled[2])
    level = level_of(text)
    return _IMPORTANCE_WORDS.get(
        fold(text).rstrip(".!"), None if level is None else int(level + 0.5)
    )


def importances(sheet: Sheet, column: int) -> list[int]:
    """Each person's rating, with 5 for the most whichever way the question's scale runs."""
    texts, title = sheet.texts(column), sheet.table.header[column]
    known = {text: importance(sheet, text) for text in set(texts)}
    for row, text in enumerate(texts):
        if known[text] is None:
            sheet.fault(f'"{text}" is not yes, no, must or a rating from 1 to {TOP}.', row, column)
    scale = stated_scale([title])
    if scale.kind == RANK and scale.labels:
        sheet.note(f'Under "{title}", 1 matters most.')
        known |= {t: TOP + 1 - n for t, n in known.items() if n and sheet.number(t) is not None}
    elif "0" in known and max(filter(None, known.values()), default=0) == 1:
        sheet.note(f'Under "{title}" there is nothing above 1, so 1 was read as yes.')
        known = {text: TOP * bool(rating) for text, rating in known.items()}
    return [known[text] or 0 for text in texts]


def day_name(header: str) -> str | None:
    """The day that a header is about, as it is spelled there."""
    for text in (*subjects(header), _before_a_scale(header)):
        if text != header and re.fullmatch(r"[01] ?- ?[57]", text):  # "Days in (1-5)"
            continue
        if parse_day(text) or parse_day(text, "month-first"):
            return tidy(text)
    words = words_of(header)
    named = [name for name in WEEKDAYS if {name.casefold(), name.casefold() + "s"} & set(words)]
    if not named and len(words) <= 3:  # "Office Mon", "avail_tue"
        named = [name[:3] for name in WEEKDAYS[:5] if name[:3].casefold() in words]
    return named[0] if len(named) == 1 else None


def _before_a_scale(header: str) -> str:
    """`Montag` in `Montag (5 = am liebsten)`."""
    subject, _, remark = header.partition("(")
    return subject if "=" in remark or "/" in remark else header


def subjects(header: str) -> list[str]:
    """The header, and the part of it that a form adds to a question for each row of a grid."""
    bracketed = re.findall(r"[\[(]([^\[\]()]*)[\])]", header)
    ending = re.split(r"\?[\s.:-]*|: | - ", header)[-1]
    return [header, *reversed(bracketed), ending]


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", fold(text))
