"""A table with a row for each person and day, made into one with a row for each person."""

import re
from collections.abc import Mapping
from dataclasses import replace

from solvers.rota.read.day_columns import JUST_DAYS, OF_PEOPLE
from solvers.rota.read.day_lists import day_list_in_any_order
from solvers.rota.read.roles import AVAILABLE, ON_THAT_DAY, PREFERRED, UNAVAILABLE
from solvers.rota.survey import TOP
from solvers.tables.cells import flag_of
from solvers.tables.columns import mostly
from solvers.tables.corrections import IGNORED
from solvers.tables.days import Day
from solvers.tables.direction import direction_of
from solvers.tables.headers import (
    is_for_remarks,
    is_id,
    is_personal,
    is_timestamp,
    names_a_trait,
    words,
)
from solvers.tables.names import fold, unaccented
from solvers.tables.questions import COLUMNS, Reply
from solvers.tables.ratings import word_values
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import NO, YES, level_of
from solvers.tables.wording.likeness import Topic, worded_like

_STATUS = ("status", "answer", "response", "location", "where")
_PART_OF_A_DAY = re.compile(
    r"(start )?(time|shift|slot|session|period|hours)( (start|time|name|id))?|start|from"
)
_OF_A_ROW = re.compile(r"((availability|record|entry|booking|request|row) )?id|n[or]?|number|row|")
_REPLIES = {0: "Cannot come", 4: "Can come", 5: "Suits best"}


def fold_rows_of_one_day(sheet: Sheet) -> None:
    """Each person's rows become one, with a list of days."""
    table, names = sheet.table, list(map(fold, sheet.texts("name")))
    person = _person_beside_a_running_id(sheet) if len(set(names)) == len(names) else None
    names = names if person is None else list(map(fold, sheet.texts(person)))
    if len(set(names)) == len(names) or any(map(is_timestamp, table.header)):
        return
    kinds = (None, "days", AVAILABLE, UNAVAILABLE, PREFERRED, ON_THAT_DAY)
    loose = [index for index, meaning in enumerate(sheet.meanings) if meaning in kinds]
    day = _column_of_days(sheet, loose, names)
    if day is None:
        return
    if person is not None:
        sheet.claim(sheet.meanings.index("name"), IGNORED)
        sheet.claim(person, "name")
        sheet.note(f'Took the column "{table.header[person]}" for "name".')
    listed = _listed_rows(sheet, loose, names, day)
    rows: dict[str, list[str]] = {}
    lines: dict[str, int] = {}
    for number, (name, row) in enumerate(zip(names, table.rows, strict=True)):
        lines.setdefault(name, table.line(number))
        own = rows.setdefault(name, [""] * len(row))
        for index, cell in enumerate(row):
            if index in listed:
                own[index] = "; ".join(filter(None, (own[index], row[day] * listed[index][number])))
            else:
                own[index] = own[index] or cell
    sheet.table = replace(table, rows=list(rows.values()), lines=list(lines.values()))
    sheet.note(f'Each person\'s rows were read as one, with the days under "{table.header[day]}".')
    if sheet.meanings[day] is None:
        sheet.claim(day, AVAILABLE)


def _person_beside_a_running_id(sheet: Sheet) -> int | None:
    """After "booking_id", which numbers the rows, "employee_id" says whose each row is."""
    titles = sheet.table.header
    if sheet.meanings[:2] != ["name", None] or sheet.is_corrected(0):
        return None
    subject = words(titles[1]).removesuffix(" id")
    shared = is_personal(subject) or names_a_trait(subject) or subject in ("room", "desk", "site")
    named = is_id(titles[1]) or worded_like(titles[1], Topic.TEXT_OF_A_PERSON) == "names"
    return 1 if _OF_A_ROW.fullmatch(words(titles[0])) and named and not shared else None


def _column_of_days(sheet: Sheet, loose: list[int], names: list[str]) -> int | None:
    titles = sheet.table.header
    dated = [i for i in loose if all(len(_named(cell)) == 1 for cell in sheet.texts(i) if cell)]
    dated = [i for i in dated if any(sheet.texts(i)) and sheet.meanings[i] != PREFERRED]
    # Beside "Day", a column such as "Date booked" is about the booking.
    beside = [i for i in dated if not JUST_DAYS.fullmatch(unaccented(words(titles[i])))]
    beside = beside if len(dated) - len(beside) == 1 else []
    dated = [index for index in dated if index not in beside]
    if len(dated) != 1 or not _tell_rows_apart(sheet, names, dated[0]):
        return None
    for index in beside:
        if not sheet.is_corrected(index):
            sheet.claim(index, IGNORED)
    return dated[0]


def _listed_rows(
    sheet: Sheet, loose: list[int], names: list[str], day: int
) -> dict[int, list[bool]]:
    """For each column that is to hold a list of days, the rows whose days go into it."""
    titles, listed = sheet.table.header, {day: [True] * len(names)}
    others = [index for index in loose if index != day and any(sheet.texts(index))]
    said = [index for index in others if _is_headed_as_answers(sheet, index)]
    for index in said or [i for i in others if _has_answers(sheet, i, names)][:1]:
        levels = _levels(sheet, index)
        listed = {day: [level > NO for level in levels]}
        sheet.claim(index, ON_THAT_DAY)
        if not any(levels):
            _ask_about_absences(sheet, day, index)
        elif _are_exceptions(sheet, names, day, index, levels):
            listed = {day: [level == NO for level in levels], index: [n > YES for n in levels]}
        elif sheet.meanings[day] is None:
            sheet.claim(day, AVAILABLE)
            text = f'Which days are under "{titles[day]}"?'
            sheet.ask_meaning([day], text, OF_PEOPLE, AVAILABLE, settled=True)
    return listed


def _level(sheet: Sheet, cell: str) -> float | None:
    """A word may end in the number of a shift, as PREFER_2 does."""
    if (number := sheet.number(cell)) is not None:
        return YES * (number > 0)
    return level_of(re.sub(r"(?<=[a-zA-Z]{3})_\d+$", "", cell))


def _is_headed_as_answers(sheet: Sheet, index: int) -> bool:
    """Whether the header says that the column tells who can come, and the cells agree."""
    title, cells = sheet.table.header[index], set(sheet.texts(index))
    if sheet.meanings[index] == ON_THAT_DAY:
        return True
    said = direction_of(title, of_days=True) or words(title) in _STATUS
    said = said or sheet.meanings[index] == PREFERRED  # As saved for a table of exceptions.
    worded = all(sheet.number(cell) in (None, 0, 1) for cell in cells)
    return bool(said) and worded and None not in {_level(sheet, cell) for cell in cells}


def _has_answers(sheet: Sheet, index: int, names: list[str]) -> bool:
    """Words such as "Holiday" tell who can come. A bare no or 0 may be about lunch instead."""
    cells = sheet.texts(index)
    if sheet.meanings[index] or is_for_remarks(sheet.table.header[index]):
        return False
    if any((sheet.number(cell) or 0) > TOP for cell in set(cells)):
        return False  # Hours of the day, say.
    noes = {cell for cell in set(cells) if cell and _level(sheet, cell) == NO}
    if not noes or not mostly([cell and _level(sheet, cell) is not None for cell in cells]):
        return False
    plain = any(direction_of(cell, of_days=True) and flag_of(cell) is None for cell in noes)
    if plain or len(set(zip(names, cells, strict=True))) > len(set(names)):
        text = f'Does "{sheet.table.header[index]}" say whether people can come on that day?'
        labels = {ON_THAT_DAY: "It does", IGNORED: "It does not, so every row counts"}
        sheet.ask_meaning([index], text, labels, ON_THAT_DAY if plain else IGNORED, plain)
    return plain


def _levels(sheet: Sheet, index: int) -> list[float]:
    """Each row's answer. Words that are not known are asked about."""
    cells = sheet.texts(index)
    levels = {cell: _level(sheet, cell) for cell in set(cells)}
    if direction_of(sheet.table.header[index], of_days=True) == "against":
        levels |= {cell: YES * (not levels[cell]) for cell in levels if flag_of(cell) is not None}
    values = word_values(sheet, [index], levels, _whole, _REPLIES, "yes or a no")
    return [values[cell] for cell in cells]


def _whole(levels: Mapping[str, float]) -> dict[str, int]:
    return {cell: int(level + 0.5) for cell, level in levels.items()}


def _are_exceptions(
    sheet: Sheet, names: list[str], day: int, answers: int, levels: list[float]
) -> bool:
    """Where rows say "no" or "please" but never a plain yes, the days without a row may be free."""
    titles, days = sheet.table.header, sheet.texts(day)
    full = len(set(zip(names, days, strict=True))) == len(set(names)) * len(set(days))
    if full or NO not in levels or not all(level == NO or level > YES for level in levels):
        return False
    can, cannot = (
        Reply(label, COLUMNS, {titles[day]: listed, titles[answers]: said})
        for label, listed, said in (
            ("They can come", UNAVAILABLE, PREFERRED),
            ("They cannot come", AVAILABLE, ON_THAT_DAY),
        )
    )
    taken = cannot if sheet.is_corrected(day) and sheet.meanings[day] == AVAILABLE else can
    text = "Can people come on a day for which they have no row?"
    sheet.ask(text, (can, cannot), taken, sheet.is_corrected(day))
    for index in (day, answers):
        sheet.claim(index, taken.value[titles[index]])
    return taken is can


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
    listed = day_list_in_any_order(cell)
    return listed.named if listed else []
