"""Tables of days in other shapes, made into one row a person and one column a day or list."""

import re
from dataclasses import replace

from solvers.rota.read.cells import day_name
from solvers.rota.read.day_columns import JUST_DAYS, is_answer
from solvers.rota.read.day_lists import day_list
from solvers.rota.read.roles import AVAILABLE, ON_THAT_DAY, UNAVAILABLE
from solvers.tables.cells import flag_of
from solvers.tables.corrections import IGNORED
from solvers.tables.days import Day
from solvers.tables.direction import direction_of
from solvers.tables.headers import is_size, is_timestamp, may_be_heading, words
from solvers.tables.names import fold, unaccented
from solvers.tables.questions import COLUMNS, Reply
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import is_hours, level_of

_STATUS = ("status", "answer", "response", "location", "where")
_PART_OF_A_DAY = re.compile(r"(start )?(time|shift|slot|session|period|hours)|start|from")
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


def fold_rows_of_one_day(sheet: Sheet) -> None:
    """A row for each person and day becomes a row for each person, with a list of days."""
    table, names = sheet.table, list(map(fold, sheet.texts("name")))
    if len(set(names)) == len(names) or any(map(is_timestamp, table.header)):
        return
    kinds = (None, "days", AVAILABLE, UNAVAILABLE, ON_THAT_DAY)
    loose = [index for index, meaning in enumerate(sheet.meanings) if meaning in kinds]
    dated = [i for i in loose if all(len(_named(cell)) == 1 for cell in sheet.texts(i) if cell)]
    dated = [index for index in dated if any(sheet.texts(index))]
    # Beside "Day", a column such as "Date booked" is about the booking.
    beside = [i for i in dated if not JUST_DAYS.fullmatch(unaccented(words(table.header[i])))]
    beside = beside if len(dated) - len(beside) == 1 else []
    dated = [index for index in dated if index not in beside]
    if len(dated) != 1 or not _tell_rows_apart(sheet, names, dated[0]):
        return
    (day,), comes = dated, [True] * len(names)
    for index in beside:
        if not sheet.is_corrected(index):
            sheet.claim(index, IGNORED)
    for index in loose:
        cells = sheet.texts(index)
        said = direction_of(table.header[index], of_days=True)
        answers = any(cells) and all(level_of(cell) is not None for cell in cells)
        if answers and (
            said or sheet.meanings[index] == ON_THAT_DAY or words(table.header[index]) in _STATUS
        ):
            turned = [said == "against" and flag_of(cell) is not None for cell in cells]
            comes = [bool(level_of(c)) != turn for c, turn in zip(cells, turned, strict=True)]
            sheet.claim(index, ON_THAT_DAY)
            if not any(comes):
                _ask_about_absences(sheet, day, index)
    rows: dict[str, list[str]] = {}
    lines: dict[str, int] = {}
    for number, (name, row) in enumerate(zip(names, table.rows, strict=True)):
        lines.setdefault(name, table.line(number))
        own = rows.setdefault(name, [""] * len(row))
        days = "; ".join(filter(None, (own[day], row[day] * comes[number])))
        own[:] = [earlier or cell for earlier, cell in zip(own, row, strict=True)]
        own[day] = days
    sheet.table = replace(table, rows=list(rows.values()), lines=list(lines.values()))
    sheet.note(f'Each person\'s rows were read as one, with the days under "{table.header[day]}".')
    if sheet.meanings[day] is None:
        sheet.claim(day, AVAILABLE)


def _ask_about_absences(sheet: Sheet, day: int, answers: int) -> None:
    """A table in which nobody ever comes lists the exceptions, and not the rule."""
    titles = sheet.table.header
    away = {titles[day]: UNAVAILABLE, titles[answers]: IGNORED}
    text = f'Under "{titles[answers]}", nobody can ever come. Are these only their absences?'
    sheet.ask(text, [Reply("They can come on all other days", COLUMNS, away)])


def _tell_rows_apart(sheet: Sheet, names: list[str], day: int) -> bool:
    """Whether each row is about another day, or about another part of one."""
    keys = list(zip(names, sheet.texts(day), strict=True))
    if len(set(keys)) == len(keys):
        return True
    for index, title in enumerate(sheet.table.header):
        apart = len(set(zip(keys, sheet.texts(index), strict=True))) == len(keys)
        if apart and _PART_OF_A_DAY.fullmatch(words(title)):
            sheet.note(f'The parts of a day under "{title}" each count as the whole day.')
            return True
    return False


def _named(cell: str) -> list[Day]:
    listed = day_list(cell, "day-first") or day_list(cell, "month-first")
    return listed.named if listed else []
