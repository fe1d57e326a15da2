"""Tables of days in other shapes, made into one row a person and one column a day or list."""

import re
from dataclasses import replace

from solvers.rota.read.cells import day_name
from solvers.rota.read.day_columns import is_answer
from solvers.rota.read.roles import AVAILABLE
from solvers.tables.corrections import IGNORED
from solvers.tables.headers import is_size, may_be_heading, words
from solvers.tables.names import fold, unaccented
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import is_hours

_TALLY = re.compile(r"\b(score|votes|tally|available|attending|can (make it|come))\b")
_START = re.compile(r"\b(start|from|begin|beginn|von|debut|inicio|inizio|dalle|van)\b")
_FINISH = re.compile(r"\b(finish|end|to|until|ende|bis|fin|fine|alle|eind|tot|fim)\b")


def gather_names_under_days(sheet: Sheet) -> None:
    """A sign-up sheet has a column for each day, with the names of those who can come."""
    table, headed = sheet.table, sheet.has("name")
    if sheet.given is not None and len(sheet) == 1 and may_be_heading(table.rows[0][0]):
        # The days ran down the side, with the names beside them under "Who is in".
        table, headed = replace(table, header=table.header[1:], rows=[table.rows[0][1:]]), False
    days = list(map(day_name, table.header))
    cells = [cell for row in table.rows for cell in row if cell]
    if len(days) < 2 or not all(days) or headed or table.words:
        return
    if not cells or any(
        is_answer(sheet, cell) or fold(cell) in map(fold, table.header) for cell in cells
    ):
        return
    people: dict[str, tuple[str, int, list[str]]] = {}
    for row, own in enumerate(table.rows):
        for day, cell in zip(days, own, strict=True):
            for name in filter(None, map(str.strip, re.split(r"[;,\n]", cell))):
                people.setdefault(fold(name), (name, table.line(row), []))[2].append(day or "")
    rows = [(name, "; ".join(own)) for name, _, own in people.values()]
    lines = [line for _, line, _ in people.values()]
    sheet.become(
        replace(table, header=("name", AVAILABLE), rows=rows, lines=lines), ("name", AVAILABLE)
    )
    sheet.note("The names under each day were read as those who can come on it.")


def join_starts_and_finishes(sheet: Sheet) -> None:
    """ "Monday start" and "Monday finish" become Monday's hours."""
    titles, rows = sheet.table.header, sheet.table.rows
    said = [unaccented(words(title)) for title in titles]
    starts = [
        index
        for index in range(len(titles) - 1)
        if _START.search(said[index]) and _FINISH.search(said[index + 1])
        if (day := day_name(titles[index])) and day == day_name(titles[index + 1])
    ]
    if not starts:
        return
    joined = [list(row) for row in rows]
    for index in starts:
        sheet.claim(index + 1, IGNORED)
        for row in joined:
            start, finish = row[index : index + 2]
            if is_hours(hours := f"{start}-{finish}"):
                row[index] = hours * (start != finish)
    sheet.table = replace(sheet.table, rows=joined)


def drop_rows_of_nobody(sheet: Sheet) -> None:
    """A row such as "Desks available" in a grid of days, or a poll's tally, is nobody."""
    if sheet.table.turned is False:  # It is said to have a person in each row, as a form's has.
        return
    names = sheet.texts("name")
    titled = [
        row
        for row, name in enumerate(names)
        if is_size(name) or _TALLY.search(name.lower())
        if sum(sheet.number(cell) is not None for cell in sheet.table.rows[row]) > 1
    ]
    others = (own for row, own in enumerate(sheet.table.rows) if row not in titled)
    in_words = titled and all(sheet.number(cell) is None for own in others for cell in own)
    dropped = [row for row in titled if is_size(names[row]) or in_words]
    for row in dropped:
        seats = " The seats come from the table of rooms, or from desks." * is_size(names[row])
        line = sheet.table.line(row)
        sheet.note(f'Skipped "{names[row]}" in row {line}, which is no person.{seats}')
    if dropped:
        sheet.drop_rows(set(dropped))
