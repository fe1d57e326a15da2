"""Recognising how a sheet lays out its preferences, and which columns hold them."""

import re
from dataclasses import dataclass
from itertools import islice, takewhile

from solvers.core.table import Column
from solvers.tables.cells import flag_of, number_of
from solvers.tables.headers import closeness, is_unnamed, words
from solvers.tables.names import NameIndex
from solvers.tables.preferences.ordinals import names_a_choice, position, stated_rank
from solvers.tables.preferences.roles import (
    ACROSS,
    APPLICANT_COLUMNS,
    APPLICANT_WORDS,
    GRID,
    NO_LISTS,
    ONE_LIST,
    PAIR_ROWS,
    PLACE_COLUMNS,
    PLACE_WORDS,
    TURNED_GRID,
)
from solvers.tables.sheet import Sheet

BLANKS = frozenset({"", "-", "–", "—"})

_FORM_OPTION = re.compile(r"([^\[]*)\[(.+)\]\s*")
_ABOUT_ORDER = re.compile(r"\b(order|rank|prefer|choice|choose|wish)")
_LIST_MARK = re.compile(r"[>=;,\n]")
_VALUE_COLUMNS = (
    Column("rank", synonyms=("position", "order", "ranking", "choice number", "rang")),
    Column("score", synonyms=("rating", "points", "utility", "weight", "bid")),
    Column("value", synonyms=("preference", "priority", "choice")),
)
_CELLS_SAMPLED = 200


@dataclass(frozen=True)
class Layout:
    """`columns` hold the lists, in order; for one pair a row, the option and then its values."""

    name: str
    columns: tuple[int, ...]


def option_in(header: str) -> str:
    """The option of a grid's column: `North` in a form's `Rank the sites [North]`."""
    form = _FORM_OPTION.fullmatch(header)
    return form[2].strip() if form else header


def question_in(header: str) -> str:
    form = _FORM_OPTION.fullmatch(header)
    return form[1] if form else ""


def recognise(sheet: Sheet, known: NameIndex, expected: bool) -> Layout | None:
    """The layout, or None if there are no lists. `known` are names that the lists may have.

    Unless lists are `expected`, columns count only if they say so or have known names.
    """
    finders = {PAIR_ROWS: _pair_rows, ACROSS: _choices, ONE_LIST: _one_list, GRID: _grid}
    wanted = GRID if sheet.layout == TURNED_GRID else sheet.layout
    if wanted == NO_LISTS:
        return None
    for name in [wanted] if wanted else finders:
        if columns := finders[name](sheet, known, expected or bool(wanted)):
            return Layout(name, tuple(columns))
    if wanted in (None, ACROSS, ONE_LIST) and (found := _by_content(sheet, known, expected)):
        return Layout(wanted or (ACROSS if len(found) > 1 else ONE_LIST), tuple(found))
    if wanted == ACROSS and (found := free_columns(sheet, known)):
        return Layout(ACROSS, tuple(found))
    if wanted:
        sheet.fault(f'No columns fit the layout "{wanted}".')
    return None


def adopt(sheet: Sheet, layout: Layout) -> None:
    """Record the layout, and what its columns are taken for."""
    sheet.layout = sheet.layout or layout.name
    meaning = {ACROSS: "choice", ONE_LIST: "preferences"}.get(layout.name, "option")
    if layout.name != ONE_LIST and (unused := sheet.index("preferences")) is not None:
        sheet.meanings[unused] = None
    for index in layout.columns[:1] if layout.name == PAIR_ROWS else layout.columns:
        sheet.claim(index, meaning)
    for index in layout.columns[1:] if layout.name == PAIR_ROWS else ():
        sheet.claim(index, _value_meaning(sheet, index) or "value")


def free_columns(sheet: Sheet, known: NameIndex) -> list[int]:
    """Spare columns, but for a form's own and those that another problem would read."""
    reserved = APPLICANT_COLUMNS + PLACE_COLUMNS[:2]
    titles = sheet.table.header
    return [
        index
        for index in sheet.spare()
        if titles[index] in known
        or not (
            sheet.is_bookkeeping(index)
            or any(closeness(titles[index], column) in (0, 1) for column in reserved)
        )
    ]


def has_values(sheet: Sheet, index: int) -> bool:
    """Whether most of the column's cells are ranks, scores or ticks. An empty one counts."""
    cells = _sample(sheet, index)
    return 2 * sum(map(_is_value, cells)) >= len(cells)


def _is_value(cell: str) -> bool:
    return not (
        number_of(cell, "point") is None and stated_rank(cell) is None and flag_of(cell) is None
    )


def _sample(sheet: Sheet, index: int) -> list[str]:
    cells = (row[index] for row in sheet.table.rows if row[index] not in BLANKS)
    return list(islice(cells, _CELLS_SAMPLED if len(sheet.meanings) < 200 else 10))


def _chosen(sheet: Sheet, meaning: str) -> list[int]:
    """The columns that the user gave this meaning."""
    return [index for index, taken in enumerate(sheet.meanings) if taken == meaning]


def _value_meaning(sheet: Sheet, index: int) -> str | None:
    title = sheet.table.header[index]
    if title in sheet.table.meanings:
        return next((c.name for c in _VALUE_COLUMNS if c.name == sheet.meanings[index]), None)
    return next((c.name for c in _VALUE_COLUMNS if closeness(title, c) is not None), None)


def _pair_rows(sheet: Sheet, known: NameIndex, expected: bool) -> list[int]:
    titles = sheet.table.header
    if len(titles) > 30:
        return []
    sides = PLACE_WORDS + APPLICANT_WORDS if expected else APPLICANT_WORDS
    spellings = (word + end for word in sides for end in ("", " id", " name", " code"))
    option = Column("option", synonyms=(*spellings, "partner", "choice", "alternative"))
    named = sorted((c, i) for i in sheet.spare() if (c := closeness(titles[i], option)) is not None)
    values = {
        meaning: index
        for index in reversed(range(len(titles)))
        if (meaning := _value_meaning(sheet, index)) and has_values(sheet, index)
    }
    valued = [values[name] for name in ("rank", "score") if name in values] or [*values.values()]
    options = _chosen(sheet, "option") + [index for _, index in named if index not in valued]
    free = [index for index in free_columns(sheet, known) if index not in (*options, *valued)]
    if sheet.layout == PAIR_ROWS:
        options, free = options or free[:1], free if options else free[1:]
        valued = valued or [index for index in free if has_values(sheet, index)][:1]
        return [*options[:1], *valued] if options else []
    listed = sheet.index("preferences") not in (None, *valued) or any(
        names_a_choice(titles[index]) or question_in(titles[index]) for index in free
    )
    names = sheet.texts("name")
    repeats = len(set(names)) < len(names)
    if not options and valued and repeats and len(free) == 1:
        options = free
    if listed or len(_chosen(sheet, "option")) > 1 or not options or titles[options[0]] in known:
        return []
    alone = not any(has_values(sheet, index) for index in free)
    if (valued and (repeats or alone)) or (repeats and alone and not free):
        return [options[0], *valued]
    return []


def _choices(sheet: Sheet, known: NameIndex, expected: bool) -> list[int]:
    titles = sheet.table.header
    spare = [index for index in sheet.spare() if not is_unnamed(titles[index])]
    said = [i for i in spare if names_a_choice(option_in(titles[i])) and titles[i] not in known]
    if said and _ranks_named_options(sheet, said):
        said = []
    if not (said or _chosen(sheet, "choice") or sheet.has("preferences")):
        said = _numbered_choices(sheet, known, expected)
    # "Why is this your first choice?" has the same number, and comes after.
    first = {position(option_in(titles[index])): index for index in reversed(said)}
    columns = [first[number] for number in sorted(first, key=lambda number: number or 0)]
    if by_hand := _chosen(sheet, "choice"):
        columns = sorted(by_hand + columns)
    return columns + _overflow(sheet, max(columns)) if columns else []


def _ranks_named_options(sheet: Sheet, columns: list[int]) -> bool:
    """Whether headers such as `Rank Project 2` stand over cells such as `1st choice`."""
    cells = [cell for index in columns for cell in _sample(sheet, index)]
    return bool(cells) and all(stated_rank(cell) for cell in cells)


def _numbered_choices(sheet: Sheet, known: NameIndex, expected: bool) -> list[int]:
    """Columns such as `1,2,3` or `Project 1,Project 2`, if they hold choices and are no grid."""
    titles = sheet.table.header
    free = [index for index in free_columns(sheet, known) if not is_unnamed(titles[index])]
    columns = [index for index in free if position(option_in(titles[index])) is not None]
    if sheet.layout == ACROSS:
        return columns
    rows = [[row[index] for index in columns] for row in sheet.table.rows[:_CELLS_SAMPLED]]
    cells = {cell for row in rows for cell in row} - BLANKS
    cells_known = _mostly([cell in known for cell in cells])
    if not cells or not (expected or cells_known):
        return []
    filled = [cell for row in rows for cell in row if cell not in BLANKS]
    values = set(filter(_is_value, cells))
    if 2 * sum(cell in values for cell in filled) < len(filled):
        return columns
    titles_known = _mostly([option_in(titles[index]) in known for index in columns])
    if cells_known != titles_known:
        return columns if cells_known else []
    if not (_count_up([titles[index] for index in columns]) and all(map(_could_be_choices, rows))):
        return []
    is_grid = sheet.settings.get("cells") or "\\" in titles[0]
    answer = sheet.settings.get("numbered_columns") or ("grid" if is_grid else None)
    if answer is None:
        message = "The numbered columns may be choices in order, or a grid of numbered options."
        sheet.fault(message, parameter="numbered_columns", choices=("choices", "grid"))
    return [] if answer == "grid" else columns


def _mostly(flags: list[bool]) -> bool:
    return sum(flags) > 0.8 * len(flags)


def _count_up(titles: list[str]) -> bool:
    """Whether the headers are `1,2,3` or `Option 0,Option 1`, which do not say what they are."""
    stems = {re.sub(r"\d+| ", "", words(title)) for title in titles}
    numbers = sorted(position(title) or 0 for title in titles)
    start = min(numbers[0], 1)
    return stems <= {"", "option"} and numbers == list(range(start, start + len(numbers)))


def _could_be_choices(cells: list[str]) -> bool:
    """Choices are whole numbers, without repeats, and come before the blanks."""
    filled = [cell.removesuffix(".0") for cell in cells if cell not in BLANKS]
    packed = not BLANKS.intersection(cells[: len(filled)])
    return packed and all(map(str.isdecimal, filled)) and len(set(filled)) == len(filled)


def _overflow(sheet: Sheet, last: int) -> list[int]:
    """The columns without a header that follow: rows longer than the header go on there."""
    titles, after = sheet.table.header, range(last + 1, len(sheet.meanings))
    columns = list(takewhile(lambda i: sheet.meanings[i] is None and is_unnamed(titles[i]), after))
    if columns and not is_unnamed(titles[last]):
        sheet.note(
            f'Took the cells after "{titles[last]}", which have no header, for more choices.'
        )
    return columns


def _one_list(sheet: Sheet, known: NameIndex, expected: bool) -> list[int]:
    index = sheet.index("preferences")
    return [] if index is None else [index, *_overflow(sheet, index)]


def _grid(sheet: Sheet, known: NameIndex, expected: bool) -> list[int]:
    titles = sheet.table.header
    free = [index for index in free_columns(sheet, known) if not is_unnamed(titles[index])]
    columns = _one_question(sheet, [index for index in free if question_in(titles[index])]) or [
        index for index in free if option_in(titles[index]) in known or has_values(sheet, index)
    ]
    by_hand = _chosen(sheet, "option")
    headed = sum(option_in(titles[index]) in known for index in columns)
    if by_hand or sheet.layout or 2 * headed > len(columns):
        return sorted(by_hand + columns)
    filled = any(_sample(sheet, index) for index in columns)
    in_words = _by_content(sheet, known, expected=False) or _marked_lists(sheet, free)
    return columns if expected and (filled or not len(sheet)) and not in_words else []


def _one_question(sheet: Sheet, columns: list[int]) -> list[int]:
    """Of a form's several grids, that which asks for an order; else all, for the user to see."""
    asked = [i for i in columns if _ABOUT_ORDER.search(words(question_in(sheet.table.header[i])))]
    return asked or columns


def _marked_lists(sheet: Sheet, columns: list[int]) -> list[int]:
    """The columns that ask for an order, or whose cells are written as lists."""
    texts = [index for index in columns if not has_values(sheet, index)]
    asked = [i for i in texts if _ABOUT_ORDER.search(words(sheet.table.header[i]))]
    written = [
        index
        for index in texts
        if 2 * sum(">" in cell or ";" in cell for cell in _sample(sheet, index))
        > len(_sample(sheet, index))
    ]
    return [index for index in written if index in asked] or written or asked


def _by_content(sheet: Sheet, known: NameIndex, expected: bool) -> list[int]:
    """Columns whose headers do not say that they hold lists, but whose cells do."""
    free = [index for index in free_columns(sheet, known) if _sample(sheet, index)]
    bare = [index for index in free if is_unnamed(sheet.table.header[index])]
    if expected and bare and bare == free:
        return bare

    def lists_known(index: int) -> bool:
        cells = _sample(sheet, index)
        firsts = (_LIST_MARK.split(cell, 1)[0] for cell in cells)
        found = sum(a in known or b in known for a, b in zip(cells, firsts, strict=True))
        return 2 * found > len(cells) and not has_values(sheet, index)

    columns = [index for index in free if lists_known(index)]
    if expected and not columns:
        columns = _marked_lists(sheet, free) or (free if len(free) == 1 else [])
    if len(columns) > 1 and columns != bare and not sheet.layout:
        names = ", ".join(f'"{sheet.table.header[index]}"' for index in columns[:6])
        sheet.note(f"Took {names} for choices, in that order.")
    return columns
