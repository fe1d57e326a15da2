"""Recognising how a sheet lays out its preferences, and which columns hold them."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import compress
from string import ascii_lowercase

from solvers.tables.cells import BLANKS
from solvers.tables.columns import mostly, sample
from solvers.tables.direction import direction_of
from solvers.tables.headers import is_personal, is_unnamed, words
from solvers.tables.names import NameIndex, fold
from solvers.tables.notation import unordered_items
from solvers.tables.ordinals import is_further, names_a_choice, position, stated_rank
from solvers.tables.preferences.bare_columns import like_the_others, overflow
from solvers.tables.preferences.evidence import (
    asks_for_order,
    chosen,
    free_columns,
    has_values,
    is_rated,
    is_value,
    lists_known,
    option_in,
)
from solvers.tables.preferences.grid_columns import grid_columns, sharing_words, without_strangers
from solvers.tables.preferences.list_directions import (
    claim_negative_lists,
    claim_wishes,
    further_choices,
    in_order_of_headers,
)
from solvers.tables.preferences.pair_columns import pair_columns, value_meaning
from solvers.tables.preferences.roles import (
    ACROSS,
    AVOID,
    GRID,
    LEAST,
    NO_LISTS,
    ONE_LIST,
    PAIR_ROWS,
    TURNED_GRID,
    UNORDERED,
    WORST_FIRST,
)
from solvers.tables.ratings import is_rating
from solvers.tables.scales import stated_scale
from solvers.tables.sheet import Sheet

_CELLS_SAMPLED, _MANY_CELLS, _FEW_ROWS = 200, 30, 4


@dataclass(frozen=True)
class Layout:
    """`columns` hold the lists, in order; for one pair a row, the option and then its values.

    There are none where a table says only what to avoid.
    """

    name: str
    columns: tuple[int, ...]


def recognise(sheet: Sheet, known: NameIndex, expected: bool) -> Layout | None:
    """The layout, or None if there are no lists. `known` are names that the lists may have.

    Unless lists are `expected`, columns count only if they say so or have known names.
    """
    finders = {PAIR_ROWS: pair_columns, ACROSS: _choices, ONE_LIST: _one_list, GRID: _grid}
    wanted = GRID if sheet.layout == TURNED_GRID else sheet.layout
    if wanted == NO_LISTS:
        return None
    if any(column.name == "preferences" for column in sheet.role.columns):
        claim_negative_lists(sheet, known, expected)
    for name in [wanted] if wanted else finders:
        if columns := finders[name](sheet, known, expected or bool(wanted)):
            whole = name == ACROSS and not wanted and _holds_whole_lists(sheet, columns, known)
            return Layout(ONE_LIST if whole else name, tuple(columns))
    negative = chosen(sheet, AVOID, LEAST)
    if wanted in (None, ACROSS, ONE_LIST) and (found := _by_content(sheet, known, expected)):
        across = len(found) > 1 and not _has_several_names(sheet, found, known)
        return Layout(wanted or (ACROSS if across else ONE_LIST), tuple(found))
    if wanted == ACROSS and (found := free_columns(sheet, known)):
        return Layout(ACROSS, tuple(found))
    if negative:
        names = sheet.texts("name")
        return Layout(wanted or (PAIR_ROWS if len(set(names)) < len(names) else ACROSS), ())
    if wanted:
        sheet.fault(f'No columns fit the layout "{wanted}".')
    elif expected and (found := sharing_words(sheet, free_columns(sheet, known), known)):
        labels = {"choice": "Choices, best first", "option": "Places, rated in words"}
        text = "Do these columns hold choices, or are they places?"
        taken = "choice" if _are_lettered_choices(sheet, found) else None
        sheet.ask_meaning(found, text, labels, taken, settled=taken is not None)
        return Layout(ACROSS, tuple(found))
    return None


def adopt(sheet: Sheet, layout: Layout) -> Layout:
    """Record the layout and what its columns are taken for. Give it with the wishes alone."""
    sheet.layout = sheet.layout or layout.name
    for unused in set(chosen(sheet, "preferences")).difference(layout.columns):
        sheet.meanings[unused] = None
    plain = {ACROSS: "choice", ONE_LIST: "preferences", PAIR_ROWS: "option"}.get(layout.name)
    if (
        layout.name == ONE_LIST
        and sum(not is_unnamed(sheet.table.header[i]) for i in layout.columns) > 1
    ):
        plain = "choice"  # A table has one column of preferences at most.
    if plain and layout.columns and (layout.name != PAIR_ROWS or len(layout.columns) == 1):
        claim_wishes(sheet, layout.columns, plain)
        return Layout(layout.name, tuple(i for i in layout.columns if sheet.meanings[i] != AVOID))
    for index in layout.columns[:1] if layout.name == PAIR_ROWS else layout.columns:
        sheet.claim(index, "option")
    for index in layout.columns[1:] if layout.name == PAIR_ROWS else ():
        sheet.claim(index, value_meaning(sheet, index) or "value")
    return layout


def _choices(sheet: Sheet, known: NameIndex, expected: bool) -> list[int]:
    titles = sheet.table.header
    spare = [index for index in sheet.spare() if not is_unnamed(titles[index])]
    said = [i for i in spare if names_a_choice(option_in(titles[i])) and titles[i] not in known]
    if said and _ranks_named_options(sheet, said):
        said = []
    by_hand = chosen(sheet, "choice", UNORDERED)
    if not (said or by_hand or chosen(sheet, "preferences", WORST_FIRST, "option")):
        said = _numbered_choices(sheet, known, expected)
    # "Why is this your first choice?" has the same number, and more words.
    said.sort(key=lambda i: (not lists_known(sheet, i, known), len(words(titles[i]).split()), i))
    first = {position(option_in(titles[index])): index for index in reversed(said)}
    taken = {position(option_in(titles[index])) for index in by_hand}
    columns = by_hand + [index for number, index in first.items() if number not in taken]
    if not columns:
        return []
    columns = in_order_of_headers(sheet, columns + further_choices(sheet, columns, known))
    return columns + overflow(sheet, max(columns), columns, known)


def _are_lettered_choices(sheet: Sheet, columns: list[int]) -> bool:
    """Under "Option A, Option B", no row repeats a word, and there are too many for a ranking."""
    rows = [
        [fold(row[index]) for index in columns if row[index] not in BLANKS]
        for row in sheet.table.rows[:_CELLS_SAMPLED]
    ]
    stems, _, letters = zip(
        *(words(sheet.table.header[i]).rpartition(" ") for i in columns), strict=True
    )
    once = all(len(set(row)) == len(row) for row in rows)
    many = len({cell for row in rows for cell in row}) > len(columns) or set(stems) == {"plan"}
    return once and many and letters == tuple(ascii_lowercase[: len(columns)])


def _holds_whole_lists(sheet: Sheet, columns: list[int], known: NameIndex) -> bool:
    """Whether a lone column such as "Your top 3" has several names in a cell."""
    if len(columns) > 1 or sheet.is_corrected(columns[0]):
        return _has_several_names(sheet, columns, known)
    cells = {cell for cell in sample(sheet, columns[0]) if cell not in known}
    pieces = [[p for p in map(fold, re.split(r"[;,\n>]| then ", cell)) if p] for cell in cells]
    uses = Counter(piece for own in pieces for piece in set(own))
    several = [own for own in pieces if len(own) > 1]
    shared = any(all(p in known or uses[p] > 1 for p in own) for own in several)
    # "Choice 1" holds one name, though it may have a comma in it.
    plural = re.search(r"\b(top \w+|\w+s|order|rank)\b", words(sheet.table.header[columns[0]]))
    return shared or bool(several and plural)


def _has_several_names(sheet: Sheet, columns: list[int], known: NameIndex) -> bool:
    """Whether a cell under "Shortlist" or "Reserve" has a list of known names."""
    if len(columns) < 2 or any(position(sheet.table.header[i]) is not None for i in columns):
        return False
    cells = (cell for index in columns[:5] for cell in sample(sheet, index) if cell not in known)
    lists = (unordered_items(cell) for cell in cells)
    return any(len(names) > 1 and all(name in known for name in names) for names in lists)


def _ranks_named_options(sheet: Sheet, columns: list[int]) -> bool:
    """Whether headers such as `Rank Project 2` stand over cells such as `1st choice`."""
    cells = [cell for index in columns for cell in sample(sheet, index)]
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
    cells_known = mostly([cell in known for cell in cells], 0.8)
    if not cells or not (expected or cells_known):
        return []
    titles_known = mostly([option_in(titles[index]) in known for index in columns], 0.8)
    if titles_known and not cells_known:
        return []
    filled = [cell for row in rows for cell in row if cell not in BLANKS]
    values = {cell for cell in cells if is_value(cell) or (not cells_known and is_rating(cell))}
    if 2 * sum(cell in values for cell in filled) < len(filled):
        return columns if cells_known or not set(columns) <= set(grid_columns(sheet, known)) else []
    if cells_known != titles_known:
        return columns
    stem, fitting = _stem([titles[index] for index in columns]), list(map(_could_be_choices, rows))
    if stem is None or not mostly(fitting, 0.7):
        return []
    said = sheet.settings.get("numbered_columns") == "choices"
    doubtful = stem in ("", "option") and all(fitting)  # These do not say what they are.
    doubtful = doubtful or _are_no_ratings(sheet, list(compress(rows, fitting)))
    return columns if (said or doubtful) and _holds_choices(sheet) else []


def _are_no_ratings(sheet: Sheet, rows: list[list[str]]) -> bool:
    """Whether numbers that never tie are too high for ranks, and nothing says they are scores."""
    numbers = [[float(cell) for cell in row if cell not in BLANKS] for row in rows]
    table, every = sheet.table, [number for row in numbers for number in row]
    if any(stated_scale([text]).kind for text in (table.name, table.caption, *table.header[:20])):
        return False
    budget = len(set(map(sum, numbers))) == 1
    return len(every) > _MANY_CELLS and max(every) > len(rows[0]) and not budget


def _holds_choices(sheet: Sheet) -> bool:
    """For numbers under numbers, which may be choices or a grid. If nothing says, it is asked."""
    is_grid = sheet.settings.get("cells") or "\\" in sheet.table.header[0]
    answer = sheet.settings.get("numbered_columns") or ("grid" if is_grid else None)
    if answer is None:
        message = "The numbered columns may be choices in order, or a grid of numbered places."
        sheet.fault(message, parameter="numbered_columns", choices=("choices", "grid"))
    return answer != "grid"


def _stem(titles: list[str]) -> str | None:
    """The word in headers that count up, as `1,2,3` and `Option 0,Option 1` do."""
    stems = {re.sub(r"\d+| ", "", words(title)) for title in titles}
    numbers = sorted(position(title) or 0 for title in titles)
    start = min(numbers[0], 1)
    counts_up = numbers == list(range(start, start + len(numbers)))
    return max(stems) if counts_up and len(stems - {""}) < 2 else None


def _could_be_choices(cells: list[str]) -> bool:
    """Choices are whole numbers, without repeats, and come before the blanks."""
    filled = [cell.removesuffix(".0") for cell in cells if cell not in BLANKS]
    packed = not BLANKS.intersection(cells[: len(filled)])
    return packed and all(map(str.isdecimal, filled)) and len(set(filled)) == len(filled)


def _one_list(sheet: Sheet, known: NameIndex, expected: bool) -> list[int]:
    columns = chosen(sheet, WORST_FIRST) or chosen(sheet, "preferences")
    return columns + overflow(sheet, max(columns), columns, known) if columns else []


def _grid(sheet: Sheet, known: NameIndex, expected: bool) -> list[int]:
    titles = sheet.table.header
    if all(map(is_unnamed, titles)):
        return _bare_grid(sheet, known, expected)
    columns = grid_columns(sheet, known)
    headed = sum(option_in(titles[index]) in known for index in columns)
    if not (chosen(sheet, "option") or sheet.layout or 2 * headed > len(columns)):
        filled = any(sample(sheet, index) for index in columns)
        others = [index for index in free_columns(sheet, known) if index not in columns]
        listed = _by_content(sheet, known, expected=False) or _marked_lists(sheet, others)
        if not expected or listed or (len(sheet) and not filled):
            return []
    options = [index for index in columns if not is_personal(titles[index])]
    if len(options) < 2 and chosen(sheet, AVOID, LEAST) and not (headed or sheet.layout):
        return []  # A stray number beside a list of what to avoid.
    return without_strangers(sheet, columns, known)


def _bare_grid(sheet: Sheet, known: NameIndex, expected: bool) -> list[int]:
    """Values without a header, whose columns are then the options 1, 2, 3."""
    columns = sorted(sheet.spare() + chosen(sheet, "option"))
    if sheet.layout or chosen(sheet, "option"):
        return columns
    if len(columns) < 2 or not all(is_rated(sheet, index, known) for index in columns):
        return []
    rows = [[row[index] for index in columns] for row in sheet.table.rows[:_CELLS_SAMPLED]]
    cells = {cell for row in rows for cell in row} - BLANKS
    may_be_names = all(cell.removesuffix(".0").isdecimal() for cell in cells)
    if may_be_names and mostly([_could_be_choices(row) for row in rows], 0.8):
        said = sheet.settings.get("cells" if expected else "place_cells")
        if sheet.has("name") and not said and sheet.settings.get("numbered_columns") != "grid":
            return []
        return [] if not said and _holds_choices(sheet) else columns
    return columns if expected or len(columns) == len(known) else []


def _marked_lists(sheet: Sheet, columns: list[int]) -> list[int]:
    """The columns that ask for an order, or whose cells are written as lists."""
    texts = [index for index in columns if not has_values(sheet, index)]
    asked = [index for index in texts if asks_for_order(sheet.table.header[index])]
    written = [i for i in texts if mostly([">" in c or ";" in c for c in sample(sheet, i)])]
    return [index for index in written if index in asked] or written or asked


def _sharing_names(sheet: Sheet, columns: list[int]) -> list[int]:
    """Choices recur from column to column, whereas "Dietary needs" keeps to itself."""
    cells = {index: set(map(fold, sample(sheet, index))) for index in columns}
    uses = Counter(cell for own in cells.values() for cell in own)
    shared = [index for index in columns if any(uses[cell] > 1 for cell in cells[index])]
    apart = [i for i in columns if i not in shared and not asks_for_order(sheet.table.header[i])]
    return [i for i in columns if i not in apart] if shared and len(sheet) > _FEW_ROWS else columns


def _describes(title: str, others: set[str]) -> bool:
    stem, _, last = title.rpartition(" ")
    return stem in others and last.isalpha() and len(last) > 2


def _by_content(sheet: Sheet, known: NameIndex, expected: bool) -> list[int]:
    """Columns whose headers do not say that they hold lists, but whose cells do."""
    titles = sheet.table.header
    free = [index for index in free_columns(sheet, known) if sample(sheet, index)]
    bare = [index for index in free if is_unnamed(titles[index])]
    if expected and bare and bare == free:
        return like_the_others(sheet, bare, known)
    columns = [i for i in free if lists_known(sheet, i, known) and not has_values(sheet, i)]
    if expected and not columns:
        texts = [i for i in free if not is_personal(titles[i])]
        wishes = [i for i in texts if direction_of(titles[i]) == "for" and not has_values(sheet, i)]
        alone = texts if len(texts) == 1 and not chosen(sheet, AVOID, LEAST) else []
        columns = _marked_lists(sheet, free) or alone or ([] if len(known) else wishes)
        columns += further_choices(sheet, columns, known) if columns else []
        columns = columns if len(known) else _sharing_names(sheet, columns)
    # Beside columns that say that they are wishes, one that does not is asked about later.
    said = [index for index in columns if direction_of(titles[index])]
    if not all(is_further(titles[index]) for index in said):
        columns = [index for index in columns if index in said or is_further(titles[index])]
    plain = {words(titles[index]) for index in columns}  # "Choice A title" describes "Choice A".
    columns = [i for i in columns if not _describes(words(titles[i]), plain)]
    columns = in_order_of_headers(sheet, columns)
    if len(columns) > 1 and columns != bare and not sheet.layout:
        names = ", ".join(f'"{titles[index]}"' for index in columns[:6])
        sheet.note(f"Took {names} for choices, in that order.")
    return columns
