"""Which columns of a grid are its options, and which only stand beside them."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import takewhile

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.errors import nearest
from solvers.tables.cells import BLANKS, number_of
from solvers.tables.columns import mostly, sample
from solvers.tables.corrections import IGNORED
from solvers.tables.headers import is_personal, is_unnamed, may_be_personal
from solvers.tables.names import NameIndex, fold
from solvers.tables.ordinals import stated_rank
from solvers.tables.preferences.evidence import (
    asks_for_order,
    chosen,
    free_columns,
    has_values,
    is_rated,
    lists_known,
    option_in,
    question_in,
    shared_question,
)
from solvers.tables.ratings import MOST_WORDS, is_rating
from solvers.tables.scales import stated_scale
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import (
    ANYTHING,
    MAY_BE_NO_ANSWER,
    NO,
    NO_ANSWER,
    grade_levels,
    is_hours,
    is_placeholder,
    level_of,
    phrase,
    scale_levels,
)
from solvers.tables.wording.likeness import LIKELY, SURE, Topic, worded_like

_ROWS_COMPARED = 200
_MOST_COMPARED = 200
_SOME_ROWS, _MANY_ROWS, _MOST_AROUND = 5, 10, 6
_IS_IT = {"option": "It is a place", IGNORED: "It is not"}


def grid_columns(sheet: Sheet, known: NameIndex) -> list[int]:
    """The columns that could be a grid's options, in order."""
    titles = sheet.table.header
    free = [index for index in free_columns(sheet, known) if not is_unnamed(titles[index])]
    by_hand = chosen(sheet, "option")
    asked = [index for index in free if question_in(titles[index])]
    if asked or any(question_in(titles[index]) for index in by_hand):
        return sorted(by_hand + _one_question(sheet, asked, known, by_hand))
    rated = [i for i in free if titles[i] in known or _is_answered_alike(sheet, i, known)]
    worded = sharing_words(sheet, [i for i in free + by_hand if not has_values(sheet, i)], known)
    if _is_scale(sheet, worded):
        rated = sorted({*rated, *worded} - set(by_hand))
    return sorted(by_hand + rated)


def without_strangers(sheet: Sheet, columns: Sequence[int], known: NameIndex) -> list[int]:
    """A column that is headed or behaves unlike its neighbours is no option."""
    titles = sheet.table.header
    if len(columns) < 2 or len(columns) > _MOST_COMPARED or question_in(titles[columns[0]]):
        return list(columns)
    doubted = [
        index
        for index in columns
        if not sheet.is_corrected(index) and titles[index] not in known
        if len(known) > _MOST_COMPARED or not nearest(titles[index], known.names)
    ]
    numbers = {index: _numbers(sheet, index) for index in columns} if doubted else {}
    all_numbers = not any(np.isnan(numbers[i]).all() and sample(sheet, i) for i in numbers)
    if not doubted or (all_numbers and _count_up(list(numbers.values())).all()):
        return list(columns)
    questions = [index for index in columns if titles[index].endswith("?")]
    by_header = [
        index
        for index in doubted
        if is_personal(titles[index]) or (index in questions and 2 * len(questions) < len(columns))
    ]
    by_header += [
        index for index in columns[-1:] if index in doubted and _is_their_sum(columns, numbers)
    ]
    by_header += [index for index in _outside_the_question(titles, columns) if index in doubted]
    kept = [index for index in columns if index not in by_header] or list(columns)
    suspects = _worded_as_personal(sheet, kept, doubted)
    suspects += [index for index in doubted if may_be_personal(titles[index])]
    # What describes a person is neither negative nor, like its neighbours, a fraction.
    fractions = [index for index in kept if (numbers[index] % 1 > 0).any()]
    suspects = [
        i
        for i in suspects
        if not (
            (numbers[i] < 0).any()
            or (np.isnan(numbers[i]).all() and not may_be_personal(titles[i]))
            or (i in fractions and fractions[1:])
        )
    ]
    by_cells = [i for i in doubted if i in kept and _is_of_another_kind(i, kept, sheet, numbers)]
    by_cells += suspects if len(known) else []
    kept = [index for index in kept if index not in by_cells]
    spoilers, evident = _spoiling_the_ranks(kept, numbers)
    by_cells += [i for i in spoilers if i in doubted and (evident or i in suspects)]
    spoilers = [] if set(spoilers) & set(by_cells) else spoilers
    kept = [index for index in kept if index not in by_cells]
    # Where many rows all rank just the columns that are left, nothing is missing from them.
    in_order = len(kept) > 2 and bool(_count_up([numbers[index] for index in kept]).all())
    ranked = in_order and len(sheet) > _SOME_ROWS
    for index in sorted(set(columns) - set(kept)):
        text = f'Is "{titles[index]}" one of the places? It is unlike the columns beside it.'
        settled = index in by_header + suspects or bool(len(known)) or ranked
        sheet.ask_meaning([index], text, _IS_IT, IGNORED, settled)
    edges = kept[:1] + kept[-1:]
    for index in kept if not (len(known) or (in_order and len(sheet) > 1)) else ():
        odd = _is_narrow(index, kept, numbers) or (index in spoilers and index in edges)
        if index in doubted and (odd or index in suspects):
            sheet.ask_meaning([index], f'Is "{titles[index]}" one of the places?', _IS_IT, "option")
    return kept


def _worded_as_personal(sheet: Sheet, columns: list[int], doubted: list[int]) -> list[int]:
    """The columns around the grid that seem to describe a person. As a rule they come first."""

    def is_worded(index: int, chance: float = LIKELY) -> bool:
        title = sheet.table.header[index]
        return (
            index in doubted and worded_like(title, Topic.GRID_HEADER, chance) == "about-a-person"
        )

    last = takewhile(lambda index: is_worded(index, SURE), reversed(columns))
    found = [*takewhile(is_worded, columns), *last]
    return found if len(found) < len(columns) - 1 else []


def sharing_words(sheet: Sheet, columns: Sequence[int], known: NameIndex) -> list[int]:
    """The columns of text that draw on one small stock of words, which are no known names."""
    stocks = {
        index: set(map(fold, sample(sheet, index)))
        for index in columns[:_MOST_COMPARED]
        if not asks_for_order(sheet.table.header[index]) and not lists_known(sheet, index, known)
    }
    uses = Counter(word for stock in stocks.values() for word in stock)
    shared = [
        index
        for index, stock in stocks.items()
        if len(stock) <= MOST_WORDS
        and (any(uses[word] > 1 for word in stock) or _has_ratings(stock))
    ]
    if len(shared) < 2:
        return []
    # A word that only one option got is on the scale too.
    return [
        i
        for i, stock in stocks.items()
        if shared[0] <= i <= shared[-1] and len(stock) <= MOST_WORDS
    ]


def _has_ratings(stock: set[str]) -> bool:
    """Among other words, "none" could answer any question."""
    said = {word for word in stock if word == "no" or phrase(word) not in MAY_BE_NO_ANSWER}
    return any(map(is_rating, said or stock)) or bool(grade_levels(stock))


def _is_answered_alike(sheet: Sheet, index: int, known: NameIndex) -> bool:
    """Whether its cells rate the column, give hours for it, or tick it by repeating its header."""
    title, cells = fold(sheet.table.header[index]), sample(sheet, index)
    return is_rated(sheet, index, known) or all(fold(c) == title or is_hours(c) for c in cells)


def _is_scale(sheet: Sheet, columns: Sequence[int]) -> bool:
    """A row may give two options one rating, but it would not choose one option twice."""
    rows = [
        [fold(row[index]) for index in columns if row[index] not in BLANKS]
        for row in sheet.table.rows[:_ROWS_COMPARED]
    ]
    cells = {cell for row in rows for cell in row}
    # A list may end in "any" or "N/A" too.
    rating = {
        cell
        for cell in cells
        if phrase(cell) not in ANYTHING
        and phrase(cell) not in NO_ANSWER
        and not is_placeholder(cell)
    }
    named = [[cell for cell in row if cell in rating] for row in rows]
    repeats = [len(set(row)) < len(row) for row in named]
    worded = any(map(is_rating, rating)) or any(scale_levels(list(rating)).values())
    return bool(grade_levels(cells)) or worded or mostly(repeats, 0.3)


def _one_question(
    sheet: Sheet, columns: list[int], known: NameIndex, by_hand: list[int]
) -> list[int]:
    """Of a form's several grids, those of known options, or else those that ask for an order."""
    titles, grids = sheet.table.header, defaultdict(list)
    for index in columns + by_hand:
        grids[question_in(titles[index])].append(index)

    def merit(question: str) -> tuple[bool, ...]:
        indices = grids[question]
        named = mostly([option_in(titles[index]) in known for index in indices])
        scale = stated_scale([question]).kind is not None
        return indices[-1] in by_hand, named, asks_for_order(question), scale

    best = max(map(merit, grids))
    return [
        i for question in grids if merit(question) == best for i in grids[question] if i in columns
    ]


def _numbers(sheet: Sheet, index: int) -> Floats:
    """The column's first cells, with NaN for what is no number above 0."""
    cells = [row[index] for row in sheet.table.rows[:_ROWS_COMPARED]]
    parsed = {cell: _number_in(cell) or np.nan for cell in set(cells)}
    return np.array([parsed[cell] for cell in cells], np.float64)


def _number_in(cell: str) -> float | None:
    """Also that of `2nd choice` and `5 - love it`."""
    figure = re.search(r"\d{1,3}", cell) if is_rating(cell) else None
    number = number_of(cell, "comma" if "," in cell else "point")
    return number or stated_rank(cell) or (int(figure[0]) if figure else None)


def _count_up(columns: Sequence[Floats]) -> np.ndarray:
    """For each row, whether it has the ranks 1, 2, 3 and so on without a tie."""
    grid = np.sort(np.column_stack(columns), axis=1)
    fits = (grid == np.arange(1, len(columns) + 1)) | np.isnan(grid)
    return fits.all(axis=1) & ~np.isnan(grid).all()


def _is_of_another_kind(
    index: int, columns: Sequence[int], sheet: Sheet, numbers: dict[int, Floats]
) -> bool:
    """Numbers among words, words among numbers, or numbers far off the scale of the others."""
    others = [i for i in columns if i != index and sample(sheet, i)]
    if len(others) < 2 or not sample(sheet, index):
        return False
    own = numbers[index][~np.isnan(numbers[index])]
    numeric = [numbers[i][~np.isnan(numbers[i])] for i in others]
    numeric = [each for each in numeric if len(each)]
    if not len(own):
        ticked = any(is_rating(c) and not _is_no(c) for c in sample(sheet, index))
        return ticked and len(numeric) == len(others) and any((n > 1).any() for n in numeric)
    if 2 * len(numeric) < len(others):
        worded = sum(any(not _is_no(c) and is_rating(c) for c in sample(sheet, i)) for i in others)
        return bool(own.max() > 1) and 2 * worded > len(others)
    if len(own) > 1 and set(sample(sheet, index)) == {"0", "1"}:  # A flag beside ranks.
        return (
            len(others) > 2
            and bool(_count_up([numbers[i] for i in others]).all())
            and not any("0" in sample(sheet, i) for i in others)
        )
    top = float(np.median([each.max() for each in numeric]))
    on_a_scale = top <= max(10, len(columns))
    fractions = len(own) > 2 and mostly((own % 1 != 0).tolist())
    unlike_whole = fractions and not any((each % 1).any() for each in numeric)
    return on_a_scale and (own.min() > max(10, len(columns), 2 * top) or unlike_whole)


def _outside_the_question(titles: Sequence[str], columns: Sequence[int]) -> list[int]:
    """The one at an edge, if all the others say "(score)" or the like."""
    if len(columns) < 3 or shared_question([titles[index] for index in columns]):
        return []
    edges = columns[0], columns[-1]
    return [e for e in edges if shared_question([titles[i] for i in columns if i != e])]


def _is_their_sum(columns: Sequence[int], numbers: dict[int, Floats]) -> bool:
    """Whether the last column adds up the others, and is too high to be one more rank."""
    *parts, last = (np.nan_to_num(numbers[index]) for index in columns)
    return (
        len(parts) > 2
        and len(last) > 1
        and last.max() > len(columns)
        and np.allclose(sum(parts), last)
    )


def _is_narrow(index: int, columns: Sequence[int], numbers: dict[int, Floats]) -> bool:
    """Whether a column at the grid's edge lacks several of the numbers that all others have."""
    if index not in (columns[0], columns[-1]) or len(columns) < 3:
        return False
    own = numbers[index][~np.isnan(numbers[index])]
    usual = set.intersection(*(set(numbers[i].tolist()) for i in columns if i != index))
    return len(own) >= _MANY_ROWS and 2 <= len(usual - set(own.tolist())) < len(usual) <= 10


def _is_no(cell: str) -> bool:
    return level_of(cell) == NO


def _spoiling_the_ranks(columns: list[int], numbers: dict[int, Floats]) -> tuple[list[int], bool]:
    """The columns without which every row ranks the others, though not all rows do with them.

    The case is evident if there is just one, and it spoils most rows.
    """
    if len(columns) < 3 or len(columns) > 40:
        return [], False
    whole = _count_up([numbers[index] for index in columns])
    if len(whole) < 3 or whole.all():
        return [], False
    found = [
        index
        for index in columns
        if _count_up([numbers[other] for other in columns if other != index]).all()
    ]
    often = bool((~whole).sum() >= len(whole) / 2)
    if not found:
        return _around_the_ranks(columns, numbers), often
    return found, len(found) == 1 and often


def _around_the_ranks(columns: list[int], numbers: dict[int, Floats]) -> list[int]:
    """The few columns at the edges, if all rows rank all those between them."""
    for dropped in range(2, min(_MOST_AROUND, len(columns) - 3) + 1):
        for before in range(dropped + 1):
            inner = columns[before : len(columns) - dropped + before]
            ranks = [numbers[index] for index in inner]
            if _count_up(ranks).all() and not np.isnan(ranks).any():
                return [index for index in columns if index not in inner]
    return []
