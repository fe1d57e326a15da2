"""A default never hides evidence: an unread column that could overrule it is asked about."""

import re

from solvers.core.table import Column
from solvers.tables.columns import has_numbers
from solvers.tables.corrections import IGNORED
from solvers.tables.headers import closeness, is_personal, words
from solvers.tables.questions import COLUMNS, Reply
from solvers.tables.sheet import Sheet

_MOST_ASKED = 3
_OF_TIME = re.compile(r"\b(hours|fte|weeks)\b")


def ask_about_unread_numbers(sheet: Sheet) -> None:
    for column in sheet.role.columns:
        _ask_about_rivals(sheet, column)
    lacking = [
        column
        for column in sheet.role.columns
        if column.default
        and not sheet.has(column.name)
        and column.name not in sheet.given_elsewhere
    ]
    unread = [
        index
        for index in (sheet.spare() if lacking else ())
        if not is_personal(sheet.table.header[index])
        and (not sheet.is_bookkeeping(index) or words(sheet.table.header[index]) == "total")
        and not _OF_TIME.search(words(sheet.table.header[index]))
        and has_numbers(sheet, index)
    ]
    for index in unread[:_MOST_ASKED]:
        labels = {column.name: _label(column) for column in lacking}
        labels[IGNORED] = f"Something else, so {lacking[0].default}"
        text = f'What are the numbers under "{sheet.table.header[index]}"?'
        sheet.ask_meaning([index], text, labels, IGNORED)


def _ask_about_rivals(sheet: Sheet, column: Column) -> None:
    """Beside "Capacity", a column "Seats left" may be the one that counts."""
    titles, taken = sheet.table.header, sheet.index(column.name)
    if not column.default or taken is None or sheet.is_corrected(taken):
        return
    rivals = [
        index
        for index in sheet.spare()
        if closeness(titles[index], column) is not None and has_numbers(sheet, index)
        if sheet.texts(index) != sheet.texts(taken)
    ]
    if rivals:
        replies = [Reply(titles[i], COLUMNS, {titles[i]: column.name}) for i in (taken, *rivals)]
        sheet.ask(f"Which column says {_label(column).lower()}?", replies, replies[0])


def _label(column: Column) -> str:
    return column.help.partition(";")[0].rstrip(".")
