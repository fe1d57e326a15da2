"""Time slots of places, and lists that are given for each period."""

import copy
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solvers.core.survey import Survey
from solvers.core.table import Column
from solvers.core.words import joined
from solvers.one_sided.instance import Slots
from solvers.tables.columns import mostly, sample
from solvers.tables.corrections import IGNORED
from solvers.tables.days import WEEKDAYS
from solvers.tables.headers import closeness, words
from solvers.tables.names import NameIndex, fold, tidy
from solvers.tables.ordinals import position
from solvers.tables.preferences import read_survey
from solvers.tables.preferences.evidence import is_rated, lists_known
from solvers.tables.preferences.pair_columns import pair_columns
from solvers.tables.reading import Reading
from solvers.tables.relations import mentioned
from solvers.tables.sheet import Sheet

SLOT = Column("slot", "When it meets. Nobody takes two in a slot.", ("time slot", "period"))
_UNITS = "period|slot|session|block|day|week|round|term|semester"
PERIOD = Column(
    "period",
    synonyms=(*_UNITS.split("|"), "time slot", "weekday"),
    question=rf"^(which|what) ({_UNITS})\b",
)
BY_PERIOD = "choice in a period"

_DAYS = "|".join(f"{day}|{day[:3]}" for day in WEEKDAYS)
_PERIOD_IN_HEADER = re.compile(
    rf"(?:(?<![a-z])(?:{_DAYS}|morning|afternoon|evening|(?<!I )am|pm"
    rf"|(?:{_UNITS})[ _]?(?:\d+|[a-h]))(?![a-z])[ _]?)+",
    re.IGNORECASE,
)
_OF_CHOICES = re.compile(r"\b(choice|pref|pick|wish|rank)")
_OF_REMARKS = re.compile(r"\b(why|reasons?|comments?|avoid|not|least)\b")


class Period(NamedTuple):
    """One period's lists, read as if they were all. `sheet` is the part of the table with them."""

    name: str
    survey: Survey
    sheet: Sheet


def claim_slot(reading: Reading) -> Sheet | None:
    """The sheet that gives the places' slots. If the lists name its slots, those are the places."""
    listed = mentioned(reading.sheets["applicants"].table)
    for sheet in (reading.sheets[r] for r in ("places", "capacities") if r in reading.sheets):
        unnamed = listed.isdisjoint(map(fold, sheet.texts("name")))
        for index in sheet.spare():
            if sheet.has(SLOT.name) or closeness(sheet.table.header[index], SLOT) is None:
                continue
            if not unnamed or listed.isdisjoint(map(fold, filter(None, sheet.texts(index)))):
                sheet.claim(index, SLOT.name)
        if sheet.has(SLOT.name):
            return sheet
    return None


def slots_of(places: Sequence[str], sheet: Sheet | None) -> Slots | None:
    if sheet is None:
        return None
    cells = dict(zip(map(fold, sheet.texts("name")), sheet.texts(SLOT.name), strict=True))
    return named_slots([cells.get(fold(place), "") for place in places])


def named_slots(of_places: Sequence[str]) -> Slots | None:
    names = NameIndex(sorted(filter(None, of_places)))
    numbers = [names.add(name) if name else -1 for name in of_places]
    return Slots(tuple(names.names), np.array(numbers, np.int64)) if len(names) else None


def read_periods(reading: Reading, slotted: Sheet | None) -> list[Period]:
    """Nothing, unless the applicants' table has a row or a set of columns for each period."""
    whole, places = reading.sheets["applicants"], reading.sheets.get("places")
    known = NameIndex(filter(None, places.texts("name") if places else ()))
    parts = dict(_by_rows(whole, known)) or dict(_by_columns(whole, known))
    if parts and slotted:
        _refuse_other_slots(slotted, list(parts))
    periods = []
    for name, part in parts.items():
        own = copy.copy(reading)
        own.sheets = {role: _copy(sheet) for role, sheet in reading.sheets.items()}
        own.sheets["applicants"] = part
        if slotted:
            meeting, cells = own.sheets[slotted.role.name], slotted.texts(SLOT.name)
            meeting.drop_rows({r for r, slot in enumerate(cells) if slot and not _same(slot, name)})
        periods.append((Period(name, read_survey(own), part), own))
    for _, own in periods:
        for role, sheet in reading.sheets.items():
            _take_over(sheet, own.sheets[role])
    return [period for period, _ in periods]


def _by_rows(sheet: Sheet, known: NameIndex) -> Iterator[tuple[str, Sheet]]:
    titles = sheet.table.header
    if not sheet.has(PERIOD.name):
        found = [i for i in sheet.spare() if closeness(titles[i], PERIOD) is not None]
        found = [index for index in found if _has_a_row_each(sheet, index)]
        if not found or (
            pair_columns(_copy(sheet), known, True) and not _repeats_pairs(sheet, known, found[0])
        ):
            return
        sheet.claim(found[0], PERIOD.name)
    index = sheet.meanings.index(PERIOD.name)
    labels = {PERIOD.name: "The period that the row's list is for", IGNORED: "Something else"}
    sheet.ask_meaning([index], f'What is "{titles[index]}"?', labels, PERIOD.name, settled=True)
    names, rows = NameIndex(), defaultdict(set)
    for row, text in enumerate(sheet.texts(index)):
        if text:
            rows[names.add(text)].add(row)
        else:
            sheet.fault("The period is missing.", row, index)
    for number, own in rows.items():
        part = _copy(sheet)
        part.drop_rows(set(range(len(sheet))) - own)
        yield names.names[number], part


def _has_a_row_each(sheet: Sheet, index: int) -> bool:
    """Whether most people have rows for several values of this column."""
    values = set(zip(map(fold, sheet.texts("name")), map(fold, sheet.texts(index)), strict=True))
    counts = Counter(name for name, value in values if value)
    shared = len({value for _, value in values}) < len(values) or len(counts) == 1
    return shared and mostly([count > 1 for count in counts.values()])


def _repeats_pairs(sheet: Sheet, known: NameIndex, period: int) -> bool:
    """With one pair a row, a period shows in a pair that comes twice. Else it is the place's."""
    option = pair_columns(_copy(sheet), known, True)[0]
    pairs = list(zip(sheet.texts("name"), sheet.texts(option), strict=True))
    return option != period and len(set(pairs)) < len(pairs)


def _by_columns(sheet: Sheet, known: NameIndex) -> Iterator[tuple[str, Sheet]]:
    titles, names, columns = sheet.table.header, NameIndex(), defaultdict(list)
    said = [index for index, meaning in enumerate(sheet.meanings) if meaning == BY_PERIOD]
    for index in said or sheet.spare():
        found = _PERIOD_IN_HEADER.search(titles[index])
        period = found[0] if found else re.sub(r"[\W_]*\d+\W*$", "", titles[index])
        rest = titles[index].replace(period, " ", 1)
        if said or (found and _holds_choices(sheet, index, rest, known)):
            columns[names.add(tidy(period.replace("_", " ")))].append((position(rest), index))
    if len(columns) < 2 and not said:
        return
    every = sorted(index for own in columns.values() for _, index in own)
    labels = {BY_PERIOD: f"A list for each of {joined(names.names)}", "choice": "One list"}
    listed = joined([f'"{titles[index]}"' for index in every], 3)
    sheet.ask_meaning(every, f"What is listed under {listed}?", labels, BY_PERIOD, settled=True)
    for index in every:
        sheet.claim(index, BY_PERIOD)
    for number, own in columns.items():
        part, one_cell = _copy(sheet), len(own) == 1 and own[0][0] is None
        meanings = {titles[index]: "preferences" if one_cell else "choice" for _, index in own}
        part.table = replace(part.table, meanings={**part.table.meanings, **meanings})
        for index in every:
            part.claim(index, meanings.get(titles[index], IGNORED))
        yield names.names[number], part


def _holds_choices(sheet: Sheet, index: int, rest: str, known: NameIndex) -> bool:
    """`rest` is the header without its period. Under "Monday 1" a rating is a grid's."""
    cells = sample(sheet, index)
    if sheet.table.header[index] in known or _OF_REMARKS.search(words(rest)):
        return False
    if cells and is_rated(sheet, index, known) and not lists_known(sheet, index, known):
        return False
    says_so = position(rest) is not None or bool(_OF_CHOICES.search(words(rest)))
    lists = bool(cells) and mostly([">" in cell for cell in cells])
    return lists or (says_so and (not cells or not len(known) or lists_known(sheet, index, known)))


def _same(slot: str, period: str) -> bool:
    short = {fold(day): fold(day)[:3] for day in WEEKDAYS}
    one, other = ([short.get(w, w) for w in words(text).split()] for text in (slot, period))
    return one == other or (len(one) == 1 and one == other[1:])


def _refuse_other_slots(sheet: Sheet, periods: Sequence[str]) -> None:
    for row, slot in enumerate(sheet.texts(SLOT.name)):
        if slot and not any(_same(slot, period) for period in periods):
            message = f'The lists are for {joined(periods)}, and none is for "{slot}".'
            sheet.fault(message, row, SLOT.name)


def _copy(sheet: Sheet) -> Sheet:
    other = sheet.over(sheet.table)
    other.meanings = list(sheet.meanings)
    return other


def _take_over(sheet: Sheet, part: Sheet) -> None:
    """Show on the whole sheet how a part of it was read."""
    sheet.layout = sheet.layout or part.layout
    sheet.meanings = [own or new for own, new in zip(sheet.meanings, part.meanings, strict=True)]
    asked = {question.text for question in sheet.questions}
    own = [index for index, meaning in enumerate(sheet.meanings) if meaning == BY_PERIOD]
    titles = [f'"{sheet.table.header[index]}"' for index in own]
    sheet.questions = sheet.questions + [
        question
        for question in part.questions
        if question.text not in asked and not any(title in question.text for title in titles)
    ]
