"""How many days each person wants, and whether that is in each week or in all."""

import math
import re
from collections.abc import Sequence

from solvers.core.arrays import Ints
from solvers.core.words import joined
from solvers.rota.read.day_lists import is_every_day
from solvers.rota.read.roles import DAYS_A_MONTH, DAYS_AWAY, PERIODS
from solvers.tables.amounts import count_of
from solvers.tables.columns import claim_by_wording, has_numbers
from solvers.tables.corrections import IGNORED
from solvers.tables.days import Day
from solvers.tables.direction import direction_of
from solvers.tables.headers import is_unnamed, words
from solvers.tables.limits import LARGEST_NUMBER
from solvers.tables.names import unaccented
from solvers.tables.questions import Reply
from solvers.tables.reading import Reading
from solvers.tables.sheet import Sheet
from solvers.tables.vocabulary import NO_ANSWER, phrase

_WEEKLY = re.compile(
    r"\b(weeks?|wk|weekly|p ?w|sem|wo)\b|woche|semaine|hebdo|semana|settiman|wekelijks"
)
_IN_ALL = re.compile(r"^(days|rounds)$|in all|\btotal|overall|altogether|month|\bterm\b|insgesamt")
_LABELS = {"days": "Days in the office", DAYS_AWAY: "Days away from it", IGNORED: "Something else"}
_MONTHLY = re.compile(r"month|monat|\bmois|\bmes\b|mese|maand")
_WORKING_DAYS, _WEEKS_A_MONTH = 5, 4


def read_wanted(reading: Reading, days: Sequence[Day], can_come: Ints) -> tuple[Ints, bool]:
    """The days wanted, and whether they are days a week in a rota of several weeks."""
    sheet = reading.sheets["people"]
    index = _column(sheet, one_week=not _spans_weeks(days))
    texts = sheet.texts("days" if index is None else index)
    wanted, ranges, silent = can_come.copy(), [], False
    for row, text in enumerate(texts):
        number, count = sheet.number(text), count_of(text, in_words=True)
        if number is None and count:
            number = float(count.number)
            ranges += [f'"{text}" as {count.number}'] * count.is_range
        if number is not None and sheet.has(DAYS_A_MONTH):
            number = float(math.ceil(number / _WEEKS_A_MONTH))
        if number is not None and number > 0 and number % 1 == 0.5 and not sheet.has(DAYS_AWAY):
            ranges.append(f'"{text}" as {(number := number + 0.5):g}')
        if number is not None and number.is_integer() and 0 <= number <= LARGEST_NUMBER:
            wanted[row] = max(_WORKING_DAYS - number, 0) if sheet.has(DAYS_AWAY) else number
        elif not text or text == "-" or phrase(text) in NO_ANSWER:
            silent = True
        elif not is_every_day(text):
            sheet.fault(f'"{text}" is not a whole number of days.', row, index)
    if ranges:
        sheet.note(
            f"A range of days counts as the larger number: {joined(list(dict.fromkeys(ranges)))}."
        )
    if silent:
        reading.warn("Those who do not say how many days they want get every day they can come.")
    sheet.given_elsewhere.update(["days"] * (index is not None))
    return wanted, index is not None and _is_weekly(sheet, index, days)


def _column(sheet: Sheet, one_week: bool) -> int | None:
    """The column of the days wanted, or of those away, which leave the rest of five."""
    titles = sheet.table.header
    bare = [i for i in sheet.spare() if is_unnamed(titles[i]) and has_numbers(sheet, i)]
    guessed = len(bare) == 1 and all(map(is_unnamed, titles)) and not sheet.has("days")
    if guessed:
        sheet.claim(bare[0], "days")
    if not (sheet.has(DAYS_AWAY) or sheet.has(DAYS_A_MONTH)):
        claim_by_wording(sheet, next(c for c in sheet.role.columns if c.name == "days"))
    index = sheet.index(next(filter(sheet.has, (DAYS_AWAY, DAYS_A_MONTH)), "days"))
    if index is None:
        return None
    said = direction_of(titles[index], of_days=True)
    if said == "against" and not sheet.is_corrected(index):
        sheet.claim(index, DAYS_AWAY)
    text, settled = f'What does "{titles[index]}" count?', said not in ("against", "mixed")
    labels = dict(_LABELS)
    if sheet.has(DAYS_A_MONTH) or (one_week and _MONTHLY.search(unaccented(titles[index]))):
        labels[DAYS_A_MONTH], settled = (
            "Days a month, of which a week gets a quarter, rounded up",
            False,
        )
        if said != "against" and not sheet.is_corrected(index):
            sheet.claim(index, DAYS_A_MONTH)
    sheet.ask_meaning([index], text, labels, sheet.meanings[index], settled and not guessed)
    return index


def _spans_weeks(days: Sequence[Day]) -> bool:
    positions = [day.position for day in days if day.month]
    return max(positions, default=0) - min(positions, default=0) >= 7


def _is_weekly(sheet: Sheet, index: int, days: Sequence[Day]) -> bool:
    if not _spans_weeks(days):
        return False
    title = unaccented(words(sheet.table.header[index]))
    said = sheet.settings.get("days_per")
    if said is None and _IN_ALL.search(title) and title not in ("days", "rounds"):
        said = "rota"
    if said is None and any(map(_WEEKLY.search, {title, *map(unaccented, sheet.texts(index))})):
        said = "week"
    said = said or ("week" if not sheet.has("days") else "rota" if _IN_ALL.search(title) else None)
    replies = {period: Reply(label, "days_per", period) for period, label in PERIODS.items()}
    text = f'The rota has several weeks. What does "{sheet.table.header[index]}" cover?'
    sheet.ask(text, tuple(replies.values()), replies[said or "rota"], settled=bool(said))
    return said == "week"
