"""Which of the columns without a header hold choices, and which only stand beside them."""

import re
from itertools import takewhile

from solvers.tables.cells import BLANKS
from solvers.tables.columns import sample
from solvers.tables.corrections import IGNORED
from solvers.tables.headers import is_unnamed
from solvers.tables.names import NameIndex, fold
from solvers.tables.preferences.evidence import has_dates, has_values, is_value, lists_known
from solvers.tables.questions import COLUMNS, Reply
from solvers.tables.sheet import Sheet

_CELLS_SAMPLED, _FEW_ROWS, _SOME_ROWS = 200, 7, 5
_PHONE = r"[+(\d][\d ()-]{8,}"
_CODE = re.compile(r"\d{1,2}[a-z]|[a-z]{1,3}\d{5,}|" + _PHONE)  # A class, or somebody's number.
_NO_CHOICE = re.compile(r"\S+@\S+|\d+[.,]\d*[1-9]\d*|\d{5,}|[\d.,]+ ?%|" + _PHONE)


def overflow(sheet: Sheet, last: int, columns: list[int], known: NameIndex) -> list[int]:
    """The columns without a header that follow: rows longer than the header go on there."""
    titles, after = sheet.table.header, range(last + 1, len(sheet.meanings))
    bare = list(takewhile(lambda i: sheet.meanings[i] is None and is_unnamed(titles[i]), after))
    more = [i for i in like_the_others(sheet, columns + bare, known) if i in bare] if bare else []
    if more and not is_unnamed(titles[last]):
        sheet.note(
            f'Took the cells after "{titles[last]}", which have no header, for more choices.'
        )
    return more


def like_the_others(sheet: Sheet, columns: list[int], known: NameIndex) -> list[int]:
    """Without the headerless columns of numbers, dates, addresses or other words among names."""
    cells = {index: set(map(fold, sample(sheet, index))) for index in columns}
    if len(known) and any(lists_known(sheet, index, known) for index in columns):
        odd = [i for i in columns if cells[i] and not any(cell in known for cell in cells[i])]
        odd = [i for i in odd if len(cells[i]) > 1 or has_values(sheet, i)]
        odd = [index for index in odd if not lists_known(sheet, index, known)]
    else:
        plain = [i for i in columns if not has_values(sheet, i) and "@" not in "".join(cells[i])]
        plain = [index for index in plain if not has_dates(sheet, index)] or plain
        worded = [index for index in plain if not any(map(_CODE.fullmatch, cells[index]))]
        if len(worded) > 1:
            plain = [i for i in plain if i in worded or not all(map(_CODE.fullmatch, cells[i]))]
        listed = set().union(*(cells[index] for index in plain))
        odd = [
            i for i in columns if plain and i not in plain and not cells[i] & listed and cells[i]
        ]
    odd = [i for i in odd if is_unnamed(sheet.table.header[i]) and not sheet.is_corrected(i)]
    taken = dict.fromkeys(odd, IGNORED)
    rest = [index for index in columns if index not in odd]
    if not len(known) and _may_go_on_naming(sheet, rest):
        by_id = all(re.search(r"\d", name) for name in sheet.texts("name"))
        taken[rest[0]] = IGNORED if by_id or len(sheet) > _FEW_ROWS else "choice"
    elif not len(known) and _keeps_to_itself(sheet, rest, cells):
        taken[rest[0]] = "choice"
    if not len(known) and len(sheet) > _SOME_ROWS and _keeps_to_itself(sheet, rest[::-1], cells):
        doubtful = rest[-1] not in taken and all(row[rest[-1]] for row in sheet.table.rows)
        taken |= {rest[-1]: "choice"} if doubtful else {}
    for index, meaning in taken.items():
        text = f"What is in {sheet.table.header[index]}? It is unlike the choices beside it."
        # Taken for the first choice, it stands or falls with the others in a saved reading.
        titles = [sheet.table.header[i] for i in (rest if meaning == "choice" else [index])]
        replies = (
            Reply("A choice", COLUMNS, dict.fromkeys(titles, "choice")),
            Reply("Something else", COLUMNS, {sheet.table.header[index]: IGNORED}),
        )
        # Over many rows, a column that never has a name like those beside it is no choice.
        settled = index in odd and len(sheet) > _SOME_ROWS and not _has_words(sheet, index)
        settled = settled or (index not in odd and meaning == IGNORED and len(sheet) >= _SOME_ROWS)
        settled = settled or (index in odd and index < (sheet.index("name") or 0))
        settled = settled or (index in odd and all(map(_NO_CHOICE.fullmatch, cells[index])))
        sheet.ask(text, replies, replies[meaning == IGNORED], settled and len(rest) > 1)
    return [index for index in columns if taken.get(index) != IGNORED]


def _has_words(sheet: Sheet, index: int) -> bool:
    return not all("@" in cell or is_value(cell) for cell in sample(sheet, index))


def _keeps_to_itself(sheet: Sheet, columns: list[int], cells: dict[int, set[str]]) -> bool:
    """Whether the first column shares no word with the others, though they share theirs."""
    if len(columns) < 3 or len(sheet) < 3 or sheet.is_corrected(columns[0]):
        return False
    own, *later = (cells[index] for index in columns)
    apart = len(own) > 1 and all(map(own.isdisjoint, later)) and bool(later[0] & later[1])
    return apart and is_unnamed(sheet.table.header[columns[0]])


def _may_go_on_naming(sheet: Sheet, columns: list[int]) -> bool:
    """A name after an id, or a surname, is each row's own, while the choices after it recur."""
    if len(columns) < 2 or len(sheet) < 3 or sheet.is_corrected(first := columns[0]):
        return False
    rows = sheet.table.rows[:_CELLS_SAMPLED]
    own = {fold(row[first]) for row in rows if row[first] not in BLANKS}
    later = [fold(row[i]) for row in rows for i in columns[1:50] if row[i] not in BLANKS]
    apart = len(own) > 0.9 * len(rows) and own.isdisjoint(later)
    return is_unnamed(sheet.table.header[first]) and apart and 3 * len(set(later)) <= 2 * len(later)
