"""Which columns are about days, and which way they point, by their headers and their cells."""

import re
from collections.abc import Mapping
from dataclasses import replace

from solvers.core.arrays import Flags, Ints
from solvers.rota.read.cells import day_name, subjects
from solvers.rota.read.day_lists import day_list
from solvers.rota.read.day_ratings import CAN_COME
from solvers.rota.read.roles import AVAILABLE, DAY, ON_THAT_DAY, PREFERRED, UNAVAILABLE
from solvers.tables.amounts import count_of
from solvers.tables.cells import flag_of
from solvers.tables.columns import mostly, sample
from solvers.tables.corrections import IGNORED
from solvers.tables.day_tables import says_who_can_come
from solvers.tables.days import WEEKDAYS, Day
from solvers.tables.direction import direction_of, may_be_turned
from solvers.tables.headers import is_size, is_time, is_timestamp, is_unnamed, may_be_heading, words
from solvers.tables.names import fold, tidy, unaccented
from solvers.tables.ordinals import stated_rank
from solvers.tables.ratings import is_rating
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import is_hours, level_of

OF_PEOPLE = {
    AVAILABLE: "Days they can come",
    UNAVAILABLE: "Days they cannot come",
    PREFERRED: "Days they would like best",
    IGNORED: "Something else",
}
OF_ROOMS = {"open": "Days it is open", "closed": "Days it is closed", IGNORED: "Something else"}

_JUST_DAYS = re.compile(
    r"((which|what|when|my|your|the|usual|regular|desk|lab|week|welche|wann|quels|quand|que) ?)*"
    r"((week ?)?days?|dates?|(wochen)?tage?|jours?|dias?|giorni|dagen)?"
    r"( (in|(a|per|each|of the) week|needed|required|requested))?|schedule|rota"
)
_OTHER_DUTIES = re.compile(
    r"teach|lectur|class|course|meeting|seminar|clinic|child|school|train|travel|field|birth|start"
    r"|\bend\b|\blast\b|previous|current|lehre|enseign"
)
_PREFERS = re.compile(r"prefer|favou?rite|ideal|\bbest\b|rather|wunsch|liebling|bevorzug|voorkeur")
_ENOUGH_PEOPLE = 5
_STATUS = ("status", "answer", "response", "location", "where")
_SHORT = {name[:3] for name in WEEKDAYS}
_A_WEEKDAY = re.compile(rf"\b({'|'.join(WEEKDAYS)})s?\b", re.IGNORECASE)


def day_columns(sheet: Sheet) -> dict[int, str]:
    """The columns that are each about one day, with the day as it is spelled there."""
    columns = {}
    for index, header in enumerate(sheet.table.header):
        meaning = sheet.meanings[index]
        if meaning == DAY:
            columns[index] = day_name(header) or tidy(header)
        # A question about days may head one day of a grid.
        elif meaning in (None, AVAILABLE, "days", "closed") and not sheet.is_corrected(index):
            name, cells = day_name(header), sample(sheet, index)
            # "Any comments on Friday?" names a day too, so a question is judged by its answers.
            rated = [_is_answer(sheet, cell) or fold(cell) == fold(name or "") for cell in cells]
            plain = name in list(map(tidy, subjects(header))) and meaning is None
            if name and (plain or any(rated) or (meaning and not cells)):
                columns[index] = name
    return columns


def claim_day_lists(sheet: Sheet, labels: Mapping[str, str], has_grid: bool) -> None:
    """A column of weekdays is about days, whatever its header. The header gives its direction.

    `labels` are OF_PEOPLE or OF_ROOMS.
    """
    titles, (can, cannot, *_) = sheet.table.header, labels
    columns = [
        index
        for index, meaning in enumerate(sheet.meanings)
        if meaning in (can, cannot, PREFERRED)
        or (
            meaning in (None, "days")
            and not sheet.is_corrected(index)
            and _lists_days(sheet, index)
        )
    ]
    said = {index: direction_of(titles[index], of_days=True) for index in columns}
    plain = [i for i in columns if said[i] == "for" and not _PREFERS.search(unaccented(titles[i]))]
    by_table = direction_of(sheet.table.caption, True) or direction_of(sheet.table.name, True)
    for index in columns:
        title, settled = unaccented(words(titles[index])), True
        if sheet.is_corrected(index):
            meaning = sheet.meanings[index] or IGNORED
        elif said[index] in ("against", "last"):
            meaning, settled = cannot, said[index] == "against"
        elif _OTHER_DUTIES.search(title) and sheet.meanings[index] != can:
            meaning, settled = IGNORED, False
        elif said[index] == "for" and _PREFERS.search(title) and (plain or has_grid):
            meaning = PREFERRED if PREFERRED in labels else can
        elif said[index]:
            meaning, settled = can, said[index] == "for" and not may_be_turned(titles[index])
            settled = settled or _fit_the_days_wanted(sheet, index)
        elif plain or has_grid:
            meaning, settled = IGNORED, False
        elif by_table == "against":
            meaning, settled = cannot, False
        else:
            meaning = can
            settled = is_unnamed(titles[index]) or bool(_JUST_DAYS.fullmatch(title))
            settled = settled or _fit_the_days_wanted(sheet, index)
        sheet.claim(index, meaning)
        sheet.ask_meaning(
            [index], f'Which days are under "{titles[index]}"?', labels, meaning, settled
        )


def doubt_the_direction(sheet: Sheet, wanted: Ints, can_come: Flags) -> None:
    """Ask, if some lack days and nobody would with the answers turned round."""
    have = can_come.sum(axis=1)
    backwards = (wanted > have).any() and (wanted <= can_come.shape[1] - have).all()
    if not backwards or len(sheet) < _ENOUGH_PEOPLE or says_who_can_come(sheet.table):
        return
    sheet.questions = [
        replace(question, settled=False)
        if question.taken
        and question.taken.label in (OF_PEOPLE[AVAILABLE], CAN_COME)
        and not any(
            key in sheet.table.meanings or sheet.word_value(key) is not None
            for key in question.taken.value
        )
        else question
        for question in sheet.questions
    ]


def ask_about_unread_days(sheet: Sheet) -> None:
    """Nobody is taken to be free on every day while an unread column could say otherwise."""
    titles = sheet.table.header
    stated = any(map(sheet.has, (DAY, AVAILABLE, UNAVAILABLE)))
    labels = {**OF_PEOPLE, IGNORED: "Something else, so everyone can come on every day"}
    for index in sheet.spare()[:60]:
        if is_time(titles[index]) or not any(map(_A_WEEKDAY.search, sample(sheet, index))):
            continue
        if stated:
            sheet.note(f'"{titles[index]}" mentions days, and was not read. Please look it over.')
        else:
            sheet.ask_meaning([index], f'Which days are under "{titles[index]}"?', labels, IGNORED)
    ticked = [
        index
        for index in sheet.spare()
        if not sheet.is_bookkeeping(index)
        and mostly([_is_answer(sheet, cell) for cell in sample(sheet, index)])
    ]
    if not stated and len(ticked) > 1:
        text = f'Are the columns from "{titles[ticked[0]]}" to "{titles[ticked[-1]]}" days?'
        sheet.ask_meaning(ticked, text, {DAY: "Each is a day", IGNORED: labels[IGNORED]}, IGNORED)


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
        _is_answer(sheet, cell) or fold(cell) in map(fold, table.header) for cell in cells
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


def drop_rows_of_desks(sheet: Sheet) -> None:
    """A row such as "Desks available" under a grid of days is nobody."""
    if sheet.table.turned is False:  # It is said to have a person in each row, as a form's has.
        return
    for row, name in reversed(list(enumerate(sheet.texts("name")))):
        if is_size(name) and sum(sheet.number(c) is not None for c in sheet.table.rows[row]) > 1:
            sheet.note(
                f'Skipped "{name}" in row {sheet.table.line(row)}, which is no person. '
                "The seats come from the table of rooms, or from desks."
            )
            sheet.drop_rows({row})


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
    beside = [i for i in dated if not _JUST_DAYS.fullmatch(unaccented(words(table.header[i])))]
    beside = beside if len(dated) - len(beside) == 1 else []
    dated = [index for index in dated if index not in beside]
    if len(dated) != 1 or len(set(zip(names, sheet.texts(dated[0]), strict=True))) < len(names):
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


def _fit_the_days_wanted(sheet: Sheet, index: int) -> bool:
    """Whether everybody lists enough days, and several could not do with those that they omit."""
    answers = [
        (count.number, {day.key for day in listed.days})
        for wanted, cell in zip(sheet.texts("days"), sheet.texts(index), strict=True)
        if (count := count_of(wanted, in_words=True))
        if (listed := day_list(cell, "day-first")) and listed.days and not listed.excepted
    ]
    week = max(len({day for _, days in answers for day in days}), 5)
    enough = all(wanted <= len(days) for wanted, days in answers)
    return enough and sum(wanted > week - len(days) for wanted, days in answers) > 1


def _named(cell: str) -> list[Day]:
    listed = day_list(cell, "day-first") or day_list(cell, "month-first")
    return listed.named if listed else []


def _is_answer(sheet: Sheet, cell: str) -> bool:
    return (
        sheet.number(cell) is not None
        or is_rating(cell)
        or is_hours(cell)
        or bool(stated_rank(cell))
    )


def _lists_days(sheet: Sheet, index: int) -> bool:
    """Single dates are as likely to be birthdays, so they need a header that is about coming."""
    title = sheet.table.header[index]
    cells = [cell for cell in sample(sheet, index) if sheet.number(cell) is None]
    if is_time(title) or len(cells) < len(sample(sheet, index)) / 2:
        return False
    lists = [day_list(cell, "day-first") or day_list(cell, "month-first") for cell in cells]
    days = [day for each in lists if each for day in each.named]
    if max(map(len, cells), default=0) == 1:  # M and F are more often a sex.
        return False
    if not days or not mostly(lists) or (sheet.is_bookkeeping(index) and not all(lists)):
        return False
    several = any(each and len(each.named) > 1 for each in lists)
    about_days = direction_of(title, of_days=True) or _JUST_DAYS.fullmatch(unaccented(words(title)))
    # "Sam" and "Jan" are more often people than days.
    spelled = any(len(day.name) > 3 or day.name.title() in _SHORT for day in days if not day.month)
    return bool(several or about_days or spelled)
