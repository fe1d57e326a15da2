"""Which lists are wishes and which name what to avoid, by their headers and their cells."""

import re
from collections.abc import Sequence

from solvers.core.words import joined
from solvers.tables.cells import flag_of
from solvers.tables.columns import mostly, sample
from solvers.tables.corrections import IGNORED
from solvers.tables.direction import direction_of, is_worst_first, may_be_turned
from solvers.tables.headers import is_unnamed, words
from solvers.tables.names import NameIndex, fold, unaccented
from solvers.tables.ordinals import is_further, names_a_choice, position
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
from solvers.tables.preferences.list_headers import (
    LIGHTS,
    header_level,
    meaning_by_wording,
    names_a_side,
    seems_no_wish,
)
from solvers.tables.preferences.roles import (
    ACROSS,
    AVOID,
    LEAST,
    UNORDERED,
    WORST_FIRST,
)
from solvers.tables.questions import COLUMNS, Reply
from solvers.tables.scales import RANK, stated_scale
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import NO, YES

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
_SUPERLATIVE = re.compile(r"\b(most|top|best|favou?rite|main|ideal|dream|liebsten)\b")
_IN_ANY_ORDER = re.compile(
    r"all that apply|(any|no|no particular) order|\b(tick|check|select) (all|any|every)\b"
    r"|mehrfach\w+|plusieurs reponses"
)
_WILLING = re.compile(r"\b((happy|willing|able) (to|with)|(can|could) you|you (can|could))\b")
_OF_ORDER = re.compile(r"\b(first|best|top|most|favou?rite|list|sort)")
_OF_REMARKS = re.compile(r"^\W*(why|warum|pourquoi)\b|\b(reasons?|explain|comments?)\b")
_AT_PRESENT = re.compile(
    r"\b(current|now|present|existing|a[ck]tu[ae]l|derzeit|attual|atual|huidig)"
)
_WIDEST, _MOST_GAPS = 40, 5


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
        if negative and expected and not len(known) and _names_other_things(sheet, index):
            sheet.claim(index, IGNORED)
            _ask(sheet, [index], (AVOID, LEAST, IGNORED), IGNORED, settled=False)
        elif negative and _holds_names(sheet, index, known, expected):
            sheet.claim(index, AVOID if said == "against" else LEAST)
        elif not (said or further) and len(titles) <= _WIDEST:
            worded = meaning_by_wording(title)
            if worded in (AVOID, LEAST) and _names_options(sheet, index, known):
                sheet.claim(index, worded)
                sheet.note_wording(title, _LABELS[worded])
    for meaning in (AVOID, LEAST):
        if columns := [index for index, taken in enumerate(sheet.meanings) if taken == meaning]:
            ticked = all(_is_ticked(sheet, i) and question_in(titles[i]) for i in columns)
            sure = all(meaning_by_wording(titles[index]) != "choice" for index in columns)
            _ask(
                sheet,
                columns,
                ("option" if ticked else "choice", LEAST, AVOID, IGNORED),
                meaning,
                sure,
            )


def _names_options(sheet: Sheet, index: int, known: NameIndex) -> bool:
    """Whether the column has known names or, if there are none, names that others have too."""
    known = known if len(known) else _named_beside(sheet, index)
    return not is_rated(sheet, index, known) and lists_known(sheet, index, known)


def _names_other_things(sheet: Sheet, index: int) -> bool:
    """Whether, like "Foods to avoid", it names several things of which nobody wants any."""
    titles = sheet.table.header[:_WIDEST]
    wishes = sheet.has("preferences") or any(
        names_a_choice(t) or asks_for_order(t) for i, t in enumerate(titles) if i != index
    )
    own, beside = _pieces(sample(sheet, index)), _named_beside(sheet, index)
    short = all(len(name.split()) <= 6 for name in own.names) and not is_rated(
        sheet, index, NameIndex()
    )
    small = (
        own.names and all(map(str.islower, own.names)) and not any(map(str.islower, beside.names))
    )
    return (
        wishes
        and short
        and bool(len(own) > 2 or small)
        and not any(name in beside for name in own.names)
    )


def _named_beside(sheet: Sheet, index: int) -> NameIndex:
    others = (
        i for i, taken in enumerate(sheet.meanings[:_WIDEST]) if i != index and taken != "name"
    )
    return _pieces([cell for i in others for cell in sample(sheet, i)])


def _pieces(cells: Sequence[str]) -> NameIndex:
    return NameIndex(filter(None, (p.strip() for c in cells for p in re.split("[;,>=]", c[:500]))))


def _claim_traffic_lights(sheet: Sheet, known: NameIndex) -> None:
    """Under Green and Red, names are wishes and refusals. Over ratings, the colours are options."""
    titles = sheet.table.header
    lights = {i: LIGHTS[t] for i in sheet.spare() if (t := fold(titles[i])) in LIGHTS}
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
    as_given = sorted(columns)
    if numbered and all(numbers.get(i) in (None, n) for n, i in enumerate(as_given, 1)):
        return as_given

    def key(index: int) -> tuple[float, ...]:
        title, number = titles[index], numbers.get(index) if by_number else None
        first = bool(_SUPERLATIVE.search(words(title))) or min(numbered, default=0) == 2
        unnumbered = 0 if first else len(sheet.meanings) + max(numbered, default=0)
        if is_further(title) and direction_of(title) != "last" and "last" not in words(title):
            unnumbered = 1  # "Backup" comes before "Second backup".
        rank = unnumbered if number is None else number
        return is_further(title), rank, -(header_level(title) or 0), index

    return sorted(columns, key=key)


def further_choices(sheet: Sheet, columns: Sequence[int], known: NameIndex) -> list[int]:
    """Columns such as "Backup", which go on where the numbered choices end, or fill their gaps."""
    titles = sheet.table.header
    numbers = {i: n for i in columns if (n := position(option_in(titles[i]))) is not None}
    only_further = all(is_further(titles[index]) for index in columns)
    listed = known if len(known) else NameIndex(c for i in columns for c in sample(sheet, i))
    # Before "Third choice" stand the first two, whatever they are called.
    gaps = {i - step for i, n in numbers.items() for step in range(1, min(n, _MOST_GAPS))}
    gaps |= {min(columns) - 1} if only_further else set()
    lacking = max(numbers.values(), default=0) > len(columns) or only_further

    def fits(index: int) -> bool:
        title, said = titles[index], direction_of(titles[index])
        shared = not len(known) and any(cell in listed for cell in sample(sheet, index))
        named = shared or lists_known(sheet, index, listed)
        if is_further(title) or (said == "for" and min(numbers.values(), default=0) == 2):
            return named or bool(said and not len(known))
        goes_on = numbers.get(index - 1) == (position(title) or 0) - 1 and title.endswith("?")
        is_a_wish = said in (None, "for") and meaning_by_wording(title) in (None, "choice")
        return named and is_a_wish and (goes_on or (lacking and index in gaps))

    return [
        index
        for index in free_columns(sheet, known)
        if index not in columns and fits(index)
        if not _OF_REMARKS.search(words(titles[index])) and "year" not in words(titles[index])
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
        elif _IN_ANY_ORDER.search(unaccented(title)) or (
            header_level(title) and len(columns) > 1 and _has_ties(sheet, columns)
        ):
            sheet.claim(index, UNORDERED)
        elif in_one_cell and len(columns) == 1 and _only_asks_what_will_do(sheet, index):
            sheet.claim(index, UNORDERED)
            sheet.note(f'"{title}" asks for no order, so the names in each answer tie.')
        else:
            sheet.claim(index, plain)
    said = [direction_of(titles[index]) for index in columns]
    by_table = direction_of(sheet.table.caption) or direction_of(sheet.table.name)
    stated = any(own and not is_further(titles[i]) for i, own in zip(columns, said, strict=True))
    worded = {index: meaning_by_wording(titles[index]) for index in columns[:_WIDEST]}
    unsaid = [i for i in columns if not (names_a_side(titles[i]) or header_level(titles[i]))]
    if len(columns) > 1 and all(
        is_further(titles[i]) or names_a_choice(titles[i]) for i in columns[1:]
    ):
        unsaid = []  # What "Alternate" or "Second choice" follows is the first.
    evident = stated or all(said) or not unsaid
    if not evident and by_table != "against" and all(worded.get(i) == "choice" for i in unsaid):
        evident = True
        for index in [index for index in unsaid if not sheet.is_corrected(index)]:
            sheet.note_wording(titles[index], "What they want")
    evident = evident and not any(seems_no_wish(titles[index]) for index in worded)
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
            title = sheet.table.header[index]
            held = "holds" in declared and _AT_PRESENT.search(unaccented(words(title)))
            past = meaning_by_wording(title) == IGNORED and not (
                held or direction_of(title) == "for"
            )
            _ask(sheet, [index], (*meanings, IGNORED), IGNORED, settled=past)
        elif stated_scale([sheet.table.header[index]]).verb == RANK and _has_lists(sheet, index):
            _ask(sheet, [index], ("preferences", IGNORED), IGNORED, settled=False)


def _has_ties(sheet: Sheet, columns: Sequence[int]) -> bool:
    """Whether a cell has several names, or several columns have one level."""
    levels = [header_level(sheet.table.header[index]) for index in columns]
    cells = (cell for index in columns for cell in sheet.texts(index))
    return len(set(levels)) < len(levels) or any(
        re.search(r"[,;|/&\n]| and ", cell) for cell in cells
    )


def _has_lists(sheet: Sheet, index: int) -> bool:
    return mostly([re.search("[;>].*[;>]", cell[:500]) for cell in sample(sheet, index)])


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
