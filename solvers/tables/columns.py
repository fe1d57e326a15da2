"""Which column has which declared meaning, judged by its header and its cells together."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import TYPE_CHECKING

from solvers.core.table import Column
from solvers.tables import headers
from solvers.tables.amounts import count_of
from solvers.tables.cells import BLANKS, number_of
from solvers.tables.headers import BY_QUESTION
from solvers.tables.names import unaccented
from solvers.tables.vocabulary import NO_ANSWER, phrase
from solvers.tables.wording.likeness import LIKELY, Topic, worded_like

if TYPE_CHECKING:
    from solvers.tables.sheet import Sheet

_ANONYMOUS = re.compile(r"|anon[iy]m\w*|anoniem")
_MOMENT = re.compile(r"\d+[-/.]\d+[-/.]\d+,?[ T]\d+:\d\d:(\d\d).{0,15}")
_CELLS_SAMPLED, _MOST_COMPARED = 200, 12


def sample(sheet: "Sheet", index: int) -> list[str]:
    """The column's first answers."""
    cells = (row[index] for row in sheet.table.rows if row[index] not in BLANKS)
    found = islice(cells, _CELLS_SAMPLED if len(sheet.meanings) < 200 else 10)
    return [cell for cell in found if cell[-1].isdigit() or phrase(cell) not in NO_ANSWER]


def mostly(flags: Sequence[object], share: float = 0.5) -> bool:
    return sum(map(bool, flags)) > share * len(flags)


def has_numbers(sheet: "Sheet", index: int, share: float = 0.5) -> bool:
    """Whether more than this share of the column's answers are numbers or counts."""
    cells = sample(sheet, index)
    return mostly([number_of(c, "point") is not None or count_of(c, True) for c in cells], share)


def match_columns(sheet: "Sheet") -> None:
    """Give each column its closest header. An anonymous form's own "Name" is nobody's."""
    columns = sheet.role.columns
    matches = sorted(
        (
            column.required and is_empty(sheet, index),
            disagree,
            closeness,
            closeness == BY_QUESTION and column.numbers and not has_numbers(sheet, index),
            position,
            closeness == BY_QUESTION and column.numbered and _is_about_another(sheet, index),
            closeness == BY_QUESTION and not headers.is_size(sheet.table.header[index]),
            index,
        )
        for position, column in enumerate(columns)
        for index in sheet.spare()
        if (closeness := headers.closeness(sheet.table.header[index], column)) is not None
        if not (disagree := not _cells_agree(sheet, index, column)) or closeness < BY_QUESTION
    )
    for empty, *_, position, _, _, index in matches:
        column = columns[position]
        unanswered = empty and column.numbered and is_a_form(sheet)
        if sheet.meanings[index] is None and not sheet.has(column.name) and not unanswered:
            sheet.claim(index, column.name)
    for column in columns:
        if column.default and headers.is_size(column.name):
            claim_by_wording(sheet, column)


def fits_by_wording(header: str, column: Column) -> bool | None:
    """For a column of seats or of days wanted: whether the header is worded like it, if sure."""
    if not (headers.is_size(column.name) or column.name == "days"):
        return None
    if headers.is_size(header) and column.name != "days":
        return True
    topic = Topic.NUMBER_OF_A_PERSON if column.name == "days" else Topic.NUMBER_OF_A_PLACE
    found = worded_like(header, topic)
    return None if found is None else found == topic.value[0]


def claim_by_wording(sheet: "Sheet", column: Column) -> None:
    """If no header has the meaning, give it to the only numbers that are worded like it."""
    spare = sheet.spare()
    if sheet.has(column.name) or len(spare) > _MOST_COMPARED:
        return
    titles = sheet.table.header
    numeric = [i for i in spare if not headers.is_unnamed(titles[i]) and has_numbers(sheet, i)]
    found = [index for index in numeric if fits_by_wording(titles[index], column)]
    if not found and len(numeric) == 1 and sheet.role.name == "supervisors":
        # Such a table is there for its limits.
        found = [index for index in numeric if fits_by_wording(titles[index], column) is None]
    if len(found) == 1:
        sheet.claim(found[0], column.name)
        sheet.note_wording(titles[found[0]], label_of(column))


def label_of(column: Column) -> str:
    return column.help.partition(";")[0].rstrip(".")


def is_idle(sheet: "Sheet", index: int) -> bool:
    """Whether a form's column has no answers: only blanks, "anonymous", or its own times."""
    return is_empty(sheet, index) or has_moments(sheet, index)


def _is_about_another(sheet: "Sheet", index: int) -> bool:
    """Whether the header is like "Class teacher's name". It matters only beside a rival."""
    return worded_like(sheet.table.header[index], Topic.TEXT_OF_A_PERSON, LIKELY) == "other-text"


def _cells_agree(sheet: "Sheet", index: int, column: Column) -> bool:
    return not column.numbers or not sample(sheet, index) or has_numbers(sheet, index, 0)


def is_empty(sheet: "Sheet", index: int) -> bool:
    cells = (row[index] for row in sheet.table.rows)
    return bool(len(sheet)) and all(_ANONYMOUS.fullmatch(unaccented(cell[:20])) for cell in cells)


def is_a_form(sheet: "Sheet") -> bool:
    titles = sheet.table.header
    return any(map(headers.is_time, titles)) or any(
        has_moments(sheet, index) for index in range(min(len(titles), 4))
    )


def has_moments(sheet: "Sheet", index: int) -> bool:
    """A form stamps its answers to the second, whereas a time slot begins on the minute."""
    found = [_MOMENT.fullmatch(cell) for cell in sample(sheet, index)[:20]]
    return all(found) and any(moment[1] != "00" for moment in found if moment)
