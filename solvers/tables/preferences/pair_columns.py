"""The columns of a table that has one pair a row: the option, and what it is worth."""

import math
from dataclasses import replace

from solvers.core.table import Column
from solvers.tables.cells import number_of
from solvers.tables.columns import has_numbers, sample
from solvers.tables.header_rows import filled_on
from solvers.tables.headers import (
    closeness,
    is_for_remarks,
    is_id,
    is_personal,
    is_time,
    is_timestamp,
    is_unnamed,
    words,
)
from solvers.tables.names import NameIndex
from solvers.tables.ordinals import names_a_choice
from solvers.tables.preferences.evidence import (
    chosen,
    free_columns,
    has_dates,
    has_values,
    is_rated,
    lists_known,
    question_in,
)
from solvers.tables.preferences.roles import APPLICANT_WORDS, PAIR_ROWS, PLACE_WORDS
from solvers.tables.scales import stated_scale
from solvers.tables.sheet import Sheet

_NUMBERED = tuple(
    f"{word} {number}"
    for word in ("choice", "preference", "pref", "option", "wish", "wunsch", "wahl", "voeu")
    for number in ("number", "no", "nr", "num")
)
_VALUE_COLUMNS = (
    Column(
        "rank",
        synonyms=(
            "position",
            "order",
            "ranking",
            "rang",
            "preference order",
            "choice order",
            *_NUMBERED,
        ),
    ),
    Column("score", synonyms=("rating", "points", "utility", "weight", "bid")),
    Column("value", synonyms=("preference", "priority", "choice", "pref", "answer", "response")),
)
_TOTALS = {"total", "sum", "overall", "total score", "total points", "total mark", "total marks"}
_OPTION_WORDS = ("partner", "choice", "alternative", "submission", "mentor", "activity")
_WIDEST = 30


def value_meaning(sheet: Sheet, index: int) -> str | None:
    title = sheet.table.header[index]
    if sheet.is_corrected(index):
        return next((c.name for c in _VALUE_COLUMNS if c.name == sheet.meanings[index]), None)
    return next((c.name for c in _VALUE_COLUMNS if closeness(title, c) is not None), None)


def pair_columns(sheet: Sheet, known: NameIndex, expected: bool) -> list[int]:
    """The option's column and then its values, or nothing if the rows are not pairs."""
    titles = sheet.table.header
    if len(titles) > _WIDEST:
        return []
    names = sheet.texts("name")
    repeats = len(set(names)) < len(names)
    values = {
        meaning: index
        for index in reversed(range(len(titles)))
        if (meaning := value_meaning(sheet, index))
        and (is_rated(sheet, index, known) or sheet.is_corrected(index) or _is_bid(sheet, index))
    }
    values |= {
        meaning: i for i, meaning in enumerate(sheet.meanings) if meaning in ("rank", "score")
    }
    valued = [values[name] for name in ("rank", "score") if name in values] or [*values.values()]
    valued = [index for index in valued if sheet.is_corrected(index)] or valued
    named = [index for index in _named_options(sheet, known, expected) if index not in valued]
    own = [
        i
        for i in named
        if repeats and len(set(zip(names, sheet.texts(i), strict=True))) == len(set(names))
    ]
    # Beside "Student", "Student ID" is the same in all of a person's rows.
    own = [index for index in own if is_id(titles[index])]
    options = chosen(sheet, "option") + [index for index in named if index not in own]
    free = [index for index in free_columns(sheet, known) if index not in (*options, *valued)]
    if repeats and not valued and not any(has_values(sheet, index) for index in free):
        free += _marks(sheet)
    if repeats and not options and all(has_values(sheet, index) for index in free):
        free += [index for index in sheet.spare() if words(titles[index]) in ("time", "date")][:1]
    if sheet.layout == PAIR_ROWS:
        options, free = options or free[:1], free if options else free[1:]
        return [options[0], *(valued or _by_cells(sheet, free, known))] if options else []
    listed = sheet.index("preferences") not in (None, *valued) or any(
        names_a_choice(titles[index]) or question_in(titles[index]) for index in free
    )
    if listed or len(chosen(sheet, "option")) > 1:
        return []
    # A form that was sent twice repeats its name too.
    pairs = repeats and (bool(valued) or not any(map(is_timestamp, titles)))
    if not options and pairs:
        options = _option_by_cells(sheet, free, known, bool(valued))
        free = [index for index in free if index not in options]
    if not options or titles[options[0]] in known:
        return []
    alone = not any(has_values(sheet, index) for index in free)
    if valued and (repeats or alone):
        return [options[0], *valued]
    if (
        not pairs
        or len(set(zip(names, sheet.texts(options[0]), strict=True))) < len(set(names)) + 1
    ):
        return []
    return [options[0], *_by_cells(sheet, free, known)]


def repeat_names_down(sheet: Sheet) -> None:
    """With one pair a row, a name may stand only in the first of its rows."""
    at, table = sheet.index("name"), sheet.table
    if at is None or len(table.header) > _WIDEST or len(sheet) < 4 or not table.rows[0][at]:
        return
    names = sheet.texts(at)
    if 2 * names.count("") < len(names) or any(
        names_a_choice(t) or is_time(t) for t in table.header
    ):
        return
    filled = filled_on(names)
    beside = [
        i
        for i in chosen(sheet, "option") + sheet.spare()[:2]
        if not is_rated(sheet, i, NameIndex())
    ]
    if beside and len(set(zip(filled, sheet.texts(beside[0]), strict=True))) == len(sheet):
        rows = [
            (*row[:at], name, *row[at + 1 :]) for row, name in zip(table.rows, filled, strict=True)
        ]
        sheet.table = replace(table, rows=rows)
        sheet.note("A row without a name was read as belonging to the name above it.")


def ask_whose_pairs(sheet: Sheet) -> bool:
    """Ask which of two recurring columns has the applicants, if each row is a pair of them."""
    titles = sheet.table.header
    if len(titles) > _WIDEST or "name" in sheet.table.meanings.values():
        return False
    sides = [
        index
        for index in sorted(sheet.spare() + chosen(sheet, "name"))
        if not (has_values(sheet, index) or sheet.is_bookkeeping(index))
        if not (is_personal(titles[index]) or has_dates(sheet, index))
        if all(cells := sheet.texts(index)) and len(set(cells)) < len(cells)
    ]
    if len(sides) != 2 or len(set(zip(*map(sheet.texts, sides), strict=True))) < len(sheet):
        return False
    sheet.ask_columns(
        "Each row seems to be a pair. Which column has the applicants?", sides, "name"
    )
    return True


def _marks(sheet: Sheet) -> list[int]:
    """Over numbers, "Note" and "Nota" are marks, and no remarks."""
    titles = sheet.table.header
    return [i for i in sheet.spare() if is_for_remarks(titles[i]) and has_numbers(sheet, i, 0.9)]


def _is_bid(sheet: Sheet, index: int) -> bool:
    """A column that is plainly headed as a value holds one, whatever its words."""
    return words(sheet.table.header[index]) in ("bid", "rating", "score") and sheet.role.required


def _named_options(sheet: Sheet, known: NameIndex, expected: bool) -> list[int]:
    """Those with known names come first: a paper has both a number and a title."""
    titles = sheet.table.header
    sides = PLACE_WORDS + APPLICANT_WORDS if expected else APPLICANT_WORDS
    endings = ("", " id", " name", " code", " number", " title")
    option = Column("option", synonyms=tuple(w + e for w in sides + _OPTION_WORDS for e in endings))
    named = (
        (not lists_known(sheet, index, known), close, index)
        for index in sheet.spare()
        if (close := closeness(titles[index], option)) is not None
    )
    return [index for *_, index in sorted(named)]


def _option_by_cells(sheet: Sheet, free: list[int], known: NameIndex, valued: bool) -> list[int]:
    texts = [i for i in free if sample(sheet, i) and not is_rated(sheet, i, known)]
    texts = [index for index in texts if not has_dates(sheet, index)] or texts
    # What is the same in all of a person's rows, as their name beside their id is, is no option.
    names = sheet.texts("name")
    varied = [
        i for i in texts if len(set(zip(names, sheet.texts(i), strict=True))) > len(set(names))
    ]
    texts = varied or texts
    named = [index for index in texts if lists_known(sheet, index, known)]
    if valued and len(free) == 1:
        return free
    found = named or texts
    if len(found) > 1:  # A remark or an assessor is missing or recurs within a list.
        found = [
            i
            for i in found
            if all(own := sheet.texts(i))
            and len(set(zip(names, own, strict=True))) == len(sheet) > len(set(own))
        ]
    return found if len(found) == 1 and (valued or named or len(free) > 1) else []


def _by_cells(sheet: Sheet, free: list[int], known: NameIndex) -> list[int]:
    """The column of values, where no header names it: the only one, or the total of several."""
    titles = sheet.table.header
    totals = [i for i in sheet.spare() if is_total(sheet, i) and has_numbers(sheet, i)]
    rated = [
        index
        for index in free
        if sample(sheet, index) and is_rated(sheet, index, known) and not is_personal(titles[index])
    ]
    scales = {index: stated_scale([titles[index]]) for index in rated}
    said = [index for index, scale in scales.items() if scale.kind or scale.is_marks]
    found = totals or _sums(sheet, rated) or said or rated
    if len(found) > 1:
        sheet.ask_columns("Which column says how good each pair is?", found, "value")
    elif found and not is_unnamed(titles[found[0]]):
        sheet.note(f'Took "{titles[found[0]]}" for how good each pair is.')
    return found[:1]


def _sums(sheet: Sheet, columns: list[int]) -> list[int]:
    rows = [[number_of(row[i], "point") or 0 for i in columns] for row in sheet.table.rows[:200]]
    return [
        index
        for at, index in enumerate(columns)
        if len(columns) > 2 and all(math.isclose(2 * row[at], sum(row)) for row in rows)
    ]


def is_total(sheet: Sheet, index: int) -> bool:
    return words(sheet.table.header[index]).rstrip("0123456789 ") in _TOTALS
