"""Which lists are wishes and which name what to avoid, by their headers and their cells."""

import re
from collections.abc import Sequence

from solvers.core.words import joined
from solvers.tables.cells import flag_of
from solvers.tables.columns import sample
from solvers.tables.corrections import IGNORED
from solvers.tables.direction import direction_of, is_worst_first, may_be_turned
from solvers.tables.headers import is_unnamed, may_be_heading, words
from solvers.tables.names import NameIndex, fold, unaccented
from solvers.tables.ordinals import names_a_choice, position
from solvers.tables.preferences.evidence import (
    asks_for_order,
    chosen,
    free_columns,
    is_rated,
    lists_known,
    names_listed,
    option_in,
    question_in,
)
from solvers.tables.preferences.roles import (
    ACROSS,
    APPLICANT_WORDS,
    AVOID,
    LEAST,
    PLACE_WORDS,
    UNORDERED,
    WORST_FIRST,
)
from solvers.tables.questions import COLUMNS, Reply
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import MAYBE, NO, YES, level_of

_LABELS = {
    "preferences": "What they want, best first",
    "choice": "What they want, best first",
    WORST_FIRST: "What they want, worst first",
    UNORDERED: "What they want, in no order",
    LEAST: "What they want least",
    AVOID: "What they must not get",
    "holds": "What they have now",
    IGNORED: "Something else",
}
_FURTHER = re.compile(
    r"\b(back ?up|alternat\w+|reserve|fall ?back|otherwise|additional|ersatz\w*"
    r"|runner ?up|next best|plan b)\b"
    r"|^if\b.*\b(full|taken)$"
    r"|\b(last|letzte\w*|dernier|ultim[ao]|laatste)"
    r" (choice|resort|pick|pref|wahl|wunsch|choix|op[cs]|scelta|keuze)"
)
_SUPERLATIVE = re.compile(r"\b(most|top|best|favou?rite|main|ideal|dream|liebsten)\b")
_IN_ANY_ORDER = re.compile(
    r"all that apply|(any|no|no particular) order|\b(tick|check|select) (all|any|every)\b"
    r"|mehrfach\w+|plusieurs reponses"
)
_WILLING = re.compile(r"\b((happy|willing|able) (to|with)|(can|could) you|you (can|could))\b")
_OF_ORDER = re.compile(r"\b(first|best|top|most|favou?rite|list|sort)")
_OF_REMARKS = re.compile(r"^\W*(why|warum|pourquoi)\b|\b(reasons?|explain|comments?)\b")
_SIDES = {
    word + end
    for word in (
        *PLACE_WORDS,
        *APPLICANT_WORDS,
        "list",
        "option",
        "mentor",
        "activity",
        "submission",
    )
    for end in ("", "s")
} | {"id", "rol", "name", "code", "title", "number", "plan", "platz", *"abcdefgh"}
_LIGHTS = {"green": YES, "amber": MAYBE, "yellow": MAYBE, "orange": MAYBE, "red": NO}


def claim_negative_lists(sheet: Sheet, known: NameIndex, expected: bool) -> None:
    """Claim the columns of what is not wanted, or wanted least, so that no layout takes them."""
    titles = sheet.table.header
    listed = sheet.index("preferences")
    own = [] if listed is None or sheet.is_corrected(listed) else [listed]
    _claim_traffic_lights(sheet, known)
    columns = [*own, *free_columns(sheet, known)]
    # Among ratings, a column of nothing but ones is no column of ticks.
    asked = [i for i in columns if direction_of(question_in(titles[i])) == "against"]
    rated = {question_in(titles[index]) for index in asked if not _is_ticked(sheet, index)}
    for index in columns:
        title, question = titles[index], question_in(titles[index])
        if title in known or is_unnamed(title):
            continue
        if question and not names_a_choice(option_in(title)):
            if direction_of(question) == "against" and question not in rated:
                sheet.claim(index, AVOID)
            continue
        said = direction_of(question or title)
        further = is_further(title) and not _is_other_end(sheet, index, known)
        negative = said in ("against", "last") and not further
        if negative and _holds_names(sheet, index, known, expected):
            sheet.claim(index, AVOID if said == "against" else LEAST)
    for meaning in (AVOID, LEAST):
        if columns := [index for index, taken in enumerate(sheet.meanings) if taken == meaning]:
            ticked = all(_is_ticked(sheet, i) and question_in(titles[i]) for i in columns)
            _ask(sheet, columns, ("option" if ticked else "choice", LEAST, AVOID), meaning, True)


def _claim_traffic_lights(sheet: Sheet, known: NameIndex) -> None:
    """Under Green and Red, names are wishes and refusals. Over ratings, the colours are options."""
    titles = sheet.table.header
    lights = {i: _LIGHTS[t] for i in sheet.spare() if (t := fold(titles[i])) in _LIGHTS}
    if not {YES, NO} <= set(lights.values()) or any(titles[index] in known for index in lights):
        return
    filled = [index for index in lights if sample(sheet, index)]
    repeated = len(set(lights.values())) < len(lights)
    if filled and all(
        lists_known(sheet, i, known) or (repeated and not is_rated(sheet, i, known)) for i in filled
    ):
        for index, level in lights.items():
            sheet.claim(index, UNORDERED if level else AVOID)


def _is_other_end(sheet: Sheet, index: int, known: NameIndex) -> bool:
    """Beside a single column of wishes, "Last choice" is the least wanted, and not the second."""
    titles = sheet.table.header
    others = [*free_columns(sheet, known), *chosen(sheet, "preferences", "choice")]
    wishes = [
        i
        for i in others
        if direction_of(titles[i]) == "for" or names_a_choice(titles[i])
        if i != index and not _OF_REMARKS.search(words(titles[i]))
    ]
    return len(wishes) == 1 and "resort" not in words(titles[index])


def in_order_of_headers(sheet: Sheet, columns: Sequence[int]) -> list[int]:
    """By the numbers in their headers, or else "most" first and "backup" last."""
    titles = {index: option_in(sheet.table.header[index]) for index in columns}
    numbers = {index: position(title) for index, title in titles.items() if not is_unnamed(title)}
    numbered = [number for number in numbers.values() if number is not None]
    by_number = len(set(numbered)) == len(numbered)

    def key(index: int) -> tuple[float, ...]:
        title, number = titles[index], numbers.get(index) if by_number else None
        first = bool(_SUPERLATIVE.search(words(title))) or min(numbered, default=0) == 2
        unnumbered = 0 if first else len(sheet.meanings) + max(numbered, default=0)
        rank = unnumbered if number is None else number
        return is_further(title), rank, -(_level(title) or 0), index

    return sorted(columns, key=key)


def further_choices(sheet: Sheet, columns: Sequence[int], known: NameIndex) -> list[int]:
    """Columns such as "Backup", which go on where the numbered choices end, or before them."""
    numbers = [n for i in columns if (n := position(option_in(sheet.table.header[i]))) is not None]

    def is_first(title: str) -> bool:
        return min(numbers, default=0) == 2 and direction_of(title) == "for"

    listed = known if len(known) else NameIndex(c for i in columns for c in sample(sheet, i))
    return [
        index
        for index in free_columns(sheet, known)
        if index not in columns
        and (is_further(title := sheet.table.header[index]) or is_first(title))
        if not _OF_REMARKS.search(words(title)) and "year" not in words(title)
        if lists_known(sheet, index, listed)
        or (
            not len(known)
            and (direction_of(title) or any(c in listed for c in sample(sheet, index)))
        )
    ]


def claim_wishes(sheet: Sheet, columns: Sequence[int], plain: str) -> None:
    """Record what the lists in these columns are, and ask if their headers do not say.

    `plain` is the meaning of a column of ordinary wishes in this layout.
    """
    titles, in_one_cell = sheet.table.header, plain == "preferences"
    for index in columns:
        title = titles[index]
        if sheet.is_corrected(index):
            continue
        if plain == "option":
            sheet.claim(index, plain)
        elif in_one_cell and is_worst_first(title):
            sheet.claim(index, WORST_FIRST)
        elif _IN_ANY_ORDER.search(unaccented(title)) or (_level(title) and len(columns) > 1):
            sheet.claim(index, UNORDERED)
        elif in_one_cell and len(columns) == 1 and _only_asks_what_will_do(sheet, index):
            sheet.claim(index, UNORDERED)
            sheet.note(f'"{title}" asks for no order, so the names in each answer tie.')
        else:
            sheet.claim(index, plain)
    said = [direction_of(titles[index]) for index in columns]
    by_table = direction_of(sheet.table.caption) or direction_of(sheet.table.name)
    stated = any(own and not is_further(titles[i]) for i, own in zip(columns, said, strict=True))
    evident = (
        stated or all(said) or all(_names_a_side(titles[i]) or _level(titles[i]) for i in columns)
    )
    settled = "mixed" not in said and evident and (any(said) or by_table != "against")
    settled = settled and not any(may_be_turned(titles[index]) for index in columns)
    if not any(said) and by_table == "against" and not all(map(sheet.is_corrected, columns)):
        for index in columns:
            sheet.claim(index, AVOID)
    kinds = (plain, WORST_FIRST, UNORDERED) if in_one_cell else (plain,)
    taken = sheet.meanings[columns[0]] or plain
    asked = columns[:1] if in_one_cell else columns
    _ask(sheet, asked, (*dict.fromkeys([*kinds, taken]), AVOID), taken, settled)


def ask_about_unread_lists(sheet: Sheet, known: NameIndex) -> None:
    """A column of the other side's names says something about them, whatever its header."""
    declared = [column.name for column in sheet.role.columns]
    meanings = ["choice"] * (sheet.layout == ACROSS) + [AVOID] + ["holds"] * ("holds" in declared)
    for index in free_columns(sheet, known)[:60]:
        if lists_known(sheet, index, known) and not is_rated(sheet, index, known):
            _ask(sheet, [index], (*meanings, IGNORED), IGNORED, settled=False)


def ask_about_unread_grid(sheet: Sheet, known: NameIndex) -> None:
    """A form's grid of the options may be the answer, and the list beside it something else."""
    titles, lists = sheet.table.header, chosen(sheet, "preferences")
    asked = [i for i in sheet.spare() if question_in(titles[i]) and option_in(titles[i]) in known]
    grid = [i for i in asked if question_in(titles[i]) == question_in(titles[asked[0]])]
    if lists and len(grid) > 1 and all(is_rated(sheet, index, known) for index in grid):
        rated = {titles[i]: IGNORED for i in lists} | {titles[i]: "option" for i in grid}
        replies = (
            Reply(titles[lists[0]], COLUMNS, {titles[index]: IGNORED for index in grid}),
            Reply(question_in(titles[grid[0]]).strip(), COLUMNS, rated),
        )
        sheet.ask("Which question has their preferences?", replies, replies[0])


def _ask(
    sheet: Sheet, columns: Sequence[int], meanings: Sequence[str], taken: str, settled: bool
) -> None:
    titles = joined([f'"{sheet.table.header[index]}"' for index in columns], 3)
    labels = {meaning: _LABELS.get(meaning, "What they want") for meaning in meanings}
    sheet.ask_meaning(columns, f"What is listed under {titles}?", labels, taken, settled)


def _level(title: str) -> float | None:
    """For columns headed Yes, Maybe and No, each of which lists options."""
    if fold(title) in _LIGHTS:
        return _LIGHTS[fold(title)]
    return level_of(title) if len(title) > 1 and not title[0].isdigit() else None


def is_further(title: str) -> bool:
    return bool(_FURTHER.search(unaccented(words(title)))) and direction_of(title) != "against"


def _names_a_side(title: str) -> bool:
    """Whether the header is like `Project`, `2`, `Site 1` or none at all."""
    said = {word for word in words(title).split() if not word.isdecimal()}
    numbered = len(said) == 1 and position(title) is not None and may_be_heading(min(said))
    return is_unnamed(title) or names_a_choice(title) or said <= _SIDES or numbered


def _only_asks_what_will_do(sheet: Sheet, index: int) -> bool:
    """A form lists the ticked boxes in its own order, which is nobody's ranking."""
    said = words(sheet.table.header[index])
    if not _WILLING.search(said) or asks_for_order(said) or _OF_ORDER.search(said):
        return False
    return not any(re.search(r">| then |^1[.)] ", cell) for cell in sample(sheet, index))


def _is_ticked(sheet: Sheet, index: int) -> bool:
    option = fold(option_in(sheet.table.header[index]))
    return all(flag_of(c) is not None or fold(c) == option for c in sample(sheet, index))


def _holds_names(sheet: Sheet, index: int, known: NameIndex, expected: bool) -> bool:
    """Whether the cells name options, and are no remarks or ratings."""
    cells = names_listed(sheet, index)
    if not cells or _OF_REMARKS.search(words(sheet.table.header[index])):
        return expected and not cells and not _OF_REMARKS.search(words(sheet.table.header[index]))
    if len(known):
        return any(cell in known or first in known for cell, first in cells) and not (
            _is_ticked(sheet, index) and not lists_known(sheet, index, known)
        )
    short = all(len(first.split()) <= 6 for _, first in cells)
    return expected and short and not is_rated(sheet, index, known)
