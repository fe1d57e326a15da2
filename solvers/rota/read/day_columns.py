"""Which columns are about days, and which way they point, by their headers and their cells."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from solvers.core.arrays import Flags, Ints
from solvers.rota.read.cells import day_name, subjects
from solvers.rota.read.day_lists import day_list, day_list_in_any_order
from solvers.rota.read.day_ratings import CAN_COME
from solvers.rota.read.roles import AVAILABLE, DAY, PREFERRED, UNAVAILABLE
from solvers.tables.amounts import count_of
from solvers.tables.columns import mostly, sample
from solvers.tables.corrections import IGNORED
from solvers.tables.day_tables import says_who_can_come
from solvers.tables.days import WEEKDAYS, parse_day
from solvers.tables.direction import Direction, direction_of, is_weighed, may_be_turned
from solvers.tables.headers import is_time, is_unnamed, words
from solvers.tables.names import fold, tidy, unaccented
from solvers.tables.ordinals import is_further, names_a_choice, stated_rank
from solvers.tables.ratings import is_rating
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import is_hours
from solvers.tables.wording.likeness import LIKELY, Topic, is_unlike, worded_like

OF_PEOPLE = {
    AVAILABLE: "Days they can come",
    UNAVAILABLE: "Days they cannot come",
    PREFERRED: "Days they would like best",
    IGNORED: "Something else",
}
OF_ROOMS = {"open": "Days it is open", "closed": "Days it is closed", IGNORED: "Something else"}

JUST_DAYS = re.compile(
    r"((which|what|when|my|your|the|usual|regular|work|desk|lab|week|welchen?|an|wann|quels|quand"
    r"|que"
    r"|quali|quais|welke|wanneer|quando|cuando) ?)*"
    r"((week ?)?days?|dates?|datum|(wochen)?tage?n?|jours?|dias?|giorni|dagen)?"
    r"( (in|(a|per|each|of the) week|needed|required|requested))?|schedule|rota|pattern"
    r"|day ?of (the )?week"
)
_OTHER_DUTIES = re.compile(
    r"teach|lectur|class(?!e[zrm])|course|meeting|seminar|clinic|child|school|train|travel|field"
    r"|birth|start"
    r"|\bend\b|\blast\b|previous|current|lehre|enseign"
)
_PREFERS = re.compile(r"prefer|favou?rite|ideal|\bbest\b|rather|wunsch|liebling|bevorzug|voorkeur")
_NTH_DAY = re.compile(r"day ?\d", re.IGNORECASE)
_ONE_MORE = re.compile(r"^(other|another|additional|extra) (?=day)| \d$")
_WORDED: dict[str | None, str] = {
    "can-come": AVAILABLE,
    "cannot-come": UNAVAILABLE,
    "best-days": PREFERRED,
}
_ENOUGH_PEOPLE = 5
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
            rated = [is_answer(sheet, cell) or fold(cell) == fold(name or "") for cell in cells]
            plain = name in list(map(tidy, subjects(header))) and meaning is None
            if name and (plain or any(rated) or (meaning and not cells)):
                columns[index] = name
    # "Day 1" over weekdays is the first of their days.
    numbered = [i for i in columns if sheet.meanings[i] != DAY and _NTH_DAY.fullmatch(columns[i])]
    unanswered = sheet.has(AVAILABLE) and not any(sample(sheet, index) for index in numbered)
    if numbered and (unanswered or _lists_days(sheet, numbered[0])):
        return {index: name for index, name in columns.items() if index not in numbered}
    return columns


def claim_day_lists(sheet: Sheet, labels: Mapping[str, str], has_grid: bool) -> None:
    """A column of weekdays is about days, whatever its header. The header gives its direction.

    `labels` are OF_PEOPLE or OF_ROOMS.
    """
    titles, (can, cannot, *_) = sheet.table.header, labels
    columns = [
        index
        for index, meaning in enumerate(sheet.meanings)
        if (meaning in (can, cannot, PREFERRED) and not _is_decided(sheet, index))
        or (
            meaning in (None, "days")
            and not sheet.is_corrected(index)
            and _lists_days(sheet, index)
        )
    ]
    headers = {index: _Header.of(titles[index], PREFERRED in labels) for index in columns}
    stated = any(taken == can and i not in columns for i, taken in enumerate(sheet.meanings))
    stated = stated or any(header.is_plain for header in headers.values())
    by_table = direction_of(sheet.table.caption, True) or direction_of(sheet.table.name, True)
    for index, header in headers.items():
        if sheet.is_corrected(index):
            meaning, settled = sheet.meanings[index] or IGNORED, True
        else:
            found, settled = _meaning(sheet, index, header, stated, has_grid, by_table == "against")
            meaning = {AVAILABLE: can, UNAVAILABLE: cannot}.get(found, found)
            meaning = meaning if meaning in labels else can
            if settled and header.worded and not header.said:
                sheet.note_wording(titles[index], labels[meaning])
        sheet.claim(index, meaning)
        text = f'Which days are under "{titles[index]}"?'
        sheet.ask_meaning([index], text, labels, meaning, settled)


class _Header(NamedTuple):
    """What the rules have `said` of a list's header, and what it is `worded` like for sure."""

    text: str
    said: Direction | None
    worded: str | None = None
    seems_against: bool = False

    @classmethod
    def of(cls, text: str, is_of_people: bool) -> "_Header":
        said = direction_of(text, of_days=True)
        known = _says_only_days(text) or names_a_choice(text) or is_weighed(text, True)
        if known or is_further(text) or not is_of_people:
            return cls(text, said)
        asked = re.sub(r" \d$", "s", text)  # "Office day 2"
        worded = _WORDED.get(worded_like(asked, Topic.DAYS))
        return cls(text, said, worded, is_unlike(asked, Topic.DAYS, "can-come", "best-days"))

    @property
    def is_liked(self) -> bool:
        return self.worded == PREFERRED or bool(_PREFERS.search(unaccented(self.text)))

    @property
    def is_plain(self) -> bool:
        """Whether it asks for all the days that will do."""
        ranked = self.is_liked or is_further(self.text) or names_a_choice(self.text)
        return not ranked and (self.said == "for" or self.worded == AVAILABLE)


def _meaning(
    sheet: Sheet, index: int, header: _Header, stated: bool, has_grid: bool, table_against: bool
) -> tuple[str, bool]:
    """With whether that is settled. The days that will do may be `stated` in another list."""
    text, said, worded, seems_against = header
    if said in ("against", "last"):
        return UNAVAILABLE, said == "against" and worded not in (AVAILABLE, PREFERRED)
    if worded == UNAVAILABLE:
        return (AVAILABLE, False) if said else (UNAVAILABLE, True)
    duties = _OTHER_DUTIES.search(unaccented(words(text))) and not (said and worded)
    if duties and sheet.meanings[index] not in (AVAILABLE, "open"):
        return IGNORED, False
    if header.is_liked and (said == "for" or worded) and (stated or has_grid):
        return PREFERRED, not seems_against
    if said:
        settled = said == "for" and not may_be_turned(text)
        return AVAILABLE, (settled or _fit_the_days_wanted(sheet, index)) and not seems_against
    is_a_choice = bool(worded) or names_a_choice(text) or is_further(text)
    if has_grid or (stated and not is_a_choice):
        return IGNORED, False
    if table_against or (worded_like(text, Topic.DAYS, LIKELY) == "cannot-come" and seems_against):
        return UNAVAILABLE, False
    settled = is_a_choice or _says_only_days(text) or _fit_the_days_wanted(sheet, index)
    return AVAILABLE, settled and not seems_against


def _says_only_days(title: str) -> bool:
    said = _ONE_MORE.sub("", unaccented(words(re.sub(r"\(\w+ ?- ?\w+\)", "", title))))
    return is_unnamed(title) or bool(JUST_DAYS.fullmatch(said))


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
        and mostly([is_answer(sheet, cell) for cell in sample(sheet, index)])
    ]
    days = [index for index, meaning in enumerate(sheet.meanings) if meaning == DAY]
    among = [
        i for i in ticked if days and (days[0] < i < days[-1] or parse_day(titles[i].split()[0]))
    ]
    if dated := [index for index in among if any(map(str.isdecimal, titles[index]))]:
        text = f'"{titles[dated[0]]}" stands among the days. Is it one?'
        sheet.ask_meaning(dated, text, {DAY: "It is", IGNORED: "It is not"}, IGNORED)
    if not stated and len(ticked) > 1:
        text = f'Are the columns from "{titles[ticked[0]]}" to "{titles[ticked[-1]]}" days?'
        sheet.ask_meaning(ticked, text, {DAY: "Each is a day", IGNORED: labels[IGNORED]}, IGNORED)


def _is_decided(sheet: Sheet, index: int) -> bool:
    """Whether the table's shape has given the column its meaning already."""
    replies = (question.taken.value for question in sheet.questions if question.taken)
    title, meaning = sheet.table.header[index], sheet.meanings[index]
    return any(isinstance(reply, dict) and reply.get(title) == meaning for reply in replies)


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


def is_answer(sheet: Sheet, cell: str) -> bool:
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
    lists = [day_list_in_any_order(cell) for cell in cells]
    days = [day for each in lists if each for day in each.named]
    if max(map(len, cells), default=0) == 1:  # M and F are more often a sex.
        return False
    if not days or not mostly(lists) or (sheet.is_bookkeeping(index) and not all(lists)):
        return False
    several = any(each and len(each.named) > 1 for each in lists)
    about_days = direction_of(title, of_days=True) or JUST_DAYS.fullmatch(unaccented(words(title)))
    # "Sam" and "Jan" are more often people than days.
    spelled = any(len(day.name) > 3 or day.name.title() in _SHORT for day in days if not day.month)
    return bool(several or about_days or spelled)
