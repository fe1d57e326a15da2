"""The applicants' columns that are looked for once the lists are known: groups, order and load."""

import re

import numpy as np

from solvers.core.arrays import Floats
from solvers.tables.columns import has_numbers, sample
from solvers.tables.corrections import IGNORED
from solvers.tables.headers import closeness, is_id, words
from solvers.tables.preferences.roles import GROUP, MERIT
from solvers.tables.scales import RANK, SCORE, stated_scale
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import level_of

_ORDER = re.compile(r"\b(priority|merit|seniority|lottery|(class|overall|exam) (rank|position))\b")
_FIRST = re.compile(r"\b(number|position|order|rank|level|group|category|tier)\b")
_MARKS = re.compile(r"\b(c?gpa|grade|marks?|average|score|points|result|rank|position|note)\b")
_LOAD = re.compile(r"^(how many|number of|no of|max\w*)\b|\b(load|needed)\b")
_NO_LOAD = re.compile(r"\b(have you|did you|taken|completed|last|before|years?|hours|credits)\b")
_ORDERS = {
    "priority": "An order: the lowest comes first",
    MERIT: "An order: the highest comes first",
    IGNORED: "Something else",
}
_MOST_ASKED = 2


def claim_groups(sheet: Sheet) -> None:
    if GROUP.name in sheet.role.other_meanings and not sheet.has(GROUP.name):
        found = {i: closeness(sheet.table.header[i], GROUP) for i in sheet.spare()}
        for _, index in sorted((close, i) for i, close in found.items() if close is not None)[:1]:
            sheet.claim(index, GROUP.name)


def claim_order(sheet: Sheet, decides: bool) -> None:
    """The applicants' common order. It `decides` where places rank, but have no lists."""
    if MERIT not in sheet.role.other_meanings:
        return
    titles = sheet.table.header
    numeric = [i for i in sheet.spare() if not is_id(titles[i]) and has_numbers(sheet, i)]
    own = [i for i, meaning in enumerate(sheet.meanings) if meaning in ("priority", MERIT)]
    if own and all(level_of(c) and not c[0].isdigit() for c in sample(sheet, own[0]) or ["0"]):
        return  # High, medium and low give their own direction.
    for index in (own or [i for i in numeric if _ORDER.search(words(titles[i]))])[:1]:
        kind = stated_scale([titles[index]]).kind or (
            RANK if own or _FIRST.search(words(titles[index])) else None
        )
        if not sheet.is_corrected(index):
            sheet.claim(
                index,
                MERIT
                if kind == SCORE or (kind is None and "merit" in words(titles[index]))
                else "priority",
            )
        _ask(sheet, index, _ORDERS, settled=kind is not None or not decides)
        return
    for index in [i for i in numeric if decides and _MARKS.search(words(titles[i]))][:_MOST_ASKED]:
        _ask(sheet, index, _ORDERS | {IGNORED: "Something else, so a lottery decides"}, False)


def priorities(sheet: Sheet) -> Floats | None:
    """The lowest comes first, and a blank is NaN."""
    texts = sheet.texts("priority")
    levels = {text: None if text[0].isdigit() else level_of(text) for text in set(texts) - {""}}
    if levels and all(levels.values()):
        return _highest_first(np.array([levels.get(text) or np.nan for text in texts]))
    if sheet.has("priority") or not sheet.has(MERIT):
        return sheet.numbers("priority") if sheet.has("priority") else None
    return _highest_first(sheet.numbers(MERIT))


def _highest_first(merits: Floats) -> Floats:
    return np.where(np.isnan(merits), np.nan, np.unique(-merits, return_inverse=True)[1] + 1.0)


def ask_about_loads(sheet: Sheet) -> None:
    """Nobody is taken to want one place while an unread column could say otherwise."""
    if sheet.has("capacity") or all(column.name != "capacity" for column in sheet.role.columns):
        return
    labels = {
        "capacity": "How many places each takes",
        IGNORED: "Something else, so each takes one",
    }
    for index in sheet.spare():
        said = words(sheet.table.header[index])
        if _LOAD.search(said) and not _NO_LOAD.search(said) and has_numbers(sheet, index):
            _ask(sheet, index, labels, settled=False)


def _ask(sheet: Sheet, index: int, labels: dict[str, str], settled: bool) -> None:
    text = f'What are the numbers under "{sheet.table.header[index]}"?'
    sheet.ask_meaning([index], text, labels, sheet.meanings[index] or IGNORED, settled)
