"""The days of a rota: which there are, who can come, and which rooms are closed."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, get_args

import numpy as np

from solvers.core.arrays import Flags, Ints, ints
from solvers.core.errors import nearest
from solvers.core.words import joined
from solvers.rota.read.cells import subjects
from solvers.rota.read.day_columns import OF_PEOPLE, OF_ROOMS, claim_day_lists, day_columns
from solvers.rota.read.day_lists import (
    DayList,
    day_list,
    day_list_in_any_order,
    has_spanish_letters,
    is_a_denial,
    is_unbound,
)
from solvers.rota.read.day_ratings import day_ratings
from solvers.rota.read.roles import AVAILABLE, DAY, PREFERRED, UNAVAILABLE
from solvers.rota.survey import TOP
from solvers.tables.cells import flag_of
from solvers.tables.columns import has_numbers
from solvers.tables.corrections import IGNORED
from solvers.tables.days import (
    MOST_DAYS,
    WEEKDAYS,
    DateOrder,
    Day,
    in_order,
    likely_order,
    parse_day,
    weekday,
)
from solvers.tables.direction import direction_of
from solvers.tables.names import fold
from solvers.tables.ordinals import is_further, names_a_choice, position
from solvers.tables.questions import WORDS, Reply
from solvers.tables.reading import Reading
from solvers.tables.scales import RANK, stated_scale
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import MAYBE, is_hours, level_of

_MOST_QUESTIONS = 20
_BEST_FIRST = re.compile(r"\b(best|favou?rite|preferred) (first|at the top)", re.IGNORECASE)


@dataclass(frozen=True)
class Week:
    """Without an `order`, a date is read in the one way that makes it a day of the rota."""

    days: tuple[Day, ...]
    order: DateOrder | None = None
    _found: dict[str, list[int] | None] = field(default_factory=dict)

    def find(self, text: str) -> list[int] | None:
        """The days of the rota that a cell names, in its order, or None if it spells no days."""
        if text not in self._found:
            self._found[text] = self._find(text)
        return self._found[text]

    def fault(self, sheet: Sheet, text: str, row: int, column: str | int, **more: Any) -> None:
        names = [*(day.name for day in self.days), *WEEKDAYS]
        parts = [part.strip() for part in re.split(r"[;,]", text[:1000])]
        word = next((part for part in parts if self.find(part) is None), text)
        sheet.fault(f'"{word}" is not a day.', row, column, suggestion=nearest(word, names), **more)

    def _find(self, text: str) -> list[int] | None:
        if own := [n for n, day in enumerate(self.days) if fold(day.name) == fold(text)]:
            return own
        readings = {
            self._covered(listed)
            for order in ([self.order] if self.order else get_args(DateOrder))
            if (listed := day_list(text, order)) is not None
        }
        if readings:
            return [day for days in readings for day in days] if len(readings - {()}) < 2 else None
        parts = [self.find(part.strip()) for part in text.split(";")] if ";" in text else [None]
        return None if None in parts else list(dict.fromkeys(d for p in parts for d in p or ()))

    def _covered(self, listed: DayList) -> tuple[int, ...]:
        numbered = list(enumerate(self.days))
        named = (n for day in listed.days for n, own in numbered if day.covers(own))
        found = range(len(self.days)) if listed.every else dict.fromkeys(named)
        return tuple(n for n in found if not any(d.covers(self.days[n]) for d in listed.excepted))


def read_week(reading: Reading, order: DateOrder | None) -> tuple[Week, Ints]:
    """The days, earliest first, and each person's rating of each."""
    sheet = reading.sheets["people"]
    features = {fold(text) for text in reading.sheets["rooms"].table.header}
    columns = day_columns(sheet)
    if len(columns) == 1:  # A lone "Sun" is more likely the rooms' feature.
        columns = {
            index: name
            for index, name in columns.items()
            if fold(name) not in features or sheet.meanings[index] == DAY
        }
    for index in columns:
        sheet.claim(index, DAY)
    total = sheet.index(AVAILABLE) if columns else None
    if total is not None and not sheet.is_corrected(total) and has_numbers(sheet, total):
        sheet.claim(total, IGNORED)  # A count of the days ticked.
    claim_day_lists(sheet, OF_PEOPLE, bool(columns))
    if columns:
        week, values = _from_columns(reading, sheet, columns, order)
    else:
        week = _named_in_lists(reading, sheet, order)
        values = _listed(sheet, AVAILABLE, week) + TOP * (not sheet.has(AVAILABLE))
    if columns and sheet.has(AVAILABLE):
        sheet.fault("The days are given both here and in a column each.", column=AVAILABLE)
    if sheet.has(PREFERRED):
        preferred = _listed(sheet, PREFERRED, week) > 0
        second_best = (values == TOP) & ~preferred & preferred.any(axis=1, keepdims=True)
        values = np.where(second_best, TOP - 1, values)
    values = np.where(_listed(sheet, UNAVAILABLE, week) > 0, 0, values)
    _note_dates_in_a_plain_week(sheet, week)
    if not order and all(parse_day(d.name) == parse_day(d.name, "month-first") for d in week.days):
        week = Week(week.days)
    return week, values


def _note_dates_in_a_plain_week(sheet: Sheet, week: Week) -> None:
    for index in () if any(day.month for day in week.days) else _columns(sheet, UNAVAILABLE):
        if _has_dates(sheet.texts(index)):
            sheet.note(
                f'"{sheet.table.header[index]}" has dates, but the rota is one week without any. '
                "A date with its year rules out its whole weekday. To plan real dates, set start."
            )


def read_closed(sheet: Sheet, week: Week) -> Flags:
    """From lists of the days on which a room is closed or open, and from a column for each day."""
    columns = day_columns(sheet)
    closed = np.zeros((len(sheet), len(week.days)), bool)
    for index, name in columns.items():
        if (len(columns) > 1 or sheet.meanings[index]) and (days := week.find(name)):
            sheet.claim(index, DAY)
            closed[:, days] |= ~_is_open(sheet, index)[:, None]
    claim_day_lists(sheet, OF_ROOMS, sheet.has(DAY))
    if sheet.has("open"):
        stated = np.array([bool(text) for text in sheet.texts("open")], bool)
        closed |= (_listed(sheet, "open", week) == 0) & stated[:, None]
    return closed | (_listed(sheet, "closed", week) > 0)


def _is_open(sheet: Sheet, index: int) -> Flags:
    against = direction_of(sheet.table.header[index], of_days=True) == "against"
    flags = []
    for row, text in enumerate(sheet.texts(index)):
        tick, level = flag_of(text), sheet.word_value(text)
        if level is None:
            level = (is_hours(text) or level_of(text)) if tick is None else tick != against
        if level is None:
            sheet.fault(f'"{text}" is neither yes nor no.', row, index)
        flags.append(bool(level))
    return np.array(flags, bool)


def _from_columns(
    reading: Reading, sheet: Sheet, columns: dict[int, str], order: DateOrder | None
) -> tuple[Week, Ints]:
    """A form may have one grid of the days that suit, and another of those that do not."""
    _refuse_too_many(reading, sheet, len(columns))
    order = order or _date_order(reading, sheet, list(columns.values()))
    days: dict[tuple[object, ...], Day] = {}
    grids: dict[bool, dict[tuple[object, ...], int]] = defaultdict(dict)
    for index, name in columns.items():
        day = parse_day(name, order) or Day(name, part=fold(name))
        grid = grids[direction_of(sheet.table.header[index], of_days=True) == "against"]
        if grid.setdefault(day.key, index) != index:
            sheet.fault(
                f'This is the same day as "{sheet.table.header[grid[day.key]]}".', column=index
            )
        days.setdefault(day.key, day)
    week = Week(_earliest_first(list(days.values())), order)
    numbers = {day.key: number for number, day in enumerate(week.days)}
    values = np.full((len(sheet), len(days)), TOP)
    for grid in grids.values():
        own = [numbers[key] for key in grid]
        rated = day_ratings(sheet, {index: columns[index] for index in grid.values()})
        values[:, own] = np.minimum(values[:, own], rated)
    return week, values


def _named_in_lists(reading: Reading, sheet: Sheet, order: DateOrder | None) -> Week:
    """The days that people can come on. Without those, or with "any", Monday to Friday too."""
    cells, others = (
        list(
            dict.fromkeys(cell for index in _columns(sheet, *kinds) for cell in sheet.texts(index))
        )
        for kinds in ((AVAILABLE,), (UNAVAILABLE, PREFERRED))
    )
    if not cells and _has_dates(sheet.texts(PREFERRED)):
        cells = others  # Whoever prefers a date is asking about a rota of dates.
    pieces = [piece for cell in cells for piece in re.split(r"[;,]| - | to ", cell)]
    order = order or _date_order(reading, sheet, list(dict.fromkeys(pieces)))
    lists = [listed for cell in cells if (listed := day_list(cell, order))]
    named: dict[tuple[object, ...], Day] = {}
    for listed in lists:
        for day in listed.days:
            named.setdefault(day.key, day)
    days = [day for day in named.values() if day.month] or list(named.values())
    whole_days = not any(day.weekday is None or day.month or day.part for day in days)
    if whole_days and (not days or any(listed.every for listed in lists)):
        lists += [listed for cell in others if (listed := day_list(cell, order))]
        spelled = [day for listed in lists for day in listed.named if not (day.month or day.part)]
        short = all(len(day.name) <= 4 for day in days or spelled)
        days += [weekday(n, short) for n in range(5) if all(day.weekday != n for day in days)]
        if not cells:  # Whoever rules out a Saturday was asked about Saturdays.
            days += {d.weekday: d for d in spelled if d.weekday not in range(5)}.values()
        if beyond := {d.name for d in spelled if all(d.weekday != own.weekday for own in days)}:
            sheet.note(
                f"The rota does not include {joined(sorted(beyond))}, since nobody lists that "
                "among the days that they can come."
            )
    _refuse_too_many(reading, sheet, len(days))
    return Week(_earliest_first(days), order)


def _has_dates(cells: Sequence[str]) -> bool:
    lists = map(day_list_in_any_order, set(cells))
    return any(day.month for listed in lists if listed for day in listed.days)


def _earliest_first(days: Sequence[Day]) -> tuple[Day, ...]:
    return tuple(days[index] for index in in_order(days))


def _columns(sheet: Sheet, *meanings: str) -> list[int]:
    return [index for index, meaning in enumerate(sheet.meanings) if meaning in meanings]


def _listed(sheet: Sheet, meaning: str, week: Week) -> Ints:
    """A rating for each day in these lists: the top, or lower further down a ranking."""
    ratings = np.zeros((len(sheet), len(week.days)), np.int64)
    for index in _columns(sheet, meaning):
        title = sheet.table.header[index]
        first = TOP + 1 - ((names_a_choice(title) and position(title)) or 1 + is_further(title))
        ranking = stated_scale([title]).verb == RANK or bool(_BEST_FIRST.search(title))
        # Where everyone else names only what they cannot do, a blank has nothing to add.
        answers = {
            text: day_list(text, week.order or "day-first")
            for text in set(sheet.texts(index)) - {""}
        }
        exceptions = (
            meaning == AVAILABLE
            and answers
            and all(a and a.excepted and a.every for a in answers.values())
        )
        if is_hours(part := subjects(title)[1]) and meaning == AVAILABLE:
            sheet.note(f'Parts of a day such as "{part}" are not used: each counts as a whole day.')
        if "M" in answers and any(map(has_spanish_letters, answers)):
            message = '"M" may be Monday or martes. Write the day out.'
            sheet.fault(message, sheet.texts(index).index("M"), index)
        for row, text in enumerate(sheet.texts(index)):
            answer, ruling_out = answers.get(text), meaning in (UNAVAILABLE, "closed")
            if ruling_out and is_unbound(text):
                continue
            days = week.find(text or "any" * bool(exceptions))
            if days is None and (days := _of_a_remark(sheet, week, text, row, index)) is None:
                continue
            denies = answer and answer.every and answer.excepted and is_a_denial(text)
            if ruling_out and answer and (denies or answer.is_a_statement):
                days = sorted(set(range(len(week.days))) - set(days))
            steps = np.arange(len(days)) * (ranking or (">" in text and "=" not in text))
            if answer and answer.best:
                steps = ints([not any(b.covers(week.days[d]) for b in answer.best) for d in days])
            own = np.maximum(first - steps, int(MAYBE))
            ratings[row, days] = np.maximum(ratings[row, days], own)
    return ratings


def _of_a_remark(sheet: Sheet, week: Week, text: str, row: int, column: int) -> list[int] | None:
    """The days that the user says it stands for. Until then it is a fault."""
    value = sheet.word_value(text)
    replies = [Reply("No day", WORDS, {text: 0}), Reply("Every day", WORDS, {text: TOP})]
    is_a_remark = (
        " " in text and not re.search(r"[\d;=]", text) and not any(map(parse_day, text.split()))
    )
    if value is not None or (is_a_remark and len(sheet.questions) < _MOST_QUESTIONS):
        taken = None if value is None else replies[bool(value)]
        question = f'Which days does "{text}" stand for?'
        sheet.ask(question, replies, taken, settled=taken is not None, with_fault=False)
    if value is None:
        hint = {"parameter": WORDS, "choices": (f'"{text}=0"', f'"{text}={TOP}"')}
        week.fault(sheet, text, row, column, **(hint if is_a_remark else {}))
        return None
    return list(range(len(week.days))) if value else []


def _date_order(reading: Reading, sheet: Sheet, texts: Sequence[str]) -> DateOrder:
    unclear = [
        text
        for text in texts
        if (one := parse_day(text)) and (other := parse_day(text, "month-first")) and one != other
    ]
    order = likely_order(texts)
    if order is None:
        sheet.fault(
            f'It is not clear whether "{unclear[0].strip()}" has the day or the month first.',
            parameter="dates",
            choices=("day-first", "month-first"),
        )
    elif unclear:
        reading.warn(f'Dates such as "{unclear[0].strip()}" were read {order}.')
    return order or "day-first"


def _refuse_too_many(reading: Reading, sheet: Sheet, days: int) -> None:
    if days > MOST_DAYS:
        sheet.fault(f"There are {days:,} days; the limit is {MOST_DAYS}.")
        reading.raise_faults()
