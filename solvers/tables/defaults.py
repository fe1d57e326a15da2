"""A default never hides evidence: an unread column that could overrule it is asked about."""

from solvers.core.table import Column
from solvers.tables.columns import has_numbers
from solvers.tables.corrections import IGNORED
from solvers.tables.headers import is_personal, words
from solvers.tables.sheet import Sheet

_MOST_ASKED = 3


def ask_about_unread_numbers(sheet: Sheet) -> None:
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
        and has_numbers(sheet, index)
    ]
    for index in unread[:_MOST_ASKED]:
        labels = {column.name: _label(column) for column in lacking}
        labels[IGNORED] = f"Something else, so {lacking[0].default}"
        text = f'What are the numbers under "{sheet.table.header[index]}"?'
        sheet.ask_meaning([index], text, labels, IGNORED)


def _label(column: Column) -> str:
    return column.help.partition(";")[0].rstrip(".")
